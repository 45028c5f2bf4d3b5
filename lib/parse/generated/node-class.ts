import { EOF } from "chevrotain";
import { Constants } from "../../codegen/evaluate.js";
import type { Definition } from "../../model/model.js";
import type { Body } from "../../model/production.js";
import { isOnePart } from "../../model/signature.js";
import type { Shape } from "../../rule/shape.js";
import { FIELD_HELPERS, literalCode, sortingCode, valuesCode } from "../../tree/fields.js";
import { TreeNode, type Part } from "../../tree/node.js";
import { PlainNode } from "../../tree/storage.js";
import type { TreeToken } from "../../tree/token.js";

/** Source text for the specialised parser. */
export interface NodeCode {
  readonly declaration: string;
  /** Makes a node at the end of the rule's function. */
  readonly construction: string;
}

/** The stored members by name, each with the expression that gives it. */
type Slots = Record<string, string>;

interface Storage {
  readonly slots: Slots;
  /** An expression over `this` for each field. */
  readonly fields: readonly string[];
  /** Expressions for `first` and `last`, where those are not stored. */
  readonly getters: Record<string, string>;
}

/**
 * A class for the nodes of one rule, which stores only what cannot be worked out. A handler meets
 * one class, so the compiler inlines its `fields` and that object is never made.
 */
export function nodeCode(definition: Definition, shapeName: string): NodeCode {
  const storage = (isOnePart(definition.body) ? onePart : byField)(definition);
  return classCode(`Node${definition.index}`, storage, definition.shapes[0], shapeName);
}

/** Makes a node of `parts[from..to)`, each of which goes into the field that its label names. */
export type Builder = (
  parts: readonly Part[],
  labels: readonly string[],
  from: number,
  to: number,
  first: TreeToken,
  last: TreeToken,
  isLarge: boolean,
) => TreeNode;

/**
 * For a rule whose own code runs. That code may skip tokens, so its nodes store their first and last.
 * One without a `required` field gets the shape that says so.
 */
export function generateBuilder(shape: Shape, required: readonly string[]): Builder {
  const values = valuesCode(shape);
  const slots = { ...fieldSlots(shape), first: "first", last: "last" };
  const fields = values.map((_, at) => `this.f${at}`);
  const { declaration, construction } = classCode(
    "Node",
    { slots, fields, getters: {} },
    shape,
    "shape",
  );
  const lacks = shape.signature.fields.flatMap(({ name }, at) =>
    required.includes(name) ? `f${at} === undefined` : [],
  );
  const source = `${declaration}
    return (parts, labels, from, to, first, last, isLarge) => {
      ${sortingCode(shape, "isLarge")}
      if (${lacks.join(" || ") || "false"}) return new PlainNode(shape.lacking, ${literalCode(shape, values)}, first, last);
      return ${construction};
    }; // ${shape.id}`;
  // The shape's id makes the text unique, because equal texts would share what V8 learns.
  return new Constants().evaluate(source, { ...FIELD_HELPERS, TreeNode, PlainNode, shape });
}

function fieldSlots(shape: Shape): Slots {
  return Object.fromEntries(valuesCode(shape).map((code, at) => [`f${at}`, code]));
}

function classCode(
  name: string,
  { slots, fields, getters }: Storage,
  shape: Shape,
  shapeName: string,
): NodeCode {
  const stored = Object.keys(slots);
  const computed = { ...getters, fields: literalCode(shape, fields) };
  const accessors = Object.entries(computed).map(
    ([key, code]) => `get ${key}() { return ${code}; }`,
  );
  return {
    declaration: `class ${name} extends TreeNode {
        constructor(${stored.join()}) { super(); ${stored.map((key) => `this.${key} = ${key};`).join(" ")} }
        ${accessors.join("\n")}
      }
      Object.defineProperty(${name}.prototype, "shape", { value: ${shapeName} });`,
    construction: `new ${name}(${Object.values(slots).join(", ")})`,
  };
}

/**
 * For a rule that matches one token or one subrule: that part, and which field it is in. `first` and `last`
 * ask the part, and go only a few nodes down, since such rules could nest without end only by left recursion.
 */
function onePart({ shapes: [{ signature }] }: Definition): Storage {
  const places = [...signature.fields.keys()];
  const bound = (end: string): string =>
    `this.part instanceof TreeNode ? this.part.${end} : this.part`;
  const getters = { first: bound("first"), last: bound("last") };
  if (places.length === 1) return { slots: { part: "f0" }, fields: ["this.part"], getters };
  return {
    slots: {
      part: "part",
      place: `${places.map((at) => `f${at} !== undefined ? ${at} : `).join("")}0`,
    },
    fields: places.map((at) => `this.place === ${at} ? this.part : undefined`),
    getters,
  };
}

/** Each field, and the first and last token unless a field always holds them. */
function byField({ body, shapes: [shape] }: Definition): Storage {
  const slots = fieldSlots(shape);
  const fields = Object.keys(slots).map((key) => `this.${key}`);
  const getters: Record<string, string> = {};
  const bound = (end: string, side: 0 | -1, found: string): void => {
    const field = outermostField(body, side);
    const at = shape.signature.fields.findIndex(
      ({ name, cardinality }) => name === field && cardinality === "one",
    );
    if (at >= 0) getters[end] = fields[at];
    else slots[end] = `c.token === from ? placeBefore(from) : ${found}`;
  };
  bound("first", 0, "from");
  bound("last", -1, "c.last");
  return { slots, fields, getters };
}

/** The field of the first or the last token of a body, if that is the same on every way through it. */
function outermostField(body: Body, side: 0 | -1): string | undefined {
  const production = body.at(side);
  if (production?.kind === "token") return production.type === EOF ? undefined : production.field;
  if (production?.kind !== "choice") return undefined;
  const fields = production.alternatives.map((each) => outermostField(each.body, side));
  return fields.every((field) => field === fields[0]) ? fields[0] : undefined;
}
