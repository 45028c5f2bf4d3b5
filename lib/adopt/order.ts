// A CST lists a node's parts by label. Those with text are ordered by their offsets. An empty node or
// a virtual token has none, so its place is worked out from the rule, or failing that from the lists.
import type { Body, Production } from "../model/production.js";
import { isCstNode, type Draft } from "./draft.js";

/** A token or a call in a rule's body, with those that may come next. */
export interface Step {
  readonly field: string;
  readonly isCall: boolean;
  readonly next: Step[];
}

/** Stands in `next` where the rule may end. */
const END: Step = { field: "", isCall: false, next: [] };

/** A step that stands before a rule's body. */
export function stepsOf(body: Body): Step {
  const start: Step = { ...END, next: [] };
  link(afterBody(body, [start]), END);
  return start;
}

function link(steps: readonly Step[], next: Step): void {
  for (const step of steps) if (!step.next.includes(next)) step.next.push(next);
}

/** Links a body to the steps that may come before it, and gives those with which it may end. */
function afterBody(body: Body, before: readonly Step[]): readonly Step[] {
  return body.reduce((steps, production) => [...new Set(after(production, steps))], before);
}

function after(production: Production, before: readonly Step[]): readonly Step[] {
  if (production.kind === "token" || production.kind === "call") {
    const step: Step = { field: production.field, isCall: production.kind === "call", next: [] };
    link(before, step);
    return [step];
  }
  if (production.kind === "choice")
    return production.alternatives.flatMap(({ body }) => afterBody(body, before));
  const { kind, body, separator } = production;
  // This step only collects those with which a round may start.
  const round: Step = { ...END, next: [] };
  const ends = afterBody(body, [round, ...before]).filter((step) => step !== round);
  const again = kind === "option" ? [] : separator ? after(separator, ends) : ends;
  for (const first of round.next) link(again, first);
  return kind === "atLeastOne" ? ends : [...ends, ...before];
}

/** Puts the parts of a node in source order. `start` is from `stepsOf`, if its rule is known. */
export function orderOf(
  { lists, parts }: Draft,
  start: Step | undefined,
  mayStopEarly: boolean,
): Draft[] {
  if (lists.length === 1) return parts;
  if (parts.every(({ isWritten }) => isWritten)) return parts.sort((a, b) => a.start - b.start);
  if (start === undefined) return byLists(lists);
  const order = byRule(lists, start, mayStopEarly);
  if (order) return order;
  // A parser may give a virtual token any offset, such as 0.
  for (const part of parts) part.hint = undefined;
  return byRule(lists, start, mayStopEarly) ?? byLists(lists);
}

/** The search gives up after this many tries for each part, so that its time stays linear. */
const TRIES_PER_PART = 200;

/** Searches for a way through the rule that takes each list in order, and agrees with all known places. */
function byRule(
  lists: readonly Draft[][],
  start: Step,
  mayStopEarly: boolean,
): Draft[] | undefined {
  const total = lists.reduce((sum, { length }) => sum + length, 0);
  const taken = lists.map(() => 0);
  const path = [{ step: start, tried: 0, list: -1, rank: -1 }];
  const order: Draft[] = [];
  /** For each step, the values of `taken` from which it has led nowhere. */
  const dead = new Map<Step, Set<string>>();
  for (let tries = TRIES_PER_PART * total; tries > 0 && path.length > 0; tries--) {
    const top = path[path.length - 1];
    if (order.length === total && (mayStopEarly || top.step.next.includes(END))) return order;
    const step = top.step.next.at(top.tried++);
    if (step === undefined) {
      dead.set(top.step, (dead.get(top.step) ?? new Set<string>()).add(taken.join()));
      if (order.pop()) taken[top.list]--;
      path.pop();
      continue;
    }
    const list = lists.findIndex(([{ label }]) => label === step.field);
    const part: Draft | undefined = lists[list]?.[taken[list]];
    if (part === undefined || isCstNode(part.element) !== step.isCall) continue;
    const { rank = top.rank } = part;
    if (rank < top.rank || lists.some((other, at) => (other[taken[at]]?.rank ?? Infinity) < rank))
      continue;
    // The CST lists its labels in the order of their first parts, except that numbers come first.
    if (taken[list] === 0 && taken[list - 1] === 0 && !/^\d+$/.test(lists[list - 1][0].label))
      continue;
    taken[list]++;
    if (dead.get(step)?.has(taken.join())) taken[list]--;
    else {
      order.push(part);
      path.push({ step, tried: 0, list, rank });
    }
  }
  return undefined;
}

/**
 * Neighbouring lists of one length are taken to come from one loop, so that their parts stand side by
 * side in each round. Any other list starts before the next list does, and its parts stay together.
 */
function byLists(lists: readonly Draft[][]): Draft[] {
  const placed = lists.flatMap((list, at) => {
    let previous = -1;
    return list.map((part, round) => {
      const rankIn = (step: number): number | undefined => {
        let other = at + step;
        while (lists[other]?.length === list.length && lists[other][round].rank === undefined)
          other += step;
        return lists[other]?.length === list.length ? lists[other][round].rank : undefined;
      };
      const opening = (): number | undefined =>
        round > 0
          ? undefined
          : (lists.slice(at + 1).find(([first]) => first.rank !== undefined)?.[0].rank ?? Infinity);
      const guess = (): number =>
        (round === 0 && list.length === 1 ? opening() : (rankIn(1) ?? rankIn(-1) ?? opening())) ??
        previous;
      const limit = part.rank === undefined ? (list[round + 1]?.rank ?? Infinity) : Infinity;
      previous = part.rank ?? Math.min(Math.max(previous, guess()), limit);
      return { part, rank: previous };
    });
  });
  // The sort is stable, so parts of one rank keep the order of their lists.
  return placed.sort((a, b) => (a.rank === b.rank ? 0 : a.rank - b.rank)).map(({ part }) => part);
}

/** Gives each part without text an offset between its neighbours. The node has its own place already. */
export function placeParts({ parts, start, end }: Draft): void {
  let reached = start;
  for (const part of parts) {
    if (part.isWritten) reached = part.end;
    else if (!isCstNode(part.element))
      part.start = reached = Math.max(reached, Math.min(part.hint ?? 0, end));
  }
  // An empty node stands before whatever follows it.
  let next = end;
  for (const part of parts.toReversed()) {
    if (!part.isWritten)
      part.start = part.end = isCstNode(part.element) ? next : Math.min(part.start, next);
    next = part.start;
  }
}
