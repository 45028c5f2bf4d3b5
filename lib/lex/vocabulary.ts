import { EOF, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import type { Model } from "../model/model.js";
import { isLexable, wordFor } from "../model/token-types.js";
import { isolatedCopy } from "../parse/chevrotain/machine.js";
import { grammarName } from "../rule/grammar-like.js";
import { categoriesOf, consumedBy, type Modes } from "./modes.js";

/** A token type as one grammar sees it. */
export interface Term {
  readonly written: TokenType;
  /** A private copy for Chevrotain, whose categories know only this grammar's tokens. */
  readonly local: TokenType;
  /** The types of the lexed tokens that it takes. */
  readonly takes: readonly TokenType[];
  /** Where one token stands for several types, the type that a rule consuming this one expects. */
  readonly retag: ReadonlyMap<TokenType, TokenType> | undefined;
}

/**
 * Which tokens each token type takes in one grammar. Chevrotain keeps that on the shared token
 * types, where defining a dialect would change it for the base.
 */
export class Vocabulary {
  /** For each type that the lexer gives, every type that it stands for. */
  private readonly lexed = new Map<TokenType, Set<TokenType>>([[EOF, new Set([EOF])]]);
  /** Each such pair of types, with the categories that the second is in. */
  private readonly meanings: { lexed: TokenType; type: TokenType; categories: TokenType[] }[];
  private readonly lexedAs = new Map<TokenType, TokenType>();
  private readonly groups = new Map<TokenType, readonly TokenType[]>();
  private readonly terms = new Map<TokenType, Term>();

  constructor(model: Model, modes: Modes) {
    const lexemes = [...modes.lists.values()].flat();
    for (const { lexAs, types } of lexemes) {
      if (!isLexable(lexAs) || lexAs.GROUP !== undefined) continue;
      this.lexed.set(types[0], new Set([...(this.lexed.get(types[0]) ?? []), ...types]));
      this.lexedAs.set(types[0], types.at(-1) ?? lexAs);
    }
    this.meanings = [...this.lexed].flatMap(([lexed, types]) =>
      [...types].map((type) => ({ lexed, type, categories: categoriesOf(type) })),
    );
    for (const { operators } of model.definitions) {
      for (const group of [operators?.infix, operators?.prefix]) {
        if (group) this.groups.set(group.type, group.members);
      }
    }
    const listed = new Set([EOF, ...lexemes.flatMap(({ types }) => types).flatMap(categoriesOf)]);
    for (const definition of model.definitions) {
      const missing = consumedBy(definition).find((type) => isLexable(type) && !listed.has(type));
      if (missing === undefined) continue;
      const name = grammarName(definition.scope.grammar);
      throw new DefinitionError(
        `${String(definition.rule)} consumes ${missing.name}, which is missing from ${name}.tokens. List it ` +
          `there. A dialect keeps its base's tokens with extendTokens(Base.tokens, { add: [...] }).`,
      );
    }
  }

  get highestIndex(): number {
    return Math.max(...[...this.lexed.keys()].map((type) => type.tokenTypeIdx ?? 0));
  }

  /** Takes a type as a rule wrote it, or its local copy. */
  term(type: TokenType): Term {
    return this.terms.get(type) ?? this.define(type);
  }

  /** What to call the tokens that a type takes, when a message lists what was expected. */
  words(type: TokenType): string[] {
    const { written, takes } = this.term(type);
    if (written === EOF) return ["the end of the input"];
    if (takes.length === 0) return [];
    if (written.LABEL && (!isLexable(written) || takes.length > 1)) return [written.LABEL];
    if (this.groups.has(written) && written.name.startsWith("infix")) return ["an operator"];
    return takes.map((each) => wordFor(this.spelling(each)));
  }

  /** The token type whose pattern gives tokens of a lexed type. */
  spelling(lexed: TokenType): TokenType {
    return this.lexedAs.get(lexed) ?? lexed;
  }

  private define(written: TokenType): Term {
    const wanted = this.groups.get(written) ?? [written];
    const takes: TokenType[] = [];
    const retag = new Map<TokenType, TokenType>();
    const isWanted = (category: TokenType): boolean => wanted.includes(category);
    for (const { lexed, type } of this.meanings.filter(({ categories }) =>
      categories.some(isWanted),
    )) {
      if (takes.at(-1) === lexed) continue;
      takes.push(lexed);
      if (type !== lexed) retag.set(lexed, type);
    }
    const local = isolatedCopy(written, takes);
    const term = { written, local, takes, retag: retag.size > 0 ? retag : undefined };
    this.terms.set(written, term).set(local, term);
    return term;
  }
}
