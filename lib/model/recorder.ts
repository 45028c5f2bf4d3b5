import { createTokenInstance, EOF, type TokenType } from "chevrotain";
import { DefinitionError, isStackOverflow } from "../diagnostics/errors.js";
import { describeValue, messageOf } from "../diagnostics/wording.js";
import { ancestryOf, grammarName, isCombination, type GrammarLike } from "../rule/grammar-like.js";
import type { RuleObject } from "../rule/rule.js";
import { isParserMember, ruleObjectsOf } from "../rule/rules-of.js";
import { isFixedChoice } from "./fixed-choice.js";
import { chooseOne, operate, tableOf, Virtual } from "./macros.js";
import { readRule, type Reading } from "./plain-rules.js";
import type { OperatorTable } from "./precedence.js";
import {
  dslNameOf,
  type Body,
  type Callee,
  type DslOptions as Options,
  type Production,
  type Repeat,
  type Terminal,
} from "./production.js";
import { asTokenType } from "./token-types.js";
import { agrees, NOT_RUN, variationsOf, type Variation } from "./variations.js";
import { Tracer, type Watch } from "./watch.js";

export interface Recording<C extends Callee> {
  body: Body<C>;
  operators?: OperatorTable;
  /** Whether the rule is a `ONE_OF`. Its body is then one choice between calls. */
  isUnion?: boolean;
  /** What the rule does that its body cannot show, such as "has a gate". */
  dynamic?: string;
  /** Whether its method is sure to do nothing but call the DSL. */
  isPlain?: boolean;
  reading?: Reading;
  /** Whether it is one `OR`, whose alternatives may be kept from one call to the next. */
  isFixedChoice?: boolean;
  /** Present if it is generated beside a gate, and reads names from around its class. */
  watch?: Watch;
}

type Indexed = (index: number, argument: never, options?: Options) => unknown;

const BRANCHES = "branches on what it parsed";

/** Members of the parser that only the grammar's own code reads, so that a field may hide them. */
const READ_BY_RULES = ["input", "errors", "currIdx"];

const PLACEHOLDER = createTokenInstance(EOF, "", -1, -1, -1, -1, -1, -1);

/**
 * Runs rule methods against a DSL that only takes notes. Chevrotain's own record is replayed from
 * this one, because it leaves out what decides whether a rule can be specialised.
 */
export class Recorder<C extends Callee> {
  private readonly instance: object;
  /** The names of the grammar's own fields. */
  private readonly fields: readonly string[];
  private body: Production<C>[] = [];
  private recording: Recording<C> = { body: [] };
  /** The last call of `OPERATORS` or `ONE_OF` in the rule, and what it expanded to. */
  private whole?: { readonly name: string; readonly body: Body<C> };
  /** How the decisions go, while a rule is run again to see if it branches. */
  private variation?: Variation;
  private rule?: RuleObject;
  /** The functions of the rule that have run, without those of `OPERATORS` and `ONE_OF`. */
  private actions: unknown[] = [];
  /** The `ALT` and `GATE` functions of the `OR` that has ended last. */
  private offered: unknown[] = [];
  /** The rule method for each stand-in that the instance has in its place. */
  private readonly methods = new Map<unknown, unknown>();
  private readonly dslNames: readonly string[];

  constructor(
    private readonly grammar: GrammarLike,
    private readonly calleeOf: (reference: unknown) => C,
  ) {
    this.instance = new grammar();
    this.fields = Object.keys(this.instance);
    this.checkFields();
    this.guardRules(grammar);
    const dsl = this.dsl();
    this.dslNames = Object.keys(dsl);
    Object.assign(this.instance, dsl);
    for (const [name, value] of Object.entries({
      RECORDING_PHASE: true,
      input: [],
      errors: [],
      currCSTNode: { children: {} },
    })) {
      if (!Object.hasOwn(this.instance, name))
        Object.defineProperty(this.instance, name, {
          get: () => this.dynamic(`reads ${name}`, value),
        });
    }
  }

  record(rule: RuleObject): Recording<C> {
    const recording: Recording<C> = (this.recording = { body: [] });
    try {
      this.whole = undefined;
      this.rule = rule;
      this.actions = [];
      recording.body = this.nested(rule.method);
      this.checkWhole(recording.body);
      recording.reading = readRule(String(rule.method), this.actions, this.grammar, this.fields);
      recording.isPlain = recording.reading.otherCode === undefined;
      if (recording.dynamic && recording.body[0]?.kind === "choice")
        recording.isFixedChoice = isFixedChoice(String(rule.method), this.offered);
      if (!recording.isPlain) this.vary(rule, recording.body);
    } catch (cause) {
      const problem = isStackOverflow(cause)
        ? "A helper calls itself. Make it a rule, and call it with SUBRULE."
        : messageOf(cause);
      const advice = rule.method?.length ? ` If it is a helper, name it _${rule.name}.` : "";
      throw new DefinitionError(`In ${String(rule)}: ${problem}${advice}`, { cause });
    }
    return recording;
  }

