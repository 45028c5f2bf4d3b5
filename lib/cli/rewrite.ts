// The `run` command where it changes files, or says which it would change.
import { fileDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import type { DecodedFile } from "../files/decode.js";
import { encodeLike } from "../files/encode.js";
import { replaceFile } from "../files/replace.js";
import { withFixes } from "./fixes.js";
import { filesOf } from "./folders.js";
import { displayName, hasErrors, type Input } from "./input.js";
import { passKey } from "./languages.js";
import { perform, type NamedPass } from "./run.js";

export interface Changes {
  readonly write: boolean;
  readonly check: boolean;
  readonly fix: boolean;
}

/** Fixes that touch each other take a round each, and one fix may bring about another's fault. */
const MOST_ROUNDS = 50;

export async function rewrite(
  input: Input,
  passes: readonly NamedPass[],
  paths: readonly string[],
  changes: Changes,
): Promise<void> {
  checkCall(input, passes, paths, changes);
  for (const path of filesOf(input, paths)) {
    try {
      await rewriteFile(input, passes, path, changes);
    } catch (error) {
      input.reportFault(error);
    }
    await input.terminal.write("");
  }
}

function checkCall(
  { flags, language }: Input,
  passes: readonly NamedPass[],
  paths: readonly string[],
  { write, check, fix }: Changes,
): void {
  const flag = write ? "--write" : fix ? "--fix" : "--check";
  const refuse = (problem: string): never => {
    throw new DefinitionError(`${flag} ${problem}.`);
  };
  if (write && (check || fix)) refuse(`cannot go with ${check ? "--check" : "--fix"}`);
  if (flags.json) refuse("prints no results, so it cannot go with --json");
  if (!fix && passes.length > 1) refuse("takes the text of one pass, but several are named");
  if (!fix && language.translators?.includes(passKey(language, passes[0].name)))
    refuse(`would lose the source, because ${passes[0].name} gives text in another language`);
  if (!check && paths.includes("-")) refuse("needs a file, and cannot write to standard input");
}

async function rewriteFile(
  input: Input,
  passes: readonly NamedPass[],
  path: string,
  { check, fix }: Changes,
): Promise<void> {
  const { terminal } = input;
  const bytes = await input.bytesOf(path);
  const file = bytes.decode();
  const found = await examine(input, passes, path, file);
  let isReported = false;
  try {
    const made = fix ? await fixed(input, passes, path, file, found) : given(passes[0], found);
    if (made === undefined || made.text === file.text) return;
    if (check) {
      terminal.failed = true;
    } else {
      const old = bytes.all;
      const { encoding } = input.optionsFor(path);
      replaceFile(path, old, encodeLike(old, made.text, path, encoding));
      terminal.report(made.diagnostics);
      isReported = true;
    }
    terminal.line(displayName(path));
  } finally {
    // The places in the messages are those of the file as it now stands.
    if (!isReported) terminal.report(found.diagnostics);
  }
}

interface Findings {
  readonly diagnostics: readonly Diagnostic[];
  /** That of the last pass. */
  readonly result: unknown;
  /** Whether the text parsed, and every pass came to its end. */
  readonly isComplete: boolean;
}

interface Made {
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

async function examine(
  input: Input,
  passes: readonly NamedPass[],
  path: string,
  file: DecodedFile,
  limits?: { maxDiagnostics: number },
): Promise<Findings> {
  let diagnostics: readonly Diagnostic[] = [];
  let result: unknown;
  try {
    const tree = input.treeOf(path, file, limits);
    diagnostics = tree.source.diagnostics;
    if (hasErrors(diagnostics)) return { diagnostics, result, isComplete: false };
    for (const { setup } of passes) {
      const outcome = await perform(input, setup.create({ flags: input.flags, print() {} }), tree);
      diagnostics = diagnostics.concat(outcome.diagnostics);
      if (!("result" in outcome)) return { diagnostics, result, isComplete: false };
      result = outcome.result;
    }
  } catch (error) {
    return { diagnostics: diagnostics.concat(input.faultsOf(error)), result, isComplete: false };
  }
  return { diagnostics, result, isComplete: true };
}

function given({ name }: NamedPass, { result, diagnostics }: Findings): Made | undefined {
  if (hasErrors(diagnostics)) return undefined;
  if (typeof result === "string") return { text: result, diagnostics };
  throw new DefinitionError(
    `The pass ${name} gives ${describeValue(result)}, and not a text to put into the file.`,
  );
}

/** Applies fixes until there are no more. It gives nothing if an error would remain. */
async function fixed(
  input: Input,
  passes: readonly NamedPass[],
  path: string,
  original: DecodedFile,
  found: Findings,
): Promise<Made | undefined> {
  const refuse = (reason: string): undefined => {
    const message = `No fix is applied, because ${reason}`;
    input.terminal.report([fileDiagnostic(original.name, "error", message)]);
  };
  if (!found.isComplete) return undefined;
  let file = original;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    // The limit on messages is for a reader, and must not hold fixes back.
    const all = await examine(input, passes, path, file, { maxDiagnostics: Infinity });
    const error = all.diagnostics.find(({ severity }) => severity === "error");
    const text = all.isComplete ? withFixes(file, all.diagnostics) : file.text;
    if (text === file.text) {
      if (round === 0) return undefined;
      if (error) return refuse(`the fixed text would have an error: ${error.message}`);
      return { text, diagnostics: (await examine(input, passes, path, file)).diagnostics };
    }
    file = { ...file, text };
  }
  return refuse(`the fixes have not come to an end after ${MOST_ROUNDS} rounds`);
}
