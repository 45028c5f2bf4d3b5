import type { IToken, TokenType } from "chevrotain";
import { canGenerateCode } from "../codegen/evaluate.js";
import { DefinitionError, isStackOverflow } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import type { Model } from "../model/model.js";
import type { TreeSource } from "../tree/source.js";
import { rulesBalanceModes } from "./balance.js";
import type { Delimiters } from "./brackets.js";
import { chevrotainLexer, validateTokens } from "./chevrotain-lexer.js";
import { candidatesOf, type Candidate } from "./contest.js";
import { generateLexer } from "./generated-lexer.js";
import { guestsAmong, inserterOf, withInsertions, type Inserter } from "./inserter.js";
import type { LexerModes } from "./modes.js";
import { Scan } from "./scan.js";
import { Sink, STOP, type Lex, type ScanLimits } from "./sink.js";
import { addTokens, LexedToken, type LexedTokens, type TokenSource } from "./token-objects.js";
import { looksBack, type Vocabulary } from "./vocabulary.js";

export type { LexedTokens, TokenSource };

export interface ScanOptions extends ScanLimits {
  /** The index of the lexer mode to start in. */
  readonly mode: number;
  report(offset: number, message: string): void;
}

/** For a text that a tool has made, whose errors nobody is to hear of. */
const LENIENT: ScanOptions = { maxTokens: Infinity, maxInvalid: 1000, mode: 0, report: () => {} };

/** Turns the texts of one grammar into scans. */
export class Scanner {
  private readonly lex: Lex;
  private readonly ids: readonly number[];
  /** The embedded guests that know nothing of a token source, so that its tokens must stay out of them. */
  private readonly guests: Delimiters;
  private readonly isBalanced: boolean;
  /** The names of the groups of comments, if a custom pattern may read the tokens before it. */
  private readonly groups: readonly string[] | undefined;

  constructor(
    private readonly model: Model,
    modes: LexerModes,
    private readonly vocabulary: Vocabulary,
    /** How far past the end of the input a decision may look. */
    private readonly padding: number,
    generates = canGenerateCode(),
  ) {
    const embeddings = [...model.scopes.values()].flatMap((scope) => scope.embeddings);
    this.guests = new Map(
      embeddings.filter(({ guest }) => !guest.tokenSource).map(({ open, close }) => [open, close]),
    );
    const all: Candidate[] = [];
    const lists = new Map([...modes.lists].map(([name, list]) => [name, candidatesOf(list, all)]));
    validateTokens(lists, model.name);
    this.ids = all.map(({ type }) => vocabulary.ids.get(type) ?? -1);
    this.isBalanced = rulesBalanceModes(model, vocabulary, all);
    const needsObjects = all.some(({ lexAs }) => looksBack(lexAs));
    this.groups = needsObjects ? all.flatMap(({ lexAs }) => lexAs.GROUP ?? []) : undefined;
    this.lex = generates
      ? generateLexer(lists, all, this.ids, !needsObjects)
      : chevrotainLexer(lists);
  }

  scan(source: TreeSource, options = LENIENT): Scan {
    const { tokenSource } = this.model.grammar;
    const inserter = inserterOf(tokenSource);
    let scan: Scan;
    if (inserter?.types.every((type) => type.GROUP === undefined && this.vocabulary.ids.has(type)))
      scan = this.fromInserter(source, options, inserter);
    else scan = tokenSource ? this.fromTokenSource(source, options) : this.lexed(source, options);
    scan.finish(this.padding);
    return scan;
  }

  private fromInserter(source: TreeSource, options: ScanOptions, inserter: Inserter): Scan {
    const lexed = this.lexed(source, options);
    if (lexed.stopped && lexed.stopped !== "invalid") return lexed;
    const scan = withInsertions(lexed, inserter, this.vocabulary.ids, options.report, this.guests);
    if (scan.count > options.maxTokens) {
      scan.count = Math.floor(options.maxTokens) + 1;
      scan.stopped = "count";
    }
    return scan;
  }

  private lexed(source: TreeSource, options: ScanOptions): Scan {
    const scan = new Scan(source, this.vocabulary.types);
    const sink = new Sink(scan, options, this.ids, this.isBalanced);
    if (this.groups) {
      sink.tokens = [];
      sink.groups = Object.fromEntries(this.groups.map((name) => [name, []]));
    }
    try {
      this.lex(source.lexed, options.mode, sink);
    } catch (error) {
      if (error !== STOP && !isStackOverflow(error)) throw error;
      // Otherwise a regular expression has run out of stack.
      if (error !== STOP) sink.giveUp("length", sink.reached);
    }
    // The engine keeps the subject of the last successful match alive. Give it another.
    /(?:)/.test("");
    if (sink.tokens)
      addTokens(
        scan,
        sink.tokens,
        this.vocabulary.ids,
        `A custom pattern of ${this.model.name}`,
        Infinity,
      );
    return scan;
  }

  private fromTokenSource(source: TreeSource, options: ScanOptions): Scan {
    const { grammar, name } = this.model;
    const { types, ids } = this.vocabulary;
    const objectOf = (type: TokenType, start: number, end: number, payload: unknown): IToken =>
      new LexedToken(source, type, start, end, payload);
    let lexed: Scan | undefined;
    const lex = (): LexedTokens => {
      const scan = (lexed ??= this.lexed(source, options));
      const tokens: IToken[] = [];
      for (let at = 0; at < scan.count; at++) {
        const payload = scan.payloads?.get(at);
        tokens.push(objectOf(scan.typeOf(at), scan.startOf(at), scan.endOf(at), payload));
      }
      const comments = (scan.comments ?? []).map(({ tokenType, start, end, payload }) =>
        objectOf(tokenType, start, end, payload),
      );
      guestsAmong.set(tokens, this.guests);
      return Object.assign(tokens, { comments });
    };
    const tokens = (grammar as { tokenSource?: TokenSource }).tokenSource?.(
      source.lexed,
      lex,
      options.report,
    );
    if (typeof tokens?.[Symbol.iterator] !== "function") {
      throw new DefinitionError(
        `${name}.tokenSource must return an iterable of tokens, but gave ${describeValue(tokens)}.`,
      );
    }
    const scan = new Scan(source, types);
    addTokens(scan, tokens, ids, `${name}.tokenSource`, options.maxTokens);
    if (lexed?.stopped && lexed.stopped !== "invalid") return lexed;
    scan.stopped ??= lexed?.stopped;
    const comments = new Map(
      [...(lexed?.comments ?? []), ...(scan.comments ?? [])].map((each) => [each.start, each]),
    );
    // A token source may turn a comment into a token.
    if (comments.size > 0)
      for (let at = 0; at < scan.count; at++)
        if (scan.endOf(at) > scan.startOf(at)) comments.delete(scan.startOf(at));
    scan.comments = [...comments.values()].sort((a, b) => a.start - b.start);
    return scan;
  }
}
