import type {
  BaseParser,
  ILookaheadStrategy,
  IOrAlt,
  IToken,
  OptionalProductionType,
  TokenType,
} from "chevrotain";
import type { Vocabulary } from "../../lex/vocabulary.js";
import { isGatedChoice } from "../../model/production.js";
import { productionTypeOf, type LocalGast } from "../chevrotain/gast.js";
import type { Cursor } from "../cursor.js";
import { isSameState, type Probe, type State } from "../probe/probe.js";
import { NO_WAY, type Decision } from "./decision.js";

/** How a grammar chooses where a fixed number of tokens cannot. The one there is, is `unbounded`. */
export interface LookaheadStrategy {
  /** Makes Chevrotain's strategy for one grammar. */
  create(): ILookaheadStrategy;
}

/**
 * ALL(*) keeps every stack of rules apart and remembers each state. That makes it fast on ordinary input,
 * but exponential in the nesting. Beyond these bounds the probe, which shares its stacks, takes over.
 */
const MOST_BRACKETS = 4;
const MOST_TOKENS = 200;
const MOST_STACKS = 1000;
const TOO_FAR = new Error("The lookahead is beyond what ALL(*) is good at.");

type Ask = (this: BaseParser, alternatives?: IOrAlt<unknown>[]) => number | boolean | undefined;

/**
 * Stands for any token of one type. ALL(*) reads its number once for each stack that it tries the token on,
 * which is the only way to tell that the stacks multiply, as they do in nested keywords such as `if ... end`.
 */
class CountedToken {
  reads = 0;

  constructor(
    readonly tokenType: TokenType,
    private readonly id: number,
  ) {}

  get tokenTypeIdx(): number {
    if (++this.reads > MOST_STACKS) throw TOO_FAR;
    return this.id;
  }
}

/** What ALL(*) sees of a parser: the types of the tokens ahead. */
class Ahead {
  private furthest = 0;
  private latest: CountedToken | undefined = undefined;
  private depth = 0;

  constructor(
    private readonly cursor: Cursor,
    private readonly tokens: readonly CountedToken[],
    private readonly nesting: Int8Array,
  ) {}

  LA(distance: number): IToken {
    const { scan, at } = this.cursor;
    const id = scan.idOf(Math.min(at + distance - 1, scan.count));
    if (distance > this.furthest) {
      this.furthest = distance;
      if ((this.depth += this.nesting[id]) > MOST_BRACKETS || distance > MOST_TOKENS) throw TOO_FAR;
    }
    const token = (this.latest = this.tokens[id]);
    token.reads = 0;
    return token as unknown as IToken;
  }

  /** How many tokens have counted. On first meeting an ambiguity, ALL(*) fetches one more for its log. */
  get used(): number {
    return this.furthest - Number(this.latest?.reads === 0);
  }

  LA_FAST(distance: number): IToken {
    return this.LA(distance);
  }
}

/** Chooses the alternative with the longest match, and the first of those that match the same text. */
export class Predictor {
  private readonly strategy: ILookaheadStrategy;
  private readonly functions = new Map<Decision, Ask>();
  /** By type id, a token of that type. */
  private readonly tokens: readonly CountedToken[];

  constructor(
    given: LookaheadStrategy,
    private readonly gast: LocalGast,
    private readonly vocabulary: Vocabulary,
    private readonly probe: () => Probe,
  ) {
    this.strategy = given.create();
    this.strategy.initialize?.({ rules: [...gast.rules] });
    this.tokens = vocabulary.types.map((type, id) => new CountedToken(type, id));
  }

  predict(decision: Decision, cursor: Cursor, isOpen?: readonly boolean[]): number {
    const ahead = new Ahead(cursor, this.tokens, this.vocabulary.nesting);
    const alternatives = isOpen?.map((open) => ({ GATE: () => open, ALT: () => undefined }));
    try {
      const answer = this.functionFor(decision).call(ahead as unknown as BaseParser, alternatives);
      cursor.lookedTo = Math.max(cursor.lookedTo, cursor.at + ahead.used - 1);
      return typeof answer === "number" ? answer : answer ? 0 : NO_WAY;
    } catch (error) {
      if (error !== TOO_FAR) throw error;
    }
    const chosen = this.race(decision, cursor, isOpen);
    return decision.fork.kind === "choice" || chosen === 0 ? chosen : NO_WAY;
  }

  private functionFor(decision: Decision): Ask {
    let ask = this.functions.get(decision);
    if (ask !== undefined) return ask;
    const { owner, fork } = decision;
    // With dynamic tokens it takes no short cut by the first token, which the decision has tried.
    const options = {
      prodOccurrence: fork.index,
      rule: this.gast.rules[owner.index],
      maxLookahead: 1,
      dynamicTokensEnabled: true,
    };
    ask =
      fork.kind === "choice"
        ? this.strategy.buildLookaheadForAlternation({
            ...options,
            hasPredicates: isGatedChoice(fork),
          })
        : this.strategy.buildLookaheadForOptional({
            ...options,
            prodType: productionTypeOf(fork) as OptionalProductionType,
          });
    this.functions.set(decision, ask);
    return ask;
  }

  /** Follows all the alternatives through the input at once, until one is left. */
  private race({ fork }: Decision, cursor: Cursor, isOpen: readonly boolean[] | undefined): number {
    const probe = this.probe();
    const { scan } = cursor;
    const running: { alternative: number; state: State }[] = probe
      .statesAt(fork)
      .map((state, alternative) => ({ alternative, state }))
      .filter(({ alternative }) => isOpen?.[alternative] !== false);
    let longest = NO_WAY;
    for (let at = cursor.at, depth = 0; running.length > 0; at++) {
      if (running.length === 1 && (longest === NO_WAY || longest === running[0].alternative))
        return running[0].alternative;
      const id = scan.idOf(at);
      if ((depth += this.vocabulary.nesting[id]) > Math.min(cursor.maxDepth, 10_000))
        cursor.tooDeep();
      cursor.lookedTo = Math.max(cursor.lookedTo, at);
      // Those that go on move to the front of the list, so that a token costs no new one.
      let kept = 0;
      let ended: number | undefined;
      for (const runner of running) {
        const state = (runner.state = probe.step(runner.state, id, at));
        if (probe.hasEnded) ended ??= runner.alternative;
        let twin = 0;
        while (twin < kept && !isSameState(running[twin].state, state)) twin++;
        if (state.length > 0 && twin === kept) running[kept++] = runner;
      }
      longest = ended ?? longest;
      if (kept < running.length) running.length = kept;
    }
    return longest;
  }
}
