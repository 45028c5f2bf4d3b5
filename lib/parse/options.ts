import type { Severity, Span } from "../diagnostics/diagnostic.js";
import type { Node, Rule, UntypedNode } from "../tree/types.js";

/** Bounds on one parse. docs/limits.md gives the reasons for the defaults. */
export interface Limits {
  /** In UTF-16 code units. */
  readonly maxInputLength: number;
  readonly maxTokens: number;
  /** How deeply a rule may nest in itself. For most grammars that is the nesting of brackets. */
  readonly maxDepth: number;
  /** For the parse, and for each run of a pass over its tree. */
  readonly maxDiagnostics: number;
}

export const DEFAULT_LIMITS: Limits = {
  maxInputLength: 100_000_000,
  maxTokens: 10_000_000,
  maxDepth: 256,
  maxDiagnostics: 100,
};

export interface ParseOptions extends Partial<Limits> {
  /** The rule to start at, in place of `root`. */
  readonly rule?: Rule;
  /** The name of the input in diagnostics. */
  readonly file?: string;
  /** Goes on after syntax errors. The tree has error nodes, and its `source` the diagnostics. */
  readonly recover?: boolean;
  /** Arguments for the start rule. */
  readonly args?: readonly unknown[];
  /** The lexer mode to start in. */
  readonly mode?: string;
  /** Runs every rule on Chevrotain's engine, even those that could be generated. */
  readonly engine?: "chevrotain";
}

/** The options that a grammar's `parse` takes: those that its `preprocess` declares. */
export type ParseOptionsOf<G> = G extends {
  preprocess(file: never, options: infer Options, report: never): unknown;
}
  ? Options & ParseOptions
  : ParseOptions;

/** The node that a parse from rule `R` returns. `never` stands for the root. */
export type Parsed<R> = [R] extends [never]
  ? UntypedNode<`${string}.root`>
  : R extends Rule<infer N>
    ? N | (R extends { readonly operandType?: infer Operand } ? Extract<Operand, Node> : never)
    : never;

/** How `preprocess` tells of a problem. An error fails the parse, unless it is to `recover`. */
export type Report = (span: Span, severity: Severity, message: string) => void;
