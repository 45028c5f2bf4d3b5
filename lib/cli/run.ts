import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import type { PassSetup } from "../language/language.js";
import { coreOf } from "../pass/core.js";
import { Pass } from "../pass/pass.js";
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
  const core = coreOf(pass, "The command line");
  try {
    const result: unknown = await pass.run(tree);
    return { result, diagnostics: core.diagnostics.items };
  } catch (error) {
    return { diagnostics: [...core.diagnostics.items, ...input.faultsOf(error)] };
  }
}

/** The `run` command: one parse of each file, then each pass in turn. */
export async function run(input: Input, passList: string, paths: readonly string[]): Promise<void> {
  const { flags, terminal } = input;
  const passes = passesFor(input, passList, paths);
  const isSingle = passes.length === 1 && paths.length === 1 && !isFolder(paths[0]);
  const results: { file: string; pass: string; result: unknown }[] = [];
  for (const path of filesOf(input, paths)) {
    const file = displayName(path);
    const tree = await input.parse(path).catch((error: unknown) => input.reportFault(error));
    if (!tree) continue;
    for (const { name, setup } of passes) {
      if (!isSingle && !flags.json) terminal.line(`==> ${name}: ${file} <==`);
      const outcome = await runPass(input, setup, tree, isSingle);
      if (outcome) results.push({ file, pass: name, ...outcome });
    }
    await terminal.write("");
  }
  if (!flags.json || (isSingle && results.length === 0)) return;
  terminal.line(toJsonText(isSingle ? results[0].result : results, true));
}

/** Prints the result as text, or with `--json` returns it. */
async function runPass(
  input: Input,
  setup: PassSetup,
  tree: TreeNode,
  isSingle: boolean,
): Promise<{ result: unknown } | undefined> {
  const { flags, terminal } = input;
  const pass = setup.create({
    flags,
    print: (line) => (flags.json ? undefined : terminal.line(line)),
  });
  const outcome = await perform(input, pass, tree);
  terminal.report(outcome.diagnostics);
  if (!("result" in outcome)) return undefined;
  const { result } = outcome;
  if (flags.json) return { result: result ?? null };
  if (result === undefined) return undefined;
  const text =
    setup.show?.(result) ?? (typeof result === "string" ? result : toJsonText(result, false));
  // A Rewriter's text may be going into a file, so nothing is added to it.
  if (pass instanceof Rewriter && isSingle && !process.stdout.isTTY) terminal.text(text);
  else if (text !== "") terminal.line(text);
  return undefined;
}
