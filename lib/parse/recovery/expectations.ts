// What can come next in a state of the probe.
import type { Definition } from "../../model/model.js";
import type { Production } from "../../model/production.js";
import type { Point } from "../probe/points.js";
import type { Frame, State } from "../probe/probe.js";

/** A point that consumes a token, or a labelled rule, and the running frame that leads to it. */
export interface Expectation {
  readonly point: Point;
  readonly frame: Frame;
  readonly label?: string;
}

export const AN_OPERATOR = "an operator";

type Labels = readonly (string | undefined)[];

interface Ahead {
  readonly found: readonly { readonly point: Point; readonly label?: string }[];
  readonly canEnd: boolean;
}

/** What messages call that which starts at a point. After an operator, that is its whole rule again. */
function labelAt({ owner, leaf }: Point, labels: Labels): string | undefined {
  const isOperand =
    leaf?.kind === "call"
      ? !leaf.field.includes(" ")
      : leaf?.type === owner.operators?.prefix?.type;
  const whole = leaf && owner.operators && isOperand ? labels[owner.index] : undefined;
  if (whole !== undefined || leaf?.kind !== "call") return whole;
  const isPostfix =
    labels.length > 0 && owner.operators !== undefined && leaf.field.startsWith("postfix ");
  return labels[leaf.target.index] ?? (isPostfix ? AN_OPERATOR : undefined);
}

function aheadOf(from: Point, labels: Labels, known: Map<Point, Ahead>): Ahead {
  const cached = known.get(from);
  if (cached) return cached;
  const found = new Map<Point, Ahead["found"][number]>();
  const seen = new Set<Point>();
  let canEnd = false;
  const visit = (point: Point): void => {
    if (seen.has(point)) return;
    seen.add(point);
    const label = labelAt(point, labels);
    const inside = point.callee && aheadOf(point.callee, labels, known);
    if (point.takes || label !== undefined) found.set(point, { point, label });
    else for (const each of inside?.found ?? []) found.set(each.point, each);
    if (point.takes || inside?.canEnd === false) return;
    canEnd ||= point.next.length === 0;
    point.next.forEach(visit);
  };
  visit(from);
  const ahead = { found: [...found.values()], canEnd };
  known.set(from, ahead);
  return ahead;
}

const NO_LABELS: Labels = [];
const caches = new WeakMap<Point, Map<Labels, Map<Point, Ahead>>>();

/** What can come next, the innermost rule's first. A rule with one of `labels` stands for the tokens that start it. */
export function expectationsIn(
  state: State,
  start: Point,
  labels: Labels = NO_LABELS,
): Expectation[] {
  const byLabels = caches.get(start) ?? new Map<Labels, Map<Point, Ahead>>();
  const known = byLabels.get(labels) ?? new Map<Point, Ahead>();
  caches.set(start, byLabels.set(labels, known));
  const items: Expectation[] = [];
  const frames = new Set(state);
  for (const frame of frames) {
    const ahead = aheadOf(frame.point, labels, known);
    const label = frame.point === start ? labels[start.owner.index] : undefined;
    if (label !== undefined) items.push({ point: start, frame, label });
    else for (const { point, label: own } of ahead.found) items.push({ point, frame, label: own });
    if (!ahead.canEnd) continue;
    for (let caller = frame.caller; caller; caller = caller.also) frames.add(caller);
  }
  return items;
}

/** The production at which a parser fails if no token fits, once it has passed all that is optional. */
export function firstRequired([top]: State): Production<Definition> | undefined {
  for (let frame: Frame | undefined = top; frame; frame = frame.caller) {
    for (let point: Point | undefined = frame.point; point;) {
      if (point.required) return point.required;
      point = point.callee && point.callee.cost > 0 ? point.callee : point.next.at(-1);
    }
  }
  return undefined;
}
