// A Reducer's `values`. A handler may change their arrays, so none is ever the tree's own.
import { partsOf, TreeNode, type Part } from "../tree/node.js";
import type { Frame } from "./evaluation.js";

type Values = Record<string, unknown>;

/** A node's fields, with each node replaced by its result. */
export function valuesOf({ node: { shape, fields }, children, results }: Frame): Values {
  const places = shape.isOrdered ? undefined : new Map(children.map((child, at) => [child, at]));
  let next = 0;
  const valueOf = (part: Part): unknown =>
    part instanceof TreeNode ? results[places?.get(part) ?? next++] : part;
  const values: Values = { ...fields };
  for (const { name, cardinality } of shape.signature.fields) {
    const all = partsOf(fields[name]).map(valueOf);
    values[name] = cardinality === "many" ? all : all[0];
  }
  return values;
}

/** Values in which the single fields named in `to` are arrays, from ones in which those in `from` are. */
export function converted(
  node: TreeNode,
  given: unknown,
  from: readonly string[],
  to: readonly string[],
): unknown {
  if (from.length === 0 && to.length === 0) return given;
  const values = { ...(given as Values) };
  for (const name of from) if (!to.includes(name)) [values[name]] = values[name] as unknown[];
  for (const name of to.filter((each) => !from.includes(each))) {
    const isAbsent = node.fields[name] === undefined && values[name] === undefined;
    values[name] = isAbsent ? [] : [values[name]];
  }
  return values;
}

/** What the default handler gives, picked from values: the result of an only child node. */
export function onlyResult({ childNodes, fields }: TreeNode, values: unknown): unknown {
  if (childNodes.length !== 1) return undefined;
  for (const [name, field] of Object.entries(fields)) {
    const at = partsOf(field).indexOf(childNodes[0]);
    const value = (values as Values)[name];
    if (at >= 0) return Array.isArray(field) ? (value as unknown[])[at] : value;
  }
  return undefined;
}
