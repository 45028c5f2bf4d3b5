// The answers of `resolve` in terms of one instance's own handlers, for tools that list them.
import type { RuleObject } from "../rule/rule.js";
import type { Shape } from "../rule/shape.js";
import { slotOf, type Claim } from "./plan.js";
import { layersOf, resolve } from "./resolve.js";
import type { Table } from "./run.js";
import type { Phase, Registration } from "./table.js";

/** A handler, the pass that registered it, and what it wraps if it is an `around`. */
export interface Entry<Owner> {
  readonly owner: Owner;
  readonly step: Registration;
  readonly inner?: Entry<Owner>;
}

/** `written` has the rule that the handler was written for. For its own rule, it is the shape. */
export type Found<Owner> =
  | { readonly kind: "entry"; readonly entry: Entry<Owner>; readonly written: { rule: RuleObject } }
  | { readonly kind: "default" | "lost" | "unhandled" };

/** `slots` holds each of the table's handlers with its owner. */
export function findEntry<Owner>(
  { plan }: Table,
  slots: readonly Entry<Owner>[],
  shape: Shape,
  phase: Phase,
): Found<Owner> {
  const resolution = resolve(plan, shape, phase);
  if (resolution.kind !== "handler") return resolution;
  const chain = ([claim, ...rest]: Claim[]): Entry<Owner> => ({
    ...slots[slotOf(claim)],
    inner: rest.length > 0 ? chain(rest) : undefined,
  });
  const claims = layersOf(resolution).flatMap((it) => (it.kind === "handler" ? [it.claim] : []));
  const rule = resolution.writtenFor;
  return { kind: "entry", entry: chain(claims), written: rule ? { rule } : shape };
}
