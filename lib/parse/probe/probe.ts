// The probe follows the rules through tokens without building a tree or running the grammar's code. It
// takes every way at once and its states never change, so it can go back and try an edit cheaply.
import { EOF_ID } from "../../lex/scan.js";
import type { Definition } from "../../model/model.js";
import { arrayOf } from "../../tree/array-of.js";
import type { Fork } from "../chevrotain/gast.js";
import type { Closure, Moves, Point, PointGraph } from "./points.js";

/** A token that has opened something, and those of its rule that were open before it. */
export interface Opened {
  readonly at: number;
  readonly outer: Opened | undefined;
}

/** A running rule, and the point at which it goes on. */
export class Frame {
  /** Another frame that has called the same rule at the same token. */
  also: Frame | undefined = undefined;
  /** The number of the last step that has been here. */
  visited = 0;
  readonly depth: number;

  constructor(
    readonly point: Point,
    readonly caller: Frame | undefined,
    readonly opened: Opened | undefined,
  ) {
    this.depth = caller === undefined ? 0 : caller.depth + 1;
  }
}

/** The innermost frame of each way to read the tokens so far. It is empty if there is no way. */
export type State = readonly Frame[];

const DEAD_END: State = [];

/** Bounds the work for one token, for a grammar in which the ways multiply. */
const MOST_VISITS = 3000;

export class Probe {
  /** Whether the outermost rule could have ended before the token of the last step. */
  hasEnded = false;
  /** Whether some step has left ways untried, so that the lack of a way proves nothing. */
  hasCutCorners = false;
  private steps = 0;
  private visits = 0;
  private id = 0;
  private at = 0;
  private closure: Closure | undefined = undefined;
  /** What the present step has reached so far. */
  private reached: Frame[] | undefined = undefined;
  private readonly pending: Frame[] = [];
  /** By definition: the last step that has entered it, and the first frame that called it then. */
  private readonly enteredIn: number[];
  private readonly callers: (Frame | undefined)[];

  constructor(readonly graph: PointGraph) {
    this.enteredIn = graph.starts.map(() => 0);
    this.callers = graph.starts.map(() => undefined);
  }

  startOf({ index }: Definition): State {
    return [new Frame(this.graph.starts[index], undefined, undefined)];
  }

  /** A state for each way on from a fork, which ends with its rule. */
  statesAt(fork: Fork): State[] {
    return (this.graph.forks.get(fork)?.next ?? []).map((point) => [
      new Frame(point, undefined, undefined),
    ]);
  }

  /** The state after a token with this type id, whose index is `at`. */
  step(state: State, id: number, at: number, closure?: Closure): State {
    const { pending } = this;
    const step = ++this.steps;
    this.id = id;
    this.at = at;
    this.closure = closure;
    this.visits = 0;
    this.hasEnded = false;
    this.reached = undefined;
    for (let index = 0; index < state.length; index++) {
      let frame: Frame | undefined = state[index];
      while (frame !== undefined) {
        let next: Frame | undefined;
        if (frame.visited !== step) {
          frame.visited = step;
          const moves = this.movesAt(frame.point);
          if (moves.points.length > 0) this.follow(moves, frame.caller, frame.opened);
          if (moves.canEnd) next = frame.caller;
          if (moves.canEnd && next === undefined) this.hasEnded = true;
          for (let other = next?.also; other !== undefined; other = other.also) pending.push(other);
        }
        frame = next ?? pending.pop();
      }
    }
    const reached = this.reached ?? DEAD_END;
    return reached.length > 1 ? withoutTwins(reached) : reached;
  }

  /** Whether the input can end in a state. */
  canEnd(state: State): boolean {
    this.step(state, EOF_ID, 0);
    return this.hasEnded;
  }

  private movesAt(point: Point): Moves {
    const { id, closure } = this;
    return (closure ? undefined : point.moves[id]) ?? this.graph.movesAt(point, id, closure);
  }

  private follow({ points }: Moves, caller: Frame | undefined, opened: Opened | undefined): void {
    if ((this.visits += points.length) > MOST_VISITS) {
      this.hasCutCorners = true;
      return;
    }
    for (let index = 0; index < points.length; index++) {
      const { callee, next, pairing } = points[index];
      if (callee === undefined) {
        const open =
          pairing === "opens"
            ? { at: this.at, outer: opened }
            : pairing === "closes"
              ? opened?.outer
              : opened;
        const after = new Frame(next[0], caller, open);
        // Most states are one frame, and an array that starts empty would get room for seventeen.
        if (this.reached) this.reached.push(after);
        else this.reached = arrayOf(after);
        continue;
      }
      const frame = new Frame(next[0], caller, opened);
      const rule = callee.owner.index;
      if (this.enteredIn[rule] === this.steps) {
        this.join(this.callers[rule] as Frame, frame);
      } else {
        this.enteredIn[rule] = this.steps;
        this.callers[rule] = frame;
        this.follow(this.movesAt(callee), frame, undefined);
      }
    }
  }

  /** Adds a frame to the callers of a rule, unless one of them goes on alike. Ambiguous input would pile those up. */
  private join(first: Frame, frame: Frame): void {
    const { point, caller } = frame;
    const rule = point.owner.index;
    // A rule that this step has entered may yet get more callers, so it is too early to compare those.
    const isSettled = this.enteredIn[rule] !== this.steps || this.callers[rule] !== caller;
    for (let last = first; ; last = last.also) {
      const isAlike =
        last.point === point &&
        (last.caller === caller || (isSettled && isSameFrame(last.caller, caller)));
      if (isAlike) return;
      if (last.also === undefined) return void (last.also = frame);
    }
  }
}

function withoutTwins(frames: readonly Frame[]): Frame[] {
  const distinct: Frame[] = [];
  for (const frame of frames) {
    if (!distinct.some((other) => other.point === frame.point && isSameFrame(other, frame)))
      distinct.push(frame);
  }
  return distinct;
}

/** The pairs of frames that `isSameFrame` has yet to compare. It is kept, since each step would make one. */
const pairs: (Frame | undefined)[] = [];

/** Whether two frames go on alike. Where that takes long to tell, they count as different. */
export function isSameFrame(one: Frame | undefined, other: Frame | undefined): boolean {
  for (let a = one, b = other, waiting = 0, compared = 0; ;) {
    if (a === b) {
      if (waiting === 0) return true;
      a = pairs[--waiting];
      b = pairs[--waiting];
    } else if (a === undefined || b === undefined || a.point !== b.point || ++compared > 100) {
      return false;
    } else {
      if (a.also !== b.also) {
        pairs[waiting++] = a.also;
        pairs[waiting++] = b.also;
      }
      a = a.caller;
      b = b.caller;
    }
  }
}

export function isSameState(a: State, b: State): boolean {
  if (a.length !== b.length) return false;
  for (let at = 0; at < a.length; at++) if (!isSameFrame(a[at], b[at])) return false;
  return true;
}
