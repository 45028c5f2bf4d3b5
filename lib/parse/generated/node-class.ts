import { EOF } from "chevrotain";
import { Constants } from "../../codegen/evaluate.js";
import type { Definition } from "../../model/model.js";
import { leavesOf, type Body } from "../../model/production.js";
import { isOnePart } from "../../model/signature.js";
import type { Shape } from "../../rule/shape.js";
import {
  FIELD_HELPERS,
  listCode,
  literalCode,
  sortingCode,
  valuesCode,
} from "../../tree/fields.js";
import { TreeNode, type Part } from "../../tree/node.js";
import { PlainNode } from "../../tree/storage.js";
import type { TreeToken } from "../../tree/token.js";
import type { Cursor } from "../cursor.js";

/** Source text for the specialised parser. */
export interface NodeCode {
  readonly declaration: string;
  /** The names that it declares. */
  readonly classes: readonly string[];
  /** Declares what a construction for a large tree needs besides. */
  readonly makers: string;
  /** Makes a node at the end of the rule's function. */
  construction(isLarge: boolean): string;
}

/** The stored members by name, each with the expression that gives it, or `LIST`. */
type Slots = Record<string, string>;

/** The list in the variable of the slot's name. How it is finished depends on the size of the tree. */
const LIST = "list";

interface Storage {
  readonly slots: Slots;
  /** An expression over `this` for each field. */
  readonly fields: readonly string[];
  /** Expressions for `first` and `last`, where those are not stored. */
  readonly getters: Record<string, string>;
}

/** A second kind of node must save this many members to be worth its cost to the handlers. */
const LEAST_SAVED = 2;

/**
 * A class for the nodes of one rule, which stores only what cannot be worked out. A handler meets
 * one class, so the compiler inlines its `fields` and that object is never made. A node in which no
 * `OPTION` was taken is of a smaller kind, without room for their fields.
 */
export function nodeCode(
  { index, body, shapes: [shape] }: Definition,
  shapeName: string,
): NodeCode {
  const name = `Node${index}`;
  if (isOnePart(body)) return classCode(name, onePart(shape), shape, shapeName);
  const storage = byField(body, shape);
  const full = classCode(name, storage, shape, shapeName);
  const bare = byField(withoutOptions(body), shape);
  const stored = Object.keys(bare.slots);
  const left = Object.keys(fieldSlots(shape)).filter((key) => !stored.includes(key));
  if (Object.keys(storage.slots).length - stored.length < LEAST_SAVED) return full;
  const blank = (key: string): string => (storage.slots[key] === key ? "undefined" : "NONE");
  const members = [
    ...left.map((key) => `${key}: ${blank(key)}`),
    ...Object.entries(bare.getters).map(([key, code]) => `get ${key}() { return ${code}; }`),
  ];
  const small = constructorCode(`Bare${name}`, bare.slots);
  const isBare = left.map((key) => `${key} === undefined`).join(" && ");
  // Both kinds of node have one getter for `fields`, so a handler that meets both can still inline it.
  return {
    declaration: `${full.declaration} ${small.declaration}
      Bare${name}.prototype = { __proto__: ${name}.prototype, ${members.join()} };
      Object.defineProperty(Bare${name}.prototype, "constructor", { value: ${name} });`,
    classes: [...full.classes, ...small.classes],
    makers: full.makers + small.makers,
    construction: (isLarge) =>
      `${isBare} ? ${small.construction(isLarge)} : ${full.construction(isLarge)}`,
  };
}

/** The body without each `OPTION` that has its fields to itself or to other such options. */
function withoutOptions(body: Body): Body {
  const fieldsOf = (part: Body): string[] => leavesOf(part).map(({ field }) => field);
  for (let kept = body.filter(({ kind }) => kind !== "option"); ;) {
    const [before, taken] = [kept, fieldsOf(kept)];
    kept = body.filter(
      (each) => before.includes(each) || fieldsOf([each]).some((field) => taken.includes(field)),
    );
    if (kept.length === before.length) return kept;
  }
}

/**
 * A constructor that stores the slots. It is no class, because a call of `super` would use up V8's budget for
 * inlining. For a large tree it is called from a short function, where that budget never runs out.
 */
