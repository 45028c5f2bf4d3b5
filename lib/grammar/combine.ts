import { DefinitionError } from "../diagnostics/errors.js";
import { listOf } from "../diagnostics/wording.js";
import { combinedTokens } from "../lex/own-tokens.js";
import { tokenListOf } from "../lex/token-list.js";
import { mergeOperators } from "../model/merge-operators.js";
import { OperatorTable } from "../model/precedence.js";
import {
  ancestryOf,
  asGrammar,
  DIALECTS,
  grammarName,
  isCombination,
  type GrammarLike,
} from "../rule/grammar-like.js";
import { latestRules } from "../rule/rules-of.js";
import { mergedUnion } from "./merged-union.js";
import type { GrammarClass } from "./grammar.js";
import { checkFields, construct } from "./mixed-instance.js";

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
  checkFields(bases);
  class Combination extends First {
    constructor() {
      super();
      construct(this, First, others, new.target);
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

type Side = (grammar: GrammarLike) => object;

/** For each member of the dialects, the classes that define it and that no other such class extends. */
function definersIn(combination: GrammarLike, side: Side): Map<string, GrammarLike[]> {
  const definers = new Map<string, GrammarLike[]>();
  for (const grammar of ancestryOf(combination).slice(1)) {
    for (const name of Object.getOwnPropertyNames(side(grammar))) {
      if (isCombination(grammar) && !mergedMembers.get(side(grammar))?.has(name)) continue;
      const found = definers.get(name) ?? [];
      if (!found.some((nearer) => ancestryOf(nearer).includes(grammar)))
        definers.set(name, [...found, grammar]);
    }
  }
  return definers;
}

function copy(name: string, from: object, to: object): void {
  Object.defineProperty(to, name, Object.getOwnPropertyDescriptor(from, name) ?? {});
}

function noteMerged(target: object, name: string): void {
  mergedMembers.set(target, (mergedMembers.get(target) ?? new Set()).add(name));
}

/** Defines a member that is worked out when it is first read, so that a subclass can settle a clash. */
function defineLazily(target: object, name: string, make: () => unknown): void {
  let made: [unknown] | undefined;
  noteMerged(target, name);
  Object.defineProperty(target, name, {
    configurable: true,
    get: () => (made ??= [make()])[0],
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, {
        value,
        writable: true,
        configurable: true,
        enumerable: true,
      });
    },
  });
}

function clash(definers: readonly GrammarLike[], what: string): never {
  throw new DefinitionError(
    `${listOf(definers.map(grammarName), "and")} each define ${what}. Settle it with an override in the class that extends combine(...).`,
  );
}

function mixMembers(combination: GrammarLike): void {
  const { prototype } = combination;
  for (const [name, definers] of definersIn(combination, (grammar) => grammar.prototype)) {
    if (name === "constructor") continue;
    const rules = latestRules(combination, name, true);
    if (rules.length > 1) {
      // A clash of rules is left for the model to report, unless a subclass has settled it by then.
      const value = mergedUnion(rules, combination);
      if (value === undefined) continue;
      noteMerged(prototype, name);
      Object.defineProperty(prototype, name, { value, writable: true, configurable: true });
    } else if (definers.length === 1) {
      copy(name, definers[0].prototype, prototype);
    } else {
      defineLazily(prototype, name, () => clash(definers, `the helper ${name}`));
    }
  }
}

function mixStatics(combination: GrammarLike, dialects: readonly GrammarLike[]): void {
  for (const [name, definers] of definersIn(combination, (grammar) => grammar)) {
    if (["length", "name", "prototype"].includes(name)) continue;
    if (definers.length === 1) copy(name, definers[0], combination);
    else defineLazily(combination, name, () => mergedStatic(name, definers, dialects));
  }
}

function mergedStatic(
  name: string,
  definers: readonly GrammarLike[],
  dialects: readonly GrammarLike[],
): unknown {
  const values = definers.map((grammar): unknown => Reflect.get(grammar, name));
  const [first] = values;
  const isSame = (value: unknown): boolean =>
    value === first || (value instanceof RegExp && String(value) === String(first));
  if (values.every(isSame)) return first;
  switch (name) {
    case "tokens":
      return tokenListOf(combinedTokens(definers));
    case "operators":
      return combinedOperators(definers);
    case "maxLookahead":
      return Math.max(...(values as number[]));
    case "ruleLabels":
      return Object.assign({}, ...values.toReversed()) as unknown;
    case "modesWithoutWhitespace":
      return [...new Set(values.flat())];
    case "imports": {
      // A dialect of a guest takes the guest's place.
      const guests = [...new Set(definers.flatMap(({ imports }) => imports))];
      return guests.filter(
        (guest) => !guests.some((other) => ancestryOf(other).indexOf(guest) > 0),
      );
    }
    case "describeInvalid":
      return (text: string, offset: number): unknown =>
        dialects
          .map((each) => each.describeInvalid?.(text, offset))
          .find((found) => found !== undefined);
    default:
      return clash(definers, `static ${name}`);
  }
}

function combinedOperators([leader, ...others]: readonly GrammarLike[]): unknown {
  let table = leader.operators;
  const seen = [leader];
  for (const dialect of others) {
    const base = ancestryOf(dialect).find((each) =>
      seen.flatMap(ancestryOf).includes(each),
    )?.operators;
    const { operators } = dialect;
    if (!(table instanceof OperatorTable && operators instanceof OperatorTable))
      clash([...seen, dialect], "static operators");
    const names = [seen.map(grammarName).join(" with "), grammarName(dialect)] as const;
    table = mergeOperators(
      table,
      operators,
      base instanceof OperatorTable ? base : undefined,
      names,
    );
    seen.push(dialect);
  }
  return table;
}
