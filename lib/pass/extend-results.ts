import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { Reducer } from "./reducer.js";
import type { Declarations, typing, Typed } from "./types.js";
import { Visitor } from "./visitor.js";

/** A Reducer or a Visitor, as far as its types go. */
interface Evaluator {
  run(...args: never): unknown;
  [typing]?: unknown;
}

/** The `run` of a pass that has overridden the toolkit's to give a narrower type. */
type OwnRun<P extends Evaluator, Result> = [Result] extends [ReturnType<P["run"]>]
  ? unknown
  : { run: P["run"] };

/**
 * The pass `P` with more declared results. The order in the intersection matters: a call takes the
 * first method that fits, and `infer` reads the last signature, which its tag keeps distinct.
 */
type Extended<P extends Evaluator, More extends Declarations> =
  NonNullable<P[typeof typing]> extends (
    result: infer Result,
    context: infer Context,
    results: infer Results extends Declarations,
  ) => void
    ? OwnRun<P, Result> &
        (P extends { visitAll: unknown }
          ? Visitor<Result, Context, Results | More>
          : Reducer<Result, Results | More>) &
        P &
        Typed<Result, Context, Results | More, undefined>
    : never;

/** What `extendResults` gives: a class whose type parameter takes the further declarations. */
export type ResultsExtender<Args extends unknown[], P extends Evaluator> = new <
  More extends Declarations,
>(
  ...args: Args
) => Extended<P, More>;

/**
 * Lets a subclass of a Reducer or a Visitor declare more results, as for a dialect's rules:
 * `class CallAst extends extendResults(Ast)<Gives<ScientificCall, Call>>`. It gives the class
 * itself, with a type that takes the declarations.
 */
export function extendResults<Base, Args extends unknown[], P extends Evaluator>(
  base: Base & (abstract new (...args: Args) => P),
): ResultsExtender<Args, P> & Base;
export function extendResults(base: unknown): unknown {
  const isOrExtends = (Kind: new () => object): boolean =>
    base === Kind || (typeof base === "function" && base.prototype instanceof Kind);
  if (isOrExtends(Reducer) || isOrExtends(Visitor)) return base;
  throw new DefinitionError(
    `extendResults needs a class that extends Reducer or Visitor, but got ${describeValue(base)}.`,
  );
}
