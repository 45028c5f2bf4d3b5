import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import type { PassSetup } from "../language/language.js";
import { diagnosticsOf, Pass, stateOf } from "../pass/pass.js";
import { Rewriter } from "../pass/rewriter.js";
import type { TreeNode } from "../tree/node.js";
import { filesOf, isFolder } from "./folders.js";
import { displayName, type Input } from "./input.js";
import { toJsonText } from "./json.js";
import { passSetup } from "./languages.js";

export interface NamedPass {
  readonly name: string;
  readonly setup: PassSetup;
}

/** Checks the arguments that every form of `run` has, and gives the passes. */
export function passesFor(input: Input, passList: string, paths: readonly string[]): NamedPass[] {
  const passes = passList
    .split(",")
    .map((name) => ({ name, setup: passSetup(input.language, name) }));
  if (paths.filter((path) => path === "-").length > 1) {
    throw new DefinitionError("Standard input can be read only once.");
  }
  return passes;
}

/** Runs one pass. If it stops at a fault in the input, there is no result. */
export async function perform(
  input: Input,
  pass: Pass,
  tree: TreeNode,
): Promise<{ diagnostics: readonly Diagnostic[]; result?: unknown }> {
  const state = stateOf(pass, "The command line");
  try {
    const result: unknown = await pass.run(tree);
    return { result, diagnostics: diagnosticsOf(state) };
  } catch (error) {
    return { diagnostics: [...diagnosticsOf(state), ...input.faultsOf(error)] };
  }
}

/** The `run` command: one parse of each file, then each pass in turn. */
export async function run(
  input: Input,
  passes: readonly NamedPass[],
  paths: readonly string[],
): Promise<void> {
  const { flags, terminal } = input;
  const named = new Set(paths);
  const isSingle = passes.length === 1 && paths.length === 1 && !isFolder(paths[0]);
  const results: { file: string; pass: string; result: unknown }[] = [];
  for (const path of filesOf(input, paths)) {
    const file = displayName(path);
    const tree = await input.parse(path).catch((error: unknown) => input.reportFault(error));
    if (!tree) continue;
    for (const { name, setup } of passes) {
      let header = isSingle || flags.json ? undefined : `==> ${name}: ${file} <==`;
      const announce = (): void => {
        if (header) terminal.line(header);
        header = undefined;
      };
      // A file that was found in a folder is mentioned only if there is something to say of it.
      if (named.has(path)) announce();
      const outcome = await runPass(input, setup, tree, isSingle, announce);
      if (outcome) results.push({ file, pass: name, ...outcome });
    }
    await terminal.write("");
  }
  if (!flags.json || (isSingle && results.length === 0)) return;
  terminal.line(toJsonText(isSingle ? results[0].result : results, true));
}

/** Prints the result as text, or with `--json` returns it. `announce` goes before any output. */
async function runPass(
  input: Input,
  setup: PassSetup,
  tree: TreeNode,
  isSingle: boolean,
  announce: () => void,
): Promise<{ result: unknown } | undefined> {
  const { flags, terminal } = input;
  const print = (line: string): void => {
    announce();
    if (!flags.json) terminal.line(line);
  };
  const pass = setup.create({ flags, print });
  const outcome = await perform(input, pass, tree);
  if (outcome.diagnostics.length > 0) announce();
  terminal.report(outcome.diagnostics);
  if (!("result" in outcome)) return undefined;
  const { result } = outcome;
  if (flags.json) return { result: result ?? null };
  if (result === undefined) return undefined;
  const text =
    setup.show?.(result) ?? (typeof result === "string" ? result : toJsonText(result, false));
  // A Rewriter's text may be going into a file, so nothing is added to it.
  if (pass instanceof Rewriter && isSingle && !process.stdout.isTTY) terminal.text(text);
  else if (text !== "") print(text);
  return undefined;
}
