// The parser has built its tree from mended tokens, as if they were written. This puts the skipped tokens
// back, and marks what was made up. Only the nodes on the way to a repair are made anew.
import { EOF } from "chevrotain";
import {
  errorShape,
  firstOf,
  inSourceOrder,
  lastOf,
  TreeNode,
  type Part,
  type PartFields,
} from "../../tree/node.js";
import { errorNode, ListedNode } from "../../tree/storage.js";
import { tokenOver, type TreeToken } from "../../tree/token.js";
import type { Repair, Track } from "./track.js";

/** A made-up token, or a gap between two tokens, with the tokens that were skipped just before it. */
interface Mark {
  /** Sorts among the tokens of the tree where the mark is. */
  readonly place: TreeToken;
  readonly isMadeUp: boolean;
  readonly isName: boolean;
  skipped: readonly TreeToken[];
}

/** A node whose children are being gone through. */
class Draft {
  readonly children: readonly Part[];
  done = 0;
  readonly parts: Part[] = [];
  readonly replaced = new Map<Part, Part>();
  /** The made-up tokens among its children that stand for a name or a literal. */
  readonly names: Part[] = [];
  hasMadeUp = false;
  hasWritten = false;

  constructor(readonly node: TreeNode) {
    this.children = node.children;
  }
}

function marksOf(
  { scan, vocabulary }: Track,
  repairs: readonly Repair[],
  places: readonly number[],
): Mark[] {
  return repairs.flatMap(({ from, to, inserted }, at): Mark | Mark[] => {
    const skipped = Array.from({ length: to - from }, (_, index) => scan.tokenAt(from + index));
    const placed = (offset: number, order: number): TreeToken =>
      tokenOver(scan.source, EOF, offset, offset, order);
    if (inserted.length === 0)
      return {
        place: placed(scan.startOf(from), places[at] - 0.75),
        isMadeUp: false,
        isName: false,
        skipped,
      };
    const offset = to > 0 ? scan.endOf(to - 1) : scan.startOf(0);
    return inserted.map(({ id }, index) => ({
      place: placed(offset, places[at] + index),
      isMadeUp: true,
      isName: !vocabulary.isMark(id),
      skipped: index === 0 ? skipped : [],
    }));
  });
}

/** `places` has the index of each repair among the mended tokens. */
export function mendedTree(
  root: TreeNode,
  track: Track,
  repairs: readonly Repair[],
  places: readonly number[],
): TreeNode {
  const marks = marksOf(track, repairs, places);
  let next = 0;
  const addSkipped = ({ parts }: Draft, before?: Part): void => {
    for (
      ;
      next < marks.length &&
      !marks[next].isMadeUp &&
      (!before || inSourceOrder(marks[next].place, before) < 0);
      next++
    ) {
      parts.push(errorNode(marks[next].skipped, marks[next].place));
    }
  };
  const drafts = [new Draft(root)];
  for (;;) {
    const draft = drafts[drafts.length - 1];
    if (draft.done === draft.children.length) {
      drafts.pop();
      const parent = drafts.at(-1);
      if (parent === undefined) addSkipped(draft);
      const node = finished(draft, parent === undefined);
      if (parent === undefined) return node;
      parent.parts.push(node);
      parent.replaced.set(draft.node, node);
      parent.hasMadeUp ||= draft.hasMadeUp;
      parent.hasWritten ||= draft.hasWritten;
      continue;
    }
    const part = draft.children[draft.done++];
    addSkipped(draft, part);
    const mark: Mark | undefined = marks[next];
    // An empty node stands where the made-up token after it does, which is behind the skipped tokens.
    if (mark?.skipped.length > 0 && mark.isMadeUp && isEmptyBefore(part, mark)) {
      draft.parts.push(errorNode(mark.skipped, mark.place));
      mark.skipped = [];
    }
    if (part instanceof TreeNode && mark && inSourceOrder(mark.place, lastOf(part)) <= 0) {
      drafts.push(new Draft(part));
    } else if (mark && isMadeUp(part)) {
      next++;
      draft.parts.push(errorNode(mark.skipped, part as TreeToken), part);
      draft.hasMadeUp = true;
      if (mark.isName) draft.names.push(part);
    } else {
      draft.parts.push(part);
      draft.hasWritten ||= lastOf(part).end > firstOf(part).start;
    }
  }
}

function isEmptyBefore(part: Part, { place }: Mark): boolean {
  return firstOf(part).start === place.start && inSourceOrder(lastOf(part), place) < 0;
}

function isMadeUp(part: Part): boolean {
  return (part as { isInsertedInRecovery?: boolean }).isInsertedInRecovery === true;
}

function finished(
  { node, children, parts, replaced, names, hasMadeUp, hasWritten }: Draft,
  isRoot: boolean,
): TreeNode {
  const { shape, first } = node;
  const fieldsWithout = (dropped: readonly Part[]): PartFields => {
    const mended = (field: readonly Part[]): Part[] =>
      field.filter((part) => !dropped.includes(part)).map((part) => replaced.get(part) ?? part);
    return Object.fromEntries(
      Object.entries(node.fields).map(([name, field]) => [
        name,
        Array.isArray(field) ? mended(field) : field && mended([field as Part]).at(0),
      ]),
    );
  };
  // The root stays a root, without what was made up in it, if its required fields allow that.
  const doubtful = hasWritten ? names : children.filter(isMadeUp);
  const isRequired = (part: Part): boolean =>
    shape.signature.fields.some(
      ({ name, cardinality }) => cardinality === "one" && node.fields[name] === part,
    );
  const staysRoot =
    isRoot &&
    !names.some(isRequired) &&
    (hasWritten || doubtful.length === 0 || doubtful.length < children.length);
  const dropped = staysRoot ? names : [];
  const kept = parts.filter((part) => !dropped.includes(part));
  moveUpLeading(kept);
  const real = new ListedNode(
    parts.length > children.length ? shape.broken : shape,
    fieldsWithout(dropped),
    kept,
    first,
  );
  if (staysRoot || (names.length === 0 && (hasWritten || !hasMadeUp))) return real;
  const written = parts.flatMap((part) =>
    isMadeUp(part)
      ? []
      : part instanceof TreeNode && part.shape === errorShape
        ? part.children
        : part,
  );
  return errorNode(written, first, real);
}

/** A made-up token stands behind the token before it. One that starts a node belongs in front of the next. */
function moveUpLeading(parts: readonly Part[]): void {
  const written = parts.findIndex((part) => lastOf(part).end > firstOf(part).start);
  for (const part of written < 0 ? [] : parts.slice(0, written)) {
    if (isMadeUp(part)) Object.assign(part, { start: firstOf(parts[written]).start });
  }
}
