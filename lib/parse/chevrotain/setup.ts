import type { TokenType } from "chevrotain";
import { canGenerateCode } from "../../codegen/evaluate.js";
import { DefinitionError } from "../../diagnostics/errors.js";
import type { TokenSet } from "../../lex/vocabulary.js";
import { calledBy } from "../../model/calls.js";
import type { Definition, Scope } from "../../model/model.js";
import { isGatedChoice } from "../../model/production.js";
import { RuleObject, type RuleMethod } from "../../rule/rule.js";
import { sorterFor } from "../../tree/fields.js";
import { PlainNode } from "../../tree/storage.js";
import type { Cursor } from "../cursor.js";
import { generateBuilder, type Builder } from "../generated/node-class.js";
import type { Callers } from "../lookahead/callers.js";
import { LOOK_FURTHER, NO_WAY, passes, type Decision, type Gated } from "../lookahead/decision.js";
import { forksOf } from "../lookahead/decisions.js";
import type { Tables } from "../tables.js";
import type { Fork } from "./gast.js";
import { noted } from "./gate-notes.js";
import { LOOKAHEAD_KEYS } from "./internals.js";

/** The key under which an instance of a grammar has the parse that drives it. */
export const RUN: unique symbol = Symbol("run");

/** An alternative as a rule gives it to `OR`. */
export interface Offer extends Gated {
  readonly ALT: () => unknown;
}

/** An instance of a grammar while it parses. */
interface Parsing {
  [RUN]: {
    readonly cursor: Cursor;
    readonly callers?: Callers;
    readonly kept: (readonly Offer[] | undefined)[] | undefined;
    fail(mismatch: Fork): never;
  };
}

/** Chevrotain calls it on the instance of the grammar, and for an `OR` with the alternatives. */
type Lookahead = (this: Parsing, alternatives: readonly Offer[]) => number | boolean | undefined;

/** What a `CONSUME` of one token type needs in one rule. */
interface Intake extends Pick<TokenSet, "table" | "retag"> {
  readonly type: TokenType;
  readonly name: string;
}

/** What a `SUBRULE` needs of the rule that it calls. */
export interface Callee {
  readonly reference: unknown;
  readonly definition: Definition;
  readonly name: string;
  /** Present once the rule has run on Chevrotain's engine. */
  setup: RuleSetup | undefined;
}

/** A rule names few tokens and subrules, and searching a list this short is faster than a `Map`. */
const MOST_LISTED = 24;

/** Every key of a lookahead function is below this. */
const KEY_COUNT = LOOKAHEAD_KEYS.separatedAtLeastOne + 256;

/** What Chevrotain's engine needs of one rule. */
export class RuleSetup {
  // Definitions differ in their hidden classes, so V8 reads these copies faster.
  readonly index: number;
  readonly method: RuleMethod;
  readonly scope: Scope;
  readonly forks = new Map<number, Fork>();
  /** The functions that Chevrotain's DSL asks, by its keys. It has no holes, which keeps it fast. */
  readonly lookaheads: Lookahead[];
  /** Makes the rule's node. An operator rule and a `ONE_OF` make none of their own. */
  readonly build: Builder | undefined;
  /** By the suffix of an `AT_LEAST_ONE` without a separator. */
  readonly firstRounds: (Decision | undefined)[] = [];
  /** Whether its method is sure to give the DSL the same each time. */
  readonly isConstant: boolean;
  /** The rules that its recording calls, in order. */
  readonly called: readonly Definition[];
  private readonly intakes: Intake[] = [];
  private readonly callees: Callee[] = [];
  private readonly knownIds: readonly number[];

  constructor(
    readonly definition: Definition,
    private readonly tables: Tables,
  ) {
    const { rule, scope, isUnion, operators, isPlain, reading } = definition;
    const { decisions, vocabulary } = tables;
    const unrecorded = (): never => {
      throw new DefinitionError(
        `${String(rule)} made a decision that its recording does not show. Decide with gates, not with if or a loop.`,
      );
    };
    this.index = definition.index;
    this.scope = scope;
    this.isConstant = isPlain === true && reading?.variables.size === 0;
    this.called = calledBy(definition);
    this.build = isUnion || operators ? undefined : builderFor(definition);
    this.knownIds = vocabulary.types.map((_, id) => vocabulary.asKnownTo(scope, id));
    // oxlint-disable-next-line no-new-array
    this.lookaheads = new Array<Lookahead>(KEY_COUNT).fill(unrecorded);
    for (const fork of forksOf(definition)) {
      this.forks.set(keyOf(fork), fork);
      if (fork.kind === "atLeastOne" && !fork.separator)
        this.firstRounds[fork.index] = decisions.of(fork);
      this.lookaheads[keyOf(fork)] = lookaheadFor(decisions.of(fork));
    }
    const method = rule.method ?? (() => {});
    this.method = definition.isFixedChoice ? this.keepingAlternatives(method) : method;
  }

