import type { RuleObject } from "../grammar/rule.js";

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

let shapes = 0;

/** What the nodes of one rule have in common. Passes cache their handlers by `id`. */
export class Shape {
  readonly id = shapes++;
  /** The names of the fields that can hold nodes. */
  readonly nodeFields: readonly string[];
  /** Whether going through the fields meets every child node, and in source order. */
  readonly isOrdered: boolean;
  #broken?: Shape;

  constructor(
    readonly rule: RuleObject,
    readonly signature: Signature,
    /** The shape of the rule that this one overrides. */
    readonly base?: Shape,
    /** Whether recovery skipped input in its nodes. */
    readonly hasSkipped = false,
  ) {
    this.isOrdered = signature.isOrdered && !hasSkipped;
    this.nodeFields = signature.fields
      .filter(({ holds }) => holds !== "token")
      .map(({ name }) => name);
  }

  /** A twin with `hasSkipped`, so that passes need not test each node for that. */
  get broken(): Shape {
    return (this.#broken ??= new Shape(this.rule, this.signature, this.base, true));
  }

  /** This shape, then those that it overrides, nearest first. */
  get lineage(): Shape[] {
    return [this, ...(this.base?.lineage ?? [])];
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
