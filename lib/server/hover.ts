import { MarkupKind, type Hover } from "vscode-languageserver";
import type { Span } from "../diagnostics/diagnostic.js";
import type { Declaration } from "../names/types.js";
import type { Node, Token } from "../tree/types.js";
import { rootAbove } from "../tree/traverse.js";
import { nameAt } from "./navigation.js";
import { keyOf, rangeOf, writtenAt } from "./places.js";
import { isInList, ownNodeOf } from "./symbols.js";
import { wordsAt, wordsIn } from "./words.js";
import type { View } from "./workspace.js";

/** A declaration is cut off after this many characters. */
const LONGEST = 200;

/** The declaration of the name at an offset with its comments, and then the language's own text. */
export async function hover(view: View, at: number, isMarkdown: boolean): Promise<Hover | null> {
  const { analysis, words } = view;
  const named = await nameAt(view, at);
  const word = named?.word ?? wordsAt(words, at).find(({ node }) => node);
  if (word?.node === undefined) return null;
  const { token, node } = word;
  const declaration = named?.declaration;
  const parts = declaration ? describe(declaration) : [];
  const shown = isMarkdown && parts.length > 0 ? [fenced(parts.join("\n"))] : parts;
  try {
    const asked = { token, node, declaration, names: await analysis.names() };
    const own = await analysis.within(() => analysis.tools.language.editor?.hover?.(asked));
    if (typeof own === "string" && own !== "") shown.push(`${shown.length > 0 ? "\n" : ""}${own}`);
  } catch (error) {
    analysis.surroundings.log("editor.hover failed", error);
  }
  const kind = isMarkdown ? MarkupKind.Markdown : MarkupKind.PlainText;
  if (shown.length === 0) return null;
  return { contents: { kind, value: shown.join("\n") }, range: rangeOf(word) };
}

/** In a block of code, the user's text stays text, whatever Markdown it has. */
function fenced(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}\n${text}\n${fence}`;
}

/** The comments above a declaration, and its line with any comment at the end of that. */
function describe(declaration: Declaration): string[] {
  const { name, token, kind } = declaration;
  const node = ownNodeOf(declaration);
  const brief = kind === undefined ? name : `(${kind}) ${name}`;
  if (token === undefined || node === undefined || isInList(declaration)) return [brief];
  const [whole, own] = [writtenAt(node), writtenAt(token)];
  if (whole.file !== own.file || whole.length < own.length) return [brief];
  const { text } = own.file;
  const before = text.slice(Math.max(whole.offset, own.offset - LONGEST), own.offset);
  const after = text.slice(own.offset, Math.min(whole.offset + whole.length, own.offset + LONGEST));
  const line = (/[^\r\n]*$/.exec(before)?.[0] ?? "") + after.split(/[\r\n]/)[0];
  const statement = statementOf(node, declaration);
  const beside = statement.commentsAfter.filter(({ startLine }) => startLine === token.startLine);
  const above = commentsAbove(node, node.parent ? writtenAt(statement) : own);
  return [...above, [line.trim(), ...beside.map(textOf)].join(" ")];
}

/** A declaration may have more words before it, such as `export`, and its comment stands above those. */
function statementOf(node: Node, { scope }: Declaration): Node {
  const { file, startLine } = node.location;
  const isBeside = ({ location }: Node): boolean =>
    location.file === file && location.startLine === startLine;
  let outer = node;
  while (outer.parent && outer.parent !== scope && isBeside(outer.parent)) outer = outer.parent;
  return outer;
}

/**
 * The lines of comment right above a place in the tree of `node`. One that the lexer skips or a
 * preprocessor drops is no token. It is known by the mark that starts it, after any sequence number.
 */
function commentsAbove(node: Node, { file, offset }: Span): string[] {
  const words = wordsIn(rootAbove(node), keyOf(file.name ?? "")).filter(
    (word) => word.offset < offset && word.token.image.trim() !== "",
  );
  const code = words.findLastIndex((word) => word.node);
  const from = code < 0 ? 0 : words[code].offset + words[code].length;
  const comments = words.slice(code + 1);
  const isComment = ({ 0: line, index }: RegExpExecArray): boolean =>
    /^[\d\s]*[^\w\s]/.test(line) ||
    comments.some(
      (it) => it.offset < from + index + line.length && from + index < it.offset + it.length,
    );
  const lines = [...file.text.slice(from, offset).matchAll(/[^\r\n]*(?:\r\n?|\n)/g)];
  const whole = lines.slice(code < 0 ? 0 : 1);
  return whole.slice(whole.findLastIndex((line) => !isComment(line)) + 1).map(([it]) => it.trim());
}

function textOf({ text }: Token): string {
  return text.trim().replace(/\r\n?/g, "\n");
}
