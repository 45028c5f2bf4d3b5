// Makes the actions of a Visitor or a Reducer from the handlers that `resolve` finds.
import { canGenerateCode } from "../codegen/evaluate.js";
import { DefinitionError } from "../diagnostics/errors.js";
import type { Shape } from "../rule/shape.js";
import { partsOf, type TreeNode } from "../tree/node.js";
import { ByShape } from "./by-shape.js";
import { callOf, plainSlot, refusalOf, type Call } from "./calls.js";
import {
  frameOf,
  proceed,
  type Action,
  type BottomUp,
  type Evaluation,
  type Frame,
  type Visit,
} from "./evaluation.js";
import { generatedDefault, generatedReduction, generatedVisit } from "./generated.js";
import type { Plan } from "./plan.js";
import { Watched } from "./promises.js";
import { layersOf, resolve, type Handled, type Resolution } from "./resolve.js";
import { converted, onlyResult, valuesOf } from "./values.js";

export function actionsFor(plan: Plan): ByShape<Action> {
  const actions: ByShape<Action> = new ByShape((shape) =>
    new ActionMaker(plan, shape, actions).actionOf(resolve(plan, shape, "enter")),
  );
  return actions;
}

class ActionMaker {
  /** Whether a Visitor takes part, whose promises are there to be awaited. */
  private readonly hasVisitor: boolean;
  private readonly generates: boolean;

  constructor(
    private readonly plan: Plan,
    private readonly shape: Shape,
    private readonly actions: ByShape<Action>,
  ) {
    this.hasVisitor = plan.some(({ kind }) => kind === "Visitor");
    this.generates = shape.isOrdered && canGenerateCode();
  }

  actionOf(resolution: Resolution): Action {
    if (resolution.kind === "default") return this.byDefault();
    if (resolution.kind !== "handler")
      return { visit: refusalOf(resolution), bottomUp: undefined, slot: undefined };
    if (isReducers(resolution)) return this.reducing(resolution);
    return this.visiting(resolution);
  }

  private byDefault(): Action {
    const { shape, actions } = this;
    const how = { waits: this.hasVisitor, finish: defaultResult };
    const visit = this.generates ? generatedDefault(shape, how, actions) : interpreted(how);
    return { visit, bottomUp: how, slot: undefined };
  }

  private reducing(handled: Handled): Action {
    const { plan, shape, actions } = this;
    const call = this.reducerCall(handled, []);
    const how: BottomUp = {
      // To the Reducer that runs, a promise is a result like any other.
      waits: this.hasVisitor && handled.claim.owner !== plan,
      finish(run, frame) {
        const result = guarded(call, run, frame.node, valuesOf(frame));
        return result instanceof Promise ? run.watchValue(result, frame.node) : result;
      },
    };
    const visit = this.generates
      ? generatedReduction(shape, plainSlot(handled) ?? call, how, actions)
      : interpreted(how);
    return { visit, bottomUp: how, slot: undefined };
  }

  /** Calls a Reducer's handler, with values in which the single fields in `given` are arrays. */
  private reducerCall(resolution: Resolution, given: readonly string[]): Call<Evaluation> {
    if (resolution.kind === "default")
      return (_, node, values) => onlyResult(node, converted(node, values, given, []));
    if (resolution.kind !== "handler") return refusalOf(resolution);
    const { inner, arrays, claim } = resolution;
    if (inner?.kind === "handler" && !isReducers(inner)) {
      throw new DefinitionError(
        `The Reducer ${claim.owner.name} cannot wrap a Visitor's handler for ${String(this.shape.rule)}, ` +
          "which would visit the children again. Wrap it in a subclass of that Visitor.",
      );
    }
    const other = this.reducerCall({ kind: "default" }, arrays);
    const call = callOf(resolution, inner && this.reducerCall(inner, arrays), other);
    if (given.length === 0 && arrays.length === 0) return call;
    return (run, node, values) => call(run, node, converted(node, values, given, arrays));
  }

  private visiting(handled: Handled): Action {
    const slot = plainSlot(handled);
    const call = this.visitorCall(handled);
    const plain: Visit =
      slot !== undefined && canGenerateCode()
        ? generatedVisit(slot)
        : (run, node, context) => watched(guarded(call, run, node, context), run, node);
    let visit = handled.added.length > 0 ? thenAdded(plain, handled.added) : plain;
    const last = layersOf(handled).findLast((layer) => layer.kind === "handler");
    if (this.shape.hasSkipped && last?.claim.entry.kind === "on") visit = afterSkipped(visit);
    return { visit, bottomUp: undefined, slot: visit === plain ? slot : undefined };
  }

  private visitorCall(resolution: Resolution): Call<Evaluation> {
    if (resolution.kind !== "handler" || isReducers(resolution)) {
      const { visit } = this.actionOf(resolution);
      return (run, node, context) => visit(run, node, context, 0);
    }
    const { inner, only } = resolution;
    const wrapped = inner && this.visitorCall(inner);
    const next: Call<Evaluation> | undefined =
      wrapped && ((run, node, context) => watched(wrapped(run, node, context), run, node));
    return callOf(resolution, next, only ? this.visitorCall({ kind: "default" }) : () => undefined);
  }
}

function isReducers({ claim }: Handled): boolean {
  return claim.owner.kind === "Reducer";
}

function guarded(call: Call<Evaluation>, run: Evaluation, node: TreeNode, input: unknown): unknown {
  try {
    return call(run, node, input);
  } catch (error) {
    throw run.blame(error, node);
  }
}

function watched(result: unknown, run: Evaluation, node: TreeNode): unknown {
  return result instanceof Promise ? run.watch(result, node) : result;
}

function interpreted(how: BottomUp): Visit {
  return (run, node, context, depth) => proceed(run, [frameOf(node, how)], context, depth);
}

/** The result of an only child. Otherwise nothing, once any promises among the results have settled. */
function defaultResult(run: Evaluation, { node, results }: Frame): unknown {
  if (results.length === 1) return results[0];
  const promises = results.filter((result) => result instanceof Watched);
  if (promises.length === 0) return undefined;
  const all = Promise.all(promises).then(() => undefined);
  return run.watchValue(all, node);
}

/** Visits some child nodes in order without using their results, and then gives what `then` gives. */
function visitThen(
  run: Evaluation,
  node: TreeNode,
  children: readonly TreeNode[],
  context: unknown,
  then: () => unknown,
): unknown {
  const how = { waits: true, finish: then };
  return proceed(run, [{ node, how, children, results: [] }], context, 0);
}

/** Skipped input is in no field, so a Visitor's handler would pass it over without a word. */
function afterSkipped(visit: Visit): Visit {
  return (run, node, context) => {
    const inFields = new Set(Object.values(node.fields).flatMap(partsOf));
    const skipped = node.childNodes.filter((child) => !inFields.has(child));
    return visitThen(run, node, skipped, context, () => visit(run, node, context, 0));
  };
}

/** An inherited handler does not know the added fields, so the nodes that it leaves are visited after it. */
function thenAdded(visit: Visit, names: readonly string[]): Visit {
  return (run, node, context) => {
    const { fields } = node;
    const parts = new Set(names.flatMap((name) => partsOf(fields[name])));
    const added = node.childNodes.filter((child) => parts.has(child));
    const unvisited = (run.unvisited ??= new Set());
    for (const child of added) unvisited.add(child);
    const finish = (result: unknown): unknown => {
      const left = added.filter((child) => unvisited.delete(child));
      return visitThen(run, node, left, context, () => result);
    };
    const result = visit(run, node, context, 0);
    return result instanceof Promise ? run.after(result, node, finish) : finish(result);
  };
}
