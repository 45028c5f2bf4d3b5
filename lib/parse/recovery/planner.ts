import type { State } from "../probe/probe.js";
import { editsAt, isCertain, respellingsAt } from "./edits.js";
import type { Failure } from "./failure.js";
import { bestOf, isSound, race } from "./race.js";
import { closing, freestOf, gatedDepthOf, resyncsOf } from "./resync.js";
import { keyOf, type Fault, type Place, type Repair, type Track } from "./track.js";

/** How many tokens before a fault an edit is sought: at first, and if none of those is convincing. */
const NEAR = 7;
const FAR = 31;

/** How many tokens before a fault may be skipped to get out of a rule that cannot be finished. */
const LONGEST_RETREAT = 5000;

/** After the parser has refused this many repairs of one fault, no more single edits are tried. */
const MOST_REFUSED_EDITS = 6;

/** After this many, rules that a gate keeps from being finished are skipped, however long they are. */
const MOST_REFUSED_IN_PLACE = 2;

/** Finds each fault with the probe, and chooses its repair. */
export class Planner {
  /** By type id: how often the parser has refused an edit that makes up such a token. */
  private readonly refusals = new Map<number, number>();

  constructor(
    private readonly track: Track,
    /** The probe stops at more running rules than this, and leaves it to the parser to say so. */
    private readonly deepest: number,
  ) {}

  /**
   * The first fault after a repair, with the states of `kept` tokens before it. Where the probe gets past a
   * `failure` of the parser, that is the fault.
   */
  faultAfter(previous: Repair | undefined, failure?: Failure, kept = FAR): Fault | undefined {
    const { track } = this;
    const first = previous?.to ?? 0;
    const failedAt = failure ? Math.max(first, failure.at) : -1;
    const recent: State[] = [];
    const faultAt = (at: number): Fault => {
      const states = Array.from(
        { length: Math.min(at - first, kept) + 1 },
        (_, back) => recent[(at - first - back) % (kept + 1)],
      );
      return { at, states, gates: failure?.gates, refused: new Set() };
    };
    let state = previous?.state ?? track.probe.startOf(track.start.owner);
    let forced: Fault | undefined;
    for (let at = first; ; at++) {
      recent[(at - first) % (kept + 1)] = state;
      if (failure && at === failedAt) {
        const { wanted, mismatch, hasLooked, thrown } = failure;
        forced = { ...faultAt(at), wanted, mismatch, hasLooked, thrown };
      }
      if (forced && failure && (at > failure.horizon || failure.thrown)) return forced;
      if (at >= track.end) return track.canEnd(state) ? forced : faultAt(at);
      if (!failure && state[0].depth > this.deepest) return undefined;
      const closure = failure?.gates?.get(at);
      const next = track.step(state, at, closure);
      if (next.length > 0) state = next;
      else if (closure && at === failedAt && track.step(state, at).length > 0) return forced;
      // Otherwise the parser has got past this token, so a rule's own code has skipped it.
      else if (at >= failedAt) return faultAt(at);
    }
  }

