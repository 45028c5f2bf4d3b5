import type { TokenType } from "chevrotain";
import { bracketsIn, isLexable, literalOf } from "../model/token-types.js";
import { charSetOf } from "./char-set.js";
import { outlineOf } from "./outline.js";
import { entryOf, relexed, startsOfEntry, type Entry } from "./token-list.js";

/**
 * The lexer modes for a guest between two delimiters, given the list of its default mode. The guest
 * starts in the mode `name`, which is the only one that knows the closer.
 *
 * If the closer starts with a bracket that the guest has too, it must count only where the guest's
 * brackets are balanced. So each opening bracket pushes a second mode, and each closing one pops it.
 */
export function embeddedModes(
  name: string,
  list: readonly Entry[],
  close: TokenType,
): [string, Entry[]][] {
  const start = literalOf(close)?.[0] ?? "";
  const closer: Entry = {
    ...relexed(entryOf(close), { POP_MODE: true, PUSH_MODE: undefined }),
    longerAlts: [],
    rivals: /\w/.test(start) ? "all" : [],
  };
  const isContested = (entry: Entry): boolean =>
    isLexable(entry.lexAs) && (startsOfEntry(entry) & charSetOf(start)) !== 0n;
  // The closer takes the place of a token of the guest with the same text.
  const outermost = (entries: readonly Entry[]): Entry[] => [
    closer,
    ...entries.filter(
      ({ lexAs }) =>
        bracketsIn(start) >= 0 || !literalOf(lexAs)?.startsWith(literalOf(close) ?? ""),
    ),
  ];
  if (bracketsIn(start) >= 0 || !list.some(isContested)) return [[name, outermost(list)]];

  const inner = `${name} in brackets`;
  const entries = list.flatMap(withBracketsApart);
  const counting = (pops: boolean): Entry[] =>
    entries.map((entry) => {
      const { PUSH_MODE, POP_MODE, GROUP } = entry.lexAs;
      const count = PUSH_MODE || POP_MODE || GROUP ? 0 : bracketsIn(literalOf(entry.lexAs) ?? "");
      if (count > 0) return relexed(entry, { PUSH_MODE: inner });
      return count < 0 && pops ? relexed(entry, { POP_MODE: true }) : entry;
    });
  return [
    [name, outermost(counting(false))],
    [inner, counting(true)],
  ];
}

/** Puts an entry for each bracket ahead of a token that is any one of some characters. */
function withBracketsApart(entry: Entry): Entry[] {
  const { run, first } = outlineOf(entry.lexAs);
  if (run !== 0n || literalOf(entry.lexAs) !== undefined) return [entry];
  const brackets = "()[]{}".split("").filter((bracket) => (first & charSetOf(bracket)) !== 0n);
  return [...brackets.map((PATTERN) => relexed(entry, { PATTERN })), entry];
}
