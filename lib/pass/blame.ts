// Turns what a handler throws into a `PassError` that says where it happened.
import { diagnosticAt, type Span } from "../diagnostics/diagnostic.js";
import { ParseError, PassError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import { errorShape, spanOf, type TreeNode } from "../tree/node.js";
import { traverse } from "../tree/traverse.js";
import type { Plan } from "./plan.js";
import { resolve } from "./resolve.js";
import type { Phase } from "./table.js";

export type Hook = "beforeRun" | "afterRun";

/** Thrown by `failAt`. The run that called the handler makes a `PassError` of it. */
export class Refusal extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

export function errorAt(
  plan: Plan,
  node: TreeNode,
  message: string,
  options?: { cause: unknown },
  span = spanOf(node),
): PassError {
  return new PassError(diagnosticAt(span, "error", message), plan.name, String(node.rule), options);
}

/** The error for something that a handler of `node` threw, or that a hook threw at the root. */
export function located(
  plan: Plan,
  error: unknown,
  node: TreeNode,
  during: Phase | Hook,
): PassError {
  if (error instanceof PassError) return error;
  if (error instanceof Refusal) return errorAt(plan, node, error.message, undefined, error.span);
  const lines = messageOf(error).split("\n");
  // The rest of a ParseError's message is an excerpt of another text.
  const summary = error instanceof ParseError ? lines[0] : lines.join(" ");
  const advice = during === "enter" || during === "exit" ? errorNodeAdvice(node, summary) : "";
  return errorAt(plan, node, `${whoFailed(plan, node, during)}: ${summary}${advice}`, {
    cause: error,
  });
}

/** A handler that is written for valid input usually throws because of an error node below it. */
function errorNodeAdvice(node: TreeNode, summary: string): string {
  if (node.shape === errorShape || !hasSyntaxErrors(node)) return "";
  let found: TreeNode | undefined;
  const search = (each: TreeNode): boolean => {
    if (each.shape === errorShape) found ??= each;
    return found === undefined;
  };
  traverse(node, search, () => {});
  if (found === undefined) return "";
  const { startLine, startColumn } = found.location;
  return (
    `${summary.endsWith(".") ? "" : "."} This node holds an error node, for a syntax error at ${startLine}:${startColumn}. ` +
    "Test its parts with is(errorRule), or register a handler: .on(errorRule, ...)"
  );
}

/** Whether the tree of a node is from a parse that recovered, and so can have error nodes. */
export function hasSyntaxErrors({ source }: TreeNode): boolean {
  return source.diagnostics.some(({ severity }) => severity === "error");
}

function whoFailed(plan: Plan, { shape, rule }: TreeNode, during: Phase | Hook): string {
  if (during === "beforeRun" || during === "afterRun") return `${plan.name}.${during} failed`;
  const resolution = resolve(plan, shape, during);
  const owner = resolution.kind === "handler" ? resolution.claim.owner : plan;
  const who = owner === plan ? plan.name : `${owner.name}, included in ${plan.name},`;
  return `${who} failed at ${String(rule)}`;
}

export function outOfStack(plan: Plan, cause: unknown, node: TreeNode): PassError {
  const advice =
    plan.kind === "Visitor"
      ? "A Visitor recurses once for each level of the tree; a Reducer or a Walker takes any depth"
      : "One of its handlers recurses too deeply";
  return errorAt(plan, node, `${plan.name} ran out of stack. ${advice}`, { cause });
}
