import type { Vocabulary } from "../../lex/vocabulary.js";
import { emptinessIn } from "../../model/checks.js";
import type { Definition, Model } from "../../model/model.js";
import { bodiesOf, type Body, type Production, type Repeat } from "../../model/production.js";

/** A set of token types, with a bit for each id. */
export type IdSet = bigint;

/** Which tokens can start each part of a grammar, and which can come after each loop and option. */
export class Follows {
  private readonly canBeEmpty: (body: Body<Definition>) => boolean;
  private readonly firsts = new Map<Definition, IdSet>();
  private readonly afterRules = new Map<Definition, IdSet>();
  private readonly afterRepeats = new Map<Repeat<Definition>, IdSet>();
  private hasGrown = true;

  constructor(
    { definitions }: Model,
    private readonly vocabulary: Vocabulary,
  ) {
    this.canBeEmpty = emptinessIn(definitions);
    while (this.hasGrown) {
      this.hasGrown = false;
      for (const definition of definitions)
        this.spread(definition.body, this.afterRules.get(definition) ?? 0n);
    }
  }

  /** The tokens that can start a round, and that can also come after the loop or the option. */
  contestedAt(repeat: Repeat<Definition>): IdSet {
    return this.firstOf(repeat.body) & (this.afterRepeats.get(repeat) ?? 0n);
  }

  /** The tokens that a loop or an option takes although a caller of its rule can go on with them. */
  takenFromCallers(owner: Definition, repeat: Repeat<Definition>): IdSet {
    const taken =
      this.firstOf(repeat.body) | (repeat.separator ? this.first(repeat.separator) : 0n);
    const wanted = this.afterRepeats.get(repeat) ?? 0n;
    return this.canEndAfter(owner.body, repeat)
      ? taken & wanted & (this.afterRules.get(owner) ?? 0n)
      : 0n;
  }

  private canEndAfter(body: Body<Definition>, repeat: Repeat<Definition>): boolean {
    return body.some(
      (production, at) =>
        (production === repeat ||
          bodiesOf(production).some((inner) => this.canEndAfter(inner, repeat))) &&
        this.canBeEmpty(body.slice(at + 1)),
    );
  }

  private spread(body: Body<Definition>, end: IdSet): void {
    let after = end;
    for (const production of body.toReversed()) {
      if (production.kind === "call") {
        const before = this.afterRules.get(production.target) ?? 0n;
        this.afterRules.set(production.target, before | after);
        this.hasGrown ||= (before | after) !== before;
      } else if (production.kind === "choice") {
        for (const alternative of production.alternatives) this.spread(alternative.body, after);
      } else if (production.kind !== "token") {
        const { kind, separator } = production;
        const again =
          kind === "option" ? 0n : this.firstOf(separator ? [separator] : production.body);
        this.afterRepeats.set(production, after);
        this.spread(production.body, after | again);
      }
      after = this.first(production) | (this.canBeEmpty([production]) ? after : 0n);
    }
  }

  private firstOf(body: Body<Definition>): IdSet {
    let set = 0n;
    for (const production of body) {
      set |= this.first(production);
      if (!this.canBeEmpty([production])) break;
    }
    return set;
  }

  private first(production: Production<Definition>): IdSet {
    if (production.kind === "token")
      return this.vocabulary
        .setOf(production.type)
        .ids.reduce((set, id) => set | (1n << BigInt(id)), 0n);
    if (production.kind !== "call")
      return bodiesOf(production).reduce((set, body) => set | this.firstOf(body), 0n);
    const set = this.firsts.get(production.target) ?? this.firstOf(production.target.body);
    this.firsts.set(production.target, set);
    return set;
  }
}
