// Chevrotain's own lexer, through its public API: it checks every token list, and it does the lexing
// where the runtime forbids code generation.
import {
  Lexer,
  LexerDefinitionErrorType,
  type CustomPatternMatcherFunc,
  type TokenType,
} from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import { fixedness, isCustom, literalOf, shadows } from "../model/token-types.js";
import { ANY_CHAR, samplesOf } from "./char-set.js";
import { contest, type Candidate } from "./contest.js";
import { outlineOf, ESCAPES_AND_CLASSES } from "./outline.js";
import type { CandidatesByMode, Lex, Sink } from "./sink.js";

/** A token type for Chevrotain's lexer alone, which would otherwise change the user's. */
function copyOf({ lexAs: { name, PATTERN, GROUP }, index }: Candidate): TokenType {
  return { name, PATTERN, tokenTypeIdx: index, ...(GROUP && { GROUP }) };
}

/** Chevrotain drops the flags u, v and s without a word, and cannot read all that they allow. */
function hasNewFlags({ PATTERN }: TokenType): boolean {
  return PATTERN instanceof RegExp && /[uvs]/.test(PATTERN.flags);
}

/** Refuses what Chevrotain's lexer would refuse. */
export function validateTokens(modes: CandidatesByMode, grammar: string): void {
  const lists: TokenType[][] = [];
  const refuse = (problem: string, cause?: unknown): never => {
    throw new DefinitionError(`In ${grammar}.tokens: ${problem}`, { cause });
  };
  for (const list of modes.values()) {
    // Chevrotain knows nothing of rivals, so an entry that has some is checked apart from the others.
    // So is white space, which a host and its guests may each bring.
    const apart = list.filter(
      ({ rivals, lexAs, type }, at) =>
        rivals.length > 0 ||
        hasNewFlags(lexAs) ||
        type.tokenTypeIdx === undefined ||
        (lexAs.GROUP === Lexer.SKIPPED && list.findIndex((other) => other.lexAs === lexAs) < at),
    );
    lists.push(list.filter((each) => !apart.includes(each)).map(copyOf));
    for (const candidate of apart) {
      const { lexAs, match } = candidate;
      if (!isCustom(lexAs) && match("", 0, [], {}))
        refuse(`${lexAs.name} must not match an empty string.`);
      if (literalOf(lexAs) === undefined && !hasNewFlags(lexAs)) lists.push([copyOf(candidate)]);
      for (const other of list) {
        const [earlier, later] =
          other.index < candidate.index ? [other, candidate] : [candidate, other];
        if (
          other === candidate ||
          (earlier.starts & later.starts) === 0n ||
          earlier.rivals.includes(later)
        )
          continue;
        // After "in", /in/i still has its other spellings.
        const hasOtherCases = fixedness(earlier.lexAs) === 2 && fixedness(later.lexAs) === 1;
        if (hasOtherCases || !shadows(earlier.lexAs, later.lexAs)) continue;
        refuse(
          `${later.lexAs.name} can never be matched, because ${earlier.lexAs.name} is tried first and takes its text.`,
        );
      }
    }
    const empty = list.find(({ lexAs }) => lexAs.PATTERN === "");
    if (empty) refuse(`${empty.lexAs.name} must not match an empty string.`);
  }
  let problems: string[] = [];
  try {
    problems = definitionErrorsIn(lists.map(withoutSoundPatterns));
  } catch (cause) {
    refuse(messageOf(cause), cause);
  }
  if (problems.length > 0)
    refuse(
      `Errors detected in definition of Lexer:\n${problems.join("-----------------------\n")}`,
    );
}

/**
 * Leaves out the patterns that none of Chevrotain's checks can refuse, since it would parse and compile
 * each. Those with a lookahead, as keywords have, are the longest, and it never says that one hides another.
 */
