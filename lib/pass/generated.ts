// Code for one shape in one plan. Each such function meets one class of node and calls one handler,
// so the JavaScript engine can inline both. Whatever is out of the ordinary goes to `proceed`.
import { evaluate, keyFor } from "../codegen/evaluate.js";
import type { FieldSpec, Shape } from "../rule/shape.js";
import { TreeNode } from "../tree/node.js";
import type { ByShape } from "./by-shape.js";
import type { Call } from "./calls.js";
import {
  frameOf,
  LEVELS,
  proceed,
  proceedWith,
  type Action,
  type BottomUp,
  type Evaluation,
  type Visit,
} from "./evaluation.js";

let functions = 0;

/** Evaluates a function's text. Equal texts would share what the engine learns, so each is numbered. */
export function functionOf<F>(text: string, values: Readonly<Record<string, unknown>>): F {
  return evaluate(`return ${text}; // ${functions++}`, { TreeNode, ...values });
}

function fieldCode({ name }: FieldSpec): string {
  return `fields[${JSON.stringify(name)}]`;
}

/** Statements that run `code` with `part` as each node in a field. In an array, `at` is its index. */
export function eachNodeCode(field: FieldSpec, code: string): string {
  const { holds, cardinality } = field;
  const test = cardinality === "optional" ? "part !== undefined" : "true";
  const guarded = `if (${holds === "both" ? "part instanceof TreeNode" : test}) { ${code} }`;
  if (cardinality !== "many") return `part = ${fieldCode(field)}; ${guarded}`;
  return `for (let parts = ${fieldCode(field)}, at = 0; at < parts.length; at++) { part = parts[at]; ${guarded} }`;
}

const VISIT_PART = `result = (known[part.shape.id] ?? actions.add(part.shape)).visit(run, part, context, depth + 1);`;

/** `done` is an expression for the results of the earlier children. */
function handOverCode(done: string): string {
  return `if (result instanceof Promise)
    return proceedWith(run, [frameOf(node, how, ${done})], context, depth, result);`;
}

function bottomUp(body: string, how: BottomUp, actions: ByShape<Action>, more = {}): Visit {
  const text = `(run, node, context, depth) => {
    if (depth >= ${LEVELS}) return proceed(run, [frameOf(node, how)], context, depth);
    const { fields } = node;
    let part, result;
    ${body}
  }`;
  const { known } = actions;
  return functionOf(text, { how, actions, known, frameOf, proceed, proceedWith, ...more });
}

/** The default handler. The shape must be ordered. */
export function generatedDefault(shape: Shape, how: BottomUp, actions: ByShape<Action>): Visit {
  const fields = shape.signature.fields.filter(({ holds }) => holds !== "token");
  if (shape.signature.isChoice) {
    const cases = fields.map((field) => eachNodeCode(field, `${VISIT_PART} return result;`));
    return bottomUp(cases.join("\n"), how, actions);
  }
  const visit = `${VISIT_PART} ${handOverCode("new Array(count)")} count++;`;
  const loops = fields.map((field) => eachNodeCode(field, visit));
  const body = `let count = 0; ${loops.join("\n")} return count === 1 ? result : undefined;`;
  return bottomUp(body, how, actions);
}

/** A Reducer's handler, given as its slot or as a call. The shape must be ordered. */
export function generatedReduction(
  { signature: { fields } }: Shape,
  handler: number | Call<Evaluation>,
  how: BottomUp,
  actions: ByShape<Action>,
): Visit {
  const visit = how.waits ? `${VISIT_PART} ${handOverCode("done")} done.push(result);` : VISIT_PART;
  const statements = fields.map((field, at) => {
    const isMany = field.cardinality === "many";
    const copy = `let v${at} = ${fieldCode(field)}${isMany ? ".slice()" : ""};`;
    if (field.holds === "token") return copy;
    return `${copy} ${eachNodeCode(field, `${visit} v${at}${isMany ? "[at]" : ""} = result;`)}`;
  });
  const values = `{ ${fields.map(({ name }, at) => `${keyFor(name)}: v${at}`).join(", ")} }`;
  const body = `${how.waits ? "const done = [];" : ""}
    ${statements.join("\n")}
    ${callCode(handler, values)}
    return result instanceof Promise ? run.watchValue(result, node) : result;`;
  return bottomUp(body, how, actions, { call: handler });
}

/** A Visitor's handler, given as its slot. */
export function generatedVisit(slot: number): Visit {
  const text = `(run, node, context) => {
    let result;
    ${callCode(slot, "context")}
    return result instanceof Promise ? run.watch(result, node) : result;
  }`;
  return functionOf(text, {});
}

function callCode(handler: number | Call<Evaluation>, input: string): string {
  const call =
    typeof handler === "number"
      ? `run.handlers[${handler}].call(run.receivers[${handler}], node, ${input})`
      : `call(run, node, ${input})`;
  return `try { result = ${call}; } catch (error) { throw run.blame(error, node); }`;
}
