import type { Span } from "../diagnostics/diagnostic.js";
import { linesOf } from "../diagnostics/lines.js";
import { quote } from "../diagnostics/wording.js";
import { spanOf, type Part, type TreeNode } from "../tree/node.js";
import { Refusal } from "./blame.js";
import {
  belongsTo,
  compare,
  contains,
  isEmpty,
  isSamePart,
  isSameRange,
  offsetOf,
  overlap,
  type Edit,
  type EditKind,
  type Range,
} from "./edit.js";
import { SortedList, type Window } from "./sorted-list.js";
import { joined, type Stretch } from "./source-map.js";

/** The edits of one run. No two of them conflict. */
export class Edits {
  /** The edits that take text away, in the order of the text. */
  private readonly replacements = new SortedList<Edit>();
  /** The others, in the order of the text. At one offset they come before a replacement. */
  private readonly insertions = new SortedList<Edit>();
  private isApplied = false;
  /** An edit that was made after the text was put together. */
  private late: Edit | undefined;

  constructor(readonly root: TreeNode) {}

  add(kind: EditKind, part: Part, text: string): void {
    const range = this.rangeOf(part);
    this.insert({ ...range, kind, text, holder: isEmpty(range) ? range : undefined });
  }

  /** An insertion at an edge of the node that is being `handled` goes with that node. */
  replaceRange({ start, end }: Range, text: string, handled?: TreeNode): void {
    if (start < end) return this.insert({ start, end, kind: "replace", text });
    const range = handled && this.findRange(handled);
    const holder = range?.start === start || range?.end === start ? range : undefined;
    this.insert({ start, end, kind: "insertBefore", text, holder });
  }

  /** A part's text with the edits inside it, and the insertions at the part itself. */
  textOf(part: Part): string {
    const range = this.rangeOf(part);
    const [insertions, replacements] = [
      this.insertions.within(insertionsAt(range)),
      this.replacements.within(replacementsAt(range)),
    ].map((edits) => edits.filter((edit) => belongsTo(edit, range)));
    for (const edit of [...insertions, ...replacements]) {
      if (edit.reader === undefined || contains(edit.reader, range)) edit.reader = range;
      // The first neighbour to read an insertion gets it, so that the other does not repeat it.
      const isAtEdge = edit.start === range.start || edit.start === range.end;
      if (isEmpty(edit) && isAtEdge) edit.holder ??= range;
    }
    return joined(this.stretchesOf(range, insertions, replacements));
  }

  /** The whole text with every edit made. */
  apply(): Stretch[] {
    this.isApplied = true;
    this.late = undefined;
    const whole = { start: 0, end: this.root.source.text.length };
    return this.stretchesOf(whole, this.insertions.all(), this.replacements.all());
  }

  /** Refuses an edit that came too late to be in the text. */
  checkApplied(): void {
    if (this.late === undefined) return;
    const advice = "Make it before the call of super.afterRun";
    throw new Refusal(
      this.spanOf(this.late),
      `${this.describe(this.late)} comes too late. ${advice}`,
    );
  }

  private insert(edit: Edit): void {
    const { insertions, replacements } = this;
    const touched = replacementsAt(edit.kind === "replace" ? edit : pointOf(edit));
    const keep = (earlier: Edit): boolean => survives(earlier, edit) ?? this.refuse(earlier, edit);
    const kept = replacements.within(touched).filter(keep);
    if (edit.kind === "replace") {
      const inside = insertionsAt(edit);
      insertions.replace(inside, insertions.within(inside).filter(keep));
    }
    if (takesText(edit)) {
      kept.splice(kept.filter(({ start }) => start < edit.start).length, 0, edit);
      replacements.replace(touched, kept);
    } else {
      const isEarlier = (other: Edit): boolean => compare(other, edit) <= 0;
      insertions.replace({ from: isEarlier, to: isEarlier }, [edit]);
    }
    if (this.isApplied) this.late ??= edit;
  }

