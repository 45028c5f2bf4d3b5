import { SemanticTokensBuilder, type SemanticTokens } from "vscode-languageserver";
import type { Names } from "../names/types.js";
import { kindOf, NAME_TOKEN_TYPES } from "./kinds.js";
import { positionAt } from "./places.js";
import { spellingsOf } from "./spellings.js";
import type { Word } from "./words.js";
import type { View } from "./workspace.js";

export const LEGEND = {
  tokenTypes: ["keyword", "comment", "string", "number", "operator", ...NAME_TOKEN_TYPES],
  tokenModifiers: ["declaration", "modification", "defaultLibrary"],
};

/** The colours of a document. A token of several lines is cut up, as most clients need. */
export async function semanticTokens({ document, analysis, words }: View): Promise<SemanticTokens> {
  const names = await analysis.names();
  const builder = new SemanticTokensBuilder();
  const add = (from: number, to: number, type: string | undefined, modifiers = 0): void => {
    if (type === undefined || from >= to) return;
    for (const part of document.text.slice(from, to).matchAll(/\S(?:[^\r\n]*\S)?/g)) {
      const { line, character } = positionAt(document, from + part.index);
      builder.push(line, character, part[0].length, LEGEND.tokenTypes.indexOf(type), modifiers);
    }
  };
  // What the lexer skips is a comment, unless it is white space. What `preprocess` drops may be anything.
  const skipped = analysis.tree && !analysis.tools.language.grammar.preprocess;
  const between = skipped ? "comment" : undefined;
  let reached = 0;
  for (const word of words) {
    const { offset, length, token } = word;
    const isReplaced = word.node && token.text.toUpperCase() !== token.image.toUpperCase();
    if (offset < reached || isReplaced) continue;
    add(reached, offset, between);
    reached = offset + length;
    const declaration = names?.declarationOf(token);
    const isName = declaration && (declaration.token || !spellingsOf(token.tokenType).length);
    if (isName) add(offset, reached, kindOf(declaration).token, modifiersOf(word, names));
    else add(offset, reached, typeOf(word));
  }
  add(reached, document.text.length, between);
  return { data: builder.build().data };
}

function modifiersOf({ token }: Word, names: Names | undefined): number {
  const declaration = names?.declarationOf(token);
  const holds = [declaration?.token === token, names?.isWrite(token), !declaration?.scope];
  return holds.reduce((bits, each, index) => (each ? bits | (1 << index) : bits), 0);
}

/** A token's pattern tells if it is a keyword or a mark. For any other, its text must do. */
function typeOf({ token: { tokenType, image }, node }: Word): string | undefined {
  if (node === undefined) return "comment";
  if (spellingsOf(tokenType).length > 0) {
    if (/\p{L}/u.test(image)) return "keyword";
    return /^["'`]+$/.test(image)
      ? "string"
      : /^[()[\]{},;.:]$/.test(image)
        ? undefined
        : "operator";
  }
  if (/^\w{0,2}["'`]/.test(image)) return "string";
  if (/^[-+]?\.?\d/.test(image)) return "number";
  return /^[$@#%]?[\p{L}_][\p{L}\p{N}_$#@-]*$/u.test(image) ? "variable" : undefined;
}
