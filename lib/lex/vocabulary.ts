import { EOF, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { consumedBy, Scope, type Model } from "../model/model.js";
import {
  bracketsIn,
  categoriesOf,
  fixedTextOf,
  isCustom,
  isLexable,
  layoutTokens,
  wordFor,
} from "../model/token-types.js";
import { grammarName } from "../rule/grammar-like.js";
import type { LexerModes } from "./modes.js";
import { ownTokens } from "./own-tokens.js";
import { Invalid } from "./sink.js";

/** The tokens that a `CONSUME` of one token type takes in one grammar. */
export interface TokenSet {
  readonly written: TokenType;
  /** The types of the lexed tokens that it takes. */
  readonly takes: readonly TokenType[];
  /** Their ids. */
  readonly ids: readonly number[];
  /** By type id: 1 for each of those. */
  readonly table: Uint8Array;
  /** By type id, where a token stands for several types: the id of the one that the rule expects. */
  readonly retag: readonly (number | undefined)[] | undefined;
  /** Whether it takes some token as more than one type. */
  readonly hasTwins: boolean;
}

/** Whether a pattern may read or change the tokens before it, which are its third argument. */
export function looksBack(type: TokenType): boolean {
  const { PATTERN } = type;
  if (!isCustom(type)) return false;
  const code = String(
    typeof PATTERN === "function" ? PATTERN : (PATTERN as { exec?: unknown }).exec,
  );
  // Only a function that is written with two plain parameters is sure not to.
  return !/^[\w$\s]*\(\s*[\w$]+\s*,\s*[\w$]+\s*\)/.test(code) || /\barguments\b/.test(code);
}

/**
 * Numbers the token types of one grammar, and knows which tokens each takes. Chevrotain keeps that
 * on the shared token types, where defining a dialect would change it for the base.
 */
export class Vocabulary {
  /** By id. */
  readonly types: readonly TokenType[];
  readonly ids: ReadonlyMap<TokenType, number>;
  /** For each type that a token can come with, every type that it stands for. */
  readonly meanings = new Map<TokenType, Set<TokenType>>([[EOF, new Set([EOF])]]);
  /** For each type or category, the types that tokens come with and the meaning that is in it. */
  private readonly members = new Map<TokenType, { lexed: TokenType; type: TokenType }[]>();
  private readonly lexedAs = new Map<TokenType, TokenType>();
  private readonly groups = new Map<TokenType, readonly TokenType[]>();
  private readonly views = new Map<Scope, readonly number[]>();
  private readonly retags = new Map<Scope, Map<TokenSet, TokenSet["retag"]>>();
  #texts?: readonly (string | undefined)[];
  #marks?: readonly boolean[];
  #nesting?: Int8Array;
  private readonly sets = new Map<TokenType, TokenSet>();

  constructor(model: Model, modes: LexerModes) {
    const entries = [...modes.lists.values()].flat();
    const listed = entries.flatMap(({ types }) => types);
    const consumed = model.definitions.flatMap(consumedBy);
    for (const { lexAs, types } of entries) {
      if (!isLexable(lexAs) || lexAs.GROUP !== undefined) continue;
      this.meanings.set(types[0], new Set([...(this.meanings.get(types[0]) ?? []), ...types]));
      if (!this.lexedAs.has(types[0]))
        this.lexedAs.set(
          types[0],
          types.findLast((type) => type.tokenTypeIdx === lexAs.tokenTypeIdx) ?? lexAs,
        );
    }
    const { tokenSource } = model.grammar;
    if (tokenSource || entries.some(({ lexAs }) => looksBack(lexAs))) {
      // The grammar's own code can make a token of any type, with a pattern or without.
      const made = [...listed, ...consumed].filter(
        (type) => type.GROUP === undefined && (tokenSource ?? !isLexable(type)),
      );
      const removed = entries.filter(
        ({ lexAs, types }) => !isLexable(lexAs) && types.some(isLexable),
      );
      for (const type of made) {
        if (!this.meanings.has(type) && !removed.some(({ types }) => types.includes(type)))
          this.meanings.set(type, new Set([type]));
      }
    }
    if (!tokenSource) checkListed(model, listed);
    this.types = [...new Set([EOF, Invalid, ...listed, ...this.meanings.keys()])];
    this.ids = new Map(this.types.map((type, id) => [type, id]));
    for (const [lexed, types] of this.meanings) {
      for (const type of types) {
        for (const category of categoriesOf(type))
          this.members.set(category, [...(this.members.get(category) ?? []), { lexed, type }]);
      }
    }
    for (const group of model.definitions.flatMap(({ operators }) => operators?.groups ?? []))
      this.groups.set(group.type, group.members);
  }

  /** By type id: 1 for an opening bracket or an indent, -1 for what closes one, and else 0. */
  get nesting(): Int8Array {
    const nestingOf = (type: TokenType): number =>
      layoutTokens.get(type) ?? Math.sign(bracketsIn(fixedTextOf(this.spelling(type)) ?? ""));
    return (this.#nesting ??= Int8Array.from(this.types, nestingOf));
  }

  idOf(type: TokenType): number {
    return this.ids.get(type) ?? -1;
  }

  /** The id of the type by which the rules of one grammar know the tokens with an id. */
  asKnownTo(scope: Scope, id: number): number {
    let view = this.views.get(scope);
    if (view === undefined) {
      const consumed = new Set([...scope.definitions.values()].flatMap(consumedBy));
      const listed = listedIn(scope);
      view = this.types.map((lexed) => {
        const types = [...(this.meanings.get(lexed) ?? [])];
        return this.idOf(
          types.find((type) => consumed.has(type)) ??
            types.find((type) => listed.has(type)) ??
            lexed,
        );
      });
      this.views.set(scope, view);
    }
    return view[id];
  }

  /** The `retag` of a set for the rules of one grammar. Of twins that are both in a category, it gets its own. */
  retagIn(scope: Scope, set: TokenSet): TokenSet["retag"] {
    if (!set.hasTwins) return set.retag;
    const known = this.retags.get(scope) ?? new Map<TokenSet, TokenSet["retag"]>();
    if (!known.has(set)) {
      const own = listedIn(scope);
      const retag = [...(set.retag ?? [])];
      for (const { lexed, type } of this.membersOf(set.written).toReversed())
        if (own.has(type)) retag[this.idOf(lexed)] = this.idOf(type);
      this.retags.set(scope, known.set(set, retag));
    }
    return known.get(set);
  }

  setOf(type: TokenType): TokenSet {
    return this.sets.get(type) ?? this.define(type);
  }

  /** What to call the tokens that a type takes, when a message lists what was expected. */
  words(written: TokenType): string[] {
    if (written === EOF) return ["the end of the input"];
    const takes = this.concrete(written);
    if (takes.length === 0) return [];
    if (written.LABEL && (!isLexable(written) || takes.length > 1)) return [written.LABEL];
    if (this.groups.has(written) && !written.name.startsWith("prefix")) return ["an operator"];
    if (!this.groups.has(written) && !takes.some((each) => isLexable(each) || each.LABEL))
      return [wordFor(written)];
    return takes.map((each) => wordFor(this.spelling(each)));
  }

  /** The text of the tokens with an id, if they are a keyword or a mark. */
  textOf(id: number): string | undefined {
    return (this.#texts ??= this.types.map((type) => fixedTextOf(this.spelling(type))))[id];
  }

  /** Whether all the tokens with an id mean the same, unlike names and literals. Recovery may make one up. */
  isMark(id: number): boolean {
    const isLineEnd = (type: TokenType): boolean =>
      type.PATTERN instanceof RegExp &&
      /\\[rn]/.test(type.PATTERN.source) &&
      /^(?:\\[rnstf]|[()[\]?:|+*; ])+$/.test(type.PATTERN.source);
    this.#marks ??= this.types.map(
      (type, each) =>
        this.textOf(each) !== undefined || layoutTokens.has(type) || isLineEnd(this.spelling(type)),
    );
    return this.#marks[id];
  }

  /**
   * The types that a type takes, without those that are only categories. An outside lexer's types have no
   * patterns to tell that by, and one with members, such as a name, may well be a token itself.
   */
  concrete(written: TokenType): TokenType[] {
    const { takes } = this.setOf(written);
    const isOutside = !takes.some(isLexable);
    return takes.filter(
      (type) => isOutside || isLexable(type) || this.members.get(type)?.length === 1,
    );
  }

  /** The token type whose pattern gives tokens of a lexed type. */
  spelling(lexed: TokenType): TokenType {
    return this.lexedAs.get(lexed) ?? lexed;
  }

  private membersOf(written: TokenType): { lexed: TokenType; type: TokenType }[] {
    return (this.groups.get(written) ?? [written]).flatMap((type) => this.members.get(type) ?? []);
  }

  private define(written: TokenType): TokenSet {
    const found = this.membersOf(written);
    const table = new Uint8Array(this.types.length);
    const retag: number[] = [];
    const takes: TokenType[] = [];
    for (const { lexed, type } of found.sort((a, b) => this.idOf(a.lexed) - this.idOf(b.lexed))) {
      if (takes.at(-1) === lexed) continue;
      takes.push(lexed);
      table[this.idOf(lexed)] = 1;
      if (type !== lexed) retag[this.idOf(lexed)] = this.idOf(type);
    }
    const set = {
      written,
      takes,
      ids: takes.map((type) => this.idOf(type)),
      table,
      hasTwins: found.length > takes.length,
      retag: retag.length > 0 ? retag : undefined,
    };
    this.sets.set(written, set);
    return set;
  }
}

function listedIn({ grammar }: Scope): Set<TokenType> {
  return new Set([...ownTokens(grammar).lists.values()].flat().flatMap(({ types }) => types));
}

function checkListed({ definitions }: Model, types: readonly TokenType[]): void {
  const listed = new Set([EOF, ...types.flatMap(categoriesOf)]);
  for (const definition of definitions) {
    const missing = consumedBy(definition).find((type) => isLexable(type) && !listed.has(type));
    if (missing === undefined) continue;
    const name = grammarName(definition.scope.grammar);
    throw new DefinitionError(
      `${String(definition.rule)} consumes ${missing.name}, which is missing from ${name}.tokens. List it ` +
        `there. A dialect keeps its base's tokens with extendTokens(Base.tokens, { add: [...] }).`,
    );
  }
}
