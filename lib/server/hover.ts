import { MarkupKind, type Hover } from "vscode-languageserver";
import type { Declaration } from "../names/types.js";
import { isNode } from "../tree/guards.js";
import type { Node, Token } from "../tree/types.js";
import { nameAt } from "./navigation.js";
import { keyOf, rangeOf, startsLine, writtenAt } from "./places.js";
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
  const first = node.parent ? statement : token;
  const beside = statement.commentsAfter.filter(({ startLine }) => startLine === token.startLine);
  const above = commentsAbove(first);
  return [
    ...(above.length > 0 ? above : droppedAbove(first)),
    [line.trim(), ...beside.map(textOf)].join(" "),
  ];
}

/** A declaration may have more words before it, such as `export`, and its comment stands above those. */
function statementOf(node: Node, { scope }: Declaration): Node {
  let outer = node;
  const { startLine } = node.location;
  while (outer.parent && outer.parent !== scope && outer.parent.location.startLine === startLine)
    outer = outer.parent;
  return outer;
}

/** The comments that have their lines to themselves, with no blank line between them and a part. */
function commentsAbove(part: Node | Token): string[] {
  const comments = part.source.comments.filter((comment) => comment.text.trim() !== "");
  const { file, offset } = writtenAt(part);
  const found: string[] = [];
  let start = offset;
  for (const comment of comments.toReversed()) {
    const span = writtenAt(comment);
    if (span.file !== file || span.offset >= start) continue;
    const gap = file.text.slice(span.offset + comment.text.trimEnd().length, start);
    if (!/^[ \t]*(?:\r\n?|\n)?[ \t]*$/.test(gap) || !startsLine(file, span.offset)) break;
    found.unshift(textOf(comment));
    start = span.offset;
  }
  return found;
}

/** The same for comments that never became tokens: the lines above that start with a mark. */
function droppedAbove(part: Node | Token): string[] {
  const { file, offset } = writtenAt(part);
  let root = isNode(part) ? part : undefined;
  while (root?.parent) root = root.parent;
  const previous = wordsIn(root, keyOf(file.name ?? "")).findLast(
    (word) => word.offset < offset && word.token.image.trim() !== "",
  );
  const gap = file.text.slice(previous ? previous.offset + previous.length : 0, offset);
  const lines = gap.split(/\r\n?|\n/).slice(previous ? 1 : 0, -1);
  // A format with columns may have a sequence number before the mark.
  const last = lines.findLastIndex((line) => !/^[\d\s]*[^\w\s]/.test(line));
  return root ? lines.slice(last + 1).map((line) => line.trim()) : [];
}

function textOf({ text }: Token): string {
  return text.trim().replace(/\r\n?/g, "\n");
}
