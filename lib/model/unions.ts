import type { RuleObject } from "../rule/rule.js";
import type { Shape } from "../rule/shape.js";
import { calledBy } from "./calls.js";
import type { Callee } from "./production.js";
import type { Recording } from "./recorder.js";

interface Recorded extends Callee, Recording<Recorded> {
  readonly shapes: readonly Shape[];
}

/** Tells each shape which `ONE_OF` rules stand for its nodes. */
export function linkUnions(definitions: readonly Recorded[]): void {
  const tiers = new Map<Shape, RuleObject[][]>();
  for (const definition of definitions) {
    const [{ lineage, signature }] = definition.shapes;
    // A choice that overrides a ONE_OF adds its alternatives to it, however it is written.
    if (!signature.isChoice) continue;
    const names = lineage.filter(({ isUnion }) => isUnion).map(({ rule }) => rule);
    if (names.length === 0) continue;
    const distances = new Map(calledBy(definition).map((member) => [member, 0]));
    for (const [member, distance] of distances) {
      // These two kinds of rule can hand on the node of a rule that they call.
      for (const called of member.isUnion
        ? calledBy(member)
        : member.operators
          ? calledBy(member).slice(0, 1)
          : []) {
        if (!distances.has(called)) distances.set(called, distance + 1);
      }
      for (const shape of member.isUnion ? [] : member.shapes) {
        const found = tiers.get(shape) ?? [];
        tiers.set(shape, found);
        (found[distance] ??= []).push(...names);
      }
    }
  }
  for (const [shape, found] of tiers) {
    const seen = new Set<RuleObject>();
    const fresh = found.map((tier) => tier.filter((rule) => !seen.has(rule) && seen.add(rule)));
    shape.unions = fresh.filter((tier) => tier.length > 0);
  }
}
