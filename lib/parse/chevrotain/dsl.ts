// Chevrotain's parser over the toolkit's cursor. Its OR, OPTION and MANY run as they are.
// The other loops, and what reads tokens, calls rules or reports errors, are replaced here.
import {
  createTokenInstance,
  CstParser,
  EOF,
  tokenMatcher,
  type ConsumeMethodOpts,
  type IParserConfig,
  type IToken,
  type TokenType,
} from "chevrotain";
import { DefinitionError } from "../../diagnostics/errors.js";
import { EOF_ID } from "../../lex/scan.js";
import { tableOf } from "../../model/macros.js";
import { NONE } from "../../tree/comments.js";
import { CstView } from "../../tree/cst.js";
import { sorterFor } from "../../tree/fields.js";
import type { TreeNode } from "../../tree/node.js";
import { PlainNode } from "../../tree/storage.js";
import type { Fork } from "./gast.js";
import { LOOKAHEAD_KEYS } from "./internals.js";
import type { ChevrotainRun, Driven } from "./run.js";
import { RUN, type Callee } from "./setup.js";

interface SubruleOptions {
  readonly LABEL?: string;
  readonly ARGS?: unknown[];
}

interface Round {
  readonly GATE?: (this: unknown) => unknown;
  readonly DEF: (this: unknown) => unknown;
}

interface Separated extends Round {
  readonly SEP: TokenType;
}

const BEFORE_INPUT = Object.freeze(createTokenInstance(EOF, "", -1, -1, -1, -1, -1, -1));

function runOf(parser: unknown): ChevrotainRun {
  return (parser as Driven)[RUN] ?? refuseIdle(parser as object);
}

function refuseIdle({ constructor: { name } }: object): never {
  throw new DefinitionError(
    `An instance of ${name} does not parse by itself. Call ${name}.parse(text).`,
  );
}

/** Whether an instance of a grammar is parsing, rather than being recorded. */
export function isRunning(parser: object): boolean {
  return (parser as Driven)[RUN] !== undefined;
}

/** Runs the recorded `ONE_OF` or `OPERATORS` of the running rule. Only an operand may differ from the recorded one. */
export function replayMacro(parser: object, references: readonly unknown[], table?: unknown): void {
  const run = runOf(parser);
  const { current } = run;
  const { rule, body, operators } = current.definition;
  if (current.isConstant || references.length === 0) return run.replay(body);
  const isSame = operators
    ? operators.equals(tableOf(parser, table))
    : references.length === current.called.length &&
      references.every((each, at) => current.calleeOf(each).definition === current.called[at]);
  if (!isSame)
    throw new DefinitionError(
      `${String(rule)} must give ONE_OF the same rules each time, and OPERATORS the same table. Use OR with gates.`,
    );
  run.replay(body, operators && current.calleeOf(references[0]).definition);
}

/** A token ahead or behind. One that stands for several types shows the type of the running rule's grammar. */
function tokenAt(run: ChevrotainRun, distance: number): IToken {
  const { cursor, current } = run;
  const { scan } = cursor;
  const index = Math.min(cursor.at + distance - 1, scan.count);
  cursor.noteReadTo(index);
  if (index < 0) return BEFORE_INPUT;
  if (distance === 0) return cursor.last;
  const id = scan.idOf(index);
  const known = current.asKnown(id);
  if (distance === 1 && known === id) return cursor.token;
  const token = scan.tokenAt(index);
  if (known !== id) token._kind = scan.kindOf(known, token._kind.length);
  return token;
}

function separated(parser: unknown, key: number, { SEP, DEF }: Separated): void {
  const run = runOf(parser);
  const { cursor, current } = run;
  if (current.lookaheads[key].call(parser as Required<Driven>, NONE) !== true) {
    const repeat = current.forks.get(key);
    if (repeat?.kind === "atLeastOne") run.fail(repeat);
    return;
  }
  const { table } = current.intakeOf(SEP);
  for (DEF.call(parser); table[cursor.id] === 1; DEF.call(parser)) {
    if (
      run.callers?.takesSeparator(run.tables.decisions.of(current.forks.get(key) as Fork)) === false
    )
      return;
    run.consume(SEP, 0);
  }
}