  repairOf(fault: Fault): Repair {
    const { track } = this;
    const upTo = (nearest: number, furthest: number, find: typeof editsAt): Repair[] => {
      const count =
        fault.refused.size < MOST_REFUSED_EDITS
          ? Math.min(furthest + 1, fault.states.length) - nearest
          : 0;
      return Array.from({ length: count }, (_, back) => find(track, fault, nearest + back)).flat();
    };
    const stray = track.strayQuoteAfter(fault.at);
    if (stray !== undefined && stray > fault.at) {
      const resyncs = this.racedResyncs(fault, Infinity, stray + 1);
      return bestOf(resyncs) ?? closing(track, fault, fault.at, fault.states[0]);
    }
    const edits = this.raced([...upTo(0, FAR, respellingsAt), ...upTo(0, NEAR, editsAt)]);
    const soundest = (repairs: readonly Repair[]): Repair | undefined =>
      bestOf(repairs.filter((each) => isSound(track, each)));
    let best = soundest(edits);
    if (fault.at === track.end && best?.kind !== "respell") {
      // Input that ends early has what is open closed, and loses nothing.
      const closed = closing(track, fault, fault.at, fault.states[0]);
      const isOneEdit = best?.kind === "insert" && keyOf(best) === keyOf(closed);
      if (!isOneEdit && closed.inserted.length > 0 && !fault.refused.has(keyOf(closed)))
        return closed;
    }
    if (
      best &&
      best.kind !== "respell" &&
      best.to > fault.at &&
      this.startsLineWithKeyword(fault)
    ) {
      // It is likelier that the line before is unfinished than that this keyword is a slip.
      const endings = resyncsOf(track, fault, fault.at + 1).map((each) => ({
        ...each,
        cost: each.cost / 10,
      }));
      race(track, [best, ...endings]);
      best = soundest([best, ...endings]) ?? best;
    }
    if (best?.reached !== Infinity) {
      const further = this.raced(upTo(NEAR + 1, FAR, editsAt));
      // Where an edit looks right, it may still be that more is missing, but no more is skipped.
      const limit = best ? Math.max(best.to, fault.at + 1) + 1 : Infinity;
      const resyncs = this.racedResyncs(fault, limit);
      edits.push(...further);
      best = soundest([...edits, ...resyncs]);
    }
    if (best === undefined) return closing(track, fault, fault.at, fault.states[0]);
    if (best.kind !== "resync") best.isCertain = isCertain(track, best, edits);
    return best;
  }

  /** The places to go on at, each with how far it gets. One at the end of the input needs no race. */
  private racedResyncs(fault: Fault, limit: number, nearest?: number): Repair[] {
    const { track } = this;
    const { retreat, refused } = fault;
    const mustRetreat = retreat !== undefined && refused.size >= MOST_REFUSED_IN_PLACE;
    const resyncs = mustRetreat ? [] : resyncsOf(track, fault, limit, nearest);
    if (retreat) resyncs.push(...resyncsOf(track, fault, limit, nearest, retreat));
    race(
      track,
      resyncs.filter(({ to }) => to < track.end),
    );
    return resyncs;
  }

  private startsLineWithKeyword({ at }: Fault): boolean {
    const { track } = this;
    return (
      at > 0 &&
      track.spansLines(at - 1, at) &&
      /\w/.test(track.vocabulary.textOf(track.scan.idOf(at)) ?? "")
    );
  }

  /** The state at the end of the track, once each fault before it is repaired. */
  stateAtEnd(): State {
    const { track } = this;
    let repair: Repair | undefined;
    for (let fault = this.faultAfter(repair); fault; fault = this.faultAfter(repair)) {
      repair = this.repairOf(fault);
      if (repair.drops !== undefined) track.dropped.add(repair.drops);
    }
    return (
      this.faultAfter(repair, { at: track.end, horizon: track.end, wanted: [] })?.states[0] ?? []
    );
  }

  /** Hears that the parser, with its gates, does not get past a repair. `previous` is the one before that. */
  refuse(repair: Repair, previous: Repair | undefined): void {
    const { fault } = repair;
    if (fault.refused.size === 0) fault.retreat = this.retreatFrom(fault, previous);
    fault.refused.add(keyOf(repair));
    const id = repair.inserted.at(0)?.id;
    if (id !== undefined) this.refusals.set(id, (this.refusals.get(id) ?? 0) + 1);
  }

  private retreatFrom(
    { at, states: [own], gates }: Fault,
    previous: Repair | undefined,
  ): Place | undefined {
    if (gatedDepthOf(this.track, own) < 0) return undefined;
    const { states = [] } =
      this.faultAfter(previous, { at, horizon: -1, wanted: [], gates }, LONGEST_RETREAT) ?? {};
    const back = freestOf(this.track, states);
    return back > 0 ? { at: at - back, state: states[back] } : undefined;
  }

  /** Those of some edits that have not been refused, each with how far it gets. */
  private raced(edits: Repair[]): Repair[] {
    const { refusals } = this;
    const open = edits.filter(
      (edit) => edit.fault.refused.size === 0 || !edit.fault.refused.has(keyOf(edit)),
    );
    // An edit that gates have refused again and again will be refused here too.
    const weighed = open.map((edit) =>
      refusals.size > 0 && (refusals.get(edit.inserted[0]?.id) ?? 0) > 2
        ? { ...edit, cost: edit.cost + 20 }
        : edit,
    );
    race(this.track, weighed);
    return weighed;
  }
}
