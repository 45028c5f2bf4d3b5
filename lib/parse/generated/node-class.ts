import { EOF } from "chevrotain";
import type { Definition } from "../../model/model.js";
import type { Production } from "../../model/production.js";
import { isOnePart } from "../../model/signature.js";
import { literalCode, valuesCode } from "../../tree/fields.js";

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
  const name = `Node${definition.index}`;
  const { slots, fields, getters } = (isOnePart(definition.body) ? onePart : byField)(definition);
  const stored = Object.keys(slots);
  const computed = { ...getters, fields: literalCode(definition.shapes[0], fields) };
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
  const slots: Slots = Object.fromEntries(valuesCode(shape).map((code, at) => [`f${at}`, code]));
  const fields = Object.keys(slots).map((key) => `this.${key}`);
  const getters: Record<string, string> = {};
  const bound = (end: string, production: Production | undefined, found: string): void => {
    const field = production?.kind === "token" && production.type !== EOF && production.field;
    const at = shape.signature.fields.findIndex(
      ({ name, cardinality }) => name === field && cardinality === "one",
    );
    if (at >= 0) getters[end] = fields[at];
    else slots[end] = `c.token === from ? placeBefore(from) : ${found}`;
  };
  bound("first", body.at(0), "from");
  bound("last", body.at(-1), "c.last");
  return { slots, fields, getters };
}
