import { DefinitionError } from "../diagnostics/errors.js";
import {
  ancestryOf,
  asGrammar,
  DIALECTS,
  grammarName,
  isCombination,
  type GrammarLike,
} from "../rule/grammar-like.js";
import { latestRules } from "../rule/rules-of.js";
import { clash, defineLazily } from "./clashes.js";
import type { GrammarClass } from "./grammar.js";
import { mergedStatic } from "./merged-statics.js";
import { mergedUnion } from "./merged-union.js";
import { construct, contestedFields } from "./mixed-instance.js";

type InstancesOf<Dialects> = Dialects extends readonly [
  infer First extends GrammarClass,
  ...infer Rest,
]
  ? InstanceType<First> & InstancesOf<Rest>
  : unknown;

type StaticsOf<Dialects> = Dialects extends readonly [infer First, ...infer Rest]
  ? Omit<First, "prototype"> & StaticsOf<Rest>
  : unknown;

/** The class that `combine` gives: it has the rules and the static members of all the dialects. */
export type Combined<Dialects extends readonly GrammarClass[]> = StaticsOf<Dialects> & {
  new (): InstancesOf<Dialects>;
  prototype: InstancesOf<Dialects>;
};

/**
 * A grammar from dialects of one base that do not know each other. Tokens, operator levels and rules
 * are merged, each rule keeps its identity, and `ONE_OF` overrides of one rule give the union. Any
 * other clash is a `DefinitionError` on first use, unless a subclass overrides the member.
 */
export function combine<
  const Dialects extends readonly [GrammarClass, GrammarClass, ...GrammarClass[]],
>(...dialects: Dialects): Combined<Dialects> {
  const given = [...new Set(dialects.map((dialect) => asGrammar(dialect, "combine")))];
  const bases = given.filter(
    (dialect) => !given.some((other) => ancestryOf(other).indexOf(dialect) > 0),
  );
  if (dialects.length < 2) throw new DefinitionError("combine needs at least two dialects.");
  const [First, ...others] = bases;
  const stranger = others.find((other) => ancestryOf(other).at(-1) !== ancestryOf(First).at(-1));
  if (stranger) {
    throw new DefinitionError(
      `combine needs dialects of one base, but ${grammarName(First)} and ${grammarName(stranger)} have none in common. ` +
        "To use the rules of an unrelated grammar, list it in static imports.",
    );
  }
  const contested = contestedFields(bases);
  class Combination extends First {
    constructor() {
      super();
      construct(this, First, others, new.target);
      for (const [name, setters] of contested)
        defineLazily(this, name, () => clash(setters, `the field ${name}`), true);
    }
  }
  Object.defineProperty(Combination, DIALECTS, { value: bases });
  Object.defineProperty(Combination, "name", {
    value: `combine(${given.map(grammarName).join(", ")})`,
  });
  mixMembers(Combination);
  mixStatics(Combination, bases);
  return Combination as unknown as Combined<Dialects>;
}

/** The members that `combine` has made by merging. Any other member of a combination is a copy. */
const mergedMembers = new WeakMap<object, Set<PropertyKey>>();

/** The static members that the language itself gives to a class. */
const OF_EVERY_CLASS = ["length", "name", "prototype", "Symbol(Symbol.metadata)"];

type Side = (grammar: GrammarLike) => object;

/** For each member of the dialects, the classes that define it and that no other such class extends. */
function definersIn(combination: GrammarLike, side: Side): Map<string | symbol, GrammarLike[]> {
  const definers = new Map<string | symbol, GrammarLike[]>();
  for (const grammar of ancestryOf(combination).slice(1)) {
    for (const name of Reflect.ownKeys(side(grammar))) {
      if (isCombination(grammar) && !mergedMembers.get(side(grammar))?.has(name)) continue;
      const found = definers.get(name) ?? [];
      if (!found.some((nearer) => ancestryOf(nearer).includes(grammar)))
        definers.set(name, [...found, grammar]);
    }
  }
  return definers;
}

function copy(name: string | symbol, from: object, to: object): void {
  Object.defineProperty(to, name, Object.getOwnPropertyDescriptor(from, name) ?? {});
}

function noteMerged(target: object, name: string | symbol): void {
  mergedMembers.set(target, (mergedMembers.get(target) ?? new Set()).add(name));
}

function defineMerged(target: object, name: string | symbol, make: () => unknown): void {
  noteMerged(target, name);
  defineLazily(target, name, make);
}

function mixMembers(combination: GrammarLike): void {
  const { prototype } = combination;
  for (const [name, definers] of definersIn(combination, (grammar) => grammar.prototype)) {
    if (name === "constructor") continue;
    const rules = typeof name === "string" ? latestRules(combination, name, true) : [];
    if (rules.length > 1) {
      // A clash of rules is left for the model to report, unless a subclass has settled it by then.
      const value = mergedUnion(rules, combination);
      if (value === undefined) continue;
      noteMerged(prototype, name);
      Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
    } else if (definers.length === 1) {
      copy(name, definers[0].prototype, prototype);
    } else {
      defineMerged(prototype, name, () => clash(definers, `the helper ${String(name)}`));
    }
  }
}

function mixStatics(combination: GrammarLike, dialects: readonly GrammarLike[]): void {
  for (const [name, definers] of definersIn(combination, (grammar) => grammar)) {
    if (OF_EVERY_CLASS.includes(String(name))) continue;
    if (name === "maxLookahead") {
      // A dialect that leaves it alone still needs as much as it has inherited.
      defineMerged(combination, name, () => Math.max(...dialects.map((it) => it.maxLookahead)));
    } else if (definers.length === 1) copy(name, definers[0], combination);
    else defineMerged(combination, name, () => mergedStatic(name, definers));
  }
}
