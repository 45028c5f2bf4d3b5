import type { Span } from "../diagnostics/diagnostic.js";
import { countWhile, linesOf } from "../diagnostics/lines.js";
import { quote } from "../diagnostics/wording.js";
import { spanOf, type Part, type TreeNode } from "../tree/node.js";
import { Refusal } from "./core.js";
import { joined, type Stretch } from "./source-map.js";

/** The order of these is the order of edits that meet at one offset. */
const ACTIONS = ["insertAfter", "insertBefore", "replace"] as const;

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** The range is that of the part that the edit is about. */
interface Edit extends Range {
  readonly action: (typeof ACTIONS)[number];

  readonly text: string;
  /** `textOf` has handed its text out, so a replacement around it loses nothing. */
  read: boolean;
}

function offsetOf({ action, start, end }: Edit): number {
  return action === "insertAfter" ? end : start;
}

/** Insertions nest as their parts do. Those about one part keep the order of the calls. */
function compare(a: Edit, b: Edit): number {
  const nesting = a.action === "insertAfter" ? b.start - a.start : b.end - a.end;
  return (
    offsetOf(a) - offsetOf(b) || ACTIONS.indexOf(a.action) - ACTIONS.indexOf(b.action) || nesting
  );
}

function contains(outer: Range, inner: Range): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The edits of one run, in the order of the text. No two of them overlap. */
export class Edits {
  private readonly edits: Edit[] = [];

  constructor(readonly root: TreeNode) {}

  add(action: Edit["action"], { start, end }: Range, text: string): void {
    if (action === "replace" && start === end)
      return this.add("insertBefore", { start, end }, text);
    const edit: Edit = { start, end, action, text, read: false };
    const [from, to] = this.near(edit);
    const kept = this.edits
      .slice(from, to)
      .filter((other) => survives(other, edit) ?? this.refuse(other, edit));
    kept.splice(
      countWhile(kept.length, (at) => compare(kept[at], edit) <= 0),
      0,
      edit,
    );
    this.edits.splice(from, to - from, ...kept);
  }

  /** A part's text with the edits inside it, and the insertions at the part itself. */
  textOf(part: Part): string {
    const range = this.rangeOf(part);
    const inside = this.edits.slice(...this.near(range)).filter((edit) => contains(range, edit));
    for (const edit of inside) edit.read = true;
    return joined(this.stretchesOf(range, inside));
  }

  /** The whole text with every edit made. */
  apply(): Stretch[] {
    return this.stretchesOf({ start: 0, end: this.root.source.text.length }, this.edits);
  }

  private stretchesOf({ start, end }: Range, edits: readonly Edit[]): Stretch[] {
    const { text } = this.root.source;
    const stretches: Stretch[] = [];
    let at = start;
    for (const edit of edits) {
      const from = offsetOf(edit);
      stretches.push({ text: text.slice(at, from), from: at, isCopy: true });
      stretches.push({ text: edit.text, from, isCopy: false });
      at = Math.max(at, edit.action === "replace" ? edit.end : from);
    }
    stretches.push({ text: text.slice(at, end), from: at, isCopy: true });
    return stretches;
  }

  /** The stretch of `edits` that touches a range. */
  private near({ start, end }: Range): [from: number, to: number] {
    const { edits } = this;
    const from = countWhile(edits.length, (at) => offsetOf(edits[at]) < start);
    const to = countWhile(edits.length, (at) => offsetOf(edits[at]) <= end);
    return [Math.max(0, from - 1), to];
  }

  private refuse(earlier: Edit, edit: Edit): never {
    const spanFor = ({ start, end }: Range): Span => ({
      file: this.root.source.written,
      offset: start,
      length: end - start,
    });
    const [first, second] = [earlier, edit].map((each) => describe(each, spanFor(each)));
    const advice = "Make the outer edit last, and build its text with textOf";
    throw new Refusal(spanFor(edit), `Two edits conflict: ${first}, and ${second}. ${advice}`);
  }

  rangeOf(part: Part): Range {
    const { source } = this.root;
    const span = part.source === source ? source.wholeSpan(part.start, part.end) : undefined;
    if (span?.file === source.written)
      return { start: span.offset, end: span.offset + span.length };
    throw new Refusal(spanOf(part), "This text is not in the file that is being rewritten");
  }
}

/** True if an earlier edit stays beside a new one, false if it is absorbed, nothing in a conflict. */
function survives(earlier: Edit, edit: Edit): boolean | undefined {
  if (earlier.action !== "replace" && edit.action !== "replace") return true;
  const isSame = contains(earlier, edit) && contains(edit, earlier);
  if (edit.action === "replace" && contains(edit, earlier)) {
    if (earlier.read || (isSame && earlier.action === "replace" && earlier.text === edit.text))
      return false;
  }
  if (earlier.action === "replace" && edit.action === "replace") {
    if (earlier.end <= edit.start || edit.end <= earlier.start) return true;
  } else {
    const [replaced, anchor] = edit.action === "replace" ? [edit, earlier] : [earlier, edit];
    const isAtEdge =
      anchor.start === anchor.end &&
      (anchor.end === replaced.end || anchor.start === replaced.start);
    if (isSame || isAtEdge || !contains(replaced, anchor)) return true;
  }
  return undefined;
}

function describe({ action, start, end, text }: Edit, { file }: Span): string {
  const { line, column } = linesOf(file).position(start);
  const what = `${quote(file.text.slice(start, end))} at ${line}:${column}`;
  if (action === "replace")
    return text === "" ? `removing ${what}` : `replacing ${what} with ${quote(text)}`;
  return `inserting ${quote(text)} ${action === "insertAfter" ? "after" : "before"} ${what}`;
}