  /** Runs `method` once in a parse, and from then on chooses among the alternatives that it has made. */
  private keepingAlternatives(method: RuleMethod): RuleMethod {
    const { index, lookaheads } = this;
    const choice = this.definition.body[0] as Fork;
    const choose = lookaheads[keyOf(choice)];
    lookaheads[keyOf(choice)] = function (alternatives) {
      const { kept } = this[RUN];
      if (kept) kept[index] = alternatives;
      return choose.call(this, alternatives);
    };
    return function (this: Parsing) {
      const run = this[RUN];
      const alternatives = run.kept?.[index];
      if (alternatives === undefined) return method.call(this);
      const way = choose.call(this, alternatives) ?? run.fail(choice);
      return alternatives[way as number].ALT.call(this);
    };
  }

  /** The id of the type by which this rule's grammar knows the tokens with an id. */
  asKnown(id: number): number {
    return this.knownIds[id];
  }

  intakeOf(type: TokenType): Intake {
    const { intakes } = this;
    for (let at = 0; at < intakes.length; at++) if (intakes[at].type === type) return intakes[at];
    const { vocabulary } = this.tables;
    const set = vocabulary.setOf(type);
    const retag = vocabulary.retagIn(this.definition.scope, set);
    const intake = { type, name: type.name, table: set.table, retag };
    if (intakes.length < MOST_LISTED) intakes.push(intake);
    return intake;
  }

  /** What `SUBRULE(reference)` calls from this rule. */
  calleeOf(reference: unknown): Callee {
    const { callees } = this;
    for (let at = 0; at < callees.length; at++)
      if (callees[at].reference === reference) return callees[at];
    const definition = this.definition.scope.resolve(reference);
    const callee = { reference, definition, name: definition.rule.name, setup: undefined };
    // Any other reference is made anew for each call.
    const lasts = typeof reference === "function" || reference instanceof RuleObject;
    if (lasts && callees.length < MOST_LISTED) callees.push(callee);
    return callee;
  }
}

function keyOf(fork: Fork): number {
  if (fork.kind === "choice" || fork.separator === undefined)
    return LOOKAHEAD_KEYS[fork.kind] | fork.index;
  return (
    LOOKAHEAD_KEYS[fork.kind === "many" ? "separatedMany" : "separatedAtLeastOne"] | fork.index
  );
}

/** Each kind of fork has a function of its own, so that V8 optimises it for that kind. */
function lookaheadFor(decision: Decision): Lookahead {
  const { fork } = decision;
  const ways = Int16Array.from(decision.byFirstToken);
  if (fork.kind !== "choice") {
    return function () {
      const { cursor, callers } = this[RUN];
      const way = callers ? callers.choose(decision) : ways[cursor.id];
      return (way === LOOK_FURTHER ? decision.choose(cursor) : way) === 0;
    };
  }
  if (!isGatedChoice(fork)) {
    return function () {
      const { cursor, callers } = this[RUN];
      let way = callers ? callers.choose(decision) : ways[cursor.id];
      if (way === LOOK_FURTHER) way = decision.choose(cursor);
      return way === NO_WAY ? undefined : way;
    };
  }
  const count = fork.alternatives.length;
  const soleWays = Int16Array.from(decision.firstVerdicts, (verdict) =>
    verdict?.routes.length === 1 ? verdict.first : NO_WAY,
  );
  return function (given) {
    const { cursor, callers } = this[RUN];
    const alternatives = cursor.notes ? noted(cursor, fork, given) : given;
    const sole = callers ? NO_WAY : soleWays[cursor.id];
    if (sole !== NO_WAY) {
      // Usually one alternative fits. The gates before it are still asked, as in Chevrotain.
      for (let at = 0; at < count; at++)
        if (passes(alternatives[at], this) && at === sole) return at;
      return undefined;
    }
    const way = callers
      ? callers.chooseAmong(decision, alternatives.slice(0, count), this)
      : decision.chooseAmong(cursor, count, alternatives, this);
    return way === NO_WAY ? undefined : way;
  };
}

function builderFor({ shapes: [shape], dynamic }: Definition): Builder {
  // A rule's own code may leave out a field that its recording always has.
  const required = shape.signature.fields
    .filter(({ cardinality }) => dynamic !== undefined && cardinality === "one")
    .map(({ name }) => name);
  if (canGenerateCode()) return generateBuilder(shape, required);
  const sorter = sorterFor(shape);
  return (parts, labels, from, to, first, last) => {
    const fields = sorter(parts, labels, from, to);
    const lacks = required.some((name) => fields[name] === undefined);
    return new PlainNode(lacks ? shape.lacking : shape, fields, first, last);
  };
}
