import { canGenerateCode, evaluate, keyFor } from "../parse/codegen.js";
import { partsOf, TreeNode, type Part } from "../tree/node.js";
import type { Shape } from "../tree/shape.js";

/** Makes a Reducer's `values`. The results of the node's children stand in order from `base` on. */
export type ValuesBuilder = (node: TreeNode, results: readonly unknown[], base: number) => unknown;

function one(
  part: Part | undefined,
  node: TreeNode,
  results: readonly unknown[],
  base: number,
): unknown {
  for (
    let child = node.firstChild, at = base;
    child !== undefined;
    child = child.nextSibling, at++
  ) {
    if (child === part) return results[at];
  }
  return part;
}

function many(
  parts: readonly Part[],
  node: TreeNode,
  results: readonly unknown[],
  base: number,
): unknown[] {
  const values: unknown[] = [];
  let child = node.firstChild;
  let at = base;
  for (const part of parts) {
    if (part instanceof TreeNode) for (; child !== part; at++) child = child?.nextSibling;
    values.push(part instanceof TreeNode ? results[at] : part);
  }
  return values;
}

const builders = new WeakMap<Shape, ValuesBuilder>();

/** `arrays` are fields to give as arrays although the shape has one part at the most. */
export function valuesBuilder(shape: Shape, arrays: readonly string[]): ValuesBuilder {
  if (arrays.length > 0 || !canGenerateCode()) return interpreted(shape, arrays);
  let builder = builders.get(shape);
  if (builder === undefined) builders.set(shape, (builder = generated(shape)));
  return builder;
}

function interpreted({ signature }: Shape, arrays: readonly string[]): ValuesBuilder {
  return (node, results, base) => {
    const values: Record<string, unknown> = { ...node.fields };
    for (const { name, cardinality } of signature.fields) {
      const parts = partsOf(node.fields[name]);
      const repeats = cardinality === "many" || arrays.includes(name);
      values[name] = repeats
        ? many(parts, node, results, base)
        : one(parts[0], node, results, base);
    }
    return values;
  };
}

/** One object literal for each shape, so that a handler always meets one hidden class. */
function generated({ signature }: Shape): ValuesBuilder {
  const members = signature.fields.map(({ name, holds, cardinality }) => {
    const field = `fields[${JSON.stringify(name)}]`;
    const lookUp = `${cardinality === "many" ? "many" : "one"}(${field}, node, results, base)`;
    return `${keyFor(name)}: ${holds === "token" ? field : lookUp}`;
  });
  const body = `const { fields } = node; return { ${members.join(", ")} };`;
  return evaluate(`return (node, results, base) => { ${body} };`, { one, many });
}
