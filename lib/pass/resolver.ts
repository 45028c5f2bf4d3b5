import { DefinitionError } from "../diagnostics/errors.js";
import { ancestryOf } from "../rule/grammar-like.js";
import type { RuleObject } from "../rule/rule.js";
import { misfit, type Shape } from "../rule/shape.js";
import type { Phase, Registration, Step } from "./table.js";

/** A pass, as far as finding its handlers goes. */
export interface Member {
  readonly name: string;
  readonly walks: boolean;
  readonly resolver: Resolver<this>;
}

/** A handler, the pass whose state it keeps, and the entry that it wraps if it is an `around`. */
export interface Entry<M> {
  readonly owner: M;
  readonly step: Registration;
  readonly inner?: Entry<M>;
  /** An entry for the same rule from another included pass, as long as nothing settles that. */
  readonly rival?: Entry<M>;
}

export function innermost<M>(entry: Entry<M>): Entry<M> {
  return entry.inner ? innermost(entry.inner) : entry;
}

/** Puts `inner` under an entry that is all wrappers. */
function over<M>(entry: Entry<M>, inner: Entry<M> | undefined): Entry<M> {
  if (entry.step.kind !== "around") return entry;
  return { ...entry, inner: entry.inner ? over(entry.inner, inner) : inner };
}

export type Resolution<M> =
  /** `written` is the shape that the handler was registered for. */
  | { readonly kind: "entry"; readonly entry: Entry<M>; readonly written: Shape }
  | { readonly kind: "default" }
  | { readonly kind: "lost" | "unhandled"; readonly message: string };

/** Finds the handler for a rule in one table, in the order that docs/passes.md gives. */
export class Resolver<M extends Member> {
  readonly included: readonly M[];

  constructor(
    private readonly owner: M,
    readonly steps: readonly Step[],
    private readonly memberOf: (pass: unknown) => M,
  ) {
    this.included = steps.flatMap((step) => (step.kind === "include" ? [memberOf(step.pass)] : []));
  }

  /** The rules that have an entry, those of included passes too. */
  get rules(): RuleObject[] {
    const named = this.steps.flatMap((step) => ("rule" in step && step.rule ? [step.rule] : []));
    const rules = new Set([...named, ...this.included.flatMap(({ resolver }) => resolver.rules)]);
    const dropped = this.steps.some(({ kind }) => kind === "without");
    return dropped ? [...rules].filter((rule) => this.handles(rule)) : [...rules];
  }

  /** Two included passes may not both claim a rule. */
  checkClaims(): void {
    if (this.included.length < 2) return;
    for (const rule of this.rules.flatMap((each) => [each, each.infix, each.prefix])) {
      for (const phase of ["enter", "exit"] as const) {
        const entry = this.entryFor(rule, phase);
        if (entry?.rival === undefined) continue;
        throw new DefinitionError(
          `${this.owner.name} includes ${entry.rival.owner.name} and ${entry.owner.name}, which both ` +
            `handle ${String(rule)}. Settle it with an entry after them: .on(${spell(rule)}, ...)`,
        );
      }
    }
  }

  resolve(shape: Shape, phase: Phase, beneath?: Entry<M>): Resolution<M> {
    const { lineage } = shape;
    // Under an `around` that wraps no entry, the search goes on past the rule that it is for.
    const from = beneath
      ? lineage.findIndex(({ rule }) => this.holds(rule, phase, beneath)) + 1
      : 0;
    for (const written of lineage.slice(from)) {
      const entry = this.entryFor(written.rule, phase);
      if (entry === undefined) continue;
      if (differences(shape, written) === "") return { kind: "entry", entry, written };
      break;
    }
    const otherwise = this.otherwiseFor(shape.rule);
    if (otherwise) {
      return phase === "enter"
        ? { kind: "entry", entry: otherwise, written: shape }
        : { kind: "default" };
    }
    const lost = this.lostBy(shape, phase, from);
    if (lost) return { kind: "lost", message: this.lostMessage(shape, phase, lost) };
    if (shape.signature.isChoice) return { kind: "default" };
    const isHandled = this.owner.walks && lineage.some(({ rule }) => this.handles(rule));
    if (isHandled || !this.isExhaustiveFor(shape.rule)) return { kind: "default" };
    const advice = `Register one: .${this.owner.walks ? "enter" : "on"}(${spell(shape.rule)}, ...)`;
    return {
      kind: "unhandled",
      message: `${this.owner.name} has no handler for ${String(shape.rule)}. ${advice}`,
    };
  }

