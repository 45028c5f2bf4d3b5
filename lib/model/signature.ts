import type { FieldSpec, Signature } from "../rule/shape.js";
import type { Position } from "./precedence.js";
import { leavesOf, type Body, type Production } from "./production.js";

/** The least and the most times that something can occur. */
type Range = readonly [min: number, max: number];

type Counted = (leaf: { readonly field: string }) => boolean;

function countIn(body: Body, counted: Counted): Range {
  let min = 0;
  let max = 0;
  for (const production of body) {
    const range = count(production, counted);
    min += production.isConditional ? 0 : range[0];
    max += range[1];
  }
  return [min, max];
}

function count(production: Production, counted: Counted): Range {
  if (production.kind === "token" || production.kind === "call") {
    return counted(production) ? [1, 1] : [0, 0];
  }
  if (production.kind === "choice") {
    const ranges = production.alternatives.map(({ body }) => countIn(body, counted));
    return [Math.min(...ranges.map(([min]) => min)), Math.max(...ranges.map(([, max]) => max))];
  }
  const [min, max] = countIn(production.body, counted);
  if (production.kind === "option") return [0, max];
  const occurs = max > 0 || (production.separator !== undefined && counted(production.separator));
  return [production.kind === "many" ? 0 : min, occurs ? Infinity : 0];
}

/** Whether no child node can come after one of a later field. `order` has the fields' names. */
function keepsOrder(body: Body, order: readonly string[]): boolean {
  let latest = 0;
  return body.every((production) => {
    const calls = leavesOf([production]).filter(({ kind }) => kind === "call");
    const places = calls.map(({ field }) => order.indexOf(field));
    if (Math.min(...places) < latest) return false;
    latest = Math.max(latest, ...places);
    if (production.kind === "token" || production.kind === "call") return true;
    if (production.kind === "option") return keepsOrder(production.body, order);
    if (production.kind !== "choice") return new Set(places).size <= 1;
    return production.alternatives.every((alternative) => keepsOrder(alternative.body, order));
  });
}

/** Whether every match is exactly one token or one subrule. */
export function isOnePart(body: Body): boolean {
  return countIn(body, () => true).every((limit) => limit === 1);
}

export function signatureOf(body: Body): Signature {
  const leaves = leavesOf(body);
  const fields = [...new Set(leaves.map(({ field }) => field))].map((name): FieldSpec => {
    const kinds = new Set(leaves.filter(({ field }) => field === name).map(({ kind }) => kind));
    const [min, max] = countIn(body, ({ field }) => field === name);
    return {
      name,
      holds: kinds.size > 1 ? "both" : kinds.has("call") ? "node" : "token",
      cardinality: max > 1 ? "many" : min === 1 ? "one" : "optional",
    };
  });
  const calls = leaves.filter((leaf) => leaf.kind === "call");
  return {
    fields,
    isChoice: calls.length === leaves.length && isOnePart(body),
    isOrdered: keepsOrder(
      body,
      fields.map(({ name }) => name),
    ),
    calls: new Set(calls.map(({ target }) => target.rule)),
  };
}

const OPERATION_FIELDS: Readonly<Record<Position, Record<string, FieldSpec["holds"]>>> = {
  infix: { left: "node", operator: "token", right: "node" },
  prefix: { operator: "token", right: "node" },
  postfix: { left: "node", operator: "both" },
  conditional: {
    condition: "node",
    operator: "token",
    consequent: "node",
    separator: "token",
    alternative: "node",
  },
};

/** The signature of an operator rule's nodes of one position. */
export function operationSignature(position: Position, body: Body): Signature {
  const fields = Object.entries(OPERATION_FIELDS[position]).map(([name, holds]): FieldSpec => ({
    name,
    holds,
    cardinality: "one",
  }));
  return { fields, isChoice: false, isOrdered: true, calls: signatureOf(body).calls };
}
