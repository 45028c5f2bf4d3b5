// What the shape of a tree gives an editor: folding, and selections that grow.
import { FoldingRangeKind, type FoldingRange, type SelectionRange } from "vscode-languageserver";
import type { Span } from "../diagnostics/diagnostic.js";
import { errorRule } from "../grammar/rules-of.js";
import { isNode } from "../tree/guards.js";
import type { Node } from "../tree/types.js";
import { positionAt, rangeOf, startsLine } from "./places.js";
import { spellingsOf } from "./spellings.js";
import { wordsAt, type Word } from "./words.js";
import type { View } from "./workspace.js";

/** The first and the last word of a node in one file. */
export type Extent = readonly [first: Word, last: Word];

/**
 * The extent of each node that has visible text among some words. A
 * node's own location would not do, since it may end in another file or with a line end.
 */
export function extentsOf(words: readonly Word[]): Map<Node, Extent> {
  const visible = words.filter(({ token }) => token.image.trim() !== "");
  const firsts = new Map<Node, Word>();
  for (const word of visible)
    for (let { node } = word; node && !firsts.has(node); node = node.parent) firsts.set(node, word);
  const extents = new Map<Node, Extent>();
  for (const word of visible.toReversed()) {
    for (let { node } = word; node && !extents.has(node); node = node.parent)
      extents.set(node, [firsts.get(node) ?? word, word]);
  }
  return extents;
}

export function spanOver([first, last]: Extent): Span {
  return { file: first.file, offset: first.offset, length: endOf(last) - first.offset };
}

function endOf({ offset, length }: Span): number {
  return offset + length;
}

/** For each line, the smallest node that starts on it and goes on below. Runs of comments fold too. */
export function foldingRanges({ document, words }: View): FoldingRange[] {
  const lineAt = (offset: number): number => positionAt(document, offset).line;
  const extents = extentsOf(words);
  const folds = new Map<number, FoldingRange>();
  const add = (fold: FoldingRange): void => {
    const { startLine, endLine } = fold;
    if (startLine < endLine && endLine < (folds.get(startLine)?.endLine ?? Infinity))
      folds.set(startLine, fold);
  };
  for (const [node, [first, last]] of extents) {
    const [startLine, endLine] = [lineAt(first.offset), lineAt(endOf(last))];
    if (startLine === endLine || node.is(errorRule)) continue;
    const isClosed = spellingsOf(last.token.tokenType).length > 0 && last.node === node;
    if (!isClosed && isList(node, extents)) continue;
    // The line of a closing bracket stays in sight, since the next block may open on it.
    add({ startLine, endLine: startsClosing(last) ? endLine - 1 : endLine });
  }
  let run: FoldingRange | undefined;
  let codeLine = -1;
  for (const word of words) {
    if (word.token.image.trim() === "") continue;
    if (word.node) codeLine = lineAt(endOf(word));
    const isAlone = lineAt(word.offset) > codeLine;
    const startLine = isAlone ? lineAt(word.offset) : Infinity;
    if (run && run.endLine + 1 !== startLine) {
      add(run);
      run = undefined;
    }
    if (!isAlone) continue;
    run ??= { startLine, endLine: startLine, kind: FoldingRangeKind.Comment };
    run.endLine = lineAt(word.offset + word.token.text.trimEnd().length);
  }
  if (run) add(run);
  return [...folds.values()].sort((a, b) => a.startLine - b.startLine);
}

/** Whether a keyword or a mark has only closing brackets before it on its line, as in `});`. */
function startsClosing({ token, offset, file }: Word): boolean {
  let start = offset;
  while (start > 0 && ")]}".includes(file.text[start - 1])) start--;
  return spellingsOf(token.tokenType).length > 0 && startsLine(file, start);
}

/** Whether a node only lines up others, as a root does, and so has no first line that stands for it. */
function isList(node: Node, extents: ReadonlyMap<Node, Extent>): boolean {
  const starts = node.children.filter(isNode).flatMap((child) => extents.get(child)?.[0] ?? []);
  const [one, two] = starts.slice(0, 2).map(({ file, offset }) => positionAt(file, offset));
  if (node.parent === undefined) return true;
  return starts[0] === extents.get(node)?.[0] && one.character === two?.character;
}

/** A chain of operators can be of any depth, but a message cannot. The widest ranges are always kept. */
const MOST_RANGES = 100;

/** The word at each offset, and then the nodes around it. */
export function selectionRanges({ document, words }: View, offsets: number[]): SelectionRange[] {
  const extents = extentsOf(words);
  return offsets.map((at) => {
    const touched = wordsAt(words, at).filter(({ token }) => token.image.trim() !== "");
    const word = touched.find(({ token }) => !spellingsOf(token.tokenType).length) ?? touched.at(0);
    const spans: Span[] = word ? [word] : [];
    const near = word?.node ? word : words.findLast(({ node, offset }) => node && offset <= at);
    for (let node = near?.node; node; node = node.parent) {
      const extent = extents.get(node);
      const [span, inner] = [extent && spanOver(extent), spans.at(-1)];
      if (span === undefined || span.offset > at || endOf(span) < at) continue;
      const { offset = at, length = 0 } = inner ?? {};
      if (span.length > length && span.offset <= offset && offset + length <= endOf(span))
        spans.push(span);
    }
    spans.splice(MOST_RANGES / 2, spans.length - MOST_RANGES);
    const ranges = spans.reduceRight<SelectionRange | undefined>(
      (parent, span) => ({ range: rangeOf(span), parent }),
      undefined,
    );
    return ranges ?? { range: rangeOf({ file: document, offset: at, length: 0 }) };
  });
}
