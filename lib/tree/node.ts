import { EOF } from "chevrotain";
import type { Span } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asRule, errorRuleObject, INSPECT, type RuleObject } from "../rule/rule.js";
import { Shape } from "../rule/shape.js";
import { NONE } from "./comments.js";
import type { TreeSource } from "./source.js";
import { tokenOver, TreeToken } from "./token.js";
import type { Location, Node, Rule, Token } from "./types.js";

export type Part = TreeNode | TreeToken;

export type PartFields = Record<string, Part | readonly Part[] | undefined>;

/** A node that matched nothing has empty tokens as `first` and `last`. */
export abstract class TreeNode implements Node {
  abstract readonly shape: Shape;
  abstract readonly fields: PartFields;
  abstract readonly first: TreeToken;
  abstract readonly last: TreeToken;
  /** Set throughout a tree when one of its nodes is first asked for its parent. */
  declare private above?: TreeNode;

  get parent(): TreeNode | undefined {
    const { source } = this;
    if (source.unlinkedRoot !== undefined) {
      const pending = [source.unlinkedRoot as TreeNode];
      source.unlinkedRoot = undefined;
      for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
        const from = pending.length;
        if (node.shape.isOrdered) addChildNodes(node, pending);
        else for (const child of node.childNodes) pending.push(child);
        for (let at = from; at < pending.length; at++) pending[at].above = node;
      }
    }
    return this.above;
  }

  get childNodes(): readonly TreeNode[] {
    const nodes: TreeNode[] = [];
    addChildNodes(this, nodes);
    return this.shape.isOrdered ? nodes : sorted(nodes);
  }

  get rule(): RuleObject {
    return this.shape.rule;
  }

  get source(): TreeSource {
    return this.first.source;
  }

  get isEmpty(): boolean {
    return this.first.start === this.last.end;
  }

  /** An empty node stands before the next token, but never outside its parent. */
  get start(): number {
    const { first } = this;
    const parent = this.isEmpty ? this.parent : undefined;
    if (parent === undefined) return first.start;
    return Math.max(parent.start, Math.min(first.start, parent.end));
  }

  get end(): number {
    return this.isEmpty ? this.start : this.last.end;
  }

  get text(): string {
    return this.source.textOf(this.start, this.end);
  }

  get location(): Location {
    return this.source.locate(this.start, this.end);
  }

  get commentsBefore(): readonly Token[] {
    return this.source.commentsBefore(this.start);
  }

  get commentsAfter(): readonly Token[] {
    return this.source.commentsAfter(this.end);
  }

  get children(): readonly Part[] {
    const { shape, fields } = this;
    if (!shape.hasOrderedKeys)
      return sorted(shape.signature.fields.flatMap(({ name }) => partsOf(fields[name])));
    const parts: Part[] = [];
    for (const name in fields) {
      const field = fields[name];
      if (Array.isArray(field)) for (const part of field as readonly Part[]) parts.push(part);
      else if (field !== undefined) parts.push(field as Part);
    }
    return sorted(parts);
  }

  is<N extends Node>(rule: Rule<N>): this is N {
    return this.shape.is(rule);
  }

  as<N extends Node>(rule: Rule<N>): N | undefined {
    asRule(rule, "as");
    return throughChoices(this, rule) as Node | undefined as N | undefined;
  }

  toJSON(): object {
    return { rule: String(this.rule), fields: this.fields };
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}

/** Adds the nodes that a node's fields hold to a list, field by field. */
function addChildNodes({ shape, fields }: TreeNode, nodes: TreeNode[]): void {
  for (const name of shape.nodeFields) {
    const field = fields[name];
    if (field instanceof TreeNode) nodes.push(field);
    else for (const part of partsOf(field)) if (part instanceof TreeNode) nodes.push(part);
  }
}

/** The first node of `rule` on the way down from `top` through nodes that are only a choice. */
function throughChoices(top: TreeNode, rule: Rule): TreeNode | undefined {
  let node: TreeNode | undefined = top;
  while (node !== undefined && !node.shape.is(rule)) {
    if (!node.shape.signature.isChoice) return undefined;
    node = Object.values(node.fields).flatMap(partsOf).at(0) as TreeNode | undefined;
  }
  return node;
}

export const errorShape = new Shape(errorRuleObject, {
  fields: [],
  isChoice: false,
  isOrdered: false,
  calls: new Set(),
});

export function partsOf(field: Part | readonly Part[] | undefined): readonly Part[] {
  if (field === undefined) return NONE;
  return field instanceof TreeNode || field instanceof TreeToken ? [field] : field;
}

export function spanOf({ source, start, end }: Part): Span {
  return source.span(start, end);
}

export function firstOf(part: Part): TreeToken {
  return part instanceof TreeNode ? part.first : part;
}

export function lastOf(part: Part): TreeToken {
  return part instanceof TreeNode ? part.last : part;
}

/** Compares two parts of one node. A node that matched nothing comes before the token at its place. */
export function inSourceOrder(a: Part, b: Part): number {
  const one = firstOf(a);
  const other = firstOf(b);
  return one.start - other.start || (one.order === other.order ? 0 : one.order - other.order);
}

/** Most lists of parts are in order already, and `sort` would cost them more than all else. */
function sorted<P extends Part>(parts: P[]): P[] {
  for (let at = 1; at < parts.length; at++)
    if (inSourceOrder(parts[at - 1], parts[at]) >= 0) return parts.sort(inSourceOrder);
  return parts;
}

/** An empty token that marks the place before `next`. Several at one place sort as they were made. */
export function placeBefore({ source, start, order }: TreeToken): TreeToken {
  const rank = (source.placeCount++ % 2 ** 22) / 2 ** 24;
  return tokenOver(source, EOF, start, start, Math.min(order, 2 ** 28) - 0.5 + rank);
}

/** The first and last token of some parts, or the place before `next` if they hold none. */
export function boundsOf(parts: readonly Part[], next: TreeToken): [TreeToken, TreeToken] {
  const filled = (part: Part): boolean =>
    part instanceof TreeNode ? !part.isEmpty : part.image !== "";
  const first = parts.find(filled) ?? placeBefore(next);
  const last = parts.findLast(filled) ?? first;
  return [firstOf(first), lastOf(last)];
}

/** Checks a node that a caller handed to `method`. */
export function asNode(value: unknown, method: string): TreeNode {
  if (value instanceof TreeNode) return value;
  let advice = `${describeValue(value)}. Pass the tree that parse returns`;
  if (value === undefined) advice = "undefined. Test an optional field first, and check its name";
  else if (Array.isArray(value)) advice = "an array. Use visitAll for a field that repeats";
  else if (value instanceof TreeToken) advice = `the token ${value.tokenType.name}. Read its image`;
  else if (typeof value === "object" && value !== null && "children" in value) {
    advice = "a plain Chevrotain CST. Convert it with adopt().tree(cst, text)";
  }
  throw new DefinitionError(`${method} needs a node, but got ${advice}.`);
}

/** Checks a node or token that a caller handed to `method`. */
export function asPart(value: unknown, method: string): Part {
  if (value instanceof TreeNode || value instanceof TreeToken) return value;
  throw new DefinitionError(`${method} needs a node or a token, but got ${describeValue(value)}.`);
}
