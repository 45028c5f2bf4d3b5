// Generated for each shape where that is allowed, so that every field is read at a fixed place.
import { canGenerateCode, evaluate, keyFor } from "../codegen/evaluate.js";
import { partsOf, TreeNode, type Part } from "../tree/node.js";
import type { Shape } from "../rule/shape.js";

/** Makes a Reducer's `values`, asking for the result of each child node in the order of the fields. */
export type ValuesBuilder = (node: TreeNode, resultOf: (child: TreeNode) => unknown) => unknown;

/** Gives the one child of a choice. */
export type Chooser = (node: TreeNode) => TreeNode;

const builders = new WeakMap<Shape, ValuesBuilder>();
const choosers = new WeakMap<Shape, Chooser>();

function fieldCode(name: string): string {
  return `fields[${JSON.stringify(name)}]`;
}

export function chooserFor(shape: Shape): Chooser | undefined {
  if (!shape.signature.isChoice || !shape.isOrdered) return undefined;
  if (!canGenerateCode()) return (node) => node.childNodes[0];
  const chooser =
    choosers.get(shape) ??
    evaluate<Chooser>(
      `return ({ fields }) => ${shape.nodeFields.map(fieldCode).join(" ?? ")};`,
      {},
    );
  choosers.set(shape, chooser);
  return chooser;
}

/** `arrays` are fields to give as arrays although the shape has one part at the most. */
export function valuesBuilder(shape: Shape, arrays: readonly string[]): ValuesBuilder {
  if (arrays.length > 0 || !canGenerateCode()) return interpreted(shape, arrays);
  const builder = builders.get(shape) ?? generated(shape);
  builders.set(shape, builder);
  return builder;
}

function interpreted({ signature }: Shape, arrays: readonly string[]): ValuesBuilder {
  return ({ fields }, resultOf) => {
    const valueOf = (part: Part): unknown => (part instanceof TreeNode ? resultOf(part) : part);
    const values: Record<string, unknown> = { ...fields };
    for (const { name, cardinality } of signature.fields) {
      const all = partsOf(fields[name]).map(valueOf);
      values[name] = cardinality === "many" || arrays.includes(name) ? all : all[0];
    }
    return values;
  };
}

function generated({ signature }: Shape): ValuesBuilder {
  const members = signature.fields.map(({ name, holds, cardinality }) => {
    const field = fieldCode(name);
    const valueOf = (part: string): string =>
      holds === "node" && cardinality !== "optional"
        ? `resultOf(${part})`
        : `${part} instanceof TreeNode ? resultOf(${part}) : ${part}`;
    const value =
      cardinality === "many" ? `${field}.map((part) => ${valueOf("part")})` : valueOf(field);
    return `${keyFor(name)}: ${holds === "token" ? field : value}`;
  });
  return evaluate(`return ({ fields }, resultOf) => ({ ${members.join(", ")} });`, { TreeNode });
}
