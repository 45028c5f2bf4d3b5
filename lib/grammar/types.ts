import type { Node, UntypedNode } from "../tree/types.js";
import type { Grammar } from "./grammar.js";

/** `Grammar` or a subclass of it. */
export type GrammarClass = typeof Grammar;

declare const nodeType: unique symbol;
declare const untyped: unique symbol;

/** The identity of one rule method. It prints as `Setting.root`. */
export interface Rule<N extends Node = Node> {
  readonly name: string;
  /** The class that defines it. An adopted rule and `errorRule` have none. */
  readonly grammar: GrammarClass | undefined;
  toString(): string;
  /** Exists in types only. */
  readonly [nodeType]?: N;
}

/**
 * A rule written with `OPERATORS`. It makes a node for each operation and none for a lone
 * operand. In a table, the rule itself stands for both kinds of operation.
 */
export interface OperatorRule<
  Infix extends Node,
  Prefix extends Node,
  Operand extends Node,
> extends Rule<Infix | Prefix> {
  /** Nodes with the fields `left`, `operator` and `right`. */
  readonly infix: Rule<Infix>;
  /** Nodes with the fields `operator` and `right`. */
  readonly prefix: Rule<Prefix>;
  /** Exists in types only. */
  readonly operandType?: Operand;
}

/** A rule whose node type was not generated. */
export interface UntypedRule extends Rule<UntypedNode> {
  readonly infix: UntypedRule;
  readonly prefix: UntypedRule;
  /** Exists in types only. */
  readonly [untyped]: true;
}

/** The type of the nodes that a rule makes. */
export type NodeOf<R> = R extends Rule<infer N> ? N : never;

type RuleName<G, Key extends keyof G> = Key extends keyof Grammar | `_${string}`
  ? never
  : G[Key] extends (...args: never[]) => void
    ? Key
    : never;

/** A grammar's rules by name. */
export type UntypedRules<G> = { readonly [Key in keyof G as RuleName<G, Key>]: UntypedRule };