function withoutSoundPatterns(list: readonly TokenType[]): TokenType[] {
  const sources = list.map(({ PATTERN }) => PATTERN instanceof RegExp && PATTERN.source);
  return list.filter((type) => {
    const { PATTERN, GROUP } = type;
    if (!(PATTERN instanceof RegExp) || GROUP !== undefined || /[gm]/.test(PATTERN.flags))
      return true;
    const { source } = PATTERN;
    const outsideClasses = source.replace(ESCAPES_AND_CLASSES, "x");
    const isSound =
      /\(\?[=!]/.test(outsideClasses) &&
      !/[$^]/.test(outsideClasses) &&
      sources.indexOf(source) === sources.lastIndexOf(source) &&
      !outlineOf(type).canBeEmpty;
    return !isSound;
  });
}

/**
 * Chevrotain's lexer is given a default mode that does not exist. With that one error it still checks
 * every list, but does not go on to prepare them for lexing, which would take as long again.
 */
function definitionErrorsIn(lists: readonly TokenType[][]): string[] {
  const { lexerDefinitionErrors } = new Lexer(
    { modes: Object.fromEntries(lists.entries()), defaultMode: "none" },
    { positionTracking: "onlyOffset", deferDefinitionErrorsHandling: true },
  );
  const intended = LexerDefinitionErrorType.MULTI_MODE_LEXER_DEFAULT_MODE_VALUE_DOES_NOT_EXIST;
  return lexerDefinitionErrors
    .filter(({ type }) => type !== intended)
    .map(({ message }) => message);
}

/** One text that is being lexed. */
interface Progress {
  readonly sink: Sink;
  /** How many modes are on the lexer's stack. */
  depth: number;
  /** The candidate that has won the text at the current offset, and whose token Chevrotain is yet to meet. */
  winner?: { readonly candidate: Candidate; readonly image: [string] };
}

/**
 * Chevrotain's lexer chooses the candidates by their first character and keeps the modes. Each of its
 * tokens is a custom pattern that hands its match to the sink, so it collects none itself.
 */
export function chevrotainLexer(modes: CandidatesByMode): Lex {
  let progress: Progress;
  const token = (
    PATTERN: CustomPatternMatcherFunc,
    starts: bigint,
    more: Partial<TokenType> = {},
  ): TokenType => ({
    name: "token",
    tokenTypeIdx: 0,
    PATTERN,
    GROUP: Lexer.SKIPPED,
    START_CHARS_HINT: samplesOf(starts),
    ...more,
  });
  const trying = (first: Candidate): TokenType =>
    token((text, offset) => {
      const { sink } = progress;
      const { tokens = [], groups = {} } = sink;
      const found = progress.winner ? null : first.match(text, offset, tokens, groups);
      if (!found) return null;
      const own = {
        candidate: first,
        length: found[0].length,
        payload: (found as { payload?: unknown }).payload,
      };
      const { candidate, length, payload } = contest(own, text, offset, tokens, groups);
      const { PUSH_MODE, POP_MODE } = candidate.lexAs;
      const image: [string] = [text.slice(offset, offset + length)];
      if (length === 0) sink.matchedNothing(candidate, offset);
      if (POP_MODE && !PUSH_MODE && progress.depth === 1) {
        sink.addUnopened(candidate, offset, offset + length, payload);
        return image;
      }
      sink.add(candidate, offset, offset + length, payload);
      if (!PUSH_MODE && !POP_MODE) return image;
      progress.depth += Number(Boolean(PUSH_MODE)) - Number(Boolean(POP_MODE));
      progress.winner = { candidate, image };
      return null;
    }, first.starts);
  const switching = (candidate: Candidate): TokenType => {
    const { PUSH_MODE, POP_MODE } = candidate.lexAs;
    const match: CustomPatternMatcherFunc = () => {
      const { winner } = progress;
      if (winner?.candidate !== candidate) return null;
      progress.winner = undefined;
      return winner.image;
    };
    return token(match, ANY_CHAR, {
      ...(PUSH_MODE && { PUSH_MODE }),
      ...(POP_MODE && { POP_MODE }),
    });
  };
  const invalid = token(
    (text, offset) => [text.slice(offset, progress.sink.addInvalid(offset))],
    ANY_CHAR,
  );

  const names = [...modes.keys()];
  const lists: Record<string, TokenType[]> = {};
  for (const [name, list] of modes) {
    const switches = list.filter(({ lexAs }) => lexAs.PUSH_MODE || lexAs.POP_MODE);
    lists[name] = [...list.map(trying), ...switches.map(switching), invalid];
    // Chevrotain cannot swap the last mode on its stack for another, so there is always one under it.
    lists[`under ${name}`] = [token(() => [""], ANY_CHAR, { PUSH_MODE: name })];
  }
  const lexer = new Lexer(
    { modes: lists, defaultMode: names[0] },
    { positionTracking: "onlyOffset", skipValidations: true },
  );
  return (text, mode, sink) => {
    const outer = progress;
    progress = { sink, depth: 1 };
    try {
      lexer.tokenize(text, `under ${names[mode]}`);
    } finally {
      progress = outer;
    }
  };
}
