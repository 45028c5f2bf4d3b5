// Finds the handler for the nodes of a shape, in the order that docs/passes.md gives.
import { listOf } from "../diagnostics/wording.js";
import type { RuleObject } from "../rule/rule.js";
import { misfit, narrowed, type FieldSpec, type Shape } from "../rule/shape.js";
import { partsOf, type TreeNode } from "../tree/node.js";
import { spell, type Claim, type Plan } from "./plan.js";
import { walks, type Phase } from "./table.js";

export interface Handled {
  readonly kind: "handler";
  readonly claim: Claim;
  /** The rule that the handler was written for, if that is not the node's own. */
  readonly writtenFor?: RuleObject;
  /** The fields that the handler knows as arrays, although the node has one part at the most. */
  readonly arrays: readonly string[];
  /** The fields that can hold nodes and that the handler does not know, as `inherit` allows. */
  readonly added: readonly string[];
  /** For a choice: which of its nodes the handler is for. The others get the default. */
  readonly only?: (node: TreeNode) => boolean;
  /** What `next` runs, if the handler is an `around`. */
  readonly inner?: Resolution;
}

export interface Problem {
  readonly kind: "lost" | "unhandled";
  readonly message: string;
}

export type Resolution = Handled | Problem | { readonly kind: "default" };

type Fit = Omit<Handled, "kind" | "claim" | "inner">;

const DEFAULT = { kind: "default" } as const;

export function resolve(plan: Plan, shape: Shape, phase: Phase): Resolution {
  return new Search(plan, shape, phase).resolve([]);
}

/** A resolution, then each one that it wraps. */
export function layersOf(resolution: Resolution): Resolution[] {
  const inner = resolution.kind === "handler" ? resolution.inner : undefined;
  return inner ? [resolution, ...layersOf(inner)] : [resolution];
}

/**
 * The search for the handler of one shape. It starts again to find what an `around` wraps, and then
 * passes over the `spent` rules, whose wrappers it has already taken.
 */
class Search {
  constructor(
    private readonly plan: Plan,
    private readonly shape: Shape,
    private readonly phase: Phase,
  ) {}

  resolve(spent: readonly RuleObject[]): Resolution {
    const { plan, shape, phase } = this;
    const handled = this.nearestHandled(spent);
    const [base] = handled;
    if (base === shape) return this.through(shape.rule, this.fitTo(shape), spent);
    const refusal = this.refusedInherit();
    if (refusal) return { kind: "lost", message: refusal };
    if (handled.length === 1 && this.fits(base))
      return this.through(base.rule, this.fitTo(base), spent);
    const united = handled.length === 0 ? this.fromUnions(spent) : undefined;
    if (united) return united;
    const otherwise = plan.otherwiseFor(shape.rule);
    if (otherwise) {
      if (phase === "exit") return DEFAULT;
      return { kind: "handler", claim: otherwise, arrays: [], added: [] };
    }
    if (handled.length === 1 && this.restates(base))
      return this.through(base.rule, this.fitToRestated(base), spent);
    if (handled.some((each) => this.loses(each)))
      return { kind: "lost", message: this.describeLoss(handled) };
    if (this.needsHandler()) {
      const message = `${plan.name} has no handler for ${String(shape.rule)}. ${this.advice()}`;
      return { kind: "unhandled", message };
    }
    const { printer } = this;
    return printer ? { kind: "handler", claim: printer, arrays: [], added: [] } : DEFAULT;
  }

  /** What a pass that prints every part of a node, as a Formatter does, has for a default handler. */
  private get printer(): Claim | undefined {
    return this.plan.otherwiseFor(this.shape.rule, true);
  }

  /**
   * The nearest shape in the lineage that has a handler. A rule of a combined grammar can override
   * one rule of each dialect, and then there can be several.
   */
  private nearestHandled(spent: readonly RuleObject[]): Shape[] {
    const handled = this.shape.lineage.filter(
      ({ rule }) => !spent.includes(rule) && this.plan.claimTo(rule, this.phase),
    );
    return handled.filter((base) => !handled.some((other) => overrides(other, base.rule)));
  }

