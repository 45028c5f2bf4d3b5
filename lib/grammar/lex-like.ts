// For passes that write text, and must know how it will be read.
import { Lexer, type TokenType } from "chevrotain";
import type { Model } from "../model/model.js";
import { analysisOf } from "../parse/analysis.js";
import { isGrammar, type GrammarLike } from "../rule/grammar-like.js";
import { TreeSource } from "../tree/source.js";
import type { Source } from "../tree/types.js";
import type { GrammarClass } from "./grammar.js";

/** A token or a comment in a text that has not been parsed. */
export interface Lexed {
  readonly type: TokenType;
  readonly start: number;
  readonly end: number;
}

/** The class that parsed a tree, which may be a dialect of its root's. An adopted tree has none. */
export function grammarOf(source: Source): GrammarClass | undefined {
  const { grammar } = (source as TreeSource).origin as Partial<Model>;
  return isGrammar(grammar) ? grammar : undefined;
}

/** The tokens and comments that a grammar's lexer finds in a text, in order. */
export function lexLike(grammar: GrammarClass, text: string): Lexed[] {
  const { model, scanner } = analysisOf(grammar);
  const source = new TreeSource({ name: undefined, text }, model, 1);
  const scan = scanner.scan(source);
  const tokens = Array.from({ length: scan.count }, (_, index) => scan.tokenAt(index));
  return [...tokens, ...(scan.comments ?? [])]
    .map(({ tokenType: type, start, end }) => ({ type, start, end }))
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.start - b.start);
}

/** A grammar and its guests. */
export function grammarsIn(grammar: GrammarClass): GrammarLike[] {
  return [...analysisOf(grammar).model.scopes.keys()];
}

/** The token types that a grammar and its guests skip, with their `whitespace` as one more each. */
export function skippedBy(grammar: GrammarClass): TokenType[] {
  return grammarsIn(grammar).flatMap((each) => [
    ...groupedTokensOf(each).filter(({ GROUP }) => GROUP === Lexer.SKIPPED),
    ...(each.whitespace ? [{ name: "whitespace", PATTERN: each.whitespace }] : []),
  ]);
}

/** The comments and the skipped tokens of a grammar, in all its modes. */
export function groupedTokensOf({ tokens }: GrammarLike): TokenType[] {
  const all = "modes" in tokens ? Object.values(tokens.modes).flat() : tokens;
  return all.filter(({ GROUP }) => GROUP !== undefined);
}
