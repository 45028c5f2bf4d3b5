import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { grammarName, joinLines, type GrammarLike, type PublicGrammar } from "./grammar-like.js";

/** The key under which Node's `console.log` looks for a custom view of an object. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export type RuleMethod = (...args: unknown[]) => unknown;

interface RuleDetails {
  readonly grammar?: GrammarLike;
  readonly method?: RuleMethod;
  /** One rule, or several where dialects are combined. */
  readonly overrides?: readonly RuleObject[];
  /** For the rule of one kind of operation, such as `infix`, the operator rule that it belongs to. */
  readonly owner?: RuleObject;
}

/** The identity of a rule. Users know it by the interface `Rule`. */
export class RuleObject {
  readonly #details: RuleDetails;
  readonly #operations: Record<string, RuleObject> = {};

  constructor(
    readonly name: string,
    details: RuleDetails = {},
  ) {
    this.#details = details;
  }

  get grammar(): PublicGrammar | undefined {
    return this.#details.grammar as PublicGrammar | undefined;
  }

  get method(): RuleMethod | undefined {
    return this.#details.method;
  }

  get overrides(): readonly RuleObject[] {
    return this.#details.overrides ?? [];
  }

  get owner(): RuleObject | undefined {
    return this.#details.owner;
  }

  get infix(): RuleObject {
    return this.#operation("infix");
  }

  get prefix(): RuleObject {
    return this.#operation("prefix");
  }

  get postfix(): RuleObject {
    return this.#operation("postfix");
  }

  get conditional(): RuleObject {
    return this.#operation("conditional");
  }

  /** This rule, then those that it overrides, nearest first. */
  get lineage(): RuleObject[] {
    return [this, ...joinLines(this.overrides.map(({ lineage }) => lineage))];
  }

  /** Whether an entry for `rule` is an entry for this rule. */
  isNamedBy(rule: unknown): boolean {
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
    return (this.#operations[kind] ??= new RuleObject(`${this.name}.${kind}`, {
      grammar: this.grammar,
      owner: this,
    }));
  }
}

export const errorRuleObject = new RuleObject("error");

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
