// For a fault that no single edit mends, after Röhrich: finish the open rules, innermost first, as far as
// it takes for a later token to fit, and skip to that token. Mostly it starts a repetition's next round.
import { EOF_ID } from "../../lex/scan.js";
import { UNREACHABLE, type Point } from "../probe/points.js";
import type { Frame, State } from "../probe/probe.js";
import { idToInsert } from "./edits.js";
import { expectationsIn } from "./expectations.js";
import { isSound } from "./race.js";
import { keyOf, type Fault, type Insertion, type Place, type Repair, type Track } from "./track.js";

/** Before the end of the input, at most this many tokens are made up for one fault. */
const MOST_INSERTED = 24;

/** Once a place to go on is found, so many more are looked at. */
const MORE_PLACES = 10;
const MOST_CANDIDATES = 24;

const [BASE_COST, SKIP_COST, INSERT_COST] = [30, 6, 1.5];

/** The frame that is nearest to its end, going by the few innermost rules. */
function nearest(frames: readonly Frame[]): Frame {
  const costOf = (frame: Frame | undefined, levels = 8): number =>
    frame && levels > 0 ? frame.point.cost + costOf(frame.caller, levels - 1) : 0;
  return frames.reduce((best, frame) => (costOf(frame) < costOf(best) ? frame : best));
}

interface Ending {
  readonly tokens: Insertion[];
  /** The first gate on the way: how many of the tokens come before it, and the depth of its running rule. */
  readonly gate?: { readonly after: number; readonly depth: number };
}

/** The first `most` tokens of a shortest way to finish every open rule. */
function endingOf(track: Track, state: State, most: number): Ending {
  const ending: Insertion[] = [];
  let gate: Ending["gate"];
  const takesName = ({ takes }: Point): boolean =>
    takes?.ids.some((id) => id !== EOF_ID && !track.vocabulary.isMark(id)) === true;
  for (let frames = [...state]; frames.length > 0 && ending.length < most;) {
    const frame = nearest(frames);
    const pending = frame.point.cost < UNREACHABLE ? [frame.point] : [];
    for (let point = pending.pop(); point; point = pending.pop()) {
      const { takes, callee, next, toll } = point;
      if (toll > 0) gate ??= { after: ending.length, depth: frame.depth };
      const id = takes && idToInsert(track, takes);
      if (id !== undefined) ending.push({ id, point, frame });
      const cheapest = next.filter(({ cost }) => next.every((other) => cost <= other.cost));
      pending.push(
        ...(cheapest.length > 0 ? [cheapest.find(takesName) ?? cheapest[cheapest.length - 1]] : []),
        ...(callee ? [callee] : []),
      );
    }
    frames = [];
    for (let caller = frame.caller; caller; caller = caller.also) frames.push(caller);
  }
  return { tokens: ending.slice(0, most), gate };
}

/** The depth of the innermost open rule that cannot be finished without passing a gate, or else -1. */
export function gatedDepthOf(track: Track, state: State): number {
  return endingOf(track, state, MOST_INSERTED).gate?.depth ?? -1;
}

/**
 * A made-up token has no text, so a gate that asks for a word refuses it, and its rule cannot be finished.
 * Of some states, the nearest first, this gives the index of the first that is outside most such rules.
 */
export function freestOf(track: Track, states: readonly State[]): number {
  let [freest, least] = [0, Infinity];
  for (let back = 0; back < states.length && least >= 0; back++) {
    const depth = gatedDepthOf(track, states[back]);
    if (depth < least) [freest, least] = [back, depth];
  }
  return freest;
}

function resync(
  fault: Fault,
  from: number,
  to: number,
  inserted: readonly Insertion[],
  state: State,
): Repair {
  const cost = BASE_COST + SKIP_COST * (to - from) + INSERT_COST * inserted.length;
  return { fault, kind: "resync", from, to, inserted, state, cost, reached: 0, isCertain: false };
}

/** Skips all that is left from a token on, and closes what is open in `state`, the state before that token. */
export function closing(track: Track, fault: Fault, from: number, state: State): Repair {
  const inserted = track.isOpenEnded
    ? []
    : neededOf(track, state, endingOf(track, state, Infinity).tokens);
  const repair = resync(fault, from, track.end, inserted, state);
  return { ...repair, reached: Infinity, isCertain: from === track.end && areClosers(inserted) };
}

/** An ending without its last terminators, where the rules take the end of the input in their place. */
function neededOf(track: Track, from: State, ending: readonly Insertion[]): readonly Insertion[] {
  let state = from;
  for (const [count, { id }] of ending.entries()) {
    const items = expectationsIn(state, track.start);
    if (items.some(({ point }) => point.takes?.table[EOF_ID] === 1) && track.canEnd(state))
      return ending.slice(0, count);
    state = track.probe.step(state, id, track.end);
  }
  return ending;
}

function areClosers(inserted: readonly Insertion[]): boolean {
  return inserted.every(({ point: { pairing } }) => pairing === "closes" || pairing === "ends");
}

/**
 * The nearest places before `limit` at which the parse can go on. A bracketed group is skipped whole.
 * The skipping begins at `start`.
 */
export function resyncsOf(
  track: Track,
  fault: Fault,
  limit: number,
  nearest = fault.at,
  start: Place = { at: fault.at, state: fault.states[0] },
): Repair[] {
  const { tokens, gate } = endingOf(track, start.state, MOST_INSERTED);
  const ending = gate && fault.refused.size > 0 ? tokens.slice(0, gate.after) : tokens;
  const states = [start.state];
  for (const { id } of ending)
    states.push(track.probe.step(states[states.length - 1], id, start.at));
  const repairs: Repair[] = [];
  let places = 0;
  for (
    let to = nearest;
    to < limit && places <= MORE_PLACES && repairs.length < MOST_CANDIDATES;
    to = Math.max(to, track.partnerOf(to)) + 1
  ) {
    if (to >= track.end) return [...repairs, closing(track, fault, start.at, states[0])];
    for (const [count, state] of states.entries()) {
      let [after, reached] = [state, to];
      while (
        reached < Math.min(to + 3, track.end) &&
        (after = track.step(after, reached)).length > 0
      )
        reached++;
      if (reached === to || (count === 0 && to === start.at)) continue;
      const repair = { ...resync(fault, start.at, to, ending.slice(0, count), state), reached };
      if (isSound(track, repair) && !fault.refused.has(keyOf(repair))) repairs.push(repair);
    }
    if (repairs.length > 0) places++;
  }
  return repairs;
}
