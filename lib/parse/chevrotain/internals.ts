// Every touch of Chevrotain's internals is in this folder. Its minor releases move them, so each is
// listed here and checked when a grammar is first used.
import { CstParser, VERSION } from "chevrotain";
import { DefinitionError } from "../../diagnostics/errors.js";

export const TESTED_VERSION = "13.2.0";

/** The methods of the parser that the toolkit replaces or calls. */
export const INTERNALS = [
  "SAVE_ERROR",
  "atLeastOneInternal",
  "atLeastOneSepFirstInternal",
  "attemptInRepetitionRecovery",
  "consumeInternal",
  "getLexerPosition",
  "manyInternal",
  "manySepFirstInternal",
  "optionInternal",
  "orInternal",
  "raiseNoAltException",
  "subruleInternal",
] as const;

/** Chevrotain finds a lookahead function by one of these numbers, with the suffix of the DSL method added. */
export const LOOKAHEAD_KEYS = {
  choice: 1 << 8,
  option: 2 << 8,
  many: 3 << 8,
  atLeastOne: 4 << 8,
  separatedMany: 5 << 8,
  separatedAtLeastOne: 6 << 8,
};

type Parser = Record<string, (...args: unknown[]) => unknown>;

/** Calls each DSL method on a stand-in, and says which does not reach its hook. */
function firstMismatch(prototype: object): string | undefined {
  const missing = INTERNALS.find((name) => typeof Reflect.get(prototype, name) !== "function");
  if (missing) return missing;
  let heard: unknown;
  const hear = (what: unknown) => (): void => void (heard ??= what);
  const hooks = Object.fromEntries(
    [
      "consumeInternal",
      "subruleInternal",
      "manySepFirstInternal",
      "atLeastOneSepFirstInternal",
      "raiseNoAltException",
      "atLeastOneInternal",
      "attemptInRepetitionRecovery",
    ].map((name) => [name, hear(name)]),
  );
  const currRuleLookaheadFuncs = Object.fromEntries(
    Object.values(LOOKAHEAD_KEYS).map((key) => [key + 1, hear(key)]),
  );
  const parser = Object.assign(Object.create(prototype) as object, hooks, {
    currRuleLookaheadFuncs,
  }) as unknown as Parser;
  const expected = {
    CONSUME1: "consumeInternal",
    SUBRULE1: "subruleInternal",
    MANY_SEP1: "manySepFirstInternal",
    AT_LEAST_ONE_SEP1: "atLeastOneSepFirstInternal",
    OR1: LOOKAHEAD_KEYS.choice,
    OPTION1: LOOKAHEAD_KEYS.option,
    MANY1: LOOKAHEAD_KEYS.many,
    AT_LEAST_ONE1: "atLeastOneInternal",
  };
  return Object.entries(expected).find(([method, hook]) => {
    heard = undefined;
    try {
      parser[method]({ DEF: [] });
    } catch {
      // A method that has changed may fail on the stand-in.
    }
    return heard !== hook;
  })?.[0];
}

/** Refuses a Chevrotain whose parser does not work inside as the toolkit expects. */
export function checkInternals(
  prototype: object = CstParser.prototype,
  version: string = VERSION,
): void {
  const mismatch = firstMismatch(prototype);
  if (mismatch === undefined) return;
  throw new DefinitionError(
    `chevrotain-passes does not work with the installed Chevrotain ${version}, whose parser's ${mismatch} has changed. ` +
      `It was tested with ${TESTED_VERSION}: install chevrotain@${TESTED_VERSION}, or a newer chevrotain-passes.`,
  );
}
