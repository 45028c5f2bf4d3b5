import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asRule, type RuleObject } from "../rule/rule.js";

export type PassKind = "Visitor" | "Reducer" | "Walker" | "Rewriter";

/** Whether the toolkit does the descent for this kind of pass, with `enter` and `exit` handlers. */
export function walks(kind: PassKind): boolean {
  return kind === "Walker" || kind === "Rewriter";
}

export type Handler = (this: unknown, ...args: unknown[]) => unknown;

/** A Walker has handlers for both. Any other pass's count as `enter`. */
export type Phase = "enter" | "exit";

export function phasesOf(kind: PassKind): Phase[] {
  return walks(kind) ? ["enter", "exit"] : ["enter"];
}

/**
 * One call of a table method, for one rule. It does not hold its handler or the pass that it
 * includes, so the entries of two instances of one class are normally equal.
 */
export interface Entry {
  readonly kind: "on" | "around" | "otherwise" | "without" | "inherit" | "exhaustive" | "include";
  readonly rule: RuleObject | undefined;
  readonly phase: Phase;
  /** Whether it is an `otherwise` whose handler was marked by `asDefault`. */
  readonly isDefault: boolean;
  /** The place of its handler in the table's `handlers`, or of its pass in `included`. */
  readonly index: number;
}

export function hasHandler({ kind }: Entry): boolean {
  return kind === "on" || kind === "around" || kind === "otherwise";
}

const defaults = new WeakSet<object>();

/**
 * Marks a handler that prints all of a node. Given to `otherwise`, it takes the place of the default
 * handler, and so does not hide that an override has lost the handler of its base.
 */
export function asDefault<H extends object>(handler: H): H {
  defaults.add(handler);
  return handler;
}

/** What stands behind every typed table: a record of the calls that made it. */
export class TableBuilder {
  readonly entries: Entry[] = [];
  readonly handlers: Handler[] = [];
  readonly included: unknown[] = [];
  readonly #walks: boolean;

  constructor(kind: PassKind) {
    this.#walks = walks(kind);
  }

  on(rules: unknown, handler: unknown): this {
    return this.#register(".on", "on", "enter", rules, handler);
  }

  enter(rules: unknown, handler: unknown): this {
    return this.#register(this.#forWalkers(".enter"), "on", "enter", rules, handler);
  }

  exit(rules: unknown, handler: unknown): this {
    return this.#register(this.#forWalkers(".exit"), "on", "exit", rules, handler);
  }

  around(rules: unknown, handler: unknown): this {
    return this.#register(".around", "around", "enter", rules, handler);
  }

  otherwise(handler: unknown): this {
    if (!isHandler(handler)) refuseHandler(handler, ".otherwise");
    return this.#add("otherwise", undefined, this.handlers.push(handler) - 1);
  }

  without(rules: unknown): this {
    for (const rule of rulesIn(rules, ".without")) this.#add("without", rule);
    return this;
  }

  inherit(rules: unknown): this {
    for (const rule of rulesIn(rules, ".inherit")) {
      if ((rule.owner ?? rule).overrides.length === 0) {
        throw new DefinitionError(
          `.inherit needs a rule that overrides another, and ${String(rule)} does not. ` +
            "Take it from the rules of the dialect.",
        );
      }
      this.#add("inherit", rule);
    }
    return this;
  }

  exhaustive(): this {
    return this.#add("exhaustive", undefined);
  }

  include(pass: unknown): this {
    return this.#add("include", undefined, this.included.push(pass) - 1);
  }

  #forWalkers(method: string): string {
    if (this.#walks) return method;
    throw new DefinitionError(`${method} is for a Walker or a Rewriter. Use .on here.`);
  }

  #register(
    method: string,
    kind: "on" | "around",
    phase: Phase,
    rules: unknown,
    handler: unknown,
  ): this {
    if (Array.isArray(rules)) {
      for (const rule of rulesIn(rules, method)) this.#register(method, kind, phase, rule, handler);
      return this;
    }
    const rule = asRule(rules, method);
    if (!isHandler(handler)) refuseHandler(handler, `${method}(${String(rule)}, ...)`);
    return this.#add(kind, rule, this.handlers.push(handler) - 1, phase);
  }

  #add(kind: Entry["kind"], rule: Entry["rule"], index = -1, phase: Phase = "enter"): this {
    const isDefault = kind === "otherwise" && defaults.has(this.handlers[index]);
    this.entries.push({ kind, rule, phase, isDefault, index });
    return this;
  }
}

function rulesIn(rules: unknown, method: string): RuleObject[] {
  return (Array.isArray(rules) ? rules : [rules]).map((rule) => asRule(rule, method));
}

function isHandler(value: unknown): value is Handler {
  return typeof value === "function";
}

function refuseHandler(value: unknown, where: string): never {
  throw new DefinitionError(
    `${where} needs a handler, but got ${describeValue(value)}. ` +
      "Check how the method's name is spelt, and pass it without calling it.",
  );
}
