import { Lexer, type CustomPatternMatcherFunc, type IToken, type TokenType } from "chevrotain";
import { fixedness, isCustom, isLexable, literalOf, matcherOf } from "../model/token-types.js";
import type { CharSet } from "./char-set.js";
import { outlineOf, startsOf } from "./outline.js";
import { startsOfEntry, type Entry } from "./token-list.js";

/** An entry of one lexer mode, linked to the entries that can take its match from it. */
export interface Candidate {
  /** Its place among the candidates of all modes. */
  readonly index: number;
  readonly lexAs: TokenType;
  /** The type that its tokens get. */
  readonly type: TokenType;
  readonly starts: CharSet;
  readonly match: CustomPatternMatcherFunc;
  longerAlts: readonly Candidate[];
  rivals: readonly Candidate[];
}

export interface Match {
  readonly candidate: Candidate;
  readonly length: number;
  readonly payload: unknown;
}

/** Links the entries of a mode, and appends them to `all`. */
export function candidatesOf(list: readonly Entry[], all: Candidate[]): Candidate[] {
  const entries = list.filter(({ lexAs }) => isLexable(lexAs));
  // Chevrotain heeds start_chars_hint only if it can tell where every pattern of the mode starts.
  const heedsHints = entries.every(
    ({ lexAs, starts }) =>
      starts ?? lexAs.START_CHARS_HINT ?? !(isCustom(lexAs) || (lexAs.PATTERN as RegExp).unicode),
  );
  const candidates = entries.map((entry, at): Candidate => {
    const { lexAs, types } = entry;
    const starts = heedsHints
      ? startsOfEntry(entry)
      : (entry.starts ?? startsOf({ ...lexAs, START_CHARS_HINT: undefined }));
    return {
      index: all.length + at,
      lexAs,
      type: types[0],
      starts,
      match: matcherOf(lexAs),
      longerAlts: [],
      rivals: [],
    };
  });
  const standingFor = (type: TokenType): Candidate[] =>
    candidates.filter((_, at) => entries[at].types.includes(type));
  for (const [at, { longerAlts, rivals }] of entries.entries()) {
    const candidate = candidates[at];
    candidate.longerAlts = longerAlts.flatMap(standingFor);
    const named = new Set(rivals === "all" ? candidates : rivals.flatMap(standingFor));
    if (named.size > 0)
      candidate.rivals = candidates.filter(
        (other) => named.has(other) && canBeat(other, candidate),
      );
  }
  all.push(...candidates);
  return candidates;
}

function canBeat(rival: Candidate, candidate: Candidate): boolean {
  if (rival === candidate || (rival.starts & candidate.starts) === 0n) return false;
  // The grammar's `whitespace`, which is no token type, is tried only where no token matches.
  if (rival.type.tokenTypeIdx === undefined) return false;
  const [own, other] = [candidate, rival].map(({ lexAs }) => literalOf(lexAs)?.toLowerCase());
  if (own === undefined) return true;
  // A line end that is a token is not swallowed by white space that goes on after it.
  if (own.trim() === "" && rival.lexAs.GROUP === Lexer.SKIPPED) return false;
  if (other === undefined) return outlineOf(rival.lexAs).second !== 0n;
  return (
    other.startsWith(own) && (other !== own || fixedness(rival.lexAs) > fixedness(candidate.lexAs))
  );
}

/** Who gets the text at `offset`, given the first candidate of the list that matches there. */
export function contest(
  first: Match,
  text: string,
  offset: number,
  tokens: IToken[],
  groups: Record<string, IToken[]>,
): Match {
  const attempt = (candidate: Candidate): Match | undefined => {
    const found = candidate.match(text, offset, tokens, groups);
    return found
      ? { candidate, length: found[0].length, payload: (found as { payload?: unknown }).payload }
      : undefined;
  };
  const lengthened = (match: Match): Match => {
    for (const candidate of match.candidate.longerAlts) {
      const longer = attempt(candidate);
      if (longer && longer.length > match.length) return longer;
    }
    return match;
  };
  const challenge = (rivals: readonly Candidate[], best: Match): Match | undefined => {
    for (const rival of rivals) {
      const own = attempt(rival);
      const found = own && lengthened(own);
      if (found === undefined || found.length < best.length) continue;
      if (
        found.length > best.length ||
        fixedness(found.candidate.lexAs) > fixedness(best.candidate.lexAs)
      ) {
        return challenge([...rival.rivals, ...found.candidate.rivals], found) ?? found;
      }
    }
    return undefined;
  };
  const best = lengthened(first);
  return (
    challenge([...new Set([...first.candidate.rivals, ...best.candidate.rivals])], best) ?? best
  );
}