function constructorCode(name: string, slots: Slots): NodeCode {
  const stored = Object.keys(slots);
  const values = (isLarge: boolean): string =>
    Object.entries(slots)
      .map(([key, code]) => (code === LIST ? listCode(key, isLarge) : code))
      .join();
  return {
    declaration: `function ${name}(${stored.join()}) { ${stored.map((key) => `this.${key} = ${key};`).join(" ")} }`,
    classes: [name],
    makers: `function lasting${name}(at, ${stored.join()}) {
      const node = new ${name}(${stored.join()}); makeLasting(node, at); return node;
    }`,
    construction: (isLarge) =>
      isLarge ? `lasting${name}(c.at, ${values(true)})` : `new ${name}(${values(false)})`,
  };
}

/** Makes a node of `parts[from..to)`, each of which goes into the field that its label names. */
export type Builder = (
  parts: readonly Part[],
  labels: readonly string[],
  from: number,
  to: number,
  first: TreeToken,
  last: TreeToken,
  cursor: Cursor,
) => TreeNode;

/**
 * For a rule whose own code runs. That code may skip tokens, so its nodes store their first and last.
 * One without a `required` field gets the shape that says so.
 */
export function generateBuilder(shape: Shape, required: readonly string[]): Builder {
  const values = valuesCode(shape);
  const slots = { ...fieldSlots(shape), first: "first", last: "last" };
  const fields = values.map((_, at) => `this.f${at}`);
  const { declaration, makers, construction } = classCode(
    "Node",
    { slots, fields, getters: {} },
    shape,
    "shape",
  );
  const lacks = shape.signature.fields.flatMap(({ name }, at) =>
    required.includes(name) ? `f${at} === undefined` : [],
  );
  const source = `${declaration} ${makers}
    return (parts, labels, from, to, first, last, c) => {
      ${sortingCode(shape)}
      if (${lacks.join(" || ") || "false"}) return new PlainNode(shape.lacking, ${literalCode(shape, values)}, first, last);
      return c.isLarge ? ${construction(true)} : ${construction(false)};
    }; // ${shape.id}`;
  // The shape's id makes the text unique, because equal texts would share what V8 learns.
  return new Constants().evaluate(source, { ...FIELD_HELPERS, TreeNode, PlainNode, shape });
}

function fieldSlots({ signature }: Shape): Slots {
  return Object.fromEntries(
    signature.fields.map(({ cardinality }, at) => [
      `f${at}`,
      cardinality === "many" ? LIST : `f${at}`,
    ]),
  );
}

function classCode(
  name: string,
  { slots, fields, getters }: Storage,
  shape: Shape,
  shapeName: string,
): NodeCode {
  const made = constructorCode(name, slots);
  const computed = { ...getters, fields: literalCode(shape, fields) };
  const accessors = Object.entries(computed).map(
    ([key, code]) => `get ${key}() { return ${code}; }`,
  );
  return {
    ...made,
    declaration: `${made.declaration}
      ${name}.prototype = (class extends TreeNode { ${accessors.join("\n")} }).prototype;
      Object.defineProperties(${name}.prototype, { shape: { value: ${shapeName} }, constructor: { value: ${name} } });`,
  };
}

/**
 * For a rule that matches one token or one subrule: that part, and which field it is in. `first` and `last`
 * ask the part, and go only a few nodes down, since such rules could nest without end only by left recursion.
 */
function onePart({ signature }: Shape): Storage {
  const places = [...signature.fields.keys()];
  const getters = boundsOf("this.part");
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

function boundsOf(part: string): Storage["getters"] {
  const bound = (end: string): string => `${part} instanceof TreeNode ? ${part}.${end} : ${part}`;
  return { first: bound("first"), last: bound("last") };
}

/** Each field that a body fills, and the first and last token unless a field always gives them. */
function byField(body: Body, shape: Shape): Storage {
  const all = Object.entries(fieldSlots(shape));
  const fields = all.map(([key]) => `this.${key}`);
  const filled = leavesOf(body).map(({ field }) => field);
  const own = all.filter((_, at) => filled.includes(shape.signature.fields[at].name));
  const slots = Object.fromEntries(own);
  if (own.length === 1 && isOnePart(body))
    return { slots, fields, getters: boundsOf(`this.${own[0][0]}`) };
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
