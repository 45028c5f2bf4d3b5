// What the tools know of a plain Chevrotain parser. It stands here, below `adopt`, for `checkPass`.
import { DefinitionError } from "../diagnostics/errors.js";
import type { RuleObject } from "../rule/rule.js";
import type { Shape } from "../rule/shape.js";
import type { Origin } from "../tree/source.js";
import type { Naming } from "./notation.js";
import type { Body } from "./production.js";

/** What a parser's grammar says of one rule. */
export interface DeclaredRule {
  readonly rule: RuleObject;
  readonly body: Body;
  readonly shape: Shape;
}

export interface AdoptedGrammar extends Origin {
  /** What `adopt` was given. Without it, no rule is declared. */
  readonly parser: object | undefined;
  readonly declared: ReadonlyMap<string, DeclaredRule>;
  readonly naming: Naming;
}

/** By the result of `adopt`, and by the class that stands for one on the command line. */
export const adoptedGrammars = new WeakMap<object, AdoptedGrammar>();

/** The rules of an adopted parser, for a tool that cannot work without them. */
export function declaredRulesOf(
  { parser, declared }: AdoptedGrammar,
  tool: string,
): DeclaredRule[] {
  if (parser !== undefined && declared.size > 0) return [...declared.values()];
  const advice = parser
    ? "Call performSelfAnalysis() in its constructor"
    : "Pass it: adopt(parser)";
  throw new DefinitionError(`${tool} needs the rules of the adopted parser. ${advice}.`);
}
