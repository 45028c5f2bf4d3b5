import { Lexer, type CustomPatternMatcherFunc, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { isLexable, isLexedAlike, matcherOf } from "../model/token-types.js";
import { grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { ANY_CHAR, ASCII, charSetOf } from "./char-set.js";
import { outlineOf } from "./outline.js";
import { entryOf, relexed, startsOfEntry, type Entry } from "./token-list.js";

const LINE_ENDS = "\r\n";
const BLANKS =
  " \t\v\f\u00a0\u1680\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u2028\u2029\u202f\u205f\u3000\ufeff";

/** The white space of ASCII. */
export const SPACES = charSetOf(" \t\v\f\r\n");

function takes(type: TokenType, text: string): boolean {
  return matcherOf(type)(text, 0, [], {})?.[0] === text;
}

/** Whether an entry is white space that a grammar lists as a skipped token. */
export function skipsSpace({ lexAs }: Entry): boolean {
  return (
    lexAs.GROUP === Lexer.SKIPPED &&
    isLexable(lexAs) &&
    [" ", "\t", "\n"].some((space) => takes(lexAs, space))
  );
}

/** The entry for a grammar's `whitespace`, if it has any. */
export function whitespaceOf(grammar: GrammarLike): Entry[] {
  const { whitespace } = grammar;
  if (whitespace === undefined) return [];
  if (whitespace instanceof RegExp)
    return [entryOf({ name: "whitespace", PATTERN: whitespace, GROUP: Lexer.SKIPPED })];
  throw new DefinitionError(
    `${grammarName(grammar)}.whitespace needs a regular expression such as /[ \\t]+/, but got ${describeValue(whitespace)}.`,
  );
}

/**
 * What an imported guest's `whitespace` adds to the host's: all of it if it also holds comments, and else
 * only the characters that are no white space, such as a comma that the guest ignores.
 */
export function commentsInWhitespaceOf(guest: GrammarLike): Entry[] {
  return whitespaceOf(guest).flatMap((entry) => {
    const { first, run } = outlineOf(entry.lexAs);
    const others = first & ASCII & ~SPACES;
    if (others === 0n) return [];
    return run === undefined ? entry : { ...relexed(entry, { PATTERN: /[^]/ }), starts: others };
  });
}

/** One mode's tokens, and after them the entries that skip white space. */
export function withWhitespace(list: readonly Entry[], spaces: readonly Entry[]): Entry[] {
  const lineEnds = list.filter((entry) => {
    const { lexAs } = entry;
    const starts = isLexable(lexAs) && lexAs.GROUP === undefined ? startsOfEntry(entry) : 0n;
    if (starts === ANY_CHAR) return takes(lexAs, "\n") || takes(lexAs, "\r\n");
    return (starts & charSetOf(LINE_ENDS)) !== 0n;
  });
  const whole = [...list];
  for (const space of spaces.flatMap((each) =>
    lineEnds.length > 0 ? stoppingAt(lineEnds, each) : each,
  )) {
    // A host and its guests may all skip the same.
    if (
      !whole.some(({ lexAs, starts }) => starts === undefined && isLexedAlike(lexAs, space.lexAs))
    )
      whole.push(space);
  }
  return whole;
}

/** Entries that together skip what `space` does, but leave a line end to the tokens that take one. */
function stoppingAt(lineEnds: readonly Entry[], space: Entry): Entry[] {
  const { lexAs } = space;
  const taken = (characters: string): string =>
    characters
      .split("")
      .filter((each) => takes(lexAs, each))
      .join("");
  const [blanks, breaks] = [taken(BLANKS), taken(LINE_ENDS)];
  if (takes(lexAs, "") || (breaks === "" && !takes(lexAs, " \n"))) return [space];
  const alone = [blanks && `[${blanks}]+`, breaks && `[${breaks}]`].filter(Boolean);
  const parts = alone.map((source) => relexed(space, { PATTERN: new RegExp(source) }));
  const starts = startsOfEntry(space) & ~(charSetOf(blanks + breaks) & SPACES);
  const { run, first } = outlineOf(lexAs);
  if (run === first && starts === 0n) return parts;

  // What is left is white space of several characters, such as a comment or a continued line.
  const skip = matcherOf(lexAs);
  const tokens = lineEnds.map((entry) => matcherOf(entry.lexAs));
  const PATTERN: CustomPatternMatcherFunc = (text, offset) => {
    const image = skip(text, offset, [], {})?.[0];
    if (image === undefined) return null;
    for (let length = 1; length < image.length; length++) {
      if (!LINE_ENDS.includes(image[length]) || !takes(lexAs, image.slice(0, length))) continue;
      if (tokens.some((match) => match(text, offset + length, [], {})))
        return [image.slice(0, length)];
    }
    return [image];
  };
  return [...parts, { ...relexed(space, { PATTERN }), starts }];
}
