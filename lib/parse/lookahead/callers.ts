import type { Definition } from "../../model/model.js";
import type { Cursor } from "../cursor.js";
import type { Point } from "../probe/points.js";
import { Frame, isSameFrame, type Probe, type State } from "../probe/probe.js";
import { NO_WAY, type Decision, type Gated } from "./decision.js";

/**
 * The running rules of a parse in which unbounded lookahead follows each way into them, up to the end of
 * the input if need be. It is the last resort, for input that the usual lookahead gets wrong.
 */
export class Callers {
  /** Where each goes on once the rule that it has called returns. The innermost is last. */
  private readonly frames: Frame[] = [];

  constructor(
    private readonly probe: Probe,
    private readonly cursor: Cursor,
  ) {}

  /** Hears that `owner` calls `target`, by the `SUBRULE` with this suffix. */
  enter(owner: Definition, target: Definition, index: number): void {
    const point = this.probe.graph.afterCall(owner, target, index);
    this.frames.push(new Frame(point, this.frames.at(-1), undefined));
  }

  leave(): void {
    this.frames.pop();
  }

  /** The alternative to take at a fork, or `NO_WAY`. */
  choose(decision: Decision): number {
    return this.correct(decision, decision.choose(this.cursor));
  }

  /** The same for a choice with gates. */
  chooseAmong(decision: Decision, alternatives: readonly Gated[], parser: object): number {
    const { cursor } = this;
    if (!this.counts(decision))
      return decision.chooseAmong(cursor, alternatives.length, alternatives, parser);
    const isOpen = alternatives.map(({ GATE }) => GATE?.call(parser) !== false);
    const answered = isOpen.map((open) => ({ GATE: () => open }));
    return this.correct(
      decision,
      decision.chooseAmong(cursor, isOpen.length, answered, parser),
      isOpen,
    );
  }

  /** `usual` is what the lookahead says without the callers. It stands unless another way gets further. */
  private correct(decision: Decision, usual: number, isOpen?: readonly boolean[]): number {
    const { fork } = decision;
    if (!this.counts(decision) || (fork.kind === "atLeastOne" && fork.separator)) return usual;
    const { next } = this.probe.graph.forks.get(fork) as Point;
    const isChoice = fork.kind === "choice";
    const first = usual === NO_WAY && !isChoice ? 1 : usual;
    const order = [...next.keys()].filter((way) => way !== first && isOpen?.[way] !== false);
    const way = this.race(next, first === NO_WAY ? order : [first, ...order]) ?? usual;
    return isChoice || way === 0 ? way : NO_WAY;
  }

  /** Whether the separator that lies ahead belongs to this list, and not to what follows it. */
  takesSeparator(decision: Decision): boolean {
    if (!this.counts(decision)) return true;
    const { next } = this.probe.graph.separators.get(decision.fork) as Point;
    const [ON, PAST] = [0, 1];
    return this.race(next, [ON, PAST]) !== PAST;
  }

  /** A rule with fixed lookahead keeps to it, and what `BACKTRACK` tries may be followed by anything. */
  private counts({ predict }: Decision): boolean {
    return predict !== undefined && this.cursor.attempts === 0;
  }

  /** Of some ways, the first that gets furthest. There is none if the next token fits no way. */
  private race(points: readonly Point[], ways: readonly number[]): number | undefined {
    const { probe, cursor } = this;
    const caller = this.frames.at(-1);
    let running: { way: number; state: State }[] = ways.map((way) => ({
      way,
      state: [new Frame(points[way], caller, undefined)],
    }));
    let leader: number | undefined;
    for (let at = cursor.at; running.length > (leader === undefined ? 0 : 1); at++) {
      cursor.lookedTo = Math.max(cursor.lookedTo, at);
      if (at === cursor.scan.count)
        return running.find(({ state }) => probe.canEnd(state))?.way ?? leader;
      const taken: Frame[] = [];
      running = running.flatMap(({ way, state }) => {
        // A later way cannot win by a reading that an earlier one has too.
        const own = probe
          .step(state, cursor.scan.idOf(at), at)
          .filter((frame) => !taken.some((other) => isSameFrame(frame, other)));
        taken.push(...own);
        return own.length > 0 ? { way, state: own } : [];
      });
      leader = running.at(0)?.way ?? leader;
    }
    return leader;
  }
}
