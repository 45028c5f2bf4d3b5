import { recordAsDeclared } from "../model/shapes.js";
import { isRunning } from "../parse/chevrotain/dsl.js";
import type { GrammarLike } from "../rule/grammar-like.js";
import type { RuleObject } from "../rule/rule.js";

interface Choosing {
  ONE_OF(...alternatives: unknown[]): void;
}

/**
 * The method for a rule that several dialects override with `ONE_OF`: it has the alternatives of all.
 * There is none unless they all do, and all override one rule.
 */
export function mergedUnion(
  rules: readonly RuleObject[],
  combination: GrammarLike,
): ((this: Choosing) => void) | undefined {
  const isUnion = (rule: RuleObject): boolean =>
    recordAsDeclared(rule, combination).isUnion === true;
  const common = rules[0].lineage.filter((rule) =>
    rules.every(({ lineage }) => lineage.includes(rule)),
  );
  if (common.length === 0 || !rules.every(isUnion)) return undefined;
  const unions = rules
    .flatMap(({ lineage }) => lineage)
    .filter((rule) => {
      try {
        return isUnion(rule);
      } catch {
        // It belongs to an abstract base, and calls a rule that the dialects have left to their subclass.
        return false;
      }
    });
  return function () {
    // A parse follows the recorded alternatives.
    if (isRunning(this)) return this.ONE_OF();
    const flattened = (rule: RuleObject): unknown[] =>
      alternativesOf(this, rule).flatMap((each) => {
        const base = unions.find(({ method }) => method === each);
        return base ? flattened(base) : [each];
      });
    this.ONE_OF(...rules.map(flattened).reduce(interleaved));
  };
}

/** What a rule passes to `ONE_OF` on this instance, whose class decides what `this.rule` means. */
function alternativesOf(instance: Choosing, { method }: RuleObject): unknown[] {
  const { ONE_OF } = instance;
  let found: unknown[] = [];
  instance.ONE_OF = (...alternatives) => void (found = alternatives);
  try {
    method?.call(instance);
  } finally {
    instance.ONE_OF = ONE_OF;
  }
  return found;
}

/** Both lists in one, in which a new alternative stays ahead of the shared ones that it was ahead of. */
function interleaved(first: readonly unknown[], second: readonly unknown[]): unknown[] {
  const merged = [...first];
  for (const [at, alternative] of second.entries()) {
    if (merged.includes(alternative)) continue;
    const ahead = merged.findIndex((other) => second.indexOf(other) > at);
    merged.splice(ahead < 0 ? merged.length : ahead, 0, alternative);
  }
  return merged;
}