  private stretchesOf(
    { start, end }: Range,
    insertions: readonly Edit[],
    replacements: readonly Edit[],
  ): Stretch[] {
    const { text } = this.root.source;
    const stretches: Stretch[] = [];
    let at = start;
    // The sort is stable, so insertions keep their order and stay ahead of a replacement.
    for (const edit of [...insertions, ...replacements].sort((a, b) => offsetOf(a) - offsetOf(b))) {
      const from = offsetOf(edit);
      stretches.push({ text: text.slice(at, from), from: at, isCopy: true });
      stretches.push({ text: edit.text, from, isCopy: false });
      at = edit.kind === "replace" ? edit.end : from;
    }
    stretches.push({ text: text.slice(at, end), from: at, isCopy: true });
    return stretches;
  }

  private refuse(earlier: Edit, edit: Edit): never {
    const both = `${this.describe(earlier)}, and ${this.describe(edit)}`;
    const advice = "Make the outer edit last, and build its text with textOf";
    throw new Refusal(this.spanOf(edit), `Two edits conflict: ${both}. ${advice}`);
  }

  private describe({ kind, start, end, text }: Edit): string {
    const file = this.root.source.written;
    const { line, column } = linesOf(file).position(start);
    const what = `${quote(file.text.slice(start, end))} at ${line}:${column}`;
    if (kind === "replace")
      return text === "" ? `removing ${what}` : `replacing ${what} with ${quote(text)}`;
    return `inserting ${quote(text)} ${kind === "insertAfter" ? "after" : "before"} ${what}`;
  }

  private spanOf({ start, end }: Range): Span {
    return { file: this.root.source.written, offset: start, length: end - start };
  }

  private rangeOf(part: Part): Range {
    const range = this.findRange(part);
    if (range) return range;
    throw new Refusal(spanOf(part), "This text is not in the file that is being rewritten");
  }

  private findRange(part: Part): Range | undefined {
    const { source } = this.root;
    const span = part.source === source ? source.wholeSpan(part.start, part.end) : undefined;
    if (span?.file !== source.written) return undefined;
    return { start: span.offset, end: span.offset + span.length, part };
  }
}

function insertionsAt({ start, end }: Range): Window<Edit> {
  return { from: (it) => offsetOf(it) < start, to: (it) => offsetOf(it) <= end };
}

/** Those that overlap or touch a range. */
function replacementsAt({ start, end }: Range): Window<Edit> {
  return { from: (it) => it.end < start, to: (it) => it.start <= end };
}

function pointOf(edit: Edit): Range {
  return { start: offsetOf(edit), end: offsetOf(edit) };
}

function takesText(edit: Edit): boolean {
  return edit.kind === "replace" && !isEmpty(edit);
}

/** True if an earlier edit stays beside a new one, false if it is absorbed, nothing in a conflict. */
function survives(earlier: Edit, edit: Edit): boolean | undefined {
  const isTaken = edit.kind === "replace" && belongsTo(earlier, edit);
  const reader = isTaken ? earlier.reader : undefined;
  if (!clash(earlier, edit)) return !(reader && contains(edit, reader));
  const isRepeated =
    earlier.kind === edit.kind && isSameRange(earlier, edit) && earlier.text === edit.text;
  return reader || isRepeated ? false : undefined;
}

/** Whether two edits cannot both be made. One of them is a replacement. */
function clash(a: Edit, b: Edit): boolean {
  if (!takesText(a) && !takesText(b)) return a.kind === b.kind && isSamePart(a.part, b.part);
  if (takesText(a) && takesText(b)) return overlap(a, b);
  const [replaced, insertion] = takesText(a) ? [a, b] : [b, a];
  if (overlap(replaced, pointOf(insertion))) return true;
  // At an edge it can stay, unless it is about a smaller part, which the replacement takes away.
  return !isEmpty(insertion) && contains(replaced, insertion) && !isSameRange(replaced, insertion);
}
