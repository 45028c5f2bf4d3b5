import type { GrammarClass } from "../grammar/grammar.js";
import { notationOf, tokenNotation } from "../model/notation.js";
import { leavesOf, type Callee } from "../model/production.js";
import type { Recording } from "../model/recorder.js";
import { recordAsDeclared } from "../model/shapes.js";
import { signatureOf } from "../model/signature.js";
import { ancestryOf, basesOf, isGrammar } from "../rule/grammar-like.js";
import type { RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";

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

function ownRules(grammar: GrammarClass): RuleObject[] {
  return Object.values(ruleObjectsOf(grammar)).filter((rule) => rule.grammar === grammar);
}

/** The node types and the typed rule objects of the grammars that one file is for. */
export class Declarations {
  /** For each specifier, the types to import, as `Name` or `Name as Alias`. */
  readonly imports = new Map<string, string[]>();
  private readonly taken: Set<string>;
  private readonly localNames = new Map<unknown, string>();
  private readonly grammars: Set<GrammarClass>;
  private dialect!: GrammarClass;

  constructor(
    exported: readonly GrammarClass[],
    private readonly homeOf: (grammar: GrammarClass) => Home,
    private readonly toolkit: string,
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
        [...this.grammars].find((other) => ancestryOf(other).indexOf(grammar) > 0) ?? grammar;
      blocks.push(
        ...ownRules(grammar).flatMap((rule) => this.nodeTypes(rule)),
        this.rulesType(grammar),
      );
    }
    return blocks;
  }

  /** The name of the type of a rule's nodes, or of a grammar's rules, in this file. */
  nameOf(grammar: GrammarClass, key: GrammarClass | RuleObject): string {
    let local = this.localNames.get(key);
    if (local !== undefined) return local;
    const { name, typesFrom } = this.homeOf(grammar);
    // The exported names of one grammar depend on that grammar alone.
    const taken = new Set<string>();
    const exported =
      [grammar, ...ownRules(grammar).flatMap((rule) => [rule, rule.infix, rule.prefix])]
        .map((each) => {
          const words =
            typeof each === "function" ? ["Rules"] : each.name.split(/[^\p{ID_Continue}$]+/u);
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
    return recordAsDeclared(rule, this.dialect);
  }

  private calledBy(rule: RuleObject): RuleObject[] {
    return [...signatureOf(this.record(rule).body).calls];
  }

  /** The rules whose nodes give the result for a call of `rule`. */
  private coveredBy(rule: RuleObject, found = new Set<RuleObject>()): Set<RuleObject> {
    const { body, operators } = this.record(rule);
    if (operators) found.add(rule.infix).add(rule.prefix);
    if (!operators && !signatureOf(body).isChoice) return found;
    for (const called of this.calledBy(rule))
      if (!found.has(called)) this.coveredBy(called, found.add(called));
    return found;
  }

  private nodeTypes(rule: RuleObject): string[] {
    const { body, operators, isUnion } = this.record(rule);
    const name = this.typeOf(rule);
    if (isUnion) return [this.unionType(rule, this.calledBy(rule))];
    if (operators) {
      const operand = `readonly right: ${name};`;
      const operator = `readonly operator: ${this.use(this.toolkit, "Token")};`;
      return [
        this.unionType(rule, [rule.infix, rule.prefix, ...this.calledBy(rule)]),
        this.nodeType(rule.infix, [`readonly left: ${name};`, operator, operand], []),
        this.nodeType(rule.prefix, [operator, operand], []),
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
      token: tokenNotation,
      rule: (called) => {
        if (called.name !== rule.name || called === rule) return called.name;
        return rule.overrides.length > 1 ? String(called) : `super.${called.name}`;
      },
    });
    return comment(`{@link ${name}.${rule.name}} = ${production}`);
  }

  private rulesType(grammar: GrammarClass): string {
    const rules = ownRules(grammar);
    const members = rules.map((rule) => {
      const kinds = this.record(rule).operators
        ? [rule.infix, rule.prefix, ...this.calledBy(rule)]
        : [rule];
      const type = this.use(this.toolkit, kinds.length > 1 ? "OperatorRule" : "Rule");
      const parameters = kinds.map((each) => this.typeOf(each)).join(", ");
      return `  ${this.documentation(rule)}\n  readonly ${propertyName(rule.name)}: ${type}<${parameters}>;\n`;
    });
    const inherited = basesOf(grammar)
      .filter(isGrammar)
      .map((base) => this.inheritedType(grammar, base));
    const heritage = inherited.length > 0 ? ` extends ${inherited.join(", ")}` : "";
    const body = members.length > 0 ? `{\n${members.join("")}}` : "{}";
    return `export interface ${this.nameOf(grammar, grammar)}${heritage} ${body}`;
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
