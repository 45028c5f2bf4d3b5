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

/** The fixed text of a keyword or a punctuation mark, be its pattern a string or a regex. */
export function literalOf({ PATTERN }: TokenType): string | undefined {
  if (typeof PATTERN === "string") return PATTERN;
  if (!(PATTERN instanceof RegExp) || PATTERN === Lexer.NA) return undefined;
  const isPlain = /^(?:[^\\^$.*+?()[\]{}|]|\\[^\w]|[\]}])+$/.test(PATTERN.source);
  return isPlain ? PATTERN.source.replace(/\\(.)/g, "$1") : undefined;
}

/** What the language's users call a token: its label, else its fixed text, else its name. */
export function wordFor(type: TokenType): string {
  if (type.LABEL) return type.LABEL;
  const literal = literalOf(type);
  return literal === undefined ? type.name : quote(literal);
}

/** Equal for two token types that the lexer would treat alike. */
export function behaviourOf(type: TokenType): unknown {
  const { PATTERN, GROUP, PUSH_MODE, POP_MODE } = type;
  if (typeof PATTERN !== "string" && !(PATTERN instanceof RegExp)) return PATTERN;
  const flags = PATTERN instanceof RegExp ? PATTERN.flags : "";
  const literal = literalOf(type);
  const text = literal === undefined ? [String(PATTERN)] : literal;
  return JSON.stringify([text, flags, GROUP, PUSH_MODE, POP_MODE]);
}

/** A token's pattern as a function. */
export function matcherOf({ PATTERN }: TokenType): CustomPatternMatcherFunc {
  if (typeof PATTERN === "function") return PATTERN;
  if (typeof PATTERN === "string") {
    return (text, offset) => (text.startsWith(PATTERN, offset) ? [PATTERN] : null);
  }
  if (!(PATTERN instanceof RegExp)) return (...args) => PATTERN?.exec(...args) ?? null;
  const sticky = new RegExp(PATTERN.source, `${PATTERN.flags.replace("y", "")}y`);
  return (text, offset) => {
    sticky.lastIndex = offset;
    return sticky.exec(text);
  };
}

/** Chevrotain's lexer drops the flags u, v and s without a word, so these run as functions. */
export function patternFor(type: TokenType): TokenType["PATTERN"] {
  const { PATTERN } = type;
  return PATTERN instanceof RegExp && /[uvs]/.test(PATTERN.flags) ? matcherOf(type) : PATTERN;
}

/** +1 for an opening bracket, -1 for a closing one, else 0. */
export function bracketOf(image: string): number {
  if (image === "(" || image === "[" || image === "{") return 1;
  return image === ")" || image === "]" || image === "}" ? -1 : 0;
}
