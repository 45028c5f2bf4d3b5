import { EOF, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import type { Definition } from "../model/model.js";
import type { Body, Production } from "../model/production.js";
import type { Analysis } from "../parse/analysis.js";
import { Random } from "./random.js";
import { Speller, type Word } from "./spelling.js";

/** What a sentence must do at one production. */
export interface Turn {
  readonly production: Production<Definition>;
  /** The index of an alternative, or the number of rounds of an option or a loop. */
  readonly way: number;
  /** For a token, the member of its category. */
  readonly type?: TokenType;
}

/** Turns that each lie inside the one before. */
export type Route = readonly Turn[];

export interface WriterOptions {
  readonly seed?: number;
  readonly size?: number;
  readonly samples?: Readonly<Record<string, readonly string[]>>;
}

/** Writes texts from the rules of a grammar. It knows no gates, so a text may not parse. */
export class SentenceWriter {
  private readonly random: Random;
  /** The fewest tokens and calls that finish each rule, by which a long sentence is brought to an end. */
  private readonly costs = new Map<Definition, number>();
  private readonly speller: Speller;
  private words: Word[] = [];
  private budget = 0;

  constructor(
    private readonly analysis: Analysis,
    private readonly options: WriterOptions,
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

  /** A text that follows a route, and is random elsewhere. */
  sentence(start: Definition, route: Route = []): string {
    if (this.costs.get(start) === Infinity)
      throw new DefinitionError(`${String(start.rule)} matches no text.`);
    this.words = [];
    this.budget = 1 + this.random.below(this.options.size ?? 30);
    this.write(start.body, route);
    return this.speller.spell(this.words);
  }

  canWrite(body: Body<Definition>): boolean {
    return this.costOf(body) < Infinity;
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

  private write(body: Body<Definition>, route: Route = []): void {
    const { random } = this;
    for (const production of body) {
      if (production === route.at(0)?.production) {
        this.follow(route);
      } else if (production.kind === "token") {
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

  private follow([{ production, way, type }, ...rest]: Route): void {
    if (production.kind === "token") return this.token(type ?? production.type);
    if (production.kind === "call") return this.write(production.target.body, rest);
    if (production.kind === "choice") return this.write(production.alternatives[way].body, rest);
    for (let round = 0; round < way; round++) {
      if (production.separator && round > 0) this.token(production.separator.type);
      this.write(production.body, rest);
    }
  }

  private token(wanted: TokenType): void {
    if (wanted === EOF) return;
    this.words.push(this.speller.word(wanted));
    this.budget--;
  }
}
