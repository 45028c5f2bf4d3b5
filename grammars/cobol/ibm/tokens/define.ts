import { createToken, Lexer, type TokenType } from "chevrotain";
import { keyword, Name, Plain } from "../../tokens.js";

/** Any reserved word or phrase that this dialect adds. CICS uses many of them as options. */
export const Keyword = createToken({
  name: "Keyword",
  pattern: Lexer.NA,
  label: "a word",
  categories: Plain,
});

/** What may stand between the words of a phrase. */
export const GAP = String.raw`(?:[\s,;]|\*>.*[\r\n])+`;

/**
 * A reserved word, or a phrase in the notation of IBM's manual, where square brackets mark optional
 * words. By default it is spelled as it is named, so `EndIf` is END-IF.
 */
export function reserved(
  name: string,
  notation = name.replace(/\B[A-Z]/g, "-$&").toUpperCase(),
  { label = labelFor(notation), categories = [Keyword] }: Extras = {},
): TokenType {
  const source = notation
    .replace(/ \[([^\]]+)\]/g, "(?: (?:$1))?")
    .replace(/\[([^\]]+)\] /g, "(?:$1 )?");
  return keyword(name, source.replaceAll(" ", GAP), { label, categories });
}

/** A word that has a meaning in one place, and that a program may use as a name elsewhere. */
export function contextual(name: string, notation?: string): TokenType {
  return reserved(name, notation, { categories: [Name] });
}

interface Extras {
  readonly label?: string;
  readonly categories?: TokenType[];
}

/** The first spelling, with its optional words. */
function labelFor(notation: string): string {
  return notation.replace(/[[\]]/g, "").replace(/ ?[|(].*/, "");
}
