import { Lexer, type IMultiModeLexerDefinition, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { asTokenType } from "../model/token-types.js";
import { mergeEntries, settleSuccessor } from "./merge.js";
import {
  entryOf,
  modesOf,
  relexed,
  tokenListOf,
  type Entry,
  type TokenList,
} from "./token-list.js";

export interface TokenEdits {
  /**
   * Tried before the base's tokens. A keyword or other fixed text still gives way to a longer
   * match, so that `if` does not split `iffy`. A token that the base has is moved, and does the same.
   */
  readonly add?: readonly TokenType[];
  /** The lexer mode that `add` goes to, which may be a new one. An array is the mode "default". */
  readonly mode?: string;
  /** Pairs of a token and its successor. Rules that consume either take what the successor matches. */
  readonly replace?: readonly (readonly [old: TokenType, successor: TokenType])[];
  /** No longer lexed. Rules that consume them stay, and those alternatives never match. */
  readonly remove?: readonly TokenType[];
}

/** A list that serves both as an array, which is its default mode, and as `{ defaultMode, modes }`. */
export type TokensWithModes = TokenType[] & IMultiModeLexerDefinition;

/** A dialect's token list: that of its base, with some edits. The base's list stays as it is. */
export function extendTokens(base: TokensWithModes, edits: TokenEdits): TokensWithModes;
export function extendTokens(
  base: readonly TokenType[],
  edits: TokenEdits & { readonly mode: string },
): TokensWithModes;
export function extendTokens(base: readonly TokenType[], edits: TokenEdits): TokenType[];
export function extendTokens(
  base: IMultiModeLexerDefinition,
  edits: TokenEdits,
): IMultiModeLexerDefinition;
export function extendTokens(base: TokenList, edits: TokenEdits): TokenList;
export function extendTokens(base: TokenList, edits: TokenEdits): TokenList {
  checkEdits(edits);
  const { defaultMode, lists, form } = modesOf(base, "extendTokens");
  const checked = (type: TokenType): Entry => entryOf(asTokenType(type, "extendTokens"));
  const change = (given: TokenType, make: (entry: Entry) => Entry): void => {
    const [old] = checked(given).types;
    const holds = ({ types }: Entry): boolean => types.includes(old);
    const holding = [...lists].filter(([, list]) => list.some(holds));
    if (holding.length === 0)
      throw new DefinitionError(`${old.name} is not among the base's tokens.`);
    for (const [mode, list] of holding) {
      const at = list.findIndex(holds);
      lists.set(mode, settleSuccessor(list.with(at, make(list[at])), at));
    }
  };
  for (const [old, successor] of edits.replace ?? []) {
    const { lexAs, longerAlts } = checked(successor);
    change(old, (entry) => ({
      ...entry,
      lexAs,
      types: [...entry.types, lexAs],
      longerAlts: [...longerAlts, ...entry.longerAlts],
    }));
  }
  for (const old of edits.remove ?? [])
    change(old, (entry) => relexed(entry, { PATTERN: Lexer.NA }));
  const { mode = defaultMode, add = [] } = edits;
  lists.set(mode, mergeEntries(lists.get(mode) ?? [], add.map(checked), { kind: "add" }));
  return tokenListOf({
    defaultMode,
    lists,
    form: form === "array" && "mode" in edits ? "both" : form,
  });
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
