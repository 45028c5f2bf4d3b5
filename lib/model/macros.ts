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

/** Reads a flat run of operands and operators. The engines nest it when the rule ends. */
export function operate(parser: object, operand: unknown, table: unknown): void {
  const dsl = parser as Dsl;
  const { infix, prefix } = tableOf(parser, table);
  if (prefix) dsl.many(0, () => dsl.consume(0, prefix.type));
  dsl.subrule(0, operand);
  if (infix === undefined) return;
  dsl.many(1, () => {
    dsl.consume(0, infix.type);
    if (prefix) dsl.many(2, () => dsl.consume(1, prefix.type));
    dsl.subrule(1, operand);
  });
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
