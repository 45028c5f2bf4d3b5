import {
  CstParser,
  type ConsumeMethodOpts,
  type IParserErrorMessageProvider,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { TreeToken } from "../../tree/token.js";

type Action = (this: Parser) => unknown;

interface Separated {
  readonly SEP: TokenType;
  readonly DEF: Action;
}

interface Parser {
  [LINK]: Link;
  input: readonly IToken[];
  currIdx: number;
  recoveryEnabled: boolean;
  errorMessageProvider: IParserErrorMessageProvider;
  RULE_STACK: number[];
  RULE_STACK_IDX: number;
  RULE_OCCURRENCE_STACK: number[];
  BACKTRACK(rule: unknown, args?: unknown[]): Action;
  SAVE_ERROR(error: Error): Error;
  atLeastOneSepFirstInternal(index: number, options: Separated): void;
  attemptInRepetitionRecovery(
    repeat: (...args: unknown[]) => void,
    args: unknown[],
    lookahead: (this: Parser) => boolean,
    kind: number,
    index: number,
  ): void;
  canTokenTypeBeDeletedInRecovery(): boolean;
  canTokenTypeBeInsertedInRecovery(): boolean;
  consumeInternal(type: TokenType, index: number, options?: ConsumeMethodOpts): TreeToken;
  cstFinallyStateUpdate(): void;
  cstInvocationStateUpdate(): void;
  cstPostTerminal(): void;
  findReSyncTokenType(): TokenType;
  flattenFollowSet(): TokenType[];
  invokeRuleCatch(error: unknown, resync: boolean, value: () => void): void;
  isBackTracking(): boolean;
  manySepFirstInternal(index: number, options: Separated): void;
  reSyncTo(type: TokenType): IToken[];
  ruleFinallyStateUpdate(): void;
  ruleInvocationStateUpdate(rule: number, name: string, index: number): void;
  subruleInternal(rule: unknown, index: number, options?: SubruleOptions): unknown;
}

interface SubruleOptions {
  readonly LABEL?: string;
  readonly ARGS?: unknown[];
}

/** A rule that is about to run. `index` counts rules in the order in which they were defined. */
export interface Invocation {
  readonly index: number;
  readonly name: string;
  readonly rule: { readonly method?: (...args: unknown[]) => unknown };
}

/** A repetition that has just ended. */
export interface Repetition {
  readonly kind: "many" | "atLeastOne";
  readonly separated: boolean;
  readonly index: number;
  canGoOn(): boolean;
}

/** What the toolkit does at each step of a parse on Chevrotain's engine. */
export interface Hooks<Scope = unknown, Rule extends Invocation = Invocation> {
  local(type: TokenType): TokenType;
  /** Follows the `local` of the same token. */
  consumed(token: TreeToken, label: string | undefined): void;
  resolve(scope: Scope, reference: unknown): Rule;
  /** Returns a mark for `exit`. */
  enter(rule: Rule): number;
  /** Called however the rule ends. `exit` follows unless an error is on its way up. */
  leave(rule: Rule): void;
  instanceFor(rule: Rule): object;
  exit(rule: Rule, mark: number, label: string | undefined, broken: boolean): unknown;
  attempt(action: () => boolean): boolean;
  expect(type: TokenType): void;
  fail(customMessage: string): void;
  /** Moves past a token, or past a whole bracketed group. */
  skip(position: number): number;
  takes(type: TokenType, position: number): boolean;
  /** Returns whether it skipped to the start of another round. */
  afterRepetition(repetition: Repetition): boolean;
}

interface Link {
  readonly hooks: Hooks;
  readonly scope: unknown;
  /** The repetitions that recovery has started again. */
  readonly resumed: Set<string>;
}

const LINK = Symbol("link");
const chevrotain = CstParser.prototype as unknown as Parser;
const REPETITION_KEYS = { many: [3 << 8, 5 << 8], firstSeparated: 5 << 8 };

/** The base of `Grammar`. An instance is idle until a `Machine` drives it. */
export class HookedParser extends CstParser {
  constructor() {
    super({});
    (this as unknown as Record<symbol, unknown>)[LINK] = undefined;
  }
}

function localised(parser: Parser, options: Separated): Separated {
  const { hooks } = parser[LINK];
  const SEP = hooks.local(options.SEP);
  // Only a parser that can recover notes what it expects.
  if (!parser.recoveryEnabled) return { SEP, DEF: options.DEF };
  const DEF = (): void => {
    options.DEF.call(parser);
    hooks.expect(SEP);
  };
  return { ...options, SEP, DEF };
}

/** A running rule. Its state is here, and not in variables, to keep the stack frame of SUBRULE small. */
class Call {
  private readonly rule: Invocation;
  private readonly mark: number;
  readonly method: (...args: unknown[]) => unknown;
  readonly instance: object;

  constructor(
    private readonly parser: Parser,
    reference: unknown,
    index: number,
    readonly options: SubruleOptions | undefined,
  ) {
    const { hooks, scope } = parser[LINK];
    const rule = (this.rule = hooks.resolve(scope, reference));
    this.mark = hooks.enter(rule);
    this.method = rule.rule.method as Call["method"];
    this.instance = hooks.instanceFor(rule);
    parser.ruleInvocationStateUpdate(rule.index, rule.name, index);
  }

  end(broken: boolean, error?: unknown): unknown {
    const { parser, rule } = this;
    const { hooks } = parser[LINK];
    try {
      if (broken) parser.invokeRuleCatch(error, true, () => {});
    } finally {
      parser.ruleFinallyStateUpdate();
      hooks.leave(rule);
    }
    return hooks.exit(rule, this.mark, this.options?.LABEL, broken);
  }
}

type Subrule = (this: Parser, reference: unknown, options?: SubruleOptions) => unknown;

const subruleMethods: Subrule[] = [];

/** `SUBRULE` with a suffix. It takes one stack frame where Chevrotain's takes three. */
function subruleMethod(index: number): Subrule {
  return (subruleMethods[index] ??= function (reference, options) {
    const call = new Call(this, reference, index, options);
    try {
      call.method.apply(call.instance, options?.ARGS as unknown[]);
    } catch (error) {
      return call.end(true, error);
    }
    return call.end(false);
  });
}

const overrides: Partial<Parser> & ThisType<Parser> = {
  consumeInternal(type, index, options) {
    const { hooks } = this[LINK];
    const token = chevrotain.consumeInternal.call(this, hooks.local(type), index, options);
    hooks.consumed(token, options?.LABEL);
    return token;
  },

  subruleInternal(reference, index, options) {
    return subruleMethod(index).call(this, reference, options);
  },

  manySepFirstInternal(index, options) {
    chevrotain.manySepFirstInternal.call(this, index, localised(this, options));
  },

  atLeastOneSepFirstInternal(index, options) {
    chevrotain.atLeastOneSepFirstInternal.call(this, index, localised(this, options));
  },

  BACKTRACK(reference, args) {
    const call = (): unknown => this.subruleInternal(reference, 0, { ARGS: args });
    return () => this[LINK].hooks.attempt(() => chevrotain.BACKTRACK(call).call(this) === true);
  },

  SAVE_ERROR(error) {
    if (!this.isBackTracking()) this[LINK].hooks.fail(error.message);
    return error;
  },

  // The hooks build the tree.
  cstInvocationStateUpdate() {},
  cstFinallyStateUpdate() {},
  cstPostTerminal() {},

  attemptInRepetitionRecovery(repeat, args, lookahead, key, index) {
    if (this.recoveryEnabled) afterRepetition.call(this, repeat, args, lookahead, key, index);
  },

  // An invented token would reach a handler as if it had been written.
  canTokenTypeBeInsertedInRecovery: () => false,
  canTokenTypeBeDeletedInRecovery: () => false,

  // Chevrotain's versions of these two would resume at a token inside a nested bracket.
  findReSyncTokenType() {
    const { hooks } = this[LINK];
    const follows = [...new Set(this.flattenFollowSet())];
    for (let at = this.currIdx + 1; ; at = hooks.skip(at)) {
      const found = follows.find((type) => hooks.takes(type, at));
      if (found) return found;
    }
  },

  reSyncTo(type) {
    const { hooks } = this[LINK];
    while (!hooks.takes(type, this.currIdx + 1)) this.currIdx = hooks.skip(this.currIdx + 1) - 1;
    return [];
  },
};
const subrules = Array.from(
  { length: 10 },
  (_, index) => [`SUBRULE${index || ""}`, subruleMethod(index)] as const,
);
for (const [name, value] of [...Object.entries(overrides), ...subrules]) {
  Object.defineProperty(HookedParser.prototype, name, { value, writable: true });
}

/** Chevrotain's version recovers only where a token follows the repetition in the same rule. */
const afterRepetition: Parser["attemptInRepetitionRecovery"] = function (
  this: Parser,
  repeat,
  args,
  lookahead,
  key,
  index,
) {
  const { hooks, resumed } = this[LINK];
  // A resumed repetition calls back here as it ends. The loop below sees to that without recursion.
  const site = `${this.RULE_STACK_IDX} ${key >= REPETITION_KEYS.firstSeparated ? "separated" : key} ${index}`;
  if (this.isBackTracking() || resumed.has(site)) return;
  const kind = REPETITION_KEYS.many.includes(key) ? "many" : "atLeastOne";
  const separated = key >= REPETITION_KEYS.firstSeparated;
  const repetition = { kind, separated, index, canGoOn: () => lookahead.call(this) } as const;
  while (hooks.afterRepetition(repetition)) {
    resumed.add(site);
    try {
      repeat.apply(this, args);
    } finally {
      resumed.delete(site);
    }
  }
};

let stateKeys: string[] | undefined;

function stateOfParsers(): readonly string[] {
  return (stateKeys ??= Object.keys(new HookedParser()));
}

/**
 * One parse on Chevrotain's engine. A fresh instance of the grammar borrows the analysis of
 * `template`, so that parses can nest and none outlives its result.
 */
export class Machine {
  private readonly parser: Parser;

  constructor(
    instance: object,
    scope: unknown,
    template: object,
    tokens: readonly IToken[],
    hooks: Hooks,
  ) {
    const parser = (this.parser = instance as Parser);
    // Only members that the instance has: one more would make it a slow dictionary.
    for (const key of stateOfParsers())
      Reflect.set(parser, key, Reflect.get(template, key) ?? Reflect.get(parser, key));
    parser.errorMessageProvider = messagesFor(hooks);
    parser.RULE_STACK = [];
    parser.RULE_OCCURRENCE_STACK = [];
    parser[LINK] = { hooks, scope, resumed: new Set() };
    parser.input = tokens;
  }

  static hooksOf(parser: unknown): Hooks {
    return (parser as Parser)[LINK].hooks;
  }

  /** Makes an instance of a guest grammar work on this parse's state. */
  join(guest: object, scope: unknown): void {
    (guest as Parser)[LINK] = { ...this.parser[LINK], scope };
    for (const key of stateOfParsers()) {
      Object.defineProperty(guest, key, {
        get: (): unknown => Reflect.get(this.parser, key),
        set: (value) => {
          Reflect.set(this.parser, key, value);
        },
      });
    }
  }

  start(reference: unknown): void {
    this.parser.subruleInternal(reference, 0);
  }

  /** The index of the next token. */
  get position(): number {
    return this.parser.currIdx + 1;
  }

  set position(position: number) {
    this.parser.currIdx = position - 1;
  }

  /** How many rules are running. */
  get depth(): number {
    return this.parser.RULE_STACK_IDX + 1;
  }

  /** The rule that runs at a depth from 0, and the index of the `SUBRULE` that called it. */
  frame(depth: number): { rule: number; call: number } {
    return { rule: this.parser.RULE_STACK[depth], call: this.parser.RULE_OCCURRENCE_STACK[depth] };
  }
}

/** Leaves an exception's message empty, unless the grammar gave one with `ERR_MSG`. */
function messagesFor(hooks: Hooks): IParserErrorMessageProvider {
  const custom = ({ customUserDescription }: { customUserDescription?: string }): string =>
    customUserDescription ? `Expected ${customUserDescription}` : "";
  return {
    buildMismatchTokenMessage: ({ expected }) => {
      hooks.expect(expected);
      return "";
    },
    buildNotAllInputParsedMessage: () => "",
    buildNoViableAltMessage: custom,
    buildEarlyExitMessage: custom,
  };
}

/** Supplies `Object.groupBy`, which Chevrotain's validation calls and Node 20 lacks, meanwhile. */
export function withGroupBy<T>(action: () => T): T {
  if ("groupBy" in Object) return action();
  const value = <Item>(items: Iterable<Item>, keyOf: (item: Item) => string): object => {
    const groups = Object.create(null) as Record<string, Item[]>;
    for (const item of items) (groups[keyOf(item)] ??= []).push(item);
    return groups;
  };
  Object.defineProperty(Object, "groupBy", { value, configurable: true, writable: true });
  try {
    return action();
  } finally {
    Reflect.deleteProperty(Object, "groupBy");
  }
}

/** A copy of a token type that matches its own tokens, those of `takes`, and no others. */
export function isolatedCopy(type: TokenType, takes: readonly TokenType[]): TokenType {
  const categoryMatches = takes
    .filter((each) => each !== type)
    .map((each) => each.tokenTypeIdx ?? 0);
  const categoryMatchesMap = Object.fromEntries(categoryMatches.map((index) => [index, true]));
  const isParent = categoryMatches.length > 0;
  return { ...type, CATEGORIES: [], categoryMatches, categoryMatchesMap, isParent };
}
