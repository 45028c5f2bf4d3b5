import { canGenerateCode, evaluate, keyFor } from "../codegen/evaluate.js";
import { DefinitionError } from "../diagnostics/errors.js";
import type { Shape } from "../rule/shape.js";
import { arrayOf } from "./array-of.js";
import { NONE } from "./comments.js";
import { lastingCopy, makeLasting } from "./lasting.js";
import type { Part, PartFields } from "./node.js";

/** Sorts `parts[from..to)` into fields. A part without a label goes into none. */
export type Sorter = (
  parts: readonly Part[],
  labels: readonly (string | undefined)[],
  from: number,
  to: number,
) => PartFields;

/** Statements that put `part` into the variable of a shape's field. */
export function storeCode({ signature }: Shape, field: string): string {
  const at = signature.fields.findIndex(({ name }) => name === field);
  if (signature.fields[at].cardinality !== "many") return `f${at} = part;`;
  return `f${at} = f${at} !== undefined ? append(f${at}, part) : arrayOf(part);`;
}

/** A short list is made anew, because `push` would leave it with room for sixteen more. */
function append(list: Part[], part: Part): Part[] {
  const { length } = list;
  if (length === 1) return arrayOf(list[0], part);
  if (length === 2) return arrayOf(list[0], list[1], part);
  if (length === 3) return arrayOf(list[0], list[1], list[2], part);
  list.push(part);
  return list;
}

function finished(list: Part[] | undefined): readonly Part[] {
  if (list === undefined) return NONE;
  return list.length > 4 && list.length < 64 ? list.slice() : list;
}

function finishedLarge(list: Part[] | undefined): readonly Part[] {
  return (list && lastingCopy(list)) ?? finished(list);
}

/** What the code from this module refers to. */
export const FIELD_HELPERS = {
  append,
  arrayOf,
  finished,
  finishedLarge,
  makeLasting,
  NONE,
  refuse,
};

/** The declaration of those variables. */
export function variablesCode({ signature }: Shape): string {
  return `let part${signature.fields.map((_, at) => `, f${at}`).join("")};`;
}

/** The value of a field that repeats, from its variable. */
export function listCode(variable: string, isLarge: boolean): string {
  return `${isLarge ? "finishedLarge" : "finished"}(${variable})`;
}

/** Each field's value from its variable. */
export function valuesCode({ signature }: Shape): string[] {
  return signature.fields.map(({ cardinality }, at) =>
    cardinality === "many" ? listCode(`f${at}`, false) : `f${at}`,
  );
}

/** An object literal of a shape's fields, given an expression for each. */
export function literalCode({ signature }: Shape, values: readonly string[]): string {
  const members = signature.fields.map(({ name }, at) => `${keyFor(name)}: ${values[at]}`);
  return `{ ${members.join(", ")} }`;
}

const sorters = new WeakMap<Shape, Sorter>();

export function sorterFor(shape: Shape): Sorter {
  let sorter = sorters.get(shape);
  if (sorter === undefined)
    sorters.set(shape, (sorter = canGenerateCode() ? generated(shape) : interpreted(shape)));
  return sorter;
}

function refuse({ rule }: Shape, label: string): never {
  throw new DefinitionError(
    `${String(rule)} made a field ${JSON.stringify(label)} that its recording does not show. ` +
      "Decide with gates, not with if or a loop.",
  );
}

function interpreted(shape: Shape): Sorter {
  const repeats = new Map(
    shape.signature.fields.map(({ name, cardinality }) => [name, cardinality === "many"]),
  );
  const blank: PartFields = Object.fromEntries(
    [...repeats].map(([name, many]) => [name, many ? NONE : undefined]),
  );
  return (parts, labels, from, to) => {
    const fields = { ...blank };
    for (let at = from; at < to; at++) {
      const label = labels[at];
      if (label === undefined) continue;
      const present = fields[label];
      if (repeats.get(label) === false && present === undefined) fields[label] = parts[at];
      else if (repeats.get(label) !== true) refuse(shape, label);
      else if (present === NONE) fields[label] = arrayOf(parts[at]);
      else (present as Part[]).push(parts[at]);
    }
    return fields;
  };
}

/** Statements that do the work of a `Sorter` on its parameters, and leave each field in its variable. */
export function sortingCode(shape: Shape): string {
  const cases = shape.signature.fields.map(({ name, cardinality }, at) => {
    const check = cardinality === "many" ? "" : `if (f${at} !== undefined) break;`;
    return `case ${JSON.stringify(name)}: ${check} ${storeCode(shape, name)} continue;`;
  });
  return `${variablesCode(shape)}
    for (let at = from; at < to; at++) {
      part = parts[at];
      switch (labels[at]) {\n${cases.join("\n")}\n}
      if (labels[at] !== undefined) refuse(shape, labels[at]);
    }`;
}

function generated(shape: Shape): Sorter {
  const source = `return (parts, labels, from, to) => {
    ${sortingCode(shape)}
    return ${literalCode(shape, valuesCode(shape))};
  };`;
  return evaluate(source, { ...FIELD_HELPERS, shape });
}
