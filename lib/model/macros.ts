import type { ConsumeMethodOpts, TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { asGrammar, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { asRule, type RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import { OperatorTable } from "./precedence.js";

/** The part of Chevrotain's DSL that `OPERATORS`, `ONE_OF` and `EMBED` expand to. */
interface Dsl {
  consume(index: number, type: TokenType, options?: ConsumeMethodOpts): unknown;
  subrule(index: number, rule: unknown, options?: ConsumeMethodOpts): unknown;
  or(index: number, alternatives: { ALT: () => unknown }[]): unknown;
  many(index: number, body: () => void): void;
}

export interface Embedding {
  readonly open: TokenType;
  readonly guest: GrammarLike;
  readonly close: TokenType;
}

/** What `EMBED` calls: a rule of the guest, whichever grammars the host imports. */
export class GuestRule {
  constructor(
    readonly embedding: Embedding,
    readonly rule: RuleObject,
  ) {}
}

export function tableOf(parser: object, table: unknown): OperatorTable {
  const chosen = table ?? (parser.constructor as GrammarLike).operators;
  if (chosen instanceof OperatorTable) return chosen;
  throw new DefinitionError("OPERATORS needs a table: static operators = precedence(...).");
}

/** A call of the latest override of a rule, for a table that was written in a base class. */
export class Virtual {
  constructor(readonly reference: unknown) {}
}

/**
 * Reads a flat run of operands and operators, which the engines nest when the rule ends. The label of each
 * part says what it is, and that of a postfix rule or a conditional also its level. `self` is the rule.
 */
export function operate(
  parser: object,
  operand: unknown,
  table: OperatorTable,
  self: unknown,
): void {
  const dsl = parser as Dsl;
  const { infix, prefix, postfix, levels } = table;
  const oneOf = (index: number, options: (() => unknown)[]): unknown =>
    options.length === 1
      ? options[0]()
      : dsl.or(
          index,
          options.map((ALT) => ({ ALT })),
        );
  const unit = (round: number): void => {
    if (prefix) dsl.many(2 * round, () => dsl.consume(round, prefix.type));
    dsl.subrule(round, operand);
    const suffixes = [
      ...levels
        .flatMap(({ rules }, level) => rules.map((rule) => ({ rule, LABEL: `postfix ${level}` })))
        .map(
          ({ rule, LABEL }, at) =>
            () =>
              dsl.subrule(2 + 2 * at + round, new Virtual(rule), { LABEL }),
        ),
      ...(postfix ? [() => dsl.consume(round, postfix.type)] : []),
    ];
    if (suffixes.length > 0) dsl.many(3 + round, () => oneOf(round, suffixes));
  };
  const joints = levels.flatMap(({ operators: [question], separator }, level) => {
    if (question === undefined || separator === undefined) return [];
    return () => {
      dsl.consume(level, question, { LABEL: `conditional ${level}` });
      dsl.subrule(200 + level, self, { LABEL: "consequent part" });
      dsl.consume(100 + level, separator, { LABEL: `separator ${level}` });
    };
  });
  if (infix) joints.unshift(() => void dsl.consume(0, infix.type));
  unit(0);
  if (joints.length === 0) return;
  dsl.many(1, () => {
    oneOf(2, joints);
    unit(1);
  });
}

/** Whether a call that `operate` has made is that of the operand. Every other has a label with a space. */
export function isOperand({ field }: { readonly field: string }): boolean {
  return !field.includes(" ");
}

export function embed(
  parser: object,
  embedding: Embedding,
  options: { readonly LABEL?: string; readonly rule?: unknown } = {},
): void {
  const dsl = parser as Dsl;
  const guest = asGrammar(embedding.guest, "EMBED");
  const rule = "rule" in options ? asRule(options.rule, "EMBED") : ruleObjectsOf(guest).root;
  if (rule === undefined) {
    throw new DefinitionError(`${grammarName(guest)} has no root. Give EMBED a { rule }.`);
  }
  // The highest indexes, so that the rule can still use these tokens by itself.
  dsl.consume(254, embedding.open);
  dsl.subrule(255, new GuestRule(embedding, rule), { LABEL: options.LABEL });
  dsl.consume(255, embedding.close);
}

/** Reads one of some rules. The engines hand its node on in place of making one. */
export function chooseOne(parser: object, alternatives: readonly unknown[]): void {
  const dsl = parser as Dsl;
  dsl.or(
    0,
    alternatives.map((rule, index) => ({ ALT: () => dsl.subrule(index, rule) })),
  );
}
