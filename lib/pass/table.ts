import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asRule, type RuleObject } from "../rule/rule.js";

export type AnyFunction = (this: unknown, ...args: unknown[]) => unknown;

/** A Walker has handlers for both. Any other pass's count as `enter`. */
export type Phase = "enter" | "exit";

/** One call of a table method, for one rule. */
export type Step =
  | Registration
  | { readonly kind: "without"; readonly rule: RuleObject }
  | { readonly kind: "exhaustive" }
  | { readonly kind: "include"; readonly pass: unknown };

export interface Registration {
  readonly kind: "on" | "around" | "otherwise";
  readonly rule?: RuleObject;
  readonly phase: Phase;
  readonly handler: AnyFunction;
}

/** What stands behind every typed table: the calls that made it, in order. */
export class StepTable {
  readonly steps: Step[] = [];

  constructor(private readonly walks: boolean) {}

  on(rules: unknown, handler: unknown): StepTable {
    return this.register("on", "on", "enter", rules, handler);
  }

  enter(rules: unknown, handler: unknown): StepTable {
    return this.register("enter", "on", "enter", rules, handler);
  }

  exit(rules: unknown, handler: unknown): StepTable {
    return this.register("exit", "on", "exit", rules, handler);
  }

  around(rules: unknown, handler: unknown): StepTable {
    return this.register("around", "around", "enter", rules, handler);
  }

  otherwise(handler: unknown): StepTable {
    return this.add({
      kind: "otherwise",
      phase: "enter",
      handler: asHandler(handler, ".otherwise"),
    });
  }

  without(rules: unknown): StepTable {
    return this.add(
      ...rulesIn(rules, ".without").map((rule) => ({ kind: "without", rule }) as const),
    );
  }

  exhaustive(): StepTable {
    return this.add({ kind: "exhaustive" });
  }

  include(pass: unknown): StepTable {
    return this.add({ kind: "include", pass });
  }

  private register(
    method: string,
    kind: "on" | "around",
    phase: Phase,
    rules: unknown,
    given: unknown,
  ): StepTable {
    if (method !== kind && !this.walks) {
      throw new DefinitionError(`.${method} is for a Walker or a Rewriter. Use .on here.`);
    }
    const steps = rulesIn(rules, `.${method}`).map((rule) => {
      const handler = asHandler(given, `.${method}(${String(rule)}, ...)`);
      return { kind, rule, phase, handler };
    });
    return this.add(...steps);
  }

  private add(...steps: Step[]): StepTable {
    this.steps.push(...steps);
    return this;
  }
}

function rulesIn(rules: unknown, method: string): RuleObject[] {
  return (Array.isArray(rules) ? rules : [rules]).map((rule) => asRule(rule, method));
}

function asHandler(value: unknown, where: string): AnyFunction {
  if (typeof value === "function") return value as AnyFunction;
  throw new DefinitionError(
    `${where} needs a handler, but got ${describeValue(value)}. ` +
      "Check how the method's name is spelt, and pass it without calling it.",
  );
}
