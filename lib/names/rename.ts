import type { TokenType } from "chevrotain";
import { quote } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import { grammarOf, lexLike } from "../grammar/lex-like.js";
import { Invalid } from "../lex/sink.js";
import { fixedTextOf, matcherOf } from "../model/token-types.js";
import type { Source, Token } from "../tree/types.js";
import type { TreeSource } from "../tree/source.js";
import type { Binding } from "./namesakes.js";
import { firstReadDifferently } from "./reread.js";
import { entryOf, type KeyOf, type Resolution } from "./resolution.js";
import type { Declaration, NameEdit } from "./types.js";

/** A rename was refused, because it might change the meaning of the program. */
export class RenameError extends Error {
  override readonly name = "RenameError";

  constructor(
    message: string,
    /** The token that stands in the way, if there is one. */
    readonly token: Token | undefined,
  ) {
    super(message);
  }
}

interface Program {
  readonly bindings: readonly Binding[];
  readonly before: Resolution;
  readonly keyOf: KeyOf;
  readonly unparsed: readonly Token[];
  resolve(this: void, keyOf: KeyOf): Resolution;
  objectionTo(declaration: Declaration, tokens: readonly Token[]): string | undefined;
}

/** Resolves every name again as if the edits were made, and gives them if nothing has changed. */
export function rename(binding: Binding, newName: string, program: Program): NameEdit[] {
  const { before, keyOf } = program;
  const { name } = binding.declaration;
  const refuse = (reason: string, token?: Token): never => {
    throw new RenameError(`Cannot rename ${quote(name)} to ${quote(newName)}: ${reason}`, token);
  };
  const { bindings, tokens } = tiedTo(binding, program);
  if ([...bindings].some(({ declaration }) => declaration.token === undefined))
    refuse("it is not declared in the source");
  if (newName === name && [...tokens].every(({ image }) => image === name)) return [];
  for (const token of tokens)
    if (token.text !== token.image) refuse(`it is not written out at ${placeOf(token)}`, token);
  const misread = firstMisread(tokens, newName);
  if (misread) refuse("that is not a valid name here", misread);
  const keys = [keyOf(name), keyOf(newName)];
  const hidden = program.unparsed.find((token) =>
    wordsOf(token).some((word) => keys.includes(keyOf(word))),
  );
  if (hidden) refuse(`a syntax error hides what ${named(hidden)} means`, hidden);

  const after = program.resolve((each, token) =>
    keyOf(token && tokens.has(token) ? newName : each),
  );
  for (const { declaration, scope } of keys[0] === keys[1] ? [] : bindings) {
    const rivals = before.namesakesOf(newName, undefined, declaration.space);
    const rival = rivals.memberOf(scope)?.declaration;
    if (rival) refuse(`its scope already has ${named(rival.token ?? rival.name)}`, rival.token);
  }
  for (const token of new Set([...before.meanings.keys(), ...after.meanings.keys()])) {
    if (!isSame(before.meanings.get(token), after.meanings.get(token)))
      refuse(`that would change what ${named(token)} refers to`, token);
  }
  for (const { declaration } of bindings) {
    const objection = program.objectionTo(declaration, [...tokens]);
    if (objection !== undefined) refuse(objection, declaration.token);
  }
  const edits = editsFor(tokens, newName);
  for (const source of new Set([...tokens].map((token) => token.source as TreeSource))) {
    const changed = firstReadDifferently(source, edits, newName);
    if (changed) refuse(`the text at ${placeOf(changed)} would be read differently`);
  }
  return edits;
}

/**
 * The declarations and tokens that can only be renamed together. One token may both declare and
 * refer, as in an import, and a file that is included twice has two tokens for each written name.
 */
function tiedTo(first: Binding, program: Program): { bindings: Set<Binding>; tokens: Set<Token> } {
  const key = program.keyOf(first.declaration.name);
  const tokensOf = new Map<Binding, Token[]>();
  const written = new Map<string, { token: Token; binding: Binding | undefined }[]>();
  const add = (token: Token | undefined, binding: Binding | undefined): void => {
    if (token === undefined || program.keyOf(token.image) !== key) return;
    if (binding) entryOf(tokensOf, binding, () => []).push(token);
    entryOf(written, addressOf(token), () => []).push({ token, binding });
  };
  for (const binding of program.bindings) add(binding.declaration.token, binding);
  for (const [token, found] of program.before.meanings)
    add(token, found.length === 1 ? found[0] : undefined);
  const [bindings, tokens] = [new Set([first]), new Set<Token>()];
  for (const tied of bindings) {
    for (const own of tokensOf.get(tied) ?? []) {
      if (tokens.has(own)) continue;
      for (const { token, binding } of written.get(addressOf(own)) ?? []) {
        tokens.add(token);
        if (binding) bindings.add(binding);
      }
    }
  }
  return { bindings, tokens };
}

