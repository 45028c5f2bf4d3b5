import { DefinitionError } from "../diagnostics/errors.js";
import { ancestryOf } from "../rule/grammar-like.js";
import type { RuleObject } from "../rule/rule.js";
import { phasesOf, type Entry, type PassKind, type Phase } from "./table.js";

/** A table of one pass, without its handlers. */
export interface Outline {
  /** The name of the pass's class. */
  readonly name: string;
  readonly kind: PassKind;
  readonly entries: readonly Entry[];
  /** Where its handlers start in the joined list of a pass's own and included handlers. */
  readonly firstSlot: number;
}

/** The entry that counts for a rule, once later entries and included passes are taken in. */
export interface Claim {
  readonly entry: Entry;
  /** The table that has the entry. */
  readonly owner: Plan;
  /** The entry's index, after the indexes of the `include` entries that lead to it. */
  readonly path: readonly number[];
  /** What it wraps, if it is an `around`. */
  readonly inner?: Claim;
  /** Another included pass's claim to the same rule, as long as nothing settles that. */
  readonly rival?: Claim;
}

/** Where a run finds the handler of a claim. */
export function slotOf({ owner, entry }: Claim): number {
  return owner.firstSlot + entry.index;
}

/** Puts `inner` under a claim that is all wrappers. */
function over(claim: Claim, inner: Claim | undefined): Claim {
  if (claim.entry.kind !== "around") return claim;
  return { ...claim, inner: claim.inner ? over(claim.inner, inner) : inner };
}

/**
 * What a table says about each rule, together with the tables that it includes. It holds no handler
 * and no pass, so the instances of a class share one plan and all that is worked out from it.
 */
export class Plan implements Outline {
  readonly name: string;
  readonly kind: PassKind;
  readonly entries: readonly Entry[];
  readonly firstSlot: number;
  /** The rules that have a handler, in included passes too. */
  readonly rules: readonly RuleObject[];

  constructor(
    { name, kind, entries, firstSlot }: Outline,
    readonly included: readonly Plan[],
  ) {
    this.name = name;
    this.kind = kind;
    // Copies, so that an entry is of one table even where two instances of a class are included.
    this.entries = entries.map((entry) => ({ ...entry }));
    this.firstSlot = firstSlot;
    const named = this.namedRules();
    this.rules = named.filter((rule) => this.handles(rule));
    if (included.length > 1) for (const rule of named) this.refuseRivals(rule);
  }

  /** Every rule that an entry is for, whatever the entry says. */
  namedRules(): RuleObject[] {
    const own = this.entries.flatMap(({ rule }) => rule ?? []);
    return [...new Set([...own, ...this.included.flatMap((plan) => plan.namedRules())])];
  }

  /** Whether this table, or one that it includes, passes a test. */
  some(test: (plan: Plan) => boolean): boolean {
    return test(this) || this.included.some((plan) => plan.some(test));
  }

  has(kind: Entry["kind"]): boolean {
    return this.entries.some((entry) => entry.kind === kind);
  }

  claimTo(rule: RuleObject, phase: Phase): Claim | undefined {
    let claim: Claim | undefined;
    for (const [at, entry] of this.entries.entries()) {
      if (entry.kind === "include") {
        const found = this.included[entry.index].claimTo(rule, phase);
        if (found === undefined || found.entry === claim?.entry) continue;
        const theirs = { ...found, path: [at, ...found.path] };
        const isTaken = claim !== undefined && (claim.owner !== this || claim.rival !== undefined);
        claim = isTaken ? { ...theirs, rival: claim } : over(theirs, claim);
      } else if (rule.isNamedBy(entry.rule)) {
        const own = { entry, owner: this, path: [at] };
        if (entry.kind === "without") claim = undefined;
        else if (entry.phase !== phase) continue;
        else if (entry.kind === "on") claim = own;
        else if (entry.kind === "around") claim = { ...own, inner: claim, rival: claim?.rival };
      }
    }
    return claim;
  }

  handles(rule: RuleObject): boolean {
    return phasesOf(this.kind).some((phase) => this.claimTo(rule, phase) !== undefined);
  }

  /** Whether an `inherit` entry is in force for a rule. */
  inherits(rule: RuleObject): boolean {
    const last = this.entries.findLast((entry) =>
      entry.kind === "include"
        ? this.included[entry.index].inherits(rule)
        : (entry.kind === "inherit" || entry.kind === "without") && rule.isNamedBy(entry.rule),
    );
    return last !== undefined && last.kind !== "without";
  }

  /** The `otherwise` entry for a rule, or with `isDefault` the one in the default handler's place. */
  otherwiseFor(rule: RuleObject, isDefault = false): Claim | undefined {
    const entry = this.entries.findLast(
      (it) => it.kind === "otherwise" && it.isDefault === isDefault,
    );
    if (entry) return { entry, owner: this, path: [] };
    const theirs = this.speakingFor(rule).map((plan) => plan.otherwiseFor(rule, isDefault));
    return theirs.findLast((claim) => claim !== undefined);
  }

  isExhaustiveFor(rule: RuleObject): boolean {
    return this.has("exhaustive") || this.speakingFor(rule).some((it) => it.isExhaustiveFor(rule));
  }

  /** The message for two included passes that both claim a rule. */
  describeRivals(first: Claim, second: Claim, rule: RuleObject): string {
    return (
      `${this.name} includes ${first.owner.name} and ${second.owner.name}, which both handle ` +
      `${String(rule)}. Settle it with an entry after them: ` +
      `.${second.entry.phase === "exit" ? "exit" : "on"}(${spell(rule)}, ...)`
    );
  }

  private refuseRivals(rule: RuleObject): void {
    for (const phase of phasesOf(this.kind)) {
      const claim = this.claimTo(rule, phase);
      if (claim?.rival) throw new DefinitionError(this.describeRivals(claim.rival, claim, rule));
    }
  }

  /** The included passes that handle no rule at all, or some rule of this one's family of grammars. */
  private speakingFor(rule: RuleObject): Plan[] {
    const family = familyOf(rule);
    return this.included.filter(
      ({ rules }) => rules.length === 0 || rules.some((each) => familyOf(each) === family),
    );
  }
}

function familyOf({ grammar }: RuleObject): unknown {
  return grammar && ancestryOf(grammar).at(-1);
}

/** A rule as users write it in a table: `json5.member`. */
export function spell(rule: RuleObject): string {
  if (rule.grammar) return String(rule).replace(/^./, (first) => first.toLowerCase());
  return rule.name === "error" ? "errorRule" : `rule(${JSON.stringify(rule.name)})`;
}
