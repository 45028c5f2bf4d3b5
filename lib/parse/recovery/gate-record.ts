// The probe takes every gate for open, so it would read a statement as any other that starts alike. While
// input is being diagnosed, the parser notes what the gates of each `OR` have said, and the probe keeps to that.
import type { Fork } from "../chevrotain/gast.js";
import type { GatedChoice } from "../cursor.js";
import type { Closure, PointGraph } from "../probe/points.js";

/** By the index of a token as it was lexed: the alternatives that the parser did not find open there. */
export type GateRecord = ReadonlyMap<number, Closure>;

/** The record of one parse from the token `from` on. `originOf` undoes the repairs that the parse had. */
export function gateRecordOf(
  graph: PointGraph,
  choices: readonly GatedChoice[],
  originOf: (index: number) => number,
  from: number,
): GateRecord {
  const byToken = new Map<number, Map<Fork, readonly boolean[]>>();
  for (const { at, fork, isOpen } of choices) {
    const origin = originOf(at);
    if (origin < from) continue;
    const forks = byToken.get(origin) ?? new Map<Fork, readonly boolean[]>();
    // A rule can meet one token twice, and then counts as open wherever it was so once.
    const earlier = forks.get(fork);
    byToken.set(
      origin,
      forks.set(fork, earlier?.map((open, way) => open || isOpen[way]) ?? isOpen),
    );
  }
  const closedIn = (forks: Map<Fork, readonly boolean[]>): Closure =>
    graph.closureOf(
      [...forks].flatMap(
        ([fork, isOpen]) => graph.forks.get(fork)?.next.filter((_, way) => !isOpen[way]) ?? [],
      ),
    );
  return new Map([...byToken].map(([at, forks]) => [at, closedIn(forks)]));
}
