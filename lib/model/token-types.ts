import { Lexer, type CustomPatternMatcherFunc, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, quote } from "../diagnostics/wording.js";

/** Checks a token type that a caller handed to `method`. */
export function asTokenType(value: unknown, method: string): TokenType {
  if (typeof value === "object" && value !== null && "tokenTypeIdx" in value && "name" in value) {
    return value as TokenType;
  }
  throw new DefinitionError(
    `${method} needs a token made by createToken, but got ${describeValue(value)}.`,
  );
}

/** A token type without a pattern is only a category. */
export function isLexable({ PATTERN }: TokenType): boolean {
  return PATTERN !== undefined && PATTERN !== Lexer.NA;
}

const literals = new WeakMap<RegExp, string | undefined>();

/** The fixed text of a keyword or a punctuation mark, be its pattern a string or a regex. */
export function literalOf({ PATTERN }: TokenType): string | undefined {
  if (typeof PATTERN === "string") return PATTERN;
  if (!(PATTERN instanceof RegExp) || PATTERN === Lexer.NA) return undefined;
  if (!literals.has(PATTERN)) literals.set(PATTERN, plainTextOf(PATTERN.source));
  return literals.get(PATTERN);
}

/** The text of a keyword or a mark, also if its pattern goes on to test what follows, as `/if\b/` does. */
export function fixedTextOf(type: TokenType): string | undefined {
  const { PATTERN, LABEL = "" } = type;
  const bare =
    PATTERN instanceof RegExp &&
    PATTERN !== Lexer.NA &&
    PATTERN.source
      .replace(/^\\b|\\b$|\(\?![^()]*\)$/g, "")
      // Keywords are also written as `[Ee][Nn][Dd]`, and those of two words as `end\s+if`.
      .replace(/\[([a-z])\1\]/gi, "$1")
      .replace(/(?<=\w)(?:\\s|\[ \\t\]| )\+(?=\w)/g, " ");
  return (
    literalOf(type) ?? (bare ? plainTextOf(bare) : undefined) ?? /^(["'])(\S+)\1$/.exec(LABEL)?.[2]
  );
}

function plainTextOf(source: string): string | undefined {
  return /^(?:[^\\^$.*+?()[\]{}|]|\\[^\w]|[\]}])+$/.test(source)
    ? source.replace(/\\(.)/g, "$1")
    : undefined;
}

/** The token types of `indentation`, with 1 for one that opens a block and -1 for one that closes it. */
export const layoutTokens = new WeakMap<TokenType, number>();

/** What the language's users call a token: its label, else its fixed text, else its name. */
export function wordFor(type: TokenType): string {
  if (type.LABEL) return type.LABEL;
  const layout = layoutTokens.get(type);
  if (layout !== undefined)
    return ["the end of the block", "the end of the line", "an indent"][layout + 1];
  const literal = fixedTextOf(type);
  return literal === undefined ? type.name : quote(literal);
}

/** 2 for fixed text, 1 for fixed text in any letter case, 0 for any other pattern. */
export function fixedness(type: TokenType): number {
  if (literalOf(type) === undefined) return 0;
  return type.PATTERN instanceof RegExp && type.PATTERN.ignoreCase ? 1 : 2;
}

/** Equal for two token types that the lexer would treat alike, if need be apart from letter case. */
export function behaviourOf(type: TokenType, caseAside = false): string | TokenType["PATTERN"] {
  const { PATTERN, GROUP, PUSH_MODE, POP_MODE } = type;
  if (typeof PATTERN !== "string" && !(PATTERN instanceof RegExp)) return PATTERN;
  const literal = literalOf(type);
  const folds = caseAside || fixedness(type) === 1;
  const text = literal === undefined ? [String(PATTERN)] : folds ? literal.toLowerCase() : literal;
  const hasCase = literal?.toLowerCase() !== literal?.toUpperCase();
  return JSON.stringify([text, folds && hasCase, GROUP, PUSH_MODE, POP_MODE === true]);
}

/** Whether two token types have one behaviour. Their lengths tell most apart, at far less cost. */
export function isLexedAlike(a: TokenType, b: TokenType): boolean {
  const sizeOf = (type: TokenType): number | undefined =>
    (literalOf(type)?.toLowerCase() ?? (type.PATTERN as Partial<RegExp> | undefined)?.source)
      ?.length;
  return sizeOf(a) === sizeOf(b) && behaviourOf(a) === behaviourOf(b);
}

/** Whether Chevrotain would refuse `later` after `earlier`, as a token that can never be matched. */
export function shadows(earlier: TokenType, later: TokenType): boolean {
  const { PATTERN } = earlier;
  const text = literalOf(later);
  if (text === undefined || !isLexable(earlier)) return false;
  if (later.PATTERN instanceof RegExp && /[\\\]]/.test(later.PATTERN.source)) return false;
  if (typeof PATTERN === "string") return PATTERN === text;
  if (PATTERN instanceof RegExp && /\(\?<?[=!]/.test(PATTERN.source)) return false;
  return Boolean(matcherOf(earlier)(text, 0, [], {}));
}

const stickies = new WeakMap<RegExp, RegExp>();

/** A regular expression that matches only at its `lastIndex`. */
export function stickyOf(pattern: RegExp): RegExp {
  let sticky = stickies.get(pattern);
  if (sticky === undefined) {
    sticky = new RegExp(pattern.source, `${pattern.flags.replace(/[dgy]/g, "")}y`);
    stickies.set(pattern, sticky);
  }
  return sticky;
}

export function isCustom({ PATTERN }: TokenType): boolean {
  return PATTERN !== undefined && typeof PATTERN !== "string" && !(PATTERN instanceof RegExp);
}

/** A token's pattern as a function. */
export function matcherOf({ PATTERN }: TokenType): CustomPatternMatcherFunc {
  if (typeof PATTERN === "function") return PATTERN;
  if (typeof PATTERN === "string") {
    return (text, offset) => (text.startsWith(PATTERN, offset) ? [PATTERN] : null);
  }
  if (!(PATTERN instanceof RegExp)) return (...args) => PATTERN?.exec(...args) ?? null;
  const sticky = stickyOf(PATTERN);
  return (text, offset) => {
    sticky.lastIndex = offset;
    return sticky.exec(text);
  };
}

/** How many more brackets a text opens than it closes. */
export function bracketsIn(text: string): number {
  let count = 0;
  for (const character of text)
    count += "([{".includes(character) ? 1 : ")]}".includes(character) ? -1 : 0;
  return count;
}

/** A token type with every category that it is in. */
export function categoriesOf(type: TokenType): TokenType[] {
  return [type, ...(type.CATEGORIES ?? []).flatMap(categoriesOf)];
}
