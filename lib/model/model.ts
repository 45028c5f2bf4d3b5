import type { TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, listOf } from "../diagnostics/wording.js";
import {
  ancestryOf,
  asGrammar,
  grammarName,
  isCombination,
  type GrammarLike,
} from "../rule/grammar-like.js";
import { RuleObject } from "../rule/rule.js";
import { latestRules, ruleObjectsOf } from "../rule/rules-of.js";
import type { Shape } from "../rule/shape.js";
import type { Origin } from "../tree/source.js";
import type { Rule } from "../tree/types.js";
import { adoptedGrammars } from "./adopted.js";
import { markDependentRules, watchRules } from "./dependent-rules.js";
import { GuestRule, Virtual, type Embedding } from "./macros.js";
import { POSITIONS } from "./precedence.js";
import { leavesOf, type Body, type Callee } from "./production.js";
import { Recorder, type Recording } from "./recorder.js";
import { shapesOf } from "./shapes.js";
import { linkUnions } from "./unions.js";

/** A rule as one grammar sees it: its virtual calls are resolved. */
export interface Definition extends Callee, Recording<Definition> {
  readonly scope: Scope;
  /** Its place in the model's `definitions`. */
  readonly index: number;
  /** Unique within the model, for Chevrotain, which knows rules by name. */
  readonly name: string;
  body: Body<Definition>;
  /** The one shape of an ordinary rule. An operator rule has one for each of the `POSITIONS`. */
  shapes: readonly Shape[];
}

/** The token types that a rule consumes, with operator groups spelt out. */
export function consumedBy({ body, operators }: Definition): TokenType[] {
  const types = leavesOf(body).flatMap((leaf) => (leaf.kind === "token" ? [leaf.type] : []));
  return types.flatMap(
    (type) => operators?.groups.find((group) => group.type === type)?.members ?? type,
  );
}

/** One grammar within a model: the main one or a guest. Calls on `this` stay inside it. */
export class Scope {
  readonly definitions = new Map<RuleObject, Definition>();
  readonly embeddings: Embedding[] = [];
  /** Every rule of the grammar, overridden ones included. */
  readonly rules: readonly RuleObject[];
  private readonly resolved = new Map<unknown, Definition>();

  constructor(
    readonly grammar: GrammarLike,
    private readonly model: Model,
  ) {
    this.rules = Object.values(ruleObjectsOf(grammar)).flatMap((rule) => rule.lineage);
    if (ancestryOf(grammar).some(isCombination)) checkClashes(grammar);
  }

  get imports(): Scope[] {
    const where = `${grammarName(this.grammar)}.imports`;
    return this.grammar.imports.map((guest) => this.model.scopeOf(asGrammar(guest, where)));
  }

  /** What `SUBRULE(reference)` calls from a rule of this grammar. */
  resolve(reference: unknown): Definition {
    if (reference instanceof GuestRule) return this.embedded(reference);
    if (reference instanceof Virtual) {
      const own = this.ruleFor(reference.reference);
      return own ? this.current(own) : this.resolve(reference.reference);
    }
    let definition = this.resolved.get(reference);
    if (definition === undefined) this.resolved.set(reference, (definition = this.find(reference)));
    return definition;
  }

  private find(reference: unknown): Definition {
    const own = this.ruleFor(reference);
    if (own) {
      const isMethod = typeof reference === "function";
      return isMethod ? this.model.define(this, own) : this.current(own);
    }
    const guests = this.imports.filter((guest) => guest.ruleFor(reference));
    const rule = guests[0]?.ruleFor(reference);
    if (rule && guests.length === 1) return guests[0].current(rule);
    throw new DefinitionError(this.whyNotFound(reference, guests));
  }

  private ruleFor(reference: unknown): RuleObject | undefined {
    return this.rules.find((rule) => rule === reference || rule.method === reference);
  }

  /** A call by rule object is virtual, so that a dialect can swap a guest for its dialect. */
  private current(rule: RuleObject): Definition {
    return this.model.define(this, ruleObjectsOf(this.grammar)[rule.name]);
  }

  private embedded({ embedding, rule }: GuestRule): Definition {
    const { open, guest, close } = embedding;
    const known = this.embeddings.find((other) => other.open === open);
    if (known === undefined) this.embeddings.push(embedding);
    else if (known.guest !== guest || known.close !== close) {
      throw new DefinitionError(`${open.name} opens two kinds of EMBED. Give each its own opener.`);
    }
    return this.model.scopeOf(guest).resolve(rule);
  }

  private whyNotFound(reference: unknown, guests: readonly Scope[]): string {
    const host = grammarName(this.grammar);
    if (guests.length > 1) {
      const names = guests.map(({ grammar }) => grammarName(grammar)).join(" and ");
      return `${host} imports ${names}, which both have this rule. Import one and EMBED the other.`;
    }
    if (reference instanceof RuleObject && reference.grammar && !reference.owner) {
      const guest = grammarName(reference.grammar);
      return `${String(reference)} is not a rule of ${host}. Add static imports = [${guest}].`;
    }
    const advice =
      typeof reference === "function"
        ? "A rule is a method of the class, and its name does not start with _"
        : "Pass a method without calling it, and check its spelling: this.SUBRULE(this.value)";
    return `SUBRULE needs a rule, but got ${describeValue(reference)}. ${advice}.`;
  }
}

