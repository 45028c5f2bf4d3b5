import type { IMultiModeLexerDefinition, TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asTokenType } from "../model/token-types.js";
import type { CharSet } from "./char-set.js";
import { startsOf } from "./outline.js";

export type TokenList = readonly TokenType[] | IMultiModeLexerDefinition;

/** One item of a token list: how to lex it, what the result counts as, and when it gives way. */
export interface Entry {
  readonly lexAs: TokenType;
  /** The token types that take what it lexes. A token has the first until a rule consumes it. */
  readonly types: readonly TokenType[];
  /** As Chevrotain's `longer_alt`. */
  readonly longerAlts: readonly TokenType[];
  /**
   * Tokens that came from another list, and so have no order with this one. A rival wins if its match
   * is longer, or if it is as long and is the more fixed text.
   */
  readonly rivals: readonly TokenType[] | "all";
  /** The characters at which it is tried, if fewer than its pattern can start with. */
  readonly starts?: CharSet;
}

/** The entries of a token list, by lexer mode. */
export interface Modes {
  readonly defaultMode: string;
  readonly lists: Map<string, Entry[]>;
  /** Whether the list was written as an array, as `{ defaultMode, modes }`, or serves as both. */
  readonly form: "array" | "modes" | "both";
}

/** Entries travel in stand-ins for token types, so that an edited list is still a plain array. */
const standIns = new WeakMap<TokenType, Entry>();

export function entryOf(type: TokenType): Entry {
  const longerAlts = [type.LONGER_ALT ?? []].flat();
  return standIns.get(type) ?? { lexAs: type, types: [type], longerAlts, rivals: [] };
}

function standInFor(entry: Entry): TokenType {
  const { lexAs, types, longerAlts, rivals } = entry;
  const plain = entryOf(lexAs);
  const isPlain =
    types.length === 1 &&
    types[0] === lexAs &&
    rivals.length === 0 &&
    longerAlts.length === plain.longerAlts.length;
  if (isPlain) return lexAs;
  const standIn = { ...lexAs };
  standIns.set(standIn, entry);
  return standIn;
}

/** The same entry, lexed with other settings. */
export function relexed(entry: Entry, changes: Partial<TokenType>): Entry {
  return { ...entry, lexAs: { ...entry.lexAs, ...changes } };
}

export function startsOfEntry({ starts, lexAs }: Entry): CharSet {
  return starts ?? startsOf(lexAs);
}

/** Reads a token list that a caller handed to `where`. */
export function modesOf(tokens: TokenList, where: string): Modes {
  const read = (list: unknown): Entry[] => {
    if (Array.isArray(list)) return list.map((type) => entryOf(asTokenType(type, where)));
    const isDictionary = typeof list === "object" && list !== null;
    throw new DefinitionError(
      `${where} needs an array of tokens or { defaultMode, modes }, but got ${describeValue(list)}.` +
        (isDictionary
          ? " For a dictionary that is in the order to try them, pass Object.values(tokens)."
          : ""),
    );
  };
  if (typeof tokens !== "object" || tokens === null || !("modes" in tokens)) {
    return { defaultMode: "default", lists: new Map([["default", read(tokens)]]), form: "array" };
  }
  const lists = new Map(Object.entries(tokens.modes).map(([name, list]) => [name, read(list)]));
  return { defaultMode: tokens.defaultMode, lists, form: Array.isArray(tokens) ? "both" : "modes" };
}

/** The reverse of `modesOf`. An array that has gained modes stays an array, for the type of its base's. */
export function tokenListOf({ defaultMode, lists, form }: Modes): TokenList {
  const modes = Object.fromEntries([...lists].map(([name, list]) => [name, list.map(standInFor)]));
  if (form === "modes") return { defaultMode, modes };
  if (form === "array" && lists.size === 1) return modes[defaultMode];
  return Object.assign([...modes[defaultMode]], { defaultMode, modes });
}
