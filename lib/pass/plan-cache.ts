// Making a plan, and the code that follows from it, takes longer than a run over a small tree. So a
// new instance of a pass takes over the plan of an earlier one whose table had the same entries.
import { Plan, type Outline } from "./plan.js";
import type { Entry } from "./table.js";

/** One of a list of tables, with the places in that list of the earlier ones that it includes. */
export interface ListedOutline extends Outline {
  readonly includes: readonly number[];
}

/** A class can have several, if its table depends on its options. */
const PLANS_PER_CLASS = 16;

/** For each class, the plans of each list of tables that it has had, the latest first. */
const known = new WeakMap<object, Plan[][]>();

/** The plan for the last of `outlines`, which is the table of an instance of `Class`. */
export function planFor(Class: object, outlines: readonly ListedOutline[]): Plan {
  const lists = known.get(Class) ?? [];
  let plans = lists.find((list) => matches(list, outlines));
  if (plans === undefined) {
    const made: Plan[] = (plans = []);
    for (const outline of outlines) {
      const included = outline.includes.map((at) => made[at]);
      made.push(new Plan(outline, included));
    }
    known.set(Class, [made, ...lists.slice(0, PLANS_PER_CLASS - 1)]);
  }
  return plans[plans.length - 1];
}

function matches(plans: readonly Plan[], outlines: readonly ListedOutline[]): boolean {
  if (plans.length !== outlines.length) return false;
  return outlines.every(({ name, kind, entries, includes }, at) => {
    const plan = plans[at];
    return (
      plan.name === name &&
      plan.kind === kind &&
      areEqual(plan.entries, entries) &&
      includes.every((place, index) => plan.included[index] === plans[place])
    );
  });
}

function areEqual(known: readonly Entry[], given: readonly Entry[]): boolean {
  return (
    known.length === given.length &&
    known.every(({ kind, rule, phase, isDefault }, at) => {
      const other = given[at];
      return (
        kind === other.kind &&
        rule === other.rule &&
        phase === other.phase &&
        isDefault === other.isDefault
      );
    })
  );
}