/** Every rule that a grammar can reach, its guests' included. */
export class Model implements Origin {
  readonly definitions: Definition[] = [];
  readonly scopes = new Map<GrammarLike, Scope>();
  readonly main: Scope;
  private readonly names = new Set<string>();
  private readonly rules: ReadonlySet<Rule>;

  constructor(readonly grammar: GrammarLike) {
    if (adoptedGrammars.has(grammar)) {
      throw new DefinitionError(
        `${this.name} is an adopted parser, but this needs a class that extends Grammar.`,
      );
    }
    this.main = this.scopeOf(grammar);
    this.defineAll(this.main);
    if (this.definitions.length === 0) {
      throw new DefinitionError(`${this.name} has no rules. Add a method: root() { ... }.`);
    }
    const recorders = new Map<Scope, Recorder<Definition>>();
    // Recording a rule appends the rules that it calls.
    for (const definition of this.definitions) {
      const { scope, rule } = definition;
      const recorder =
        recorders.get(scope) ?? new Recorder(scope.grammar, (to) => scope.resolve(to));
      recorders.set(scope, recorder);
      Object.assign(definition, recorder.record(rule));
      definition.shapes = shapesOf(rule, definition, scope.grammar);
      // A gate can call rules that no recording shows.
      if (definition.dynamic) this.defineAll(scope);
    }
    linkUnions(this.definitions);
    markDependentRules(this.definitions, [...this.scopes.keys()]);
    const tracers = new Map([...recorders].map(([scope, recorder]) => [scope, recorder.retire()]));
    if (this.isDynamic) watchRules(this.definitions, tracers);
    const operations = this.shapes.flatMap(({ lineage }) => lineage.map(({ rule }) => rule));
    this.rules = new Set([
      ...[...this.scopes.values()].flatMap(({ rules }) => rules),
      ...operations,
    ]);
  }

  get name(): string {
    return grammarName(this.grammar);
  }

  /** Whether some rule runs code of its own while it parses. */
  get isDynamic(): boolean {
    return this.definitions.some(({ dynamic }) => dynamic);
  }

  /** A guest may need to look further ahead than its host. */
  get maxLookahead(): number {
    return Math.max(...[...this.scopes.keys()].map(({ maxLookahead }) => maxLookahead));
  }

  /** The shapes of all the nodes that can stand in a tree. */
  get shapes(): Shape[] {
    return this.definitions.flatMap(({ shapes, operators }) =>
      operators
        ? shapes.filter((_, at) => operators.levelsAt(POSITIONS[at]).length > 0)
        : shapes.filter(({ isUnion }) => !isUnion),
    );
  }

  has(rule: Rule): boolean {
    return this.rules.has(rule);
  }

  /** How a rule came into the main grammar. */
  provenance({ rule, scope }: Definition): "own" | "inherited" | "overridden" | "imported" {
    if (scope !== this.main || !ancestryOf(this.grammar).some((each) => each === rule.grammar)) {
      return "imported";
    }
    if (ruleObjectsOf(this.grammar)[rule.name] !== rule) return "overridden";
    return rule.grammar === this.grammar ? "own" : "inherited";
  }

  scopeOf(grammar: GrammarLike): Scope {
    let scope = this.scopes.get(grammar);
    if (scope === undefined) this.scopes.set(grammar, (scope = new Scope(grammar, this)));
    return scope;
  }

  define(scope: Scope, rule: RuleObject): Definition {
    const known = scope.definitions.get(rule);
    if (known) return known;
    if (this.rules !== undefined) {
      throw new DefinitionError(`${String(rule)} is called only from a gate or an action.`);
    }
    let name = String(rule);
    while (this.names.has(name)) name += "'";
    this.names.add(name);
    const definition = { rule, scope, name, index: this.definitions.length, body: [], shapes: [] };
    this.definitions.push(definition);
    scope.definitions.set(rule, definition);
    return definition;
  }

  private defineAll(scope: Scope): void {
    for (const rule of Object.values(ruleObjectsOf(scope.grammar))) this.define(scope, rule);
  }
}

/** Refuses a grammar in which combined dialects define one rule, and no subclass has settled that. */
function checkClashes(grammar: GrammarLike): void {
  for (const name of Object.keys(ruleObjectsOf(grammar))) {
    const rules = latestRules(grammar, name);
    if (rules.length < 2) continue;
    const isShared = rules[0].lineage.some((rule) => rules[1].lineage.includes(rule));
    const reason = isShared
      ? "Overrides of one rule are merged only if each is a ONE_OF"
      : "They are new rules with one name";
    throw new DefinitionError(
      `${listOf(rules.map(String), "and")} clash in ${grammarName(grammar)}. ${reason}. ` +
        `Settle it in the class that extends combine(...): override ${name}() { ... }`,
    );
  }
}
