import { DefinitionError } from "../diagnostics/errors.js";
import { asNode, type TreeNode } from "../tree/node.js";
import type { Node, Source } from "../tree/types.js";
import { rootAbove } from "../tree/traverse.js";
import { Pass, stateOf } from "./pass.js";
import { current, type PassState } from "./run.js";
import { TaskLocal } from "./task-local.js";

/** The result of one pass for one tree, or the work towards it. */
interface Answer {
  readonly state: PassState;
  readonly source: Source;
  /** The answers that its handlers have asked for. Absent once it is finished. */
  needs: Set<Answer> | undefined;
  /** The answer that first asked for it. Absent once it is finished. */
  asker: Answer | undefined;
  result?: unknown;
  /** What the run left in the pass. It is put back for each later caller. */
  left?: Pick<PassState, "diagnostics" | "rewritten">;
}

/** By pass or class. */
function answersOf({ source }: TreeNode): WeakMap<object, Answer> {
  return source.answers as WeakMap<object, Answer>;
}

/** The answer that the running code works for. */
const inProgress = new TaskLocal<Answer>();

/** A cycle that makes a new instance in each round is taken to be one after this many rounds. */
const ROUNDS = 20;

/**
 * The result of a pass, or of a new instance of a pass class, over the whole tree of `node`. The
 * pass runs once for each tree, and all callers share the result, so they must not change it. A run
 * that fails is not kept. After the call, an instance's `diagnostics` are those of that run.
 */
export function resultOf<P extends Pass & { run: (this: P, node: Node) => unknown }>(
  pass: P | (new () => P),
  node: Node,
): ReturnType<P["run"]>;
export function resultOf(pass: Pass | (new () => Pass), node: Node): unknown {
  const from = asNode(node, "resultOf");
  const byPass = answersOf(from);
  const asking = answerInProgress();
  const known = byPass.get(pass);
  if (known !== undefined) return recall(known, asking);
  const isClass = typeof pass === "function" && pass.prototype instanceof Pass;
  const state = stateOf(isClass ? new pass() : pass, "resultOf");
  const answer: Answer = { state, source: from.source, needs: new Set(), asker: asking };
  refuseEndlessRounds(answer);
  asking?.needs?.add(answer);
  byPass.set(pass, answer);
  return work(answer, rootAbove(from), () => byPass.delete(pass));
}

function work(answer: Answer, root: TreeNode, forget: () => void): unknown {
  const { state } = answer;
  const end = (): void => {
    answer.needs = answer.asker = undefined;
    inProgress.release();
  };
  const finish = (): void => {
    end();
    answer.left = { diagnostics: state.diagnostics, rewritten: state.rewritten };
  };
  const fail = (error: unknown): never => {
    end();
    forget();
    throw error;
  };
  try {
    answer.result = inProgress.hold(answer, () => (state.pass as Pass).run(root));
  } catch (error) {
    fail(error);
  }
  if (answer.result instanceof Promise)
    answer.result = answer.result.then((value: unknown) => (finish(), value), fail);
  else finish();
  return answer.result;
}

function recall(answer: Answer, asking: Answer | undefined): unknown {
  const { state, left, needs } = answer;
  if (needs !== undefined && asking !== undefined) {
    const cycle = pathBetween(answer, asking);
    if (cycle) refuseCycle(cycle);
    asking.needs?.add(answer);
  }
  if (state.runs.length === 0) Object.assign(state, left);
  return answer.result;
}

/** The answer that the present call works for. Failing that, the one whose run has resumed. */
function answerInProgress(): Answer | undefined {
  const held = inProgress.value;
  if (held !== undefined || current === undefined) return held;
  const { state, root } = current;
  const byPass = answersOf(root);
  const found = [byPass.get(state.pass), byPass.get(state.pass.constructor)];
  return found.find((answer) => answer?.state === state);
}

function pathBetween(from: Answer, to: Answer): Answer[] | undefined {
  if (from === to) return [from];
  for (const needed of from.needs ?? []) {
    const rest = pathBetween(needed, to);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

function refuseEndlessRounds({ state, source, asker }: Answer): void {
  const askers: Answer[] = [];
  for (let each = asker; each !== undefined; each = each.asker) askers.unshift(each);
  const isLike = (other: Answer): boolean =>
    other.source === source && other.state.pass.constructor === state.pass.constructor;
  if (askers.filter(isLike).length >= ROUNDS)
    refuseCycle(askers.slice(askers.findLastIndex(isLike)));
}

function refuseCycle(cycle: readonly Answer[]): never {
  const spansTrees = cycle.some(({ source }) => source !== cycle[0].source);
  const names = [...cycle, cycle[0]].map(({ state, source }) =>
    spansTrees ? `${state.name} over ${source.file ?? "<input>"}` : state.name,
  );
  throw new DefinitionError(
    `The results of passes need each other in a cycle: ${names.join(" -> ")}. ` +
      "Move what they share into a pass of its own.",
  );
}
