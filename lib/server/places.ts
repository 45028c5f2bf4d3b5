// Files and places as the protocol names them: by URI, and by line and UTF-16 unit.
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Position, Range } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Span } from "../diagnostics/diagnostic.js";
import type { SourceText } from "../diagnostics/lines.js";
import { asPart, spanOf } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";

/** One version of a document. Its `name` is its path, or its URI if it is no file. */
export interface Document extends SourceText {
  readonly name: string;
  readonly uri: string;
  /** From `keyOf`. */
  readonly key: string;
  /** A file that the editor has not opened has none. */
  readonly version: number | null;
}

const indexes = new WeakMap<SourceText, TextDocument>();

function indexOf(file: SourceText): TextDocument {
  let index = indexes.get(file);
  if (index === undefined) indexes.set(file, (index = TextDocument.create("", "", 0, file.text)));
  return index;
}

export function positionAt(file: SourceText, offset: number): Position {
  return indexOf(file).positionAt(offset);
}

export function offsetAt(file: SourceText, position: Position): number {
  return indexOf(file).offsetAt(position);
}

export function rangeOf({ file, offset, length }: Span): Range {
  return { start: positionAt(file, offset), end: positionAt(file, offset + length) };
}

/** Where a node or a token was written. */
export function writtenAt(part: Node | Token): Span {
  return spanOf(asPart(part, "The language server"));
}

/** Whether only white space stands before an offset on its line. */
export function startsLine({ text }: SourceText, offset: number): boolean {
  let at = offset;
  while (text[at - 1] === " " || text[at - 1] === "\t") at--;
  return at === 0 || text[at - 1] === "\n" || text[at - 1] === "\r";
}

export function pathOf(uri: string): string | undefined {
  try {
    return fileURLToPath(uri);
  } catch {
    return undefined;
  }
}

/** Equal for two names of one file, be they relative or through a link, even before it is saved. */
export function keyOf(name: string): string {
  try {
    return realpathSync.native(name);
  } catch {
    const path = resolve(name);
    const folder = dirname(path);
    return folder === path ? path : join(keyOf(folder), basename(path));
  }
}
