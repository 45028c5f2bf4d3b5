import type { IMultiModeLexerDefinition, TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";

/** What the layers below `Grammar` need to know of a grammar class. */
export interface GrammarLike {
  new (): object;
  readonly name: string;
  readonly prototype: object;
  readonly tokens: readonly TokenType[] | IMultiModeLexerDefinition;
  readonly whitespace: RegExp | undefined;
  readonly modesWithoutWhitespace?: readonly string[];
  readonly tokenSource?: unknown;
  readonly lookaheadStrategy?: unknown;
  readonly ruleLabels?: Readonly<Record<string, string | undefined>>;
  readonly operators: unknown;
  readonly imports: readonly GrammarLike[];
  readonly maxLookahead: number;
  preprocess?(file: never, options: never, report: never): unknown;
  describeInvalid?(text: string, offset: number): { message: string; offset?: number } | undefined;
}

/**
 * Public types that this layer hands out but cannot import. The module of `Grammar` adds the member
 * `grammar` to it, so that users see a rule's grammar with all its static methods.
 */
export interface PublicTypes {}

export type PublicGrammar = PublicTypes extends { grammar: infer Class } ? Class : GrammarLike;

/** The key of a static member that `Grammar` has, and that holds `Grammar` itself. */
export const ROOT_CLASS: unique symbol = Symbol("Grammar");

/** The key of a static member of a class from `combine`, which holds the dialects. */
export const DIALECTS: unique symbol = Symbol("dialects");

export function rootClassOf(grammar: object): GrammarLike | undefined {
  return Reflect.get(grammar, ROOT_CLASS) as GrammarLike | undefined;
}

export function isGrammar(value: unknown): value is PublicGrammar {
  return typeof value === "function" && (rootClassOf(value) ?? value) !== value;
}

/** Checks a grammar that a caller handed to `method`. */
export function asGrammar(value: unknown, method: string): PublicGrammar {
  if (isGrammar(value)) return value;
  throw new DefinitionError(
    `${method} needs a class that extends Grammar, but got ${describeValue(value)}.`,
  );
}

export function grammarName(grammar: GrammarLike): string {
  return grammar.name || "(anonymous)";
}

/** Whether `combine` made this very class. */
export function isCombination(grammar: GrammarLike): boolean {
  return Object.hasOwn(grammar, DIALECTS);
}

/** The grammars that one directly extends: none, its base, or the dialects that it combines. */
export function basesOf(grammar: GrammarLike): readonly GrammarLike[] {
  if (isCombination(grammar)) return Reflect.get(grammar, DIALECTS) as GrammarLike[];
  return [Object.getPrototypeOf(grammar) as unknown].filter(isGrammar);
}

/** Joins lines of descent into one, in which each item still comes before all its ancestors. */
export function joinLines<T>(lines: readonly (readonly T[])[]): T[] {
  const all = lines.flat();
  return all.filter((item, at) => all.lastIndexOf(item) === at);
}

/** A grammar, then the grammars that it extends or combines, nearest first. */
export function ancestryOf(grammar: GrammarLike): GrammarLike[] {
  return [grammar, ...joinLines(basesOf(grammar).map(ancestryOf))];
}
