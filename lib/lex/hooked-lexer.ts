import { Lexer, type IToken, type TokenType } from "chevrotain";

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
