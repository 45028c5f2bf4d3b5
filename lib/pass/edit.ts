// One edit, and how it stands to the text around it and to other edits.
import { TreeNode, type Part } from "../tree/node.js";

/** In the order of the edits about one part. */
const KINDS = ["insertBefore", "replace", "insertAfter"] as const;

export type EditKind = (typeof KINDS)[number];

/** A stretch of the text, with the node or token that it is the text of, if there is one. */
export interface Range {
  readonly start: number;
  readonly end: number;
  readonly part?: Part;
}

/** Its range is that of the part that it is about. */
export interface Edit extends Range {
  readonly kind: EditKind;
  readonly text: string;
  /** For an edit of an empty range, which lies between two parts: the one that it goes with. */
  holder?: Range;
  /** The smallest range whose `textOf` has handed out this edit's text. */
  reader?: Range;
}

export function offsetOf({ kind, start, end }: Edit): number {
  return kind === "insertAfter" ? end : start;
}

export function isEmpty({ start, end }: Range): boolean {
  return start === end;
}

export function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function isSameRange(a: Range, b: Range): boolean {
  return a.start === b.start && a.end === b.end;
}

export function overlap(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

/** A handler can get a view of a node in place of the node, so identity does not tell. */
export function isSamePart(a: Part | undefined, b: Part | undefined): boolean {
  if (!(a instanceof TreeNode && b instanceof TreeNode)) return a === b;
  return a.shape === b.shape && a.first === b.first && a.last === b.last;
}

/** Whether `inner` is the part `outer` or lies below it. Offsets cannot tell that for an empty node. */
function isWithin(inner: Part | undefined, outer: Part | undefined): boolean {
  if (!(inner instanceof TreeNode && outer instanceof TreeNode)) return inner === outer;
  for (let node: TreeNode | undefined = inner; node; node = node.parent) {
    if (isSamePart(node, outer)) return true;
    if (!contains(outer, node)) return false;
  }
  return false;
}

/** Whether an edit is part of the text of a range. */
export function belongsTo(edit: Edit, range: Range): boolean {
  const { start, holder } = edit;
  if (!contains(range, edit)) return false;
  const isAtEdge = isEmpty(edit) && (start === range.start || start === range.end);
  if (!isAtEdge || holder === undefined) return true;
  if (!isEmpty(holder)) return overlap(holder, range);
  return range.part === undefined || isWithin(holder.part, range.part);
}

/** The order of insertions in the text. They nest as their parts do, and else keep the order of the calls. */
export function compare(a: Edit, b: Edit): number {
  const distance = offsetOf(a) - offsetOf(b);
  if (distance !== 0) return distance;
  if (isOfEmptyPart(a)) return isOfEmptyPart(b) ? compareEmpty(a, b) : sideOf(a, b);
  if (isOfEmptyPart(b)) return -sideOf(b, a);
  const [closes, otherCloses] = [a, b].map(({ kind }) => kind === "insertAfter");
  if (closes !== otherCloses) return closes ? -1 : 1;
  return closes ? b.start - a.start || innerFirst(a, b) : b.end - a.end || innerFirst(b, a);
}

/** Orders two parts that have the same text, such as a choice and its alternative, or a node and its token. */
function innerFirst({ part: a }: Edit, { part: b }: Edit): number {
  if (a === undefined || b === undefined || isSamePart(a, b)) return 0;
  if (a instanceof TreeNode && b instanceof TreeNode)
    return Number(isWithin(b, a)) - Number(isWithin(a, b));
  return Number(a instanceof TreeNode) - Number(b instanceof TreeNode);
}

function isOfEmptyPart(edit: Edit): boolean {
  return edit.part !== undefined && isEmpty(edit);
}

/** Negative if the edit of an empty part comes before another insertion at the same offset. */
function sideOf(empty: Edit, other: Edit): number {
  return isWithin(empty.part, other.part) === (other.kind === "insertAfter") ? -1 : 1;
}

function compareEmpty(a: Edit, b: Edit): number {
  if (isSamePart(a.part, b.part)) return KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind);
  if (isWithin(a.part, b.part)) return sideOf(a, b);
  if (isWithin(b.part, a.part)) return -sideOf(b, a);
  if (!(a.part instanceof TreeNode)) return 0;
  let above = a.part.parent;
  while (above && !isWithin(b.part, above)) above = above.parent;
  const children = above?.childNodes ?? [];
  const placeOf = ({ part }: Edit): number => children.findIndex((it) => isWithin(part, it));
  return placeOf(a) - placeOf(b);
}