  /** Ends the recording. */
  retire(): Tracer {
    return new Tracer(this.instance, this.dslNames);
  }

  private vary({ method }: RuleObject, body: Body<C>): void {
    for (this.variation of variationsOf(body)) {
      try {
        if (!agrees(body, this.nested(method))) this.dynamic(BRANCHES, undefined);
      } catch {
        this.dynamic(BRANCHES, undefined);
      }
    }
    this.variation = undefined;
  }

  /** A field may have the name of some state of Chevrotain's parser, but not of a method that the DSL calls. */
  private checkFields(): void {
    // Reading a field that combined dialects disagree on throws, which must not wait for a gate to do it.
    if (ancestryOf(this.grammar).some(isCombination)) Object.values(this.instance);
    const name = this.fields.find(
      (key) => isParserMember(this.grammar, key) && !READ_BY_RULES.includes(key),
    );
    if (name === undefined) return;
    throw new DefinitionError(
      `The field ${name} of ${grammarName(this.grammar)} has a name that the parser itself needs. Rename it.`,
    );
  }

  private checkWhole(body: Body<C>): void {
    const { whole } = this;
    if (whole === undefined || body.every((each) => whole.body.includes(each))) return;
    throw new DefinitionError(`${whole.name} must be the whole rule. Give it a rule of its own.`);
  }

  private expand(name: string, macro: () => void): void {
    const start = this.body.length;
    const actions = this.actions.length;
    macro();
    this.actions.length = actions;
    this.whole = { name, body: this.body.slice(start) };
  }

  /** A rule that is called directly would make no node, and its handlers would never run. */
  private guardRules(grammar: GrammarLike): void {
    for (const { name, method } of Object.values(ruleObjectsOf(grammar))) {
      if (Object.hasOwn(this.instance, name)) {
        throw new DefinitionError(
          `A field of ${grammarName(grammar)} hides the rule ${name}. A rule is a method: ${name}() { ... }.`,
        );
      }
      const value = (): never => {
        throw new DefinitionError(
          `The rule ${name} is called directly. Write this.SUBRULE(this.${name}), or make it a helper: _${name}.`,
        );
      };
      this.methods.set(value, method);
      Object.defineProperty(this.instance, name, { value });
    }
  }

  private readonly methodFor = <T>(given: T): T => (this.methods.get(given) as T) ?? given;

  private resolve(reference: unknown): C {
    const real = this.methodFor;
    return this.calleeOf(
      reference instanceof Virtual ? new Virtual(real(reference.reference)) : real(reference),
    );
  }

  private dsl(): Record<string, unknown> {
    const indexed: Record<string, Indexed> = {
      CONSUME: (index, type, options) => {
        this.body.push({
          ...terminal(index, type, "CONSUME", options?.LABEL),
          message: options?.ERR_MSG,
        });
        return this.watched(PLACEHOLDER);
      },
      SUBRULE: (index, reference, options) => {
        const target = this.resolve(reference);
        const hasArguments = options?.ARGS !== undefined && this.dynamic("passes arguments", true);
        this.body.push({
          kind: "call",
          index,
          target,
          hasArguments,
          field: options?.LABEL ?? target.rule.name,
        });
        return this.watched({ name: target.rule.name, children: {} });
      },
      OR: (index, options) => this.choice(index, options),
      OPTION: (index, options) => this.repeat("option", index, options),
      MANY: (index, options) => this.repeat("many", index, options),
      AT_LEAST_ONE: (index, options) => this.repeat("atLeastOne", index, options),
      MANY_SEP: (index, options) => this.repeat("many", index, options, true),
      AT_LEAST_ONE_SEP: (index, options) => this.repeat("atLeastOne", index, options, true),
    };
    const dsl: Record<string, unknown> = {
      consume: indexed.CONSUME,
      subrule: indexed.SUBRULE,
      or: indexed.OR,
      option: indexed.OPTION,
      many: indexed.MANY,
      atLeastOne: indexed.AT_LEAST_ONE,
      ACTION: () => this.dynamic("has an action", undefined),
      LA: () => this.dynamic("looks ahead by itself", PLACEHOLDER),
      LA_FAST: () => this.dynamic("looks ahead by itself", PLACEHOLDER),
      SKIP_TOKEN: () => this.dynamic("skips tokens", PLACEHOLDER),
      BACKTRACK: (reference: unknown) => {
        this.resolve(reference);
        return this.dynamic("backtracks", () => true);
      },
      OPERATORS: (operand: unknown, table: unknown) => {
        const operators = (this.recording.operators = tableOf(this.instance, table).withRules(
          this.methodFor,
        ));
        this.expand("OPERATORS", () =>
          operate(this.instance, operand, operators, this.rule?.method),
        );
      },
      ONE_OF: (...alternatives: unknown[]) => {
        if (alternatives.length === 0 || Array.isArray(alternatives[0])) {
          throw new DefinitionError("ONE_OF needs rules: this.ONE_OF(this.first, this.second).");
        }
        this.recording.isUnion = true;
        this.expand("ONE_OF", () => chooseOne(this.instance, alternatives));
      },
    };
    for (const name of [
      "SAVE_ERROR",
      "isBackTracking",
      "isAtEndOfInput",
      "exportLexerState",
      "importLexerState",
      "getLexerPosition",
      "getCurrRuleFullName",
      "getHumanReadableRuleStack",
    ]) {
      dsl[name] = () => this.dynamic(`calls ${name}`, undefined);
    }
    for (const [name, method] of Object.entries(indexed)) {
      for (let index = 0; index < 10; index++) dsl[name + (index || "")] = method.bind(this, index);
    }
    return dsl;
  }

