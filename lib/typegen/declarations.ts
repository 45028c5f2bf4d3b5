import type { Adopted } from "../adopt/adopt.js";
import type { GrammarClass } from "../grammar/grammar.js";
import {
  adoptedGrammars,
  declaredRulesOf,
  type AdoptedGrammar,
  type DeclaredRule,
} from "../model/adopted.js";
import { notationOf, tokenNotation } from "../model/notation.js";
import { POSITIONS } from "../model/precedence.js";
import { leavesOf, type Body, type Callee } from "../model/production.js";
import type { Recording } from "../model/recorder.js";
import { recordAsDeclared } from "../model/shapes.js";
import { operationSignature, signatureOf } from "../model/signature.js";
import { ancestryOf, basesOf, isGrammar } from "../rule/grammar-like.js";
import { RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";

/** What can have node types. */
export type Described = GrammarClass | Adopted;

/** The name that a grammar is exported under, and where its types are if in another file. */
export interface Home {
  readonly name: string;
  readonly typesFrom?: string;
}

const TOOLKIT_TYPES = ["Node", "OperatorRule", "Rule", "Token"];

/** The types that a generated file uses without declaring them. */
export const USED_TYPES: readonly string[] = [...TOOLKIT_TYPES, "Omit", "Record"];

function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

function propertyName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

function comment(text: string): string {
  return `/** ${text.replace(/[\r\n\u2028\u2029]/g, " ").replaceAll("*/", "*\\/")} */`;
}

function unique(wanted: string, taken: Set<string>): string {
  let name = wanted;
  for (let number = 2; taken.has(name); number++) name = `${wanted}${number}`;
  taken.add(name);
  return name;
}

function declaredBy(adopted: Adopted): DeclaredRule[] {
  return declaredRulesOf(adoptedGrammars.get(adopted) as AdoptedGrammar, "types");
}

export function ownRules(grammar: Described): RuleObject[] {
  if (!isGrammar(grammar)) return declaredBy(grammar).map(({ rule }) => rule);
  return Object.values(ruleObjectsOf(grammar)).filter((rule) => rule.grammar === grammar);
}

/** A copy of a body in which the rule's own code leaves nothing out. */
function unbranched(body: Body): Body {
  return body.map((given) => {
    const production = { ...given, isConditional: false };
    if (production.kind === "token" || production.kind === "call") return production;
    if (production.kind !== "choice") return { ...production, body: unbranched(production.body) };
    const alternatives = production.alternatives.map((each) => ({
      ...each,
      body: unbranched(each.body),
    }));
    return { ...production, alternatives };
  });
}

/** The node types and the typed rule objects of the grammars that one file is for. */
export class Declarations {
  /** For each specifier, the types to import, as `Name` or `Name as Alias`. */
  readonly imports = new Map<string, string[]>();
  private readonly taken: Set<string>;
  private readonly localNames = new Map<unknown, string>();
  private readonly grammars: Set<Described>;
  private dialect!: Described;

  constructor(
    exported: readonly Described[],
    private readonly homeOf: (grammar: Described) => Home,
    private readonly toolkit: string,
    /** Whether to take no notice of a rule's own `if`, as the first release did. */
    private readonly ignoresBranches: boolean,
  ) {
    this.grammars = new Set(exported);
    this.taken = new Set([...USED_TYPES, ...exported.map((each) => homeOf(each).name)]);
    for (const grammar of exported) {
      for (const key of [grammar, ...ownRules(grammar)]) this.nameOf(grammar, key);
    }
  }

  /** A grammar whose types are nowhere else, such as a base that is not exported, is added. */
  write(): string[] {
    const blocks: string[] = [];
    for (const grammar of this.grammars) {
      this.dialect =
        [...this.grammars].find(
          (other) => isGrammar(other) && ancestryOf(other).indexOf(grammar as GrammarClass) > 0,
        ) ?? grammar;
      blocks.push(
        ...ownRules(grammar).flatMap((rule) => this.nodeTypes(rule)),
        this.rulesType(grammar),
      );
    }
    return blocks;
  }

  /** The name of the type of a rule's nodes, or of a grammar's rules, in this file. */
  nameOf(grammar: Described, key: Described | RuleObject): string {
    let local = this.localNames.get(key);
    if (local !== undefined) return local;
    const { name, typesFrom } = this.homeOf(grammar);
    // The exported names of one grammar depend on that grammar alone.
    const taken = new Set<string>();
    // The later kinds of operation come last, so that they take no name that a stored file has.
    const rules = ownRules(grammar);
    const exported =
      [
        grammar,
        ...rules.flatMap((rule) => [rule, rule.infix, rule.prefix]),
        ...rules.flatMap((rule) => [rule.postfix, rule.conditional]),
      ]
        .map((each) => {
          const words =
            each instanceof RuleObject ? each.name.split(/[^\p{ID_Continue}$]+/u) : ["Rules"];
          return { each, type: unique(upperFirst(name) + words.map(upperFirst).join(""), taken) };
        })
        .find(({ each }) => each === key)?.type ?? name;
    this.localNames.set(key, (local = unique(exported, this.taken)));
    if (typesFrom === undefined) this.grammars.add(grammar);
    else this.use(typesFrom, local === exported ? local : `${exported} as ${local}`);
    return local;
  }

  private use(specifier: string, name: string): string {
    this.imports.set(
      specifier,
      [...new Set([...(this.imports.get(specifier) ?? []), name])].sort(),
    );
    return name;
  }

  private typeOf(rule: RuleObject): string {
    return this.nameOf(rule.grammar ?? this.dialect, rule);
  }

  private idOf(rule: RuleObject): string {
    return JSON.stringify(`${this.homeOf(rule.grammar ?? this.dialect).name}.${rule.name}`);
  }

  private record(rule: RuleObject): Recording<Callee> {
    const { dialect } = this;
    if (!isGrammar(dialect))
      return declaredBy(dialect).find((each) => each.rule === rule) as DeclaredRule;
    const recording = recordAsDeclared(rule, dialect);
    return this.ignoresBranches ? { ...recording, body: unbranched(recording.body) } : recording;
  }

  private calledBy(rule: RuleObject): RuleObject[] {
    return [...signatureOf(this.record(rule).body).calls];
  }

  private operandOf(rule: RuleObject): RuleObject {
    return this.calledBy(rule)[0];
  }

  /** The rules of an operator rule's own nodes. It has the first two even without such operators. */
  private operationsOf(rule: RuleObject): RuleObject[] {
    const { operators } = this.record(rule);
    const positions = POSITIONS.filter(
      (position, at) => at < 2 || operators?.levelsAt(position).length,
    );
    return positions.map((position) => rule[position]);
  }

  private operationFields(rule: RuleObject, operation: RuleObject): string[] {
    const { body, operators } = this.record(rule);
    const position = POSITIONS.find((each) => rule[each] === operation) ?? "infix";
    const token = this.use(this.toolkit, "Token");
    return operationSignature(position, body).fields.map(({ name, holds }) => {
      if (holds !== "both")
        return `readonly ${name}: ${holds === "node" ? this.typeOf(rule) : token};`;
      const suffixes = leavesOf(body).flatMap((leaf) =>
        leaf.kind === "call" && leaf.field.startsWith("postfix ")
          ? this.typeOf(leaf.target.rule)
          : [],
      );
      return `readonly ${name}: ${[...new Set([...(operators?.postfix ? [token] : []), ...suffixes])].join(" | ")};`;
    });
  }

  /** The rules whose nodes give the result for a call of `rule`. */
  private coveredBy(rule: RuleObject, found = new Set<RuleObject>()): Set<RuleObject> {
    const { body, operators } = this.record(rule);
    if (operators) for (const operation of this.operationsOf(rule)) found.add(operation);
    if (!operators && !signatureOf(body).isChoice) return found;
    for (const called of operators ? [this.operandOf(rule)] : this.calledBy(rule))
      if (!found.has(called)) this.coveredBy(called, found.add(called));
    return found;
  }

  private nodeTypes(rule: RuleObject): string[] {
    const { body, operators, isUnion } = this.record(rule);
    if (isUnion) return [this.unionType(rule, this.calledBy(rule))];
    if (operators) {
      const operations = this.operationsOf(rule);
      return [
        this.unionType(rule, [...operations, this.operandOf(rule)]),
        ...operations.map((each) => this.nodeType(each, this.operationFields(rule, each), [])),
      ];
    }
    const members = signatureOf(body).fields.map(({ name: field, cardinality }) => {
      const types = leavesOf(body)
        .filter((leaf) => leaf.field === field)
        .map((leaf) =>
          leaf.kind === "token" ? this.use(this.toolkit, "Token") : this.typeOf(leaf.target.rule),
        );
      const union = [...new Set(types)].join(" | ");
      const array = `readonly ${union.includes(" ") ? `(${union})` : union}[]`;
      const type = { one: union, optional: `${union} | undefined`, many: array }[cardinality];
      return `readonly ${propertyName(field)}: ${type};`;
    });
    return [
      `${this.documentation(rule)}\n${this.nodeType(rule, members, [...this.coveredBy(rule)])}`,
    ];
  }

  /** The type of a rule that hands on the nodes of others. */
  private unionType(rule: RuleObject, kinds: readonly RuleObject[]): string {
    const union = kinds.map((each) => this.typeOf(each)).join(" | ");
    return `${this.documentation(rule)}\nexport type ${this.typeOf(rule)} = ${union};`;
  }

  private nodeType(
    rule: RuleObject,
    members: readonly string[],
    covered: readonly RuleObject[],
  ): string {
    const fields =
      members.length === 0 ? "Record<never, never>" : `{\n  ${members.join("\n  ")}\n}`;
    const alternatives = covered.map((each) => this.idOf(each)).join(" | ") || "never";
    const base = `${this.use(this.toolkit, "Node")}<${fields}, ${this.idOf(rule)}, ${alternatives}>`;
    return `export interface ${this.typeOf(rule)} extends ${base} {}`;
  }

  private documentation(rule: RuleObject): string {
    const { name } = this.homeOf(rule.grammar ?? this.dialect);
    const production = notationOf(this.record(rule), {
      token: (type) => adoptedGrammars.get(this.dialect)?.naming.token(type) ?? tokenNotation(type),
      rule: (called) => {
        if (called.name !== rule.name || called === rule) return called.name;
        return rule.overrides.length > 1 ? String(called) : `super.${called.name}`;
      },
    });
    return comment(`{@link ${name}.${rule.name}} = ${production}`);
  }

  private rulesType(grammar: Described): string {
    const rules = ownRules(grammar);
    const members = rules.map((rule) => {
      const { operators } = this.record(rule);
      const type = this.use(this.toolkit, operators ? "OperatorRule" : "Rule");
      const parameters = operators ? this.operatorParameters(rule) : this.typeOf(rule);
      return `  ${this.documentation(rule)}\n  readonly ${propertyName(rule.name)}: ${type}<${parameters}>;\n`;
    });
    const inherited = isGrammar(grammar)
      ? basesOf(grammar)
          .filter(isGrammar)
          .map((base) => this.inheritedType(grammar, base))
      : [];
    const heritage = inherited.length > 0 ? ` extends ${inherited.join(", ")}` : "";
    const body = members.length > 0 ? `{\n${members.join("")}}` : "{}";
    return `export interface ${this.nameOf(grammar, grammar)}${heritage} ${body}`;
  }

  /** The type arguments of `OperatorRule`. */
  private operatorParameters(rule: RuleObject): string {
    const [infix, prefix, ...others] = this.operationsOf(rule);
    const types = [infix, prefix, this.operandOf(rule), ...others].map((each) => this.typeOf(each));
    return (others[0] === rule.conditional ? types.toSpliced(3, 0, "never") : types).join(", ");
  }

  /** The type of those rules of `base` that `grammar` has too, and that nothing in it overrides. */
  private inheritedType(grammar: GrammarClass, base: GrammarClass): string {
    const overridden = Object.values(ruleObjectsOf(base))
      .filter((rule) => ruleObjectsOf(grammar)[rule.name] !== rule)
      .map(({ name }) => JSON.stringify(name));
    const all = this.nameOf(base, base);
    return overridden.length > 0 ? `Omit<${all}, ${overridden.join(" | ")}>` : all;
  }
}
