import { DefinitionError } from "../diagnostics/errors.js";
import { errorShape, partsOf, type TreeNode } from "../tree/node.js";
import { narrowed, type Shape } from "../rule/shape.js";
import type { Core } from "./core.js";
import { reduce } from "./reduce.js";
import { innermost, type Entry, type Resolution } from "./resolver.js";
import type { Phase } from "./table.js";
import { chooserFor, valuesBuilder, type Chooser, type ValuesBuilder } from "./accessors.js";

type Handler = (node: TreeNode, input: unknown) => unknown;

/** How a pass deals with the nodes of one shape. */
export interface Action {
  /** Takes a context, or with `values` the results of the children. None for the built-in default. */
  readonly handler: Handler | undefined;
  /** Present if the handler is a Reducer's, which runs after the children. */
  readonly values: ValuesBuilder | undefined;
  /** Present if it is the built-in default for a choice. */
  readonly chosen: Chooser | undefined;
  /** Deals with a node and all below it, given a context. */
  readonly visit: Handler;
}

export function compile(core: Core, shape: Shape, phase: Phase): Action {
  const resolution = core.resolver.resolve(shape, phase);
  const action = actionOf(core, shape, phase, resolution);
  const readsFields = resolution.kind === "entry" && innermost(resolution.entry).step.kind === "on";
  if (!shape.hasSkipped || !readsFields || core.walks || action.values) return action;
  // Skipped input is in no field, so a Visitor's handler would pass it over without a word.
  return topDown((node, context) => {
    const inFields = new Set(Object.values(node.fields).flatMap(partsOf));
    for (const child of node.childNodes) if (!inFields.has(child)) visit(core, child, context);
    return action.visit(node, context);
  });
}

/** Runs the handler of a node from the top down. */
export function visit(core: Core, node: TreeNode, context: unknown): unknown {
  try {
    return core.actionFor(node).visit(node, context);
  } catch (error) {
    throw core.blame(error, node);
  }
}

function actionOf(core: Core, shape: Shape, phase: Phase, resolution: Resolution<Core>): Action {
  if (resolution.kind === "default") return byDefault(core, shape);
  if (resolution.kind === "entry")
    return fromEntry(core, shape, phase, resolution.entry, resolution.written);
  const { message } = resolution;
  const broken = `${core.name} cannot go on at a syntax error. Register a handler: .on(errorRule, ...)`;
  return topDown((node) => {
    throw core.errorAt(node, shape === errorShape ? broken : message);
  });
}

function topDown(handler: Handler): Action {
  return { handler, values: undefined, chosen: undefined, visit: handler };
}

function byDefault(core: Core, shape: Shape): Action {
  const chosen = chooserFor(shape);
  const visitChildren: Handler = (node, context) => {
    if (chosen !== undefined) return visit(core, chosen(node), context);
    const results = node.childNodes.map((child) => visit(core, child, context));
    return results.length === 1 ? results[0] : undefined;
  };
  return { handler: undefined, values: undefined, chosen, visit: visitChildren };
}

function bottomUp(core: Core, handler: Handler, values: ValuesBuilder): Action {
  const action: Action = {
    handler,
    values,
    chosen: undefined,
    visit: (node, context) => reduce(core, node, context, action),
  };
  return action;
}

function fromEntry(
  core: Core,
  shape: Shape,
  phase: Phase,
  entry: Entry<Core>,
  written: Shape,
): Action {
  const { owner, step } = entry;
  const reduces = owner.kind === "Reducer";
  const arrays = narrowed(shape.signature.fields, written.signature.fields);
  const { observer } = core;
  const bound = step.handler.bind(owner.pass);
  const call: typeof bound = observer ? (...args) => (observer(step), bound(...args)) : bound;
  const shown = (node: TreeNode): TreeNode => (arrays.length > 0 ? widened(node, arrays) : node);
  let handler: Handler = arrays.length > 0 ? (node, input) => call(shown(node), input) : call;
  if (step.kind === "around") {
    const inner = entry.inner
      ? fromEntry(core, shape, phase, entry.inner, written)
      : actionOf(core, shape, phase, core.resolver.resolve(shape, phase, entry));
    const next = reduces
      ? afterChildren(core, shape, phase, entry, inner)
      : core.walks
        ? inner.handler
        : inner.visit;
    handler = (node, input) => call(shown(node), (given = input) => next?.(node, given), input);
  }
  return reduces ? bottomUp(core, handler, valuesBuilder(shape, arrays)) : topDown(handler);
}

/** What `next` does in a Reducer's `around`, when the children already have their results. */
function afterChildren(
  core: Core,
  shape: Shape,
  phase: Phase,
  entry: Entry<Core>,
  inner: Action,
): Handler {
  if (inner.handler === undefined) {
    return (node, values) => {
      const { childNodes, fields } = node;
      if (childNodes.length !== 1) return undefined;
      const [child] = childNodes;
      const name = Object.keys(fields).find((key) => partsOf(fields[key]).includes(child));
      const value = (values as Record<string, unknown>)[name ?? ""];
      const field = fields[name ?? ""];
      return Array.isArray(field) ? (value as unknown[])[field.indexOf(child)] : value;
    };
  }
  if (inner.values || (!entry.inner && core.resolver.resolve(shape, phase, entry).kind !== "entry"))
    return inner.handler;
  throw new DefinitionError(
    `The Reducer ${entry.owner.name} cannot wrap a Visitor's handler for ${String(shape.rule)}, ` +
      "which would visit the children again. Wrap it in a subclass of that Visitor.",
  );
}

/** A node as an inherited handler expects it, where an override has one part in place of many. */
function widened(node: TreeNode, arrays: readonly string[]): TreeNode {
  const fields = { ...node.fields };
  for (const name of arrays) fields[name] = partsOf(node.fields[name]);
  return Object.create(node, { fields: { value: fields } }) as TreeNode;
}