  /** The handlers that `rule` has, and under them, if they are all wrappers, the next best. */
  private through(rule: RuleObject, fit: Fit, spent: readonly RuleObject[]): Resolution {
    const layer = (claim: Claim | undefined): Resolution => {
      if (claim === undefined) return this.resolve([...spent, rule]);
      const inner = claim.entry.kind === "around" ? layer(claim.inner) : undefined;
      return { kind: "handler", claim, inner, ...fit };
    };
    return layer(this.plan.claimTo(rule, this.phase));
  }

  /** The handler of the nearest `ONE_OF` rule that has one, and of several the latest. */
  private fromUnions(spent: readonly RuleObject[]): Resolution | undefined {
    const { plan, shape, phase } = this;
    for (const tier of shape.unions) {
      const [latest, ...earlier] = tier
        .filter((rule) => !spent.includes(rule))
        .flatMap((rule) => {
          const claim = plan.claimTo(rule, phase);
          return claim ? [{ rule, claim }] : [];
        })
        .sort((a, b) => comparePaths(b.claim.path, a.claim.path));
      if (latest === undefined) continue;
      const { rule, claim } = latest;
      const rival = earlier.find((other) => areRivals(other.claim, claim))?.claim;
      if (rival) return { kind: "lost", message: plan.describeRivals(rival, claim, shape.rule) };
      return this.through(rule, { writtenFor: rule, arrays: [], added: [] }, spent);
    }
    return undefined;
  }

  /** A `ONE_OF` rule's handler is for its alternatives, and never for an override's own nodes. */
  private fits(base: Shape): boolean {
    const { plan, shape } = this;
    if (base.isUnion) return false;
    if (differences(shape, base) === "") return true;
    const heirs = shape.lineage.filter((each) => plan.inherits(each.rule));
    return (
      differencesBeyondAdding(shape, base) === "" &&
      heirs.some((heir) => overrides(heir, base.rule) && differences(shape, heir) === "")
    );
  }

  private fitTo(base: Shape): Fit {
    const { shape } = this;
    if (base === shape) return { arrays: [], added: [] };
    const { fields } = base.signature;
    const fit = {
      writtenFor: base.rule,
      arrays: narrowed(shape.signature.fields, fields),
      added: shape.nodeFields.filter((name) => !fieldOf(base, name)),
    };
    if (!shape.signature.isChoice || !callsBase(shape)) return fit;
    // Where the choice fell on the overridden rule, the node below gets this handler itself.
    const getsIt = ({ shape: below }: TreeNode): boolean =>
      overrides(shape, below.rule) && below.lineage.some(({ rule }) => rule === base.rule);
    return { ...fit, only: (node) => !node.childNodes.some(getsIt) };
  }

  /** Whether this is a choice that writes out alternatives of its base, rather than call it. */
  private restates(base: Shape): boolean {
    const { shape } = this;
    return (
      shape.signature.isChoice &&
      shape.signature.calls.size > 1 &&
      !base.isUnion &&
      !callsBase(shape) &&
      restatedFields(shape, base).length > 0
    );
  }

  private fitToRestated(base: Shape): Fit {
    const names = restatedFields(this.shape, base);
    const only = ({ fields }: TreeNode): boolean =>
      names.some((name) => partsOf(fields[name]).length > 0);
    return { writtenFor: base.rule, arrays: [], added: [], only };
  }

  /** Whether the default handler would silently pass over the handler of `base`. */
  private loses(base: Shape): boolean {
    const { plan, shape, phase } = this;
    const { isChoice, calls } = shape.signature;
    if (isChoice && (calls.size > 1 || base.isUnion)) return false;
    if (!isChoice && !walks(plan.kind) && !this.printer) return true;
    const reaches = (called: Shape): boolean =>
      calls.has(called.rule.owner ?? called.rule) &&
      (called.rule === base.rule || overrides(called, base.rule)) &&
      (called.isUnion || resolve(plan, called, phase).kind !== "lost");
    return !shape.lineage.slice(1).some(reaches);
  }

  private needsHandler(): boolean {
    const { plan, shape } = this;
    if (shape.signature.isChoice || !plan.isExhaustiveFor(shape.rule)) return false;
    // For a Walker, a handler in either phase is enough.
    const rules = [...shape.lineage.map(({ rule }) => rule), ...shape.unions.flat()];
    return !(walks(plan.kind) && rules.some((rule) => plan.handles(rule)));
  }

