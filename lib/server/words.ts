// The written tokens of a tree, by the file that they stand in.
import type { Span } from "../diagnostics/diagnostic.js";
import type { SourceText } from "../diagnostics/lines.js";
import { entryOf } from "../names/resolution.js";
import { asNode, spanOf, TreeNode } from "../tree/node.js";
import { descend } from "../tree/traverse.js";
import type { Node, Token } from "../tree/types.js";
import { keyOf, writtenAt } from "./places.js";

/** A token or a comment, and where it was written. */
export interface Word extends Span {
  readonly token: Token;
  /** The node that holds it. A comment has none. */
  readonly node: Node | undefined;
}

const cache = new WeakMap<Node, Map<string, Word[]>>();

/** By the key of their file, and then by offset. A file that is included twice has each word twice. */
export function wordsByFile(root: Node): ReadonlyMap<string, readonly Word[]> {
  const known = cache.get(root);
  if (known) return known;
  const byKey = new Map<string, Word[]>();
  const byFile = new Map<SourceText, Word[]>();
  const add = (token: Token, { file, offset, length }: Span, node?: Node): void => {
    if (length === 0 || token.image === "" || file.name === undefined) return;
    const { name } = file;
    const words = entryOf(byFile, file, () => entryOf(byKey, keyOf(name), () => []));
    words.push({ token, node, file, offset, length });
  };
  const path: Node[] = [];
  for (const [part, depth] of descend(asNode(root, "The language server"))) {
    if (part instanceof TreeNode) path[depth] = part;
    else add(part, spanOf(part), path[depth - 1]);
  }
  for (const comment of root.source.comments) add(comment, writtenAt(comment));
  for (const words of byKey.values()) words.sort((a, b) => a.offset - b.offset);
  cache.set(root, byKey);
  return byKey;
}

export function wordsIn(root: Node | undefined, key: string): readonly Word[] {
  return (root && wordsByFile(root).get(key)) ?? [];
}

/** The words that a cursor touches. One that ends there comes last. */
export function wordsAt(words: readonly Word[], at: number): Word[] {
  return words
    .filter(({ offset, length }) => offset <= at && at <= offset + length)
    .sort((a, b) => b.offset - a.offset);
}
