import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { INSPECT } from "../tree/token.js";
import type { Node } from "../tree/types.js";
import type { GrammarClass, Rule } from "./types.js";

export type RuleMethod = (...args: unknown[]) => unknown;

interface RuleDetails {
  readonly grammar?: GrammarClass;
  readonly method?: RuleMethod;
  readonly overrides?: RuleObject;
  /** For an `infix` or `prefix` rule, the operator rule that it belongs to. */
  readonly owner?: RuleObject;
}

export class RuleObject implements Rule {
  readonly #details: RuleDetails;
  #infix?: RuleObject;
  #prefix?: RuleObject;

  constructor(
    readonly name: string,
    details: RuleDetails = {},
  ) {
    this.#details = details;
  }

  get grammar(): GrammarClass | undefined {
    return this.#details.grammar;
  }

  get method(): RuleMethod | undefined {
    return this.#details.method;
  }

  get overrides(): RuleObject | undefined {
    return this.#details.overrides;
  }

  get owner(): RuleObject | undefined {
    return this.#details.owner;
  }

  get infix(): RuleObject {
    return (this.#infix ??= this.#operation("infix"));
  }

  get prefix(): RuleObject {
    return (this.#prefix ??= this.#operation("prefix"));
  }

  /** This rule, then those that it overrides, nearest first. */
  get lineage(): RuleObject[] {
    return [this, ...(this.overrides?.lineage ?? [])];
  }

  /** Whether an entry for `rule` is an entry for this rule. */
  isNamedBy(rule: Rule): boolean {
    return rule === this || (rule === this.owner && rule !== undefined);
  }

  toString(): string {
    return this.grammar ? `${grammarName(this.grammar)}.${this.name}` : this.name;
  }

  toJSON(): string {
    return this.toString();
  }

  [INSPECT](): string {
    return this.toString();
  }

  #operation(kind: string): RuleObject {
    return new RuleObject(`${this.name}.${kind}`, { grammar: this.grammar, owner: this });
  }
}

export function grammarName(grammar: GrammarClass): string {
  return grammar.name || "(anonymous)";
}

export const errorRuleObject = new RuleObject("error");

/** The rule of the nodes that stand for broken input after a parse with `recover`. */
export const errorRule: Rule<Node<Record<never, never>, "error", never>> = errorRuleObject;

/** Checks a rule that a caller handed to `method`. */
export function asRule(value: unknown, method: string): RuleObject {
  if (value instanceof RuleObject) return value;
  const example = typeof value === "string" && /^\w+$/.test(value) ? value : "root";
  const advice =
    value === undefined
      ? "Check how the rule's name is spelt, and that this grammar has it"
      : `Take it from rulesOf: rulesOf(MyGrammar).${example}`;
  throw new DefinitionError(`${method} needs a rule, but got ${describeValue(value)}. ${advice}.`);
}