/** Chevrotain's own also asks before the first round whether to go past the loop, which no input may do. */
function atLeastOneInternal(this: unknown, index: number, options: Round | Round["DEF"]): void {
  const run = runOf(this);
  const { cursor, current } = run;
  const gate = typeof options === "function" ? undefined : options.GATE;
  const round = typeof options === "function" ? options : options.DEF;
  const key = LOOKAHEAD_KEYS.atLeastOne | index;
  const goesOn = current.lookaheads[key];
  const decision = current.firstRounds[index];
  if (gate !== undefined && !gate.call(this)) run.fail(decision?.fork);
  // The lookahead of a loop that was not recorded throws an error that says so.
  if (decision === undefined) goesOn.call(this as Required<Driven>, NONE);
  else if (decision.verdictAt(cursor).first !== 0) run.fail(decision.fork);
  let before: number;
  do {
    before = cursor.at;
    round.call(this);
  } while (
    (gate === undefined || gate.call(this)) &&
    goesOn.call(this as Required<Driven>, NONE) === true &&
    cursor.at > before
  );
}

/** The `SUBRULE` with a suffix. */
function subrule(index: number) {
  return function (this: unknown, reference: unknown, options?: SubruleOptions): unknown {
    const run = runOf(this);
    const callee = calleeFor(run, reference, index);
    const args = options?.ARGS;
    if (!run.isInterpreted(callee.definition, args)) {
      return resultOf(run, run.call(callee.definition, undefined), options?.LABEL ?? callee.name);
    }
    // This goes round `call` and `perform`, whose stack frames would lower the depth that can be parsed.
    const call = run.begin((callee.setup ??= run.setupOf(callee.definition)));
    try {
      if (args === undefined) call.setup.method.call(call.instance);
      else call.setup.method.apply(call.instance, args);
    } catch (error) {
      return resultOf(run, run.abandon(call, error), callee.name);
    }
    return resultOf(run, run.finish(call), options?.LABEL ?? callee.name);
  };
}

// What comes before and after the call has functions of its own, which keeps the frame of `SUBRULE` small.
function calleeFor({ current, callers }: ChevrotainRun, reference: unknown, index: number): Callee {
  const callee = current.calleeOf(reference);
  callers?.enter(current.definition, callee.definition, index);
  return callee;
}

function resultOf(run: ChevrotainRun, node: TreeNode | undefined, label: string): CstView {
  run.callers?.leave();
  return new CstView(run.add(node, label));
}

const methods: Record<string, (this: never, ...args: never[]) => unknown> = {
  consumeInternal(this: unknown, type: TokenType, index: number, options?: ConsumeMethodOpts) {
    return runOf(this).consume(type, index, options?.LABEL);
  },
  subruleInternal(this: unknown, reference: unknown, index: number, options?: SubruleOptions) {
    return subrule(index).call(this, reference, options);
  },
  // These take one stack frame where Chevrotain's take three.
  ...Object.fromEntries(
    Array.from({ length: 10 }, (_, index) => [`SUBRULE${index || ""}`, subrule(index)]),
  ),
  atLeastOneInternal,
  manySepFirstInternal(this: unknown, index: number, options: Separated) {
    separated(this, LOOKAHEAD_KEYS.separatedMany | index, options);
  },
  atLeastOneSepFirstInternal(this: unknown, index: number, options: Separated) {
    separated(this, LOOKAHEAD_KEYS.separatedAtLeastOne | index, options);
  },
  raiseNoAltException(this: unknown, index: number) {
    runOf(this).fail(runOf(this).current.forks.get(LOOKAHEAD_KEYS.choice | index));
  },
  attemptInRepetitionRecovery() {},
  performSelfAnalysis() {},
  reset() {},

  BACKTRACK(this: unknown, reference: unknown, args?: unknown[]) {
    return (): boolean => {
      const run = runOf(this);
      return run.cursor.attempt(() => run.call(run.current.calleeOf(reference).definition, args));
    };
  },
  isBackTracking(this: unknown) {
    return runOf(this).cursor.attempts > 0;
  },
  SAVE_ERROR(this: unknown, error: Error) {
    const run = runOf(this);
    if (run.cursor.attempts === 0) run.cursor.complaints.push(run.complaintFor(error));
    return error;
  },

  LA(this: unknown, distance: number) {
    return tokenAt(runOf(this), distance);
  },
  LA_FAST(this: unknown, distance: number) {
    return tokenAt(runOf(this), distance);
  },
  consumeToken(this: unknown) {
    runOf(this).cursor.advanceAs(undefined);
  },
  SKIP_TOKEN(this: unknown) {
    runOf(this).cursor.advanceAs(undefined);
    return tokenAt(runOf(this), 1);
  },
  isAtEndOfInput(this: unknown) {
    return runOf(this).cursor.id === EOF_ID;
  },
  tokenMatcher(this: unknown, token: IToken, type: TokenType) {
    return tokenMatcher(token, type);
  },
  getLexerPosition(this: unknown) {
    return runOf(this).cursor.at - 1;
  },
  exportLexerState(this: unknown) {
    return runOf(this).cursor.at - 1;
  },
  importLexerState(this: unknown, state: number) {
    const { cursor } = runOf(this);
    if (state + 1 !== cursor.at) cursor.seek(Math.max(0, Math.min(state + 1, cursor.scan.count)));
  },
  getCurrRuleFullName(this: unknown) {
    return runOf(this).current.definition.name;
  },
  getHumanReadableRuleStack(this: unknown) {
    return runOf(this).ruleStack;
  },
};

