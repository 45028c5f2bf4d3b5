import {
  serializeGrammar,
  type CstNode,
  type ICstVisitor,
  type IMultiModeLexerDefinition,
  type ISerializedGast,
  type Rule as GastRule,
  type SubruleMethodOpts,
  type TokenType,
} from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import type { LexedTokens } from "../lex/scanner.js";
import type { SourceToken } from "../lex/token-objects.js";
import { embed } from "../model/macros.js";
import type { Precedence } from "../model/precedence.js";
import { analysisOf } from "../parse/analysis.js";
import { HookedParser, replayMacro } from "../parse/chevrotain/dsl.js";
import { productionsByName } from "../parse/chevrotain/gast.js";
import type { LookaheadStrategy } from "../parse/lookahead/predictor.js";
import type { Parsed, ParseOptions, ParseOptionsOf, Report } from "../parse/options.js";
import { parse } from "../parse/parse.js";
import { ROOT_CLASS } from "../rule/grammar-like.js";
import type { Piece } from "../tree/pieces.js";
import type { Rule } from "../tree/types.js";
import { visitorBaseFor } from "./visitor-base.js";

/** `Grammar` or a subclass of it. */
export type GrammarClass = typeof Grammar;

declare module "../rule/grammar-like.js" {
  interface PublicTypes {
    grammar: GrammarClass;
  }
}

/** A rule method of this grammar or of its base, or a rule of a grammar in `imports`. */
export type RuleReference<Args extends unknown[] = []> = ((...args: Args) => void) | Rule;

/**
 * The type of `static ruleLabels`. A base grammar states it, so that in TypeScript a dialect need not
 * repeat the base's labels.
 */
export type RuleLabels = Readonly<Record<string, string | undefined>>;

type Subrule = <Args extends unknown[]>(
  rule: RuleReference<Args>,
  options?: SubruleMethodOpts<Args>,
) => CstNode;

/**
 * A Chevrotain parser whose rules are its methods, and which only builds a tree.
 * `#private` methods, getters and methods whose name starts with `_` are helpers, not rules.
 */
export class Grammar extends HookedParser {
  /** In the order in which the lexer tries them. A dialect edits them with `extendTokens`. */
  static tokens: readonly TokenType[] | IMultiModeLexerDefinition = [];

  /** Skipped wherever no token matches. By default nothing is. */
  static whitespace: RegExp | undefined = undefined;

  /** The lexer modes in which `whitespace` is not skipped, such as that of a string's text. */
  declare static modesWithoutWhitespace?: readonly string[];

  /** Stands between lexer and parser, to add, drop or change tokens. `indentation` makes one. */
  static tokenSource?(
    text: string,
    lex: () => LexedTokens,
    report: (offset: number, message: string) => void,
  ): Iterable<SourceToken>;

  /** The table that `OPERATORS` uses unless it is given another. */
  static operators: Precedence | undefined = undefined;

  /** Grammars whose rules this one calls. They share its lexer. */
  static imports: readonly GrammarClass[] = [];

  /** How many tokens a decision may look at. */
  static maxLookahead = 3;

  /** With `unbounded`, from "chevrotain-passes/lookahead", a decision looks as far as it has to. */
  declare static lookaheadStrategy?: LookaheadStrategy;

  /** What messages call a rule, by its name: `{ expression: "an expression" }`. A dialect's add to its base's. */
  declare static ruleLabels?: RuleLabels;

  /**
   * Turns the file as written into the text for the lexer, for a language with includes or
   * columns. Locations go on referring to what was written. `options` are those given to `parse`.
   */
  static preprocess?(file: SourceText, options: ParseOptions, report: Report): Piece[];

  /** Says in the language's own words why no token starts at `offset`, and may move the caret. */
  static describeInvalid?(
    text: string,
    offset: number,
  ): { message: string; offset?: number } | undefined;

  /** Parses the whole of `text`, and returns its tree or throws a `ParseError`. */
  static parse<G extends GrammarClass, R extends Rule = never>(
    this: G,
    text: string,
    options?: ParseOptionsOf<G> & { readonly rule?: R },
  ): Parsed<R> {
    return parse(this, text, options) as unknown as Parsed<R>;
  }

  declare protected SUBRULE: Subrule;
  declare protected SUBRULE1: Subrule;
  declare protected SUBRULE2: Subrule;
  declare protected SUBRULE3: Subrule;
  declare protected SUBRULE4: Subrule;
  declare protected SUBRULE5: Subrule;
  declare protected SUBRULE6: Subrule;
  declare protected SUBRULE7: Subrule;
  declare protected SUBRULE8: Subrule;
  declare protected SUBRULE9: Subrule;
  declare protected subrule: <Args extends unknown[]>(
    index: number,
    rule: RuleReference<Args>,
    options?: SubruleMethodOpts<Args>,
  ) => CstNode;

  /** The whole body of a rule: operands joined by the operators of a precedence table. */
  protected OPERATORS(operand: RuleReference, table?: Precedence): void {
    replayMacro(this, [operand], table);
  }

  /**
   * The whole body of a rule: one of some other rules. It makes no node of its own, so a dialect
   * that adds an alternative this way leaves the trees of its base as they are.
   */
  protected ONE_OF(...alternatives: RuleReference[]): void {
    replayMacro(this, alternatives);
  }

  /**
   * Between two delimiters, a sentence of another grammar, read with that grammar's tokens and
   * whitespace. It starts at the guest's `root`, or at `options.rule`.
   */
  protected EMBED(
    open: TokenType,
    guest: GrammarClass,
    close: TokenType,
    options?: { readonly LABEL?: string; readonly rule?: Rule },
  ): void {
    embed(this, { open, guest, close }, options);
  }

  protected override RULE(name: string): never {
    throw new DefinitionError(`A rule of a Grammar is a plain method. Write ${name}() { ... }.`);
  }

  /** Chevrotain's description of each rule, for its tools such as `createSyntaxDiagramsCode`. */
  override getGAstProductions(): Record<string, GastRule> {
    return productionsByName(analysisOf(this.constructor as GrammarClass).model);
  }

  override getSerializedGastProductions(): ISerializedGast[] {
    return serializeGrammar(Object.values(this.getGAstProductions()));
  }

  /** The base class for a name-keyed Chevrotain visitor. Its `visit` takes this grammar's nodes. */
  override getBaseCstVisitorConstructor<In = unknown, Out = unknown>(): new () => ICstVisitor<
    In,
    Out
  > {
    return visitorBaseFor(this.constructor as GrammarClass, false);
  }

  override getBaseCstVisitorConstructorWithDefaults<
    In = unknown,
    Out = unknown,
  >(): new () => ICstVisitor<In, Out> {
    return visitorBaseFor(this.constructor as GrammarClass, true);
  }
}

Object.defineProperty(Grammar, ROOT_CLASS, { value: Grammar });
