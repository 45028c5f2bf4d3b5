import type { IToken } from "chevrotain";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { PublicGrammar } from "../rule/grammar-like.js";

/** Where a node or token was written. As in Chevrotain, the end is its last character. */
export interface Location {
  readonly file: string | undefined;
  readonly startOffset: number;
  readonly endOffset: number;
  readonly startLine: number;
  readonly startColumn: number;
  readonly endLine: number;
  readonly endColumn: number;
}

/** What a whole tree was parsed from. */
export interface Source {
  readonly file: string | undefined;
  readonly text: string;
  /** Every comment in source order. A comment is a token that has a `group`. */
  readonly comments: readonly Token[];
  /** Warnings from reading the input and, after a parse with `recover`, its syntax errors. */
  readonly diagnostics: readonly Diagnostic[];
}

interface Located {
  readonly text: string;
  readonly location: Location;
  readonly source: Source;
  /** The comments between the previous token and this part. */
  readonly commentsBefore: readonly Token[];
  /** The comments between this part and the next token. */
  readonly commentsAfter: readonly Token[];
}

export interface Token extends Readonly<IToken>, Located {
  readonly startLine: number;
  readonly startColumn: number;
  readonly endOffset: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly payload?: unknown;
}

export type Field = Node | Token | readonly (Node | Token)[] | undefined;

export type Fields = { readonly [name: string]: Field };

declare const identity: unique symbol;

/**
 * One match of a rule. Generated types fill in the parameters: `Id` tells rules with the same
 * fields apart, and `Alternatives` lists the rules whose result a choice passes on.
 */
export interface Node<
  F extends Fields = Fields,
  Id extends string = string,
  Alternatives extends string = string,
> extends Located {
  readonly rule: Rule;
  /** Its parts by label, else by the name of their rule or token. */
  readonly fields: F;
  /** Its nodes and tokens in source order. */
  readonly children: readonly (Node | Token)[];
  readonly parent: Node | undefined;
  /**
   * Whether this is a node of `rule`, or of an override that has the same fields. A `ONE_OF` rule
   * stands for its alternatives.
   */
  is<N extends Node>(rule: Rule<N>): this is N;
  /** This node if it `is` of `rule`, else such a node below it through nodes that are only a choice. */
  as<N extends Node>(rule: Rule<N>): N | undefined;
  /** Exists in types only. */
  readonly [identity]?: { readonly id: Id; readonly alternatives: Alternatives };
}

/** Without generated types a field may be used as a node, as a token or as an array of either. */
export type UntypedField = UntypedNode & Token & readonly (UntypedNode & Token)[];

/** A node of a grammar whose types were not generated. */
export interface UntypedNode<Id extends string = string> extends Node<
  { readonly [name: string]: UntypedField },
  Id
> {}

declare const nodeType: unique symbol;
declare const untyped: unique symbol;

/** The identity of one rule method. It prints as `Setting.root`. */
export interface Rule<N extends Node = Node> {
  readonly name: string;
  /** The class that defines it. An adopted rule and `errorRule` have none. */
  readonly grammar: PublicGrammar | undefined;
  toString(): string;
  /** Exists in types only. */
  readonly [nodeType]?: N;
}

/**
 * A rule written with `OPERATORS`. It makes a node for each operation and none for a lone
 * operand. In a table, the rule itself stands for every kind of operation.
 */
export interface OperatorRule<
  Infix extends Node,
  Prefix extends Node,
  Operand extends Node,
  Postfix extends Node = never,
  Conditional extends Node = never,
> extends Rule<Infix | Prefix | Postfix | Conditional> {
  /** Nodes with the fields `left`, `operator` and `right`. */
  readonly infix: Rule<Infix>;
  /** Nodes with the fields `operator` and `right`. */
  readonly prefix: Rule<Prefix>;
  /** Nodes with the fields `left` and `operator`, which is a token or the node of a postfix rule. */
  readonly postfix: Rule<
    [Postfix] extends [never] ? AddedPostfix<Infix | Prefix | Operand> : Postfix
  >;
  /** Nodes with the fields `condition`, `operator`, `consequent`, `separator` and `alternative`. */
  readonly conditional: Rule<
    [Conditional] extends [never] ? AddedConditional<Infix | Prefix | Operand> : Conditional
  >;
  /** Exists in types only. */
  readonly operandType?: Operand;
}

/** A postfix operation that a dialect's table adds to a rule whose own table has none. */
export type AddedPostfix<Operand extends Node> = Node<
  { readonly left: Operand; readonly operator: Token | Node },
  "postfix",
  never
>;

/** The same for a conditional. */
export type AddedConditional<Operand extends Node> = Node<
  {
    readonly condition: Operand;
    readonly operator: Token;
    readonly consequent: Operand;
    readonly separator: Token;
    readonly alternative: Operand;
  },
  "conditional",
  never
>;

/** A rule whose node type was not generated. */
export interface UntypedRule extends Rule<UntypedNode> {
  readonly infix: UntypedRule;
  readonly prefix: UntypedRule;
  readonly postfix: UntypedRule;
  readonly conditional: UntypedRule;
  /** Exists in types only. */
  readonly [untyped]: true;
}

/** The type of the nodes that a rule makes. */
export type NodeOf<R> = R extends Rule<infer N> ? N : never;
