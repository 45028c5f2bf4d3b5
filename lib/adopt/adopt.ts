import type { CstNode, CstParser, IToken } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, listOf } from "../diagnostics/wording.js";
import { signatureOf } from "../model/signature.js";
import { DEFAULT_LIMITS } from "../parse/options.js";
import { RuleObject } from "../rule/rule.js";
import { Shape, type FieldSpec } from "../rule/shape.js";
import { TreeSource, type Origin } from "../tree/source.js";
import type { UntypedNode, UntypedRule } from "../tree/types.js";
import { convert, isCstNode } from "./from-cst.js";
import { bodyOf, type Serialized } from "./serialized.js";

export interface AdoptOptions {
  /** The name of the input in diagnostics. */
  readonly file?: string;
  /** The lexer's comment tokens. By default the CST's own `comments`, where it has them. */
  readonly comments?: readonly IToken[];
}

/** The rules of a plain Chevrotain grammar, and a way to turn its CSTs into trees. */
export interface Adopted {
  rule(name: string): UntypedRule;
  /** `text` is what the CST was parsed from. */
  tree(cst: CstNode, text: string, options?: AdoptOptions): UntypedNode;
}

/**
 * Lets every kind of pass run over the CSTs of a plain Chevrotain parser, of any version. Given
 * the parser, fields get exact cardinalities and names are checked. Without it, a field is an
 * array if the node has such parts, and absent if not.
 */
export function adopt(parser?: Pick<CstParser, "getSerializedGastProductions">): Adopted {
  if (parser !== undefined && typeof parser.getSerializedGastProductions !== "function") {
    throw new DefinitionError(
      `adopt needs an instance of a CstParser or nothing, but got ${describeValue(parser)}. ` +
        "For a CST, call adopt().tree(cst, text).",
    );
  }
  const serialized = parser?.getSerializedGastProductions() as Serialized[] | undefined;
  const rules = new Map(serialized?.map(({ name = "" }) => [name, new RuleObject(name)]));
  const ruleOf = (name: string): RuleObject => {
    if (!rules.has(name) && (parser || typeof name !== "string")) {
      const known = rules.size > 0 ? ` It has ${listOf([...rules.keys()], "and")}.` : "";
      throw new DefinitionError(`The adopted parser has no rule ${JSON.stringify(name)}.${known}`);
    }
    const rule = rules.get(name) ?? new RuleObject(name);
    rules.set(name, rule);
    return rule;
  };

  const shapes = new Map<string, Shape>();
  for (const { name = "", definition } of serialized ?? []) {
    shapes.set(name, new Shape(ruleOf(name), signatureOf(bodyOf(definition, ruleOf))));
  }
  const shapeOf = (cst: CstNode): Shape => {
    const rule = ruleOf(cst.name);
    const known = parser && shapes.get(cst.name);
    if (known) return known;
    const parts = Object.values(cst.children);
    const isChoice = parts.length === 1 && parts[0].length === 1 && isCstNode(parts[0][0]);
    const key = JSON.stringify([cst.name, isChoice, Object.keys(cst.children)]);
    const fields = Object.keys(cst.children).map((name): FieldSpec => ({
      name,
      holds: "both",
      cardinality: "many",
    }));
    const shape =
      shapes.get(key) ?? new Shape(rule, { fields, isChoice, isOrdered: false, calls: new Set() });
    shapes.set(key, shape);
    return shape;
  };

  const origin: Origin = {
    name: "an adopted parser",
    has: (rule) => rules.get(rule.name) === rule,
  };
  return {
    rule: (name) => ruleOf(name) as unknown as UntypedRule,
    tree(cst, text, options = {}) {
      if (!isCstNode(cst) || typeof text !== "string") {
        throw new DefinitionError("tree needs a CST and the text that it was parsed from.");
      }
      const source = new TreeSource(
        { name: options.file, text },
        origin,
        DEFAULT_LIMITS.maxDiagnostics,
      );
      const comments = options.comments ?? (cst as { comments?: IToken[] }).comments ?? [];
      return convert(cst, source, comments, shapeOf) as unknown as UntypedNode;
    },
  };
}
