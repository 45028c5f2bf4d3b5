// A recording runs every part of a rule once. To learn whether a rule branches on what it parsed, it is
// run again as other inputs would make it run, and each such run is compared with the recording.
import { bodiesOf, dslNameOf, productionsOf, type Body, type Production } from "./production.js";

/** How one decision goes in a run. Every other runs all its parts. */
export interface Variation {
  /** The DSL method with its suffix. Without it, every decision is skipped. */
  readonly decision?: string;
  /** The index of the one alternative that runs, or how many times a body does. */
  readonly count: number;
}

/** Stands for a body that a variation did not run. */
export const NOT_RUN: Body<never> = Object.freeze([]);

export function variationsOf(body: Body): Variation[] {
  const variations = productionsOf(body).flatMap((production): Variation[] => {
    if (production.kind === "token" || production.kind === "call") return [];
    const counts =
      production.kind === "choice"
        ? [...production.alternatives.keys()]
        : { option: [0, 1], many: [0, 2], atLeastOne: [2] }[production.kind];
    return counts.map((count) => ({ decision: dslNameOf(production), count }));
  });
  return variations.length === 0 ? [] : [{ count: 0 }, ...variations];
}

function isSame(a: Production, b: Production): boolean {
  if (dslNameOf(a) !== dslNameOf(b)) return false;
  if (a.kind === "token" && b.kind === "token") return a.type === b.type && a.field === b.field;
  if (a.kind === "call" && b.kind === "call")
    return a.target.rule === b.target.rule && a.field === b.field;
  return bodiesOf(a).length === bodiesOf(b).length;
}

/** Whether a run did what the recording says. What it left out is marked as conditional there. */
export function agrees(recorded: Body, run: Body): boolean {
  if (run === NOT_RUN) return true;
  let isEqual = recorded.length === run.length;
  for (const [at, production] of recorded.entries()) {
    const twin = run.find((other) => isSame(production, other));
    if (twin === undefined) production.isConditional = true;
    const inner = twin
      ? bodiesOf(production).map((body, index) => agrees(body, bodiesOf(twin)[index]))
      : [];
    isEqual &&= twin === run[at] && inner.every(Boolean);
  }
  return isEqual;
}