  get hasOtherwise(): boolean {
    return this.steps.some(({ kind }) => kind === "otherwise");
  }

  private entryFor(rule: RuleObject, phase: Phase): Entry<M> | undefined {
    const { owner } = this;
    let entry: Entry<M> | undefined;
    for (const step of this.steps) {
      if (step.kind === "include") {
        const theirs = this.memberOf(step.pass).resolver.entryFor(rule, phase) as
          Entry<M> | undefined;
        if (theirs === undefined || theirs.step === entry?.step) continue;
        const isClaimed =
          entry !== undefined && (entry.owner !== owner || entry.rival !== undefined);
        entry = isClaimed ? { ...theirs, rival: entry } : over(theirs, entry);
      } else if (!("rule" in step) || step.rule === undefined || !rule.isNamedBy(step.rule)) {
        continue;
      } else if (step.kind === "without") {
        entry = undefined;
      } else if (step.phase === phase) {
        entry =
          step.kind === "on" ? { owner, step } : { owner, step, inner: entry, rival: entry?.rival };
      }
    }
    return entry;
  }

  private holds(rule: RuleObject, phase: Phase, { step }: Entry<M>): boolean {
    for (let entry = this.entryFor(rule, phase); entry; entry = entry.inner) {
      if (entry.step === step) return true;
    }
    return false;
  }

  private handles(rule: RuleObject): boolean {
    return (this.entryFor(rule, "enter") ?? this.entryFor(rule, "exit")) !== undefined;
  }

  /** The overridden rule whose handler a node of `shape` would silently miss. */
  private lostBy(shape: Shape, phase: Phase, from: number): Shape | undefined {
    const { lineage, signature } = shape;
    const handled = lineage.slice(from).find(({ rule }) => this.entryFor(rule, phase));
    if (handled === undefined || differences(shape, handled) === "") return undefined;
    if (signature.isChoice && signature.calls.size > 1) return undefined;
    const reaches = (base: Shape): boolean =>
      signature.calls.has(base.rule.owner ?? base.rule) && !this.lostBy(base, phase, 0);
    const descends = this.owner.walks || signature.isChoice;
    return descends && lineage.slice(1).some(reaches) ? undefined : handled;
  }

  private lostMessage(shape: Shape, phase: Phase, handled: Shape): string {
    const { name, walks } = this.owner;
    return (
      `${String(shape.rule)} overrides ${String(handled.rule)} with other fields ` +
      `(${differences(shape, handled)}), so ${name}'s handler does not fit it. ` +
      `Register one: .${walks ? phase : "on"}(${spell(shape.rule)}, ...)`
    );
  }

  private otherwiseFor(rule: RuleObject): Entry<M> | undefined {
    const step = this.steps.findLast((each): each is Registration => each.kind === "otherwise");
    if (step) return { owner: this.owner, step };
    const theirs = this.speakingFor(rule).map(({ resolver }) => resolver.otherwiseFor(rule));
    return theirs.findLast((entry) => entry !== undefined);
  }

  private isExhaustiveFor(rule: RuleObject): boolean {
    if (this.steps.some(({ kind }) => kind === "exhaustive")) return true;
    return this.speakingFor(rule).some(({ resolver }) => resolver.isExhaustiveFor(rule));
  }

  /** The included passes that have entries for the family of grammars that a rule is from, or none. */
  private speakingFor(rule: RuleObject): M[] {
    const family = familyOf(rule);
    return this.included.filter(
      ({ resolver: { rules } }) =>
        rules.length === 0 || rules.some((each) => familyOf(each) === family),
    );
  }
}

function familyOf({ grammar }: RuleObject): unknown {
  return grammar && ancestryOf(grammar).at(-1);
}

function differences(shape: Shape, base: Shape): string {
  return shape === base ? "" : misfit(shape.signature.fields, base.signature.fields);
}

/** A rule as users write it in a table: `json5.member`. */
function spell(rule: RuleObject): string {
  if (rule.grammar) return String(rule).replace(/^./, (first) => first.toLowerCase());
  return rule.name === "error" ? "errorRule" : `rule(${JSON.stringify(rule.name)})`;
}