  private refusedInherit(): string | undefined {
    const { plan, shape } = this;
    if (!plan.inherits(shape.rule) || plan.claimTo(shape.rule, this.phase)?.entry.kind === "on")
      return undefined;
    const smaller =
      this.printer && this.nearestHandled([shape.rule]).find((it) => differences(shape, it));
    if (smaller) {
      return (
        `${plan.name} cannot inherit the handler of ${String(smaller.rule)} for ${String(shape.rule)}, ` +
        `because it would not print all the fields (${differences(shape, smaller)}). ${this.advice()}`
      );
    }
    const bases = shape.lineage.slice(1);
    const base = bases
      .filter(({ rule }) => !bases.some((other) => overrides(other, rule)))
      .find((each) => each.isUnion || differencesBeyondAdding(shape, each) !== "");
    if (base === undefined) return undefined;
    const what = base.isUnion ? "that is a ONE_OF" : differencesBeyondAdding(shape, base);
    return (
      `${plan.name} cannot inherit handlers for ${String(shape.rule)}, which does more than add ` +
      `fields to ${String(base.rule)} (${what}). Register a handler in place of .inherit: ${this.entry()}`
    );
  }

  private describeLoss(handled: readonly Shape[]): string {
    const { plan, shape } = this;
    const [base] = handled;
    const names = handled.map(({ rule }) => String(rule));
    const start = `${String(shape.rule)} overrides ${listOf(names, "and")}`;
    if (handled.length > 1)
      return `${start}, and ${plan.name} has a handler for each. ${this.advice()}`;
    const how = base.isUnion
      ? ", a ONE_OF, with a rule that makes nodes"
      : ` with other fields (${differences(shape, base)})`;
    const inherit =
      !base.isUnion && !this.printer && differencesBeyondAdding(shape, base) === ""
        ? `, or keep the base's: .inherit(${spell(shape.rule)})`
        : "";
    return `${start}${how}, so ${plan.name}'s handler does not fit it. ${this.advice()}${inherit}`;
  }

  private advice(): string {
    return `Register one: ${this.entry()}`;
  }

  private entry(): string {
    return `.${walks(this.plan.kind) ? this.phase : "on"}(${spell(this.shape.rule)}, ...)`;
  }
}

function overrides(shape: Shape, rule: RuleObject): boolean {
  return shape.lineage.some((base, at) => at > 0 && base.rule === rule);
}

/** Whether an override calls a rule that it overrides. */
function callsBase({ lineage, signature }: Shape): boolean {
  return lineage.slice(1).some(({ rule }) => signature.calls.has(rule.owner ?? rule));
}

function fieldOf({ signature }: Shape, name: string): FieldSpec | undefined {
  return signature.fields.find((field) => field.name === name);
}

/** The fields of a choice that `base` has too, and that can be the only part of a node of `base`. */
export function restatedFields(choice: Shape, base: Shape): string[] {
  const canStandAlone = (name: string): boolean =>
    base.signature.fields.every((field) =>
      field.name === name ? field.cardinality !== "many" : field.cardinality === "optional",
    );
  return choice.nodeFields.filter((name) => base.nodeFields.includes(name) && canStandAlone(name));
}

function differences(shape: Shape, base: Shape): string {
  return misfit(shape.signature.fields, base.signature.fields);
}

function differencesBeyondAdding(shape: Shape, base: Shape): string {
  const known = shape.signature.fields.filter(({ name }) => fieldOf(base, name));
  return misfit(known, base.signature.fields);
}

function comparePaths(a: readonly number[], b: readonly number[]): number {
  const at = a.findIndex((index, depth) => index !== b[depth]);
  return at < 0 ? 0 : a[at] - b[at];
}

/** Whether `later` would replace `earlier`, and they come from passes that are included side by side. */
function areRivals(earlier: Claim, later: Claim): boolean {
  const fork = later.path.findIndex((index, depth) => index !== earlier.path[depth]);
  const isIncluded = ({ path }: Claim): boolean => fork >= 0 && fork < path.length - 1;
  return later.entry.kind === "on" && isIncluded(earlier) && isIncluded(later);
}
