// A generated rule keeps the tokens and rules that its method named when it was recorded. No source text shows
// whether a name from around the class is a constant. So the method is run again, against a DSL that only compares.
import { DefinitionError } from "../diagnostics/errors.js";
import type { RuleObject } from "../rule/rule.js";
import { GuestRule, tableOf } from "./macros.js";
import { OperatorTable } from "./precedence.js";
import type { DslOptions as Options } from "./production.js";

/** Ends each function of a rule in a trace, and the rule, so that nothing can move across unseen. */
const END = Symbol("end");

const IDLE: unknown[] = [];

/** Takes over the instance of a grammar whose rules have been recorded, to see what a rule gives to the DSL. */
export class Tracer {
  private trace = IDLE;
  private at = 0;
  private isWriting = false;
  private isSame = true;

  /** `names` are those of all the DSL's methods. */
  constructor(
    private readonly instance: object,
    names: readonly string[],
  ) {
    const leaf = (named: unknown, options?: Options): void => {
      this.see(named);
      if (options !== undefined) this.see(options?.ARGS ?? options?.LABEL);
    };
    const fork = (given: unknown): void => this.follow(given);
    const indexedLeaf = (_: number, named: unknown, options?: Options): void => {
      if (named instanceof GuestRule) this.see(named.embedding.guest);
      leaf(named instanceof GuestRule ? named.rule : named, options);
    };
    const indexedFork = (_: number, given: unknown): void => fork(given);
    const byKind: Record<string, (...args: never[]) => void> = {
      CONSUME: leaf,
      SUBRULE: leaf,
      OR: fork,
      OPTION: fork,
      MANY: fork,
      MANY_SEP: fork,
      AT_LEAST_ONE: fork,
      AT_LEAST_ONE_SEP: fork,
      consume: indexedLeaf,
      subrule: indexedLeaf,
      or: indexedFork,
      option: indexedFork,
      many: indexedFork,
      atLeastOne: indexedFork,
      ONE_OF: (...rules: unknown[]) => rules.forEach((rule) => this.see(rule)),
      OPERATORS: (operand: unknown, table: unknown) => {
        this.see(operand);
        this.see(tableOf(instance, table));
      },
    };
    const refuse = (): never => this.refuse();
    for (const name of names)
      Reflect.set(instance, name, byKind[name.replace(/\d$/, "")] ?? refuse);
  }

  /**
   * Whether a rule does what `trace` says. An empty one is filled. `caches` are the fields in which the rule
   * keeps alternatives.
   */
  follows({ method }: RuleObject, trace: unknown[], caches: readonly string[]): boolean {
    this.trace = trace;
    this.at = 0;
    this.isWriting = trace.length === 0;
    this.isSame = true;
    try {
      for (const name of caches) Reflect.set(this.instance, name, undefined);
      this.follow(method);
      return this.isSame && this.at === trace.length;
    } catch {
      return false;
    } finally {
      this.trace = IDLE;
    }
  }

  private see(value: unknown): void {
    const { trace } = this;
    const at = this.at++;
    if (at >= trace.length || trace[at] !== value) this.seeOther(trace[at], value);
  }

  private seeOther(known: unknown, value: unknown): void {
    if (this.trace === IDLE) this.refuse();
    if (this.isWriting) this.trace.push(value);
    else
      this.isSame &&=
        known instanceof OperatorTable && value instanceof OperatorTable && known.equals(value);
  }

  /** Runs a function, or all the parts of what a choice, a loop or an option is given. */
  private follow(given: unknown): void {
    if (typeof given === "function") {
      given.call(this.instance);
      this.see(END);
    } else if (Array.isArray(given)) {
      for (const { GATE, ALT } of given as Options[]) {
        if (GATE !== undefined) this.see(GATE);
        (ALT as () => void).call(this.instance);
        this.see(END);
      }
    } else {
      const { GATE, SEP, DEF } = given as Options;
      this.see(GATE ?? SEP);
      this.follow(DEF);
    }
  }

  /** Outside a trace, only a function that has outlived the recording can call this instance. */
  private refuse(): never {
    throw new DefinitionError(
      `A rule of ${this.instance.constructor.name} keeps functions outside its instance, so they belong to no parse. ` +
        "Keep alternatives in a field: this.OR((this.alternatives ??= [...])).",
    );
  }
}

/** Tells whether the names that one rule reads from around its class still have their recorded values. */
export class Watch {
  /** The number of the last parse in which they were found to. */
  heldIn = -1;
  private readonly trace: unknown[] = [];
  private hasHeld = true;

  constructor(
    private readonly tracer: Tracer,
    private readonly rule: RuleObject,
    private readonly variables: readonly string[],
    private readonly caches: readonly string[],
  ) {
    this.holds();
  }

  /** Why the rule no longer runs as generated code, if that is so. */
  get change(): string | undefined {
    return this.hasHeld ? undefined : `reads a name that has changed: ${this.names}`;
  }

  private get names(): string {
    return this.variables.join(" or ");
  }

  /** Once a name has changed it is known for a variable, and this stays false. */
  holds(): boolean {
    this.hasHeld &&= this.tracer.follows(this.rule, this.trace, this.caches);
    if (!this.hasHeld) this.heldIn = -1;
    return this.hasHeld;
  }

  /** Ends a parse in which the rule has run as generated code. */
  refuseChange(): void {
    if (this.holds()) return;
    throw new DefinitionError(
      `A name that ${String(this.rule)} reads has changed during the parse: ${this.names}. ` +
        "It was taken for a constant. Keep such a value in a field of the grammar.",
    );
  }
}
