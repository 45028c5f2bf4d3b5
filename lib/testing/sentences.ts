import { EOF, type TokenType } from "chevrotain";
import { DefinitionError, ParseError } from "../diagnostics/errors.js";
import type { GrammarClass } from "../grammar/grammar.js";
import type { Definition } from "../model/model.js";
import type { Body, Production } from "../model/production.js";
import { analysisOf, type Analysis } from "../parse/analysis.js";
import { parse, startOf } from "../parse/parse.js";
import { asGrammar } from "../rule/grammar-like.js";
import type { Rule } from "../tree/types.js";
import { Random } from "./random.js";
import { Speller, type Word } from "./spelling.js";

export interface SentenceOptions {
  /** One seed always gives the same sentences. By default 1. */
  readonly seed?: number;
  /** By default 100. */
  readonly count?: number;
  /** The rule to start at, in place of `root`. */
  readonly rule?: Rule;
  /** About how many tokens a sentence may have. By default 30. */
  readonly size?: number;
  /** Texts for tokens, by token name. Others are made up from their patterns. */
  readonly samples?: Readonly<Record<string, readonly string[]>>;
}

/** Random sentences of a grammar. Each has been parsed, so gates and the lexer agree with it. */
export function sentences(grammar: GrammarClass, options: SentenceOptions = {}): string[] {
  const { count = 100, rule } = options;
  const analysis = analysisOf(asGrammar(grammar, "sentences"));
  const writer = new Writer(analysis, options);
  const start = startOf(analysis.model, { rule });
  const found: string[] = [];
  for (let failures = 0; found.length < count;) {
    const text = writer.sentence(start);
    try {
      parse(grammar, text, { rule });
      found.push(text);
      failures = 0;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      if (++failures < 500) continue;
      throw new DefinitionError(
        `No made-up sentence of ${analysis.model.name} parses. Give samples for its tokens. The last:\n${error.message}`,
      );
    }
  }
  return found;
}

class Writer {
  private readonly random: Random;
  /** The fewest tokens and calls that finish each rule, by which a long sentence is brought to an end. */
  private readonly costs = new Map<Definition, number>();
  private readonly speller: Speller;
  private words: Word[] = [];
  private budget = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly options: SentenceOptions,
  ) {
    this.random = new Random(options.seed ?? 1);
    this.speller = new Speller(analysis, this.random, options.samples);
    for (let changed = true; changed;) {
      changed = false;
      for (const definition of analysis.model.definitions) {
        const cost = this.costOf(definition.body);
        changed ||= cost < (this.costs.get(definition) ?? Infinity);
        this.costs.set(definition, cost);
      }
    }
  }

  sentence(start: Definition): string {
    if (this.costs.get(start) === Infinity)
      throw new DefinitionError(`${String(start.rule)} matches no text.`);
    this.words = [];
    this.budget = 1 + this.random.below(this.options.size ?? 30);
    this.write(start.body);
    return this.speller.spell(this.words);
  }

  private costOf(body: Body<Definition>): number {
    return body.reduce((sum, production) => sum + this.cost(production), 0);
  }

  private cost(production: Production<Definition>): number {
    if (production.kind === "token")
      return this.analysis.vocabulary.concrete(production.type).length > 0 ? 1 : Infinity;
    if (production.kind === "call") return 1 + (this.costs.get(production.target) ?? Infinity);
    if (production.kind === "choice")
      return Math.min(...production.alternatives.map(({ body }) => this.costOf(body)));
    return production.kind === "atLeastOne" ? this.costOf(production.body) : 0;
  }

  private write(body: Body<Definition>): void {
    const { random } = this;
    for (const production of body) {
      if (production.kind === "token") {
        this.token(production.type);
      } else if (production.kind === "call") {
        this.write(production.target.body);
      } else if (production.kind === "choice") {
        const most = this.budget > 0 ? Number.MAX_VALUE : this.cost(production);
        const possible = production.alternatives.filter((each) => this.costOf(each.body) <= most);
        this.write(random.pick(possible).body);
      } else {
        const { kind, separator } = production;
        const goesOn = (round: number): boolean =>
          this.budget > 0 &&
          this.costOf(separator && round > 0 ? [separator, ...production.body] : production.body) <
            Infinity &&
          random.below(5) < 3;
        for (let round = 0; (round === 0 && kind === "atLeastOne") || goesOn(round); round++) {
          if (separator && round > 0) this.token(separator.type);
          this.write(production.body);
          if (kind === "option") break;
        }
      }
    }
  }

  private token(wanted: TokenType): void {
    if (wanted === EOF) return;
    this.words.push(this.speller.word(wanted));
    this.budget--;
  }
}
