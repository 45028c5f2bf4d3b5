import { INVALID_ID } from "../../lex/scan.js";
import { isSameState, type State } from "../probe/probe.js";
import type { Repair, Track } from "./track.js";

/** The last runner has won once it is this many tokens past its repair. */
const CLEAR_RUN = 40;

/** Bounds the work of one race. Those who still run then count as equal. */
const MOST_STEPS = 3000;

/** Repairs that have come to one state, and so go on as one. */
interface Runner {
  readonly repairs: Repair[];
  readonly drops: number | undefined;
  state: State;
  at: number;
}

/** Runs the probe on from each of some repairs of one fault, and tells each how far it gets. */
export function race(track: Track, repairs: readonly Repair[]): void {
  const finish = (runner: Runner, reached: number): false => {
    for (const repair of runner.repairs) repair.reached = reached;
    return false;
  };
  const advance = (runner: Runner): boolean => {
    const { state, at, drops } = runner;
    if (at >= track.end) return finish(runner, track.canEnd(state) ? Infinity : at);
    if (at !== drops) runner.state = track.step(state, at);
    runner.at++;
    return runner.state.length > 0 || finish(runner, at);
  };
  let running: Runner[] = [];
  let [at, lastStart] = [Infinity, 0];
  for (const repair of repairs) {
    const runner = { repairs: [repair], drops: repair.drops, state: repair.state, at: repair.to };
    let isAlive = true;
    while (isAlive && runner.at <= repair.fault.at) isAlive = advance(runner);
    if (!isAlive) continue;
    running.push(runner);
    [at, lastStart] = [Math.min(at, runner.at), Math.max(lastStart, runner.at)];
  }
  for (let steps = 0; running.length > 0; at++) {
    if (at >= lastStart + CLEAR_RUN && (running.length === 1 || steps > MOST_STEPS)) break;
    const next: Runner[] = [];
    for (const runner of running) {
      const isWaiting = runner.at > at;
      if (!isWaiting && !advance(runner)) continue;
      const twin = isWaiting ? undefined : next.find((other) => isTwin(other, runner));
      if (twin) twin.repairs.push(...runner.repairs);
      else next.push(runner);
      if (!isWaiting) steps++;
    }
    running = next;
  }
  for (const runner of running) finish(runner, Infinity);
}

function isTwin(a: Runner, b: Runner): boolean {
  return (
    a.at === b.at &&
    (a.drops === b.drops || Math.max(a.drops ?? 0, b.drops ?? 0) < a.at) &&
    isSameState(a.state, b.state)
  );
}

/** Whether what stops a repair looks like another mistake, rather than more of the same one. */
export function isSound(track: Track, { fault, to, reached, kind }: Repair): boolean {
  if (reached === Infinity) return true;
  const resumed = Math.max(to, fault.at);
  if (reached <= resumed) return false;
  const enough = kind !== "resync" && track.scan.idOf(fault.at) === INVALID_ID ? 2 : 3;
  if (
    reached - resumed >= enough ||
    reached === track.end ||
    track.scan.idOf(reached) === INVALID_ID
  )
    return true;
  return (kind !== "resync" || reached - resumed >= 2) && track.spansLines(fault.at, reached);
}

/**
 * The repair that gets furthest, and the cheapest among equals. One that gets further only by skipping the
 * token that stops another does not count, for that would hide a second mistake.
 */
export function bestOf(repairs: readonly Repair[]): Repair | undefined {
  let best: Repair | undefined;
  for (const repair of repairs.toSorted((a, b) => a.to - b.to)) {
    const isBetter =
      !best ||
      repair.reached > best.reached ||
      (repair.reached === best.reached && repair.cost < best.cost);
    if (isBetter && (!best || repair.to + Number(repair.kind === "resync") <= best.reached))
      best = repair;
  }
  return best;
}
