import type { RuleObject } from "./rule.js";

export type Cardinality = "one" | "optional" | "many";

export interface FieldSpec {
  readonly name: string;
  readonly holds: "node" | "token" | "both";
  readonly cardinality: Cardinality;
}

/** What a rule's body implies about its nodes. */
export interface Signature {
  readonly fields: readonly FieldSpec[];
  /** Every match is exactly one subrule and nothing else. */
  readonly isChoice: boolean;
  /** The child nodes of one field all come before those of the next. */
  readonly isOrdered: boolean;
  readonly calls: ReadonlySet<RuleObject>;
}

interface ShapeDetails {
  /** The shapes of the rules that this one overrides: one, or several in a combined grammar. */
  readonly bases?: readonly Shape[];
  readonly isUnion?: boolean;
  readonly hasSkipped?: boolean;
}

let shapes = 0;

/** What the nodes of one rule have in common within one grammar. Passes cache their handlers by `id`. */
export class Shape {
  readonly id = shapes++;
  /** This shape, then those that it overrides, nearest first. */
  readonly lineage: readonly Shape[];
  /**
   * Whether its rule is a `ONE_OF`. No node has such a shape, but it can be in a lineage. Its
   * signature is that of an `OR` with the same alternatives.
   */
  readonly isUnion: boolean;
  /** Whether recovery skipped input in its nodes. */
  readonly hasSkipped: boolean;
  /** The names of the fields that can hold nodes. */
  readonly nodeFields: readonly string[];
  /** Whether `for...in` meets the fields in their order, as it does unless a name is a number. */
  readonly hasOrderedKeys: boolean;
  /** Whether going through the fields meets every child node, and in source order. */
  readonly isOrdered: boolean;
  /**
   * The `ONE_OF` rules that stand for its nodes, in tiers. The first has those that list its rule,
   * the next those that list one of the first, and so on. The model fills this in.
   */
  unions: readonly (readonly RuleObject[])[] = [];
  /** The function that `toCst` has made for its nodes. */
  converter: unknown = undefined;
  /** The same for the nodes of a large CST. */
  largeConverter: unknown = undefined;
  #broken?: Shape;
  #lacking?: Shape;

  constructor(
    readonly rule: RuleObject,
    readonly signature: Signature,
    { bases = [], isUnion = false, hasSkipped = false }: ShapeDetails = {},
  ) {
    const inherited = bases.flatMap(({ lineage }) => lineage);
    const isLast = (base: Shape): boolean =>
      inherited.findLast((other) => other.rule === base.rule) === base;
    this.lineage = [this, ...inherited.filter(isLast)];
    this.isUnion = isUnion;
    this.hasSkipped = hasSkipped;
    this.isOrdered = signature.isOrdered && !hasSkipped;
    this.hasOrderedKeys = !signature.fields.some(({ name }) => /^\d+$/.test(name));
    this.nodeFields = signature.fields
      .filter(({ holds }) => holds !== "token")
      .map(({ name }) => name);
  }

  /** A twin with `hasSkipped`, so that passes need not test each node for that. */
  get broken(): Shape {
    const { rule, signature, lineage, unions } = this;
    return (this.#broken ??= Object.assign(
      new Shape(rule, signature, { bases: lineage.slice(1), hasSkipped: true }),
      { unions },
    ));
  }

  /** A twin without required fields, for a node whose rule has left one out by its own code. */
  get lacking(): Shape {
    const { rule, signature, lineage, unions } = this;
    const loosened = (field: FieldSpec): FieldSpec =>
      field.cardinality === "one" ? { ...field, cardinality: "optional" } : field;
    return (this.#lacking ??= Object.assign(
      new Shape(
        rule,
        { ...signature, fields: signature.fields.map(loosened), isChoice: false },
        { bases: lineage.slice(1) },
      ),
      { unions },
    ));
  }

  /** Whether its nodes can be read as nodes of `rule`. */
  is(rule: unknown): boolean {
    const { fields } = this.signature;
    for (const { rule: own, signature, isUnion } of this.lineage) {
      if (isUnion || !own.isNamedBy(rule)) continue;
      const base = signature.fields;
      if (base === fields) return true;
      return misfit(fields, base) === "" && narrowed(fields, base).length === 0;
    }
    return this.unions.some((tier) => tier.includes(rule as RuleObject));
  }
}

const WIDTH: Record<Cardinality, number> = { one: 0, optional: 1, many: 2 };

/** Why a handler written for `base` does not fit nodes with `fields`. Empty if it does. */
export function misfit(fields: readonly FieldSpec[], base: readonly FieldSpec[]): string {
  const inBase = (field: FieldSpec): FieldSpec | undefined =>
    base.find(({ name }) => name === field.name);
  const differing = (test: (own: FieldSpec, other: FieldSpec) => boolean): FieldSpec[] =>
    fields.filter((field) => test(field, inBase(field) ?? field));
  return Object.entries({
    adds: fields.filter((field) => inBase(field) === undefined),
    removes: base.filter((field) => !fields.some(({ name }) => name === field.name)),
    widens: differing((own, other) => WIDTH[own.cardinality] > WIDTH[other.cardinality]),
    changes: differing((own, other) => own.holds !== other.holds && other.holds !== "both"),
  })
    .filter(([, list]) => list.length > 0)
    .map(([verb, list]) => `${verb}: ${list.map(({ name }) => name).join(", ")}`)
    .join("; ");
}

/** The fields that are arrays in `base` but single values in `fields`. */
export function narrowed(fields: readonly FieldSpec[], base: readonly FieldSpec[]): string[] {
  return fields
    .filter(({ cardinality }) => cardinality !== "many")
    .filter(({ name }) => base.some((other) => other.name === name && other.cardinality === "many"))
    .map(({ name }) => name);
}