/** State of Chevrotain's parser that a rule may read. `idle` is its value on an instance that is not parsing. */
const state: Record<string, { idle: unknown; read(run: ChevrotainRun): unknown }> = {
  currRuleLookaheadFuncs: { idle: [], read: ({ current }) => current.lookaheads },
  RECORDING_PHASE: { idle: false, read: () => false },
  currIdx: { idle: -1, read: ({ cursor }) => cursor.at - 1 },
  errors: {
    idle: [],
    read: ({ cursor }) => cursor.complaints.map(({ message }) => new Error(message)),
  },
  input: {
    idle: [],
    read({ cursor }) {
      cursor.noteReadTo(Infinity);
      return cursor.scan.tokens;
    },
  },
  currCSTNode: {
    idle: undefined,
    read({ cursor, base, current }) {
      const [shape] = current.definition.shapes;
      return new CstView(
        new PlainNode(
          shape,
          sorterFor(shape)(cursor.parts, cursor.roles as string[], base, cursor.top),
          cursor.last,
          cursor.last,
        ),
      );
    },
  },
};

/** Chevrotain's parser without its constructor, whose tables for one instance would cost more than a short parse. */
function Unconstructed(): void {}
Object.setPrototypeOf(Unconstructed, CstParser);
Unconstructed.prototype = Object.create(CstParser.prototype) as object;
const Base = Unconstructed as unknown as typeof CstParser;

/** What to do in place of each setting of Chevrotain's parser that would change a parse. */
const REFUSED: Record<string, string> = {
  recoveryEnabled: "Pass { recover: true } to parse",
  errorMessageProvider: "Word the messages with token labels, static ruleLabels and ERR_MSG",
  lookaheadStrategy: 'Set static lookaheadStrategy = unbounded, from "chevrotain-passes/lookahead"',
  maxLookahead: "Set static maxLookahead",
};

/** The base of `Grammar`. An instance is idle until a parse drives it. */
export class HookedParser extends Base {
  /** A grammar needs no constructor. One that is left from a port may pass what has no bearing on a parse. */
  constructor(_tokens?: unknown, config?: IParserConfig) {
    super([]);
    (this as Driven)[RUN] = undefined;
    if (config === undefined) return;
    for (const [name, value] of Object.entries(config)) {
      if (
        !value ||
        !Object.hasOwn(REFUSED, name) ||
        (name === "maxLookahead" && value === Reflect.get(new.target, name))
      )
        continue;
      throw new DefinitionError(
        `The constructor of ${new.target.name} passes ${name}, which a Grammar does not take. ${REFUSED[name]}.`,
      );
    }
  }
}

for (const [name, value] of Object.entries(methods)) {
  Object.defineProperty(HookedParser.prototype, name, {
    value,
    writable: true,
    configurable: true,
  });
}
for (const [name, { idle, read }] of Object.entries(state)) {
  Object.defineProperty(HookedParser.prototype, name, {
    configurable: true,
    get(this: Driven) {
      const run = this[RUN];
      return run === undefined ? idle : read(run);
    },
    set(this: Driven, value: unknown) {
      const run = this[RUN];
      if (run && name === "currIdx") run.cursor.seek(Number(value) + 1);
      else
        Object.defineProperty(this, name, {
          value,
          writable: true,
          enumerable: true,
          configurable: true,
        });
    },
  });
}
// Every decision reads this one, so it gets a getter that V8 can inline.
Object.defineProperty(HookedParser.prototype, "currRuleLookaheadFuncs", {
  get(this: Driven) {
    return this[RUN]?.current.lookaheads ?? NONE;
  },
});