/** A token that the lexer would not read as a token of its type, if they were all spelt `name`. */
function firstMisread(tokens: ReadonlySet<Token>, name: string): Token | undefined {
  const bySource = new Map<Source, Token[]>();
  for (const token of tokens) entryOf(bySource, token.source, () => []).push(token);
  for (const [source, own] of bySource) {
    const misread = own
      .sort((a, b) => a.startOffset - b.startOffset)
      .find(misreads(source, own, name));
    if (misread) return misread;
  }
  return undefined;
}

/** A test for each of the tokens of one source, which are in order. */
function misreads(
  source: Source,
  tokens: readonly Token[],
  name: string,
): (token: Token, at: number) => boolean {
  const grammar = grammarOf(source);
  if (grammar === undefined)
    return ({ tokenType }) => matcherOf(tokenType)(name, 0, [], {})?.[0] !== name;
  if (grammar.preprocess) {
    // The lexer never saw the text as it is written, so each name is tried alone.
    const alone = (text: string): TokenType | undefined =>
      lexLike(grammar, text).find(({ start, end }) => start === 0 && end === text.length)?.type;
    const [is, types] = [alone(name), new Map<string, TokenType | undefined>()];
    return ({ image }) =>
      !mayBecome(
        entryOf(types, image, () => alone(image)),
        is,
        name,
      );
  }
  // The text around a token sets the lexer's mode, and each mode has keywords of its own.
  const [was, is] = [undefined, name].map((text) => typesOnceSpelt(grammar, source, tokens, text));
  return (_, at) => !mayBecome(was[at], is[at], name);
}

/** The type that each token has if the source is lexed with `name`, if given, in their places. */
function typesOnceSpelt(
  grammar: GrammarClass,
  source: Source,
  tokens: readonly Token[],
  name: string | undefined,
): (TokenType | undefined)[] {
  let [text, reached] = ["", 0];
  const spans = tokens.map(({ startOffset, image }) => {
    text += source.text.slice(reached, startOffset);
    const start = text.length;
    text += name ?? image;
    reached = startOffset + image.length;
    return { start, end: text.length };
  });
  const lexed = lexLike(grammar, text + source.text.slice(reached));
  const byStart = new Map(lexed.map((each) => [each.start, each]));
  return spans.map(({ start, end }) => {
    const found = byStart.get(start);
    return found?.end === end ? found.type : undefined;
  });
}

function mayBecome(was: TokenType | undefined, is: TokenType | undefined, name: string): boolean {
  // A token that a token source made is not one that the lexer knows.
  if (was === undefined) return name !== "";
  if (is === undefined || is === was) return is === was;
  // A keyword that may serve as a name can give way to an ordinary name.
  const kinds = [is, ...(is.CATEGORIES ?? [])];
  const isKeyword = isSpeltOut(was) && !isSpeltOut(is);
  return isKeyword && kinds.some((kind) => was.CATEGORIES?.includes(kind));
}

/** Whether a token type is one word, perhaps with other spellings of it, rather than a class of words. */
function isSpeltOut(type: TokenType): boolean {
  const { PATTERN, LABEL } = type;
  return (
    fixedTextOf(type) !== undefined ||
    (PATTERN instanceof RegExp &&
      LABEL !== undefined &&
      matcherOf(type)(LABEL, 0, [], {})?.[0] === LABEL &&
      PATTERN.source.includes(LABEL.slice(0, 3)))
  );
}

/** Invalid text may hold several words, as all that follows an unclosed quote does. */
function wordsOf({ image, tokenType }: Token): string[] {
  if (tokenType !== Invalid) return [image];
  return [/[\p{L}\p{N}_$]+/gu, /[\p{L}\p{N}_$-]+/gu].flatMap((word) => image.match(word) ?? []);
}

function isSame(a: readonly Binding[] = [], b: readonly Binding[] = []): boolean {
  return a.length === b.length && a.every((binding, index) => binding === b[index]);
}

function editsFor(tokens: ReadonlySet<Token>, text: string): NameEdit[] {
  const byFile = new Map<string | undefined, Map<number, NameEdit>>();
  for (const token of tokens) {
    const { file, startOffset: offset } = token.location;
    const edit = { file, offset, length: token.text.length, text };
    entryOf(byFile, file, () => new Map<number, NameEdit>()).set(offset, edit);
  }
  return [...byFile.values()].flatMap((edits) =>
    [...edits.values()].sort((a, b) => a.offset - b.offset),
  );
}

function addressOf({ location }: Token): string {
  return `${location.startOffset} ${location.file}`;
}

function placeOf({ location: { file, startLine, startColumn } }: Token): string {
  return `${file === undefined ? "" : `${file}:`}${startLine}:${startColumn}`;
}

function named(name: Token | string): string {
  return typeof name === "string" ? quote(name) : `${quote(name.image)} at ${placeOf(name)}`;
}
