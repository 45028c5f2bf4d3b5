import { AssertionError, deepStrictEqual } from "node:assert";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError, ParseError, PassError } from "../diagnostics/errors.js";
import type { GrammarClass } from "../grammar/grammar.js";
import { analysisOf } from "../parse/analysis.js";
import type { ParseOptions } from "../parse/options.js";
import { parse } from "../parse/parse.js";
import { claimsOf, handlerName } from "../pass/describe.js";
import { diagnosticsOf, stateOf, type Pass } from "../pass/pass.js";
import { slotOf } from "../pass/plan.js";
import { resolve } from "../pass/resolve.js";
import type { Table } from "../pass/run.js";
import { phasesOf } from "../pass/table.js";
import { RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import { traverse } from "../tree/traverse.js";
import type { Rule } from "../tree/types.js";

interface CaseOptions {
  /** The title of the test. By default, the input. */
  readonly name?: string;
  /** The rule to start at. In a dialect's suite, its override. */
  readonly rule?: Rule;
  readonly options?: ParseOptions;
  /**
   * Every diagnostic of the parse and the pass, reported or thrown, as `1:5 warning: message` or
   * as a pattern for that. If absent, there must be none.
   */
  readonly diagnostics?: readonly (string | RegExp)[];
}

/**
 * An input with its result, its diagnostics, both, or neither if it must only give no diagnostic.
 * For a Rewriter, a text before and after.
 */
export type Case = CaseOptions &
  (
    | { readonly input: string; readonly result?: unknown }
    | { readonly before: string; readonly after: string }
  );

export interface SuiteOptions<P extends Pass = Pass> {
  readonly grammar: GrammarClass;
  /** A class, or a function that makes a pass. Each case gets a new one. */
  readonly pass: (new () => P) | (() => P);
  /** What to compare with a case's `result`. By default, what `run` returned. */
  observe?(pass: P, result: unknown): unknown;
  readonly cases: readonly Case[];
}

/** What no case of a suite has reached. */
export interface Unreached {
  /** As in `Evaluate.assignment for Calc.assignment`. */
  readonly handlers: string[];
  readonly rules: string[];
}

export interface Suite<P extends Pass = Pass> {
  /**
   * Hands each case to a test runner's `it` or `test`. A case that fails throws an AssertionError.
   * If the pass gives a promise, so does the body.
   */
  register(test: (title: string, body: () => void) => unknown): this;
  /** The same cases, and any more, for a subclass or a dialect. `except` names cases to leave out. */
  extend(changes: Partial<SuiteOptions<P>> & { readonly except?: readonly string[] }): Suite<P>;
  /**
   * Runs every case. Handlers for rules that the grammar lacks are not counted. It refuses a pass
   * that gives a promise, for which there is `unreachedAsync`.
   */
  unreached(): Unreached;
  /** The same for any pass. It waits for each case to end. */
  unreachedAsync(): Promise<Unreached>;
}

export function passSuite<P extends Pass>(suite: SuiteOptions<P>): Suite<P> {
  return {
    register(test) {
      for (const each of suite.cases) test(titleOf(each), () => check(suite, each));
      return this;
    },
    extend({ except = [], cases = [], ...changes }) {
      const unknown = except.find((name) => !suite.cases.some((each) => isCalled(each, name)));
      if (unknown !== undefined)
        throw new DefinitionError(`No case is called ${JSON.stringify(unknown)}.`);
      const kept = suite.cases.filter((each) => !except.some((name) => isCalled(each, name)));
      return passSuite({ ...suite, ...changes, cases: [...kept, ...cases] });
    },
    unreached() {
      const reached = new Set<number | Rule>();
      for (const each of suite.cases) {
        const outcome = runCase(suite, each, reached);
        if (!(outcome instanceof Promise)) continue;
        outcome.catch(() => {});
        throw new DefinitionError(
          `The case ${titleOf(each)} gives a promise. Write: await suite.unreachedAsync().`,
        );
      }
      return unreached(suite, reached);
    },
    async unreachedAsync() {
      const reached = new Set<number | Rule>();
      for (const each of suite.cases) await runCase(suite, each, reached);
      return unreached(suite, reached);
    },
  };
}

function inputOf(each: Case): string {
  return "before" in each ? each.before : each.input;
}

function titleOf(each: Case): string {
  return each.name ?? JSON.stringify(inputOf(each));
}

function isCalled(each: Case, name: string): boolean {
  return each.name === name || inputOf(each) === name;
}

function create<P extends Pass>({ pass }: SuiteOptions<P>): P {
  const isClass = typeof (pass.prototype as Partial<Pass> | undefined)?.run === "function";
  return isClass ? new (pass as new () => P)() : (pass as () => P)();
}

/** What a case gave. With `thrown` there is no result. */
interface Outcome {
  readonly result?: unknown;
  readonly diagnostics: string[];
  readonly thrown?: Error;
}

/** The slots of the handlers that have run, and the rules that have had a node. */
type Reached = Set<number | Rule>;

function isPromise(value: unknown): boolean {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === "function";
}

function runCase<P extends Pass>(
  suite: SuiteOptions<P>,
  each: Case,
  reached?: Reached,
): Outcome | Promise<Outcome> {
  const pass = create(suite);
  const state = stateOf(pass, "passSuite");
  if (reached) observeHandlers(state.table, reached);
  const current = each.rule && ruleObjectsOf(suite.grammar)[each.rule.name];
  const rule =
    each.rule instanceof RuleObject && current?.lineage.includes(each.rule) ? current : each.rule;
  const found: Diagnostic[] = [];
  const list = (...last: readonly Diagnostic[]): string[] =>
    [...found, ...diagnosticsOf(state), ...last].map(
      ({ line, column, severity, message }) => `${line}:${column} ${severity}: ${message}`,
    );
  const failed = (thrown: unknown): Outcome => {
    if (!(thrown instanceof ParseError || thrown instanceof PassError)) throw thrown;
    return { diagnostics: list(...thrown.diagnostics), thrown };
  };
  const ended = (result: unknown): Outcome => ({
    result: suite.observe ? suite.observe(pass, result) : result,
    diagnostics: list(),
  });
  try {
    const tree = parse(suite.grammar, inputOf(each), { rule, ...each.options });
    found.push(...tree.source.diagnostics);
    if (reached)
      traverse(
        tree,
        () => true,
        (node) => reached.add(node.rule),
      );
    const result = pass.run(tree);
    return isPromise(result) ? Promise.resolve(result).then(ended).catch(failed) : ended(result);
  } catch (thrown) {
    return failed(thrown);
  }
}

function check<P extends Pass>(suite: SuiteOptions<P>, each: Case): void | Promise<void> {
  const outcome = runCase(suite, each);
  if (outcome instanceof Promise) return outcome.then((settled) => compare(each, settled));
  compare(each, outcome);
}

function compare(each: Case, { result, diagnostics, thrown }: Outcome): void {
  const hasResult = "after" in each || "result" in each;
  if (thrown && (hasResult || each.diagnostics === undefined)) {
    throw new AssertionError({ message: `There is no result:\n${thrown.message}` });
  }
  const expected = (each.diagnostics ?? []).map((wanted, at) =>
    wanted instanceof RegExp && diagnostics[at]?.search(wanted) >= 0 ? diagnostics[at] : wanted,
  );
  deepStrictEqual(diagnostics, expected);
  if (hasResult) deepStrictEqual(result, "after" in each ? each.after : each.result);
}

/** From now on, each handler that runs in this instance adds its slot, which is the same in any other. */
function observeHandlers({ handlers }: Table, reached: Reached): void {
  handlers.forEach((handler, slot) => {
    handlers[slot] = function (...args) {
      reached.add(slot);
      return handler.apply(this, args);
    };
  });
}

function unreached<P extends Pass>(suite: SuiteOptions<P>, reached: Reached): Unreached {
  const { table, kind } = stateOf(create(suite), "passSuite");
  const { shapes } = analysisOf(suite.grammar).model;
  const claims = shapes.flatMap((shape) =>
    phasesOf(kind).flatMap((phase) => claimsOf(resolve(table.plan, shape, phase))),
  );
  const handlers = new Map<number, string>();
  for (const claim of claims) {
    const rule = claim.entry.rule?.toString() ?? "any other rule";
    if (!reached.has(slotOf(claim)))
      handlers.set(slotOf(claim), `${handlerName(table, claim)} for ${rule}`);
  }
  const rules = [...new Set(shapes.map(({ rule }) => rule))].filter((rule) => !reached.has(rule));
  return { handlers: [...handlers.values()], rules: rules.map(String) };
}
