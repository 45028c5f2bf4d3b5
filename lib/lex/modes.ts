import { Lexer, type CustomPatternMatcherFunc, type IToken, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import type { Embedding } from "../model/macros.js";
import type { Definition, Model, Scope } from "../model/model.js";
import { leavesOf } from "../model/production.js";
import { asTokenType, bracketOf, literalOf, matcherOf } from "../model/token-types.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { lexemeOf, modesOf, withAdded, type Lexeme } from "./extend-tokens.js";
import { share } from "./sharing.js";
import { withWhitespace } from "./whitespace.js";

export const MAIN_MODE = "main";

/** A token type with every category that it is in. */
export function categoriesOf(type: TokenType): TokenType[] {
  return [type, ...(type.CATEGORIES ?? []).flatMap(categoriesOf)];
}

/** The token types that a rule consumes, with operator groups spelt out. */
export function consumedBy({ body, operators }: Definition): TokenType[] {
  return operators
    ? operators.levels.flatMap((level) => level.operators)
    : leavesOf(body).flatMap((leaf) => (leaf.kind === "token" ? [leaf.type] : []));
}

/** The lexer modes of a model: the main grammar's, and a set for each embedded guest. */
export class Modes {
  readonly lists = new Map<string, Lexeme[]>();
  private readonly guests = new Map<Embedding, string>();

  constructor(private readonly model: Model) {
    this.build(model.main, MAIN_MODE);
  }

  private build(host: Scope, name: string, embedding?: Embedding): void {
    const scopes = new Set([host]);
    for (const scope of scopes) for (const guest of scope.imports) scopes.add(guest);
    const lists = ownModes(host.grammar, name, name);
    for (const [index, guest] of [...scopes].slice(1).entries()) {
      const guestLists = ownModes(guest.grammar, name, `${name}+${index}`);
      const names = { host: grammarName(host.grammar), guest: grammarName(guest.grammar) };
      const needed = neededBy(guest, guestLists.get(name) ?? []);
      guestLists.set(name, share(lists.get(name) ?? [], needed, names));
      for (const [mode, list] of guestLists) lists.set(mode, list);
    }
    for (const inner of [...scopes].flatMap((scope) => scope.embeddings)) {
      this.open(lists, name, inner);
    }
    if (embedding) lists.get(name)?.unshift(closer(embedding));
    for (const [mode, list] of lists) this.lists.set(mode, withWhitespace(list, host.grammar));
  }

  /** Makes the opening delimiter switch to the guest's mode, wherever the host lists it. */
  private open(lists: Map<string, Lexeme[]>, main: string, embedding: Embedding): void {
    let mode = this.guests.get(embedding);
    if (mode === undefined) {
      mode = `${grammarName(embedding.guest)} ${this.guests.size + 1}`;
      this.guests.set(embedding, mode);
      this.build(this.model.scopeOf(embedding.guest), mode, embedding);
    }
    const opens = ({ types }: Lexeme): boolean => types.includes(embedding.open);
    if (![...lists.values()].flat().some(opens)) {
      lists.get(main)?.unshift(...withAdded([], [embedding.open]).map(lexemeOf));
    }
    for (const [name, list] of lists) {
      const switching = (lexeme: Lexeme): Lexeme => withLexing(lexeme, { PUSH_MODE: mode });
      lists.set(
        name,
        list.map((lexeme) => (opens(lexeme) ? switching(lexeme) : lexeme)),
      );
    }
  }
}

function withLexing(lexeme: Lexeme, changes: Partial<TokenType>): Lexeme {
  return { ...lexeme, lexAs: { ...lexeme.lexAs, ...changes } };
}

function listedBy(grammar: GrammarLike): TokenType[] {
  return Object.values(modesOf(grammar.tokens).modes).flat();
}

/** A grammar's modes under names that no other grammar's have. Its default mode becomes `main`. */
function ownModes(grammar: GrammarLike, main: string, prefix: string): Map<string, Lexeme[]> {
  const where = `${grammarName(grammar)}.tokens`;
  const { defaultMode, modes } = modesOf(grammar.tokens);
  const listed = listedBy(grammar).flatMap((type) => lexemeOf(asTokenType(type, where)).types);
  const dropped = ancestryOf(grammar)
    .flatMap(listedBy)
    .flatMap((type) => lexemeOf(type).types)
    .filter((type) => !listed.includes(type));
  const rename = (mode: string): string => {
    if (!Object.hasOwn(modes, mode)) throw new DefinitionError(`${where} has no mode "${mode}".`);
    return mode === defaultMode ? main : `${prefix}/${mode}`;
  };
  const localise = (type: TokenType): Lexeme => {
    const own = lexemeOf(type);
    // A token that takes the name of one that the base had replaces it.
    const namesakes = dropped.filter(({ name }) => name === type.name);
    const lexeme = { ...own, types: [...new Set([...namesakes, ...own.types])] };
    return type.PUSH_MODE ? withLexing(lexeme, { PUSH_MODE: rename(type.PUSH_MODE) }) : lexeme;
  };
  rename(defaultMode);
  return new Map(Object.entries(modes).map(([mode, list]) => [rename(mode), list.map(localise)]));
}

/** A guest brings only the tokens that the rules in use consume, and its comments. */
function neededBy(guest: Scope, list: readonly Lexeme[]): Lexeme[] {
  const consumed = new Set([...guest.definitions.values()].flatMap(consumedBy));
  return list.filter(
    ({ lexAs, types }) =>
      (lexAs.GROUP !== undefined && lexAs.GROUP !== Lexer.SKIPPED) ||
      types.flatMap(categoriesOf).some((type) => consumed.has(type)),
  );
}

/** The closing delimiter. If it is a bracket, it counts only where the guest's are balanced. */
function closer({ open, close }: Embedding): Lexeme {
  const lexeme = withLexing(lexemeOf(close), { POP_MODE: true, PUSH_MODE: undefined });
  const start = literalOf(close)?.[0];
  if (start === undefined || bracketOf(start) >= 0) {
    return { ...lexeme, yieldsToLonger: /^\w/.test(start ?? "") };
  }
  const matches = matcherOf(close);
  const progress = new WeakMap<IToken[], { read: number; depths: number[] }>();
  const PATTERN: CustomPatternMatcherFunc = (text, offset, tokens, groups) => {
    // Chevrotain tries each pattern on its own, to see if it hides a later token. This one does not.
    if (tokens.length === 0) return null;
    const state = progress.get(tokens) ?? { read: 0, depths: [0] };
    progress.set(tokens, state);
    const { depths } = state;
    for (; state.read < tokens.length; state.read++) {
      const { tokenType, image } = tokens[state.read];
      if (tokenType === open) depths.push(0);
      else if (tokenType === close && depths.length > 1 && depths.at(-1) === 0) depths.pop();
      else depths[depths.length - 1] += bracketOf(image);
    }
    return depths[depths.length - 1] > 0 ? null : matches(text, offset, tokens, groups);
  };
  return withLexing(lexeme, { PATTERN, START_CHARS_HINT: [start] });
}
