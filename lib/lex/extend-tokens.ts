import { Lexer, type IMultiModeLexerDefinition, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { asTokenType, literalOf } from "../model/token-types.js";

export type TokenList = readonly TokenType[] | IMultiModeLexerDefinition;

export interface TokenEdits {
  /**
   * Tried before the base's tokens. A keyword or other fixed text still gives way to a longer
   * match, so that `if` does not split `iffy`. A token that the base has is moved, and does the same.
   */
  readonly add?: readonly TokenType[];
  /** The lexer mode that `add` goes to, which may be a new one. The default mode if absent. */
  readonly mode?: string;
  /** Pairs of a token and its successor. Rules that consume either take what the successor matches. */
  readonly replace?: readonly (readonly [old: TokenType, successor: TokenType])[];
  /** No longer lexed. Rules that consume them stay, and those alternatives never match. */
  readonly remove?: readonly TokenType[];
}

/** One item of a token list: how to lex, and the token types that take what is lexed. */
export interface Lexeme {
  readonly lexAs: TokenType;
  /** Tokens get the first of these as their type. */
  readonly types: readonly TokenType[];
  readonly yieldsToLonger: boolean;
}

/** Edits travel in stand-ins for token types, so that an edited list is still a plain array. */
const edited = new WeakMap<TokenType, Lexeme>();

function standIn(lexeme: Lexeme): TokenType {
  const type = { ...lexeme.lexAs };
  edited.set(type, lexeme);
  return type;
}

export function lexemeOf(type: TokenType): Lexeme {
  return edited.get(type) ?? { lexAs: type, types: [type], yieldsToLonger: false };
}

export function modesOf(tokens: TokenList): IMultiModeLexerDefinition {
  return "modes" in tokens ? tokens : { defaultMode: "default", modes: { default: [...tokens] } };
}

/** A dialect's token list: that of its base, with some edits. The base's list stays as it is. */
export function extendTokens(base: readonly TokenType[], edits: TokenEdits): TokenType[];
export function extendTokens(
  base: IMultiModeLexerDefinition,
  edits: TokenEdits,
): IMultiModeLexerDefinition;
export function extendTokens(base: TokenList, edits: TokenEdits): TokenList;
export function extendTokens(base: TokenList, edits: TokenEdits): TokenList {
  checkEdits(edits);
  const { defaultMode, modes: given } = modesOf(base);
  const modes = new Map(Object.entries(given).map(([name, list]) => [name, [...list]]));
  const change = (old: TokenType, make: (lexeme: Lexeme) => Lexeme): void => {
    const { name } = asTokenType(old, "extendTokens");
    const holds = (type: TokenType): boolean => lexemeOf(type).types.includes(old);
    const lists = [...modes.values()].filter((list) => list.some(holds));
    if (lists.length === 0) throw new DefinitionError(`${name} is not among the base's tokens.`);
    for (const list of lists) {
      const at = list.findIndex(holds);
      list[at] = standIn(make(lexemeOf(list[at])));
    }
  };
  for (const [old, successor] of edits.replace ?? []) {
    const lexAs = asTokenType(successor, "extendTokens");
    change(old, (lexeme) => ({ ...lexeme, lexAs, types: [...lexeme.types, lexAs] }));
  }
  for (const old of edits.remove ?? []) {
    change(old, (lexeme) => ({ ...lexeme, lexAs: { ...old, PATTERN: Lexer.NA } }));
  }
  if (edits.mode !== undefined && !("modes" in base)) {
    throw new DefinitionError(
      "The base has no lexer modes. Pass { defaultMode, modes } as the base.",
    );
  }
  const mode = edits.mode ?? defaultMode;
  modes.set(mode, withAdded(modes.get(mode) ?? [], edits.add ?? []));
  return "modes" in base
    ? { defaultMode, modes: Object.fromEntries(modes) }
    : (modes.get(mode) ?? []);
}

function checkEdits(edits: TokenEdits): void {
  const { add = [], remove = [], replace = [], mode: _mode, ...others } = edits ?? {};
  const fits =
    edits !== undefined &&
    Object.keys(others).length === 0 &&
    [add, remove, replace].every(Array.isArray) &&
    replace.every(Array.isArray);
  if (fits) return;
  throw new DefinitionError(
    "extendTokens needs edits of this form, each optional: " +
      '{ add: [Token], mode: "name", replace: [[Old, Successor]], remove: [Token] }.',
  );
}

/** Each goes first, but behind any fixed text that it is the beginning of. */
export function withAdded(list: readonly TokenType[], added: readonly TokenType[]): TokenType[] {
  const isMoved = (type: TokenType): boolean => added.some((each) => lexemeOf(type).lexAs === each);
  const result = list.filter((type) => !isMoved(type));
  for (const type of added.toReversed()) {
    const literal = literalOf(asTokenType(type, "extendTokens"));
    const isLonger = (other: TokenType): boolean =>
      literal !== undefined &&
      literalOf(other) !== literal &&
      !!literalOf(other)?.startsWith(literal);
    const listed = list.find((other) => lexemeOf(other).lexAs === type);
    const lexeme = { ...lexemeOf(listed ?? type), yieldsToLonger: literal !== undefined };
    result.splice(result.findLastIndex(isLonger) + 1, 0, standIn(lexeme));
  }
  return result;
}
