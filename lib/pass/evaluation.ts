import type { DiagnosticList } from "../diagnostics/diagnostic.js";
import type { TreeNode } from "../tree/node.js";
import type { ByShape } from "./by-shape.js";
import { Watched } from "./promises.js";
import { Run, type PassState } from "./run.js";

/** Gives the result for a node. `depth` counts the levels that the toolkit itself has recursed. */
export type Visit = (run: Evaluation, node: TreeNode, context: unknown, depth: number) => unknown;

/** How a plan deals with the nodes of one shape. */
export interface Action {
  readonly visit: Visit;
  /** Present if the children go first, as for a Reducer's handler and the default handler. */
  readonly bottomUp: BottomUp | undefined;
  /** Present if `visit` does no more than call the handler in this slot, which `Evaluation` can do by itself. */
  readonly slot: number | undefined;
}

export interface BottomUp {
  /** Whether a child's promise is awaited before the next child, and gives way to its value. */
  readonly waits: boolean;
  /** Gives the node's result from those of its child nodes, which are in source order. */
  finish(run: Evaluation, frame: Frame): unknown;
}

/** A node whose children are being worked through. */
export interface Frame {
  readonly node: TreeNode;
  readonly how: BottomUp;
  readonly children: readonly TreeNode[];
  readonly results: unknown[];
}

/** Recursion is the faster way down a tree, and is used for this many levels. A loop does the rest. */
export const LEVELS = 100;

/** A run of a Visitor or of a Reducer, in which each node has a result. */
export class Evaluation extends Run {
  declare readonly actions: ByShape<Action>;
  /** Nodes in fields that an inherited handler does not know, until something visits them. */
  declare unvisited: Set<TreeNode> | undefined;

  constructor(
    state: PassState,
    root: TreeNode,
    actions: ByShape<Action>,
    continued?: DiagnosticList,
  ) {
    super(state, root, continued);
    this.actions = actions;
    this.unvisited = undefined;
  }

  visit(node: TreeNode, context: unknown): unknown {
    this.unvisited?.delete(node);
    const action = this.actions.of(node.shape);
    const { slot } = action;
    if (slot === undefined) return action.visit(this, node, context, 0);
    let result: unknown;
    try {
      result = this.handlers[slot].call(this.receivers[slot], node, context);
    } catch (error) {
      throw this.blame(error, node);
    }
    return result instanceof Promise ? this.watch(result, node) : result;
  }

  /** Takes in a promise that is a Reducer's result, and so a value to other Reducers. */
  watchValue(promise: Promise<unknown>, node: TreeNode): Watched {
    const watched = this.watch(promise, node);
    watched.isValue = true;
    return watched;
  }
}

export function frameOf(node: TreeNode, how: BottomUp, results: unknown[] = []): Frame {
  return { node, how, children: node.childNodes, results };
}

/**
 * Works through the children of the last of `frames`, and finishes the frames from the bottom up.
 * This is the general way: it takes any depth and any shape, and can stop to wait for a promise.
 */
export function proceed(
  run: Evaluation,
  frames: Frame[],
  context: unknown,
  depth: number,
): unknown {
  for (;;) {
    let frame = frames[frames.length - 1];
    let result: unknown;
    if (frame.results.length < frame.children.length) {
      const child = frame.children[frame.results.length];
      const action = run.actions.of(child.shape);
      if (depth >= LEVELS && action.bottomUp) {
        frames.push(frameOf(child, action.bottomUp));
        continue;
      }
      result = action.visit(run, child, context, depth + 1);
    } else {
      result = frame.how.finish(run, frame);
      frames.pop();
      if (frames.length === 0) return result;
      frame = frames[frames.length - 1];
    }
    if (mustWait(frame, result)) return proceedWith(run, frames, context, depth, result);
    frame.results.push(result);
  }
}

/** As `proceed`, given the result of the next child, which may have to be awaited. */
export function proceedWith(
  run: Evaluation,
  frames: Frame[],
  context: unknown,
  depth: number,
  result: unknown,
): unknown {
  const frame = frames[frames.length - 1];
  const next = (value: unknown): unknown => {
    frame.results.push(value);
    return proceed(run, frames, context, depth);
  };
  return mustWait(frame, result) ? run.after(result, frame.node, next) : next(result);
}

function mustWait({ how }: Frame, result: unknown): result is Watched {
  return how.waits && result instanceof Watched && !result.isValue;
}
