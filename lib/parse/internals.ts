// Every touch of Chevrotain's internals is in this module. spec/lib/internals.spec.ts checks each
// name in INTERNALS, so an upgrade that moves one fails by name.
import {
  CstParser,
  Lexer,
  type ConsumeMethodOpts,
  type IParserErrorMessageProvider,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { TreeToken } from "../tree/token.js";

export const INTERNALS = {
  lexer: [
    "addToken",
    "canModeBeOptimized",
    "charCodeToPatternIdxToConfig",
    "createTokenInstance",
    "handlePayload",
    "hasCustom",
    "patternIdxToConfig",
  ],
  parser: [
    "RULE_OCCURRENCE_STACK",
    "RULE_STACK",
    "RULE_STACK_IDX",
    "SAVE_ERROR",
    "atLeastOneSepFirstInternal",
    "attemptInRepetitionRecovery",
    "consumeInternal",
    "cstFinallyStateUpdate",
    "cstInvocationStateUpdate",
    "cstPostTerminal",
    "currIdx",
    "errorMessageProvider",
    "findReSyncTokenType",
    "flattenFollowSet",
    "invokeRuleCatch",
    "isBackTracking",
    "manySepFirstInternal",
    "reSyncTo",
    "recoveryEnabled",
    "ruleFinallyStateUpdate",
    "ruleInvocationStateUpdate",
    "subruleInternal",
  ],
} as const;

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

/** Whether Chevrotain's parser has a method or a field of this name. */
export function isParserMember(name: string): boolean {
  return (name in chevrotain && !(name in Object.prototype)) || stateOfParsers().includes(name);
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

/** A copy of a token type for one lexer mode, which `HookedLexer` knows by `slot`. */
export function lexerCopy(type: TokenType, slot: number): TokenType {
  const { name, PATTERN, GROUP, PUSH_MODE, POP_MODE, START_CHARS_HINT } = type;
  const settings = Object.entries({ GROUP, PUSH_MODE, POP_MODE, START_CHARS_HINT });
  const given = Object.fromEntries(settings.filter(([, value]) => Boolean(value)));
  return { name, PATTERN, tokenTypeIdx: slot, ...given };
}

/** With `asciiClass`, the lexer matches a skipped token in a loop of its own, and not by its regex. */
interface PatternConfig {
  matchType: number;
  readonly pattern: unknown;
  readonly asciiClass?: unknown;
}

interface LexerInternals {
  patternIdxToConfig: Record<string, PatternConfig[]>;
  hasCustom: boolean;
  canModeBeOptimized: Record<string, boolean>;
  charCodeToPatternIdxToConfig: Record<string, unknown[]>;
  createTokenInstance(
    image: string,
    offset: number,
    slot: number,
    type: TokenType,
  ): IToken | undefined;
  handlePayload(token: IToken | undefined, payload: unknown): void;
  addToken(tokens: IToken[], index: number, token: IToken | undefined): number;
}

const startCodes = new WeakMap<TokenType, number[] | undefined>();

/** Stand-ins for the characters that a token can start with, if Chevrotain can tell. */
export function startCodesOf(type: TokenType): readonly number[] | undefined {
  if (!startCodes.has(type)) {
    const modes = { only: [lexerCopy(type, 0)] };
    const config = { positionTracking: "onlyOffset", skipValidations: true } as const;
    const lexer = new Lexer({ modes, defaultMode: "only" }, config) as unknown as LexerInternals;
    const codes = Object.keys(lexer.charCodeToPatternIdxToConfig.only).map(Number);
    startCodes.set(type, lexer.canModeBeOptimized.only ? codes : undefined);
  }
  return startCodes.get(type);
}

/** Takes what a `HookedLexer` matches. `slot` is what `lexerCopy` was given. */
export interface TokenSink {
  /** Returns a token object only if a pattern may ask for it. */
  add(slot: number, start: number, length: number): IToken | undefined;
  /** For the token that was added last. */
  setPayload(payload: unknown): void;
}

/** Chevrotain's lexer, which hands each match to a sink and makes no token objects of its own. */
export class HookedLexer {
  private readonly lexer: Lexer;
  private readonly looped: PatternConfig[];
  private readonly matchTypes: { readonly loop: number; readonly regex: number };
  private sink!: TokenSink;
  /** Where the white space at the end of the text starts. */
  private tail = 0;

  constructor(modes: Record<string, TokenType[]>, defaultMode: string) {
    const types = Object.values(modes).flat();
    const switches = types.some((type) => type.PUSH_MODE ?? type.POP_MODE);
    const errorMessageProvider = {
      buildUnexpectedCharactersMessage: () => "",
      buildUnableToPopLexerModeMessage: () => "",
    };
    const config = { positionTracking: "onlyOffset", errorMessageProvider } as const;
    this.lexer = new Lexer(switches ? { modes, defaultMode } : modes[defaultMode], config);
    const internals = this.lexer as unknown as LexerInternals;
    // Otherwise it sets aside an array for all the tokens.
    internals.hasCustom = true;
    const configs = Object.values(internals.patternIdxToConfig).flat();
    this.looped = configs.filter(({ asciiClass }) => asciiClass !== undefined);
    const byRegex = configs.find(
      ({ pattern, asciiClass }) => pattern instanceof RegExp && !asciiClass,
    );
    const loop = this.looped[0]?.matchType;
    this.matchTypes = { loop, regex: byRegex?.matchType ?? loop };
    // The lexer looks at the token that pops a mode, and at no other.
    const popper = { image: "", startOffset: 0, tokenType: types[0], tokenTypeIdx: 0 };
    internals.createTokenInstance = (image, startOffset, slot, tokenType) => {
      if (startOffset + image.length >= this.tail) this.skipBy("regex");
      const token = this.sink.add(slot, startOffset, image.length);
      if (token !== undefined || !switches) return token;
      popper.startOffset = startOffset;
      popper.tokenType = tokenType;
      return popper;
    };
    internals.handlePayload = (_token, payload) => {
      if (payload !== null) this.sink.setPayload(payload);
    };
    internals.addToken = (tokens, index, token) => {
      if (token !== undefined && token !== popper) tokens[index++] = token;
      return index;
    };
  }

  /** Returns the offsets of the tokens that tried to pop the last mode. */
  run(text: string, sink: TokenSink): number[] {
    const outer = this.sink;
    this.sink = sink;
    this.tail = text.trimEnd().length;
    this.skipBy("loop");
    try {
      return this.lexer.tokenize(text).errors.map(({ offset }) => offset);
    } finally {
      this.sink = outer;
    }
  }

  /** Once the loop has read past the end of a text, V8 runs it at half the speed for good. */
  private skipBy(way: "loop" | "regex"): void {
    for (const config of this.looped) config.matchType = this.matchTypes[way];
  }
}