  private choice(index: number, given: Options | Options[]): unknown {
    const options: Options = Array.isArray(given) ? { DEF: given } : given;
    if (!Array.isArray(options?.DEF) || options.DEF.length === 0) {
      throw new DefinitionError("OR needs an array of alternatives: [{ ALT: () => ... }].");
    }
    const only = this.countFor(dslNameOf({ kind: "choice", index }));
    const results: unknown[] = [];
    const alternatives = (options.DEF as Options[]).map((alternative, at) => ({
      gated: this.gated(alternative),
      ignoreAmbiguities: alternative.IGNORE_AMBIGUITIES,
      body:
        only === undefined || (only === at && this.variation?.decision)
          ? this.nested(alternative.ALT, results)
          : NOT_RUN,
    }));
    this.offered = (options.DEF as Options[]).flatMap(({ ALT, GATE }) =>
      GATE ? [ALT, GATE] : [ALT],
    );
    const { IGNORE_AMBIGUITIES: ignoreAmbiguities, MAX_LOOKAHEAD: maxLookahead } = options;
    this.body.push({
      kind: "choice",
      index,
      alternatives,
      ignoreAmbiguities,
      maxLookahead,
      message: expecting(options),
    });
    return only === undefined ? this.watched({}) : results[0];
  }

  private repeat(
    kind: Repeat<C>["kind"],
    index: number,
    given: Options,
    separated = false,
  ): unknown {
    const options: Options = typeof given === "object" ? given : { DEF: given };
    const gated = this.gated(options);
    const separator = separated ? terminal(0, options.SEP, "SEP") : undefined;
    const count = this.countFor(dslNameOf({ kind, index, separator }));
    const results: unknown[] = [];
    let body: Body<C> = NOT_RUN;
    for (let round = 0; round < (count ?? 1); round++) body = this.nested(options.DEF, results);
    this.body.push({
      kind,
      index,
      body,
      separator,
      gated,
      maxLookahead: options.MAX_LOOKAHEAD,
      message: expecting(options),
    });
    return count === undefined ? this.watched({}) : kind === "option" ? results[0] : undefined;
  }

  /** How a decision goes in the variation that is being run. Nothing if all its parts run. */
  private countFor(decision: string): number | undefined {
    const { variation } = this;
    return variation && (variation.decision ?? decision) === decision ? variation.count : undefined;
  }

  /** Records a function of the rule, and adds what it returns to `results`. */
  private nested(action: unknown, results: unknown[] = []): Body<C> {
    if (typeof action !== "function") {
      throw new DefinitionError(`The DSL needs a function here, but got ${describeValue(action)}.`);
    }
    this.actions.push(action);
    const outer = this.body;
    const body: Production<C>[] = (this.body = []);
    try {
      results.push(action.call(this.instance));
    } finally {
      this.body = outer;
    }
    return body;
  }

  private gated({ GATE }: Options): boolean {
    return GATE !== undefined && this.dynamic("has a gate", true);
  }

  /** A stand-in for what a DSL call returns. A rule that looks into it depends on the input. */
  private watched(result: object): object {
    return new Proxy(result, {
      get: (target, key): unknown => this.dynamic("reads what it parsed", Reflect.get(target, key)),
    });
  }

  private dynamic<T>(reason: string, result: T): T {
    this.recording.dynamic ??= reason;
    return result;
  }
}

function expecting({ ERR_MSG }: Options): string | undefined {
  return ERR_MSG ? `Expected ${ERR_MSG}` : undefined;
}

function terminal(index: number, given: unknown, method: string, label?: string): Terminal {
  const type: TokenType = asTokenType(given, method);
  return { kind: "token", index, type, field: label ?? type.name };
}
