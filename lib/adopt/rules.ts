import { Lexer, type CstParser, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { listOf } from "../diagnostics/wording.js";
import type { AdoptedGrammar, DeclaredRule } from "../model/adopted.js";
import { tokenNotation, type Naming } from "../model/notation.js";
import { leavesOf } from "../model/production.js";
import { signatureOf } from "../model/signature.js";
import { RuleObject } from "../rule/rule.js";
import { Shape, type FieldSpec } from "../rule/shape.js";
import type { Rule } from "../tree/types.js";
import { isCstNode, type Draft } from "./draft.js";
import { withLabels } from "./labels.js";
import { stepsOf, type Step } from "./order.js";
import { bodyOf, type Serialized } from "./serialized.js";

type PlainParser = Pick<CstParser, "getSerializedGastProductions">;

interface Declared extends DeclaredRule {
  readonly steps: Step;
}

/** The rules of a plain parser. Without a parser, they are whatever its CSTs turn out to have. */
export class AdoptedRules implements AdoptedGrammar {
  readonly name = "an adopted parser";
  private readonly rules = new Map<string, RuleObject>();
  readonly declared = new Map<string, Declared>();
  /** The shapes that were made to fit a node, by their fields. */
  private readonly fitted = new Map<string, Shape>();

  readonly naming: Naming = {
    rule: ({ name }) => name,
    token: (given) => {
      const type = this.typeNamedAs(given);
      // Another version of Chevrotain has a pattern of its own for a category.
      const isCategory = type.PATTERN instanceof RegExp && type.PATTERN.source === Lexer.NA.source;
      return isCategory ? type.name : tokenNotation(type);
    },
  };

  constructor(readonly parser: PlainParser | undefined) {
    const serialized = parser
      ? withLabels(parser, parser.getSerializedGastProductions() as Serialized[])
      : [];
    for (const { name = "" } of serialized) this.rules.set(name, new RuleObject(name));
    for (const { name = "", definition } of serialized) {
      const body = bodyOf(definition, (called) => this.rule(called));
      this.declared.set(name, {
        rule: this.rule(name),
        body,
        shape: new Shape(this.rule(name), signatureOf(body)),
        steps: stepsOf(body),
      });
    }
  }

  has(rule: Rule): boolean {
    return this.rules.get(rule.name) === rule;
  }

  rule(name: string): RuleObject {
    const { rules } = this;
    if (!rules.has(name) && (this.parser || typeof name !== "string")) {
      const known = rules.size > 0 ? ` It has ${listOf([...rules.keys()], "and")}.` : "";
      throw new DefinitionError(`The adopted parser has no rule ${JSON.stringify(name)}.${known}`);
    }
    const rule = rules.get(name) ?? new RuleObject(name);
    rules.set(name, rule);
    return rule;
  }

  stepsOf(name: string): Step | undefined {
    return this.declared.get(name)?.steps;
  }

  /** The type of the tokens that a rule puts into a field. Nothing if the rule puts a node there first. */
  tokenTypeIn(name: string, field: string): TokenType | undefined {
    const body = this.declared.get(name)?.body;
    if (body === undefined) return { name: field };
    const leaf = leavesOf(body).find((each) => each.field === field);
    return leaf?.kind === "token" ? this.typeNamedAs(leaf.type) : undefined;
  }

  /** The parser's own token type for one of a declared body, which has only a name. */
  private typeNamedAs(type: TokenType): TokenType {
    const { tokensMap } = this.parser as { tokensMap?: Record<string, TokenType> };
    return tokensMap?.[type.name] ?? type;
  }

  /**
   * The shape for a node with these lists of parts. It is the rule's own, unless the node has parts
   * that the grammar does not show, or lacks some without `isRecovered` to explain that.
   */
  shapeOf(name: string, lists: readonly Draft[][], isRecovered: boolean): Shape {
    const rule = this.rule(name);
    const own = this.declared.get(name)?.shape;
    const declared = own?.signature.fields ?? [];
    const fitted = (field: FieldSpec): FieldSpec => {
      const count = lists.find(([{ label }]) => label === field.name)?.length ?? 0;
      if (count > 1 && field.cardinality !== "many") return { ...field, cardinality: "many" };
      return count === 0 && field.cardinality === "one" && !isRecovered
        ? { ...field, cardinality: "optional" }
        : field;
    };
    const others = lists
      .filter(([{ label }]) => !declared.some((field) => field.name === label))
      .map(([{ label }]): FieldSpec => ({ name: label, holds: "both", cardinality: "many" }));
    const fields = [...declared.map(fitted), ...others];
    if (own && fields.every((field, at) => field === declared[at])) return own;

    const isChoice =
      !own && lists.length === 1 && lists[0].length === 1 && isCstNode(lists[0][0].element);
    const key = [name, isChoice, ...fields.map((each) => `${each.cardinality} ${each.name}`)].join(
      "\n",
    );
    const shape =
      this.fitted.get(key) ??
      new Shape(rule, { fields, isChoice, isOrdered: false, calls: new Set() });
    this.fitted.set(key, shape);
    return shape;
  }
}
