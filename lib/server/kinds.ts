import { CompletionItemKind as Item, SymbolKind as Outline } from "vscode-languageserver";
import type { Declaration } from "../names/types.js";

/** What the protocol calls a kind of declaration, in each of its three vocabularies. */
export interface Kind {
  readonly token: string;
  readonly symbol: Outline;
  readonly item: Item;
}

/** The first row is the fallback. Every client knows the symbols and items used here. */
const ROWS: readonly (readonly [words: string, token: string, symbol: Outline, item: Item])[] = [
  ["variable", "variable", Outline.Variable, Item.Variable],
  ["parameter argument", "parameter", Outline.Variable, Item.Variable],
  ["constant const condition", "variable", Outline.Constant, Item.Value],
  ["function procedure rule paragraph label", "function", Outline.Function, Item.Function],
  ["method constructor", "method", Outline.Method, Item.Method],
  ["macro", "macro", Outline.Function, Item.Function],
  ["class", "class", Outline.Class, Item.Class],
  ["struct record message table", "struct", Outline.Class, Item.Class],
  ["type", "type", Outline.Class, Item.Class],
  ["interface trait", "interface", Outline.Interface, Item.Interface],
  ["enum", "enum", Outline.Enum, Item.Enum],
  ["enummember variant", "enumMember", Outline.Constant, Item.Value],
  ["property field attribute column key", "property", Outline.Property, Item.Property],
  ["namespace module package program section", "namespace", Outline.Module, Item.Module],
];

const KINDS = new Map(
  ROWS.flatMap(([words, token, symbol, item]) =>
    words.split(" ").map((word): [string, Kind] => [word, { token, symbol, item }]),
  ),
);

export const NAME_TOKEN_TYPES = [...new Set(ROWS.map(([, token]) => token))];

/** A kind that the protocol has no word for counts as a variable. */
export function kindOf({ kind = "" }: Declaration): Kind {
  const [[, token, symbol, item]] = ROWS;
  return KINDS.get(kind.toLowerCase().replace(/[\s_-]/g, "")) ?? { token, symbol, item };
}
