import type { Span } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { errorRuleObject, type RuleObject } from "../grammar/rule.js";
import type { Rule } from "../grammar/types.js";
import { misfit, narrowed, Shape } from "./shape.js";
import { NONE, type TreeSource } from "./source.js";
import { INSPECT, TreeToken } from "./token.js";
import type { Location, Node, Token } from "./types.js";

export type Part = TreeNode | TreeToken;

export type PartFields = Record<string, Part | readonly Part[] | undefined>;

/**
 * Child nodes form a linked list, so that passes can walk a tree of any depth with no stack and
 * no allocation. A node that matched nothing has one empty token as `first` and `last`.
 */
export class TreeNode implements Node {
  declare readonly shape: Shape;
  declare readonly fields: PartFields;
  declare readonly first: TreeToken;
  declare readonly last: TreeToken;
  declare readonly firstChild: TreeNode | undefined;
  declare nextSibling: TreeNode | undefined;
  declare parent: TreeNode | undefined;

  constructor(
    shape: Shape,
    fields: PartFields,
    first: TreeToken,
    last: TreeToken,
    firstChild: TreeNode | undefined,
  ) {
    this.shape = shape;
    this.fields = fields;
    this.first = first;
    this.last = last;
    this.firstChild = firstChild;
    this.nextSibling = undefined;
    this.parent = undefined;
    for (let child = firstChild; child !== undefined; child = child.nextSibling)
      child.parent = this;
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
    const { parent, first } = this;
    if (!this.isEmpty || parent === undefined) return first.start;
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
    return this.isEmpty ? NONE : this.first.commentsBefore;
  }

  get commentsAfter(): readonly Token[] {
    return this.isEmpty ? NONE : this.last.commentsAfter;
  }

  get children(): readonly Part[] {
    const parts: Part[] = [];
    for (let child = this.firstChild; child; child = child.nextSibling) parts.push(child);
    for (const { name, holds } of this.shape.signature.fields) {
      if (holds === "node") continue;
      for (const part of partsOf(this.fields[name]))
        if (part instanceof TreeToken) parts.push(part);
    }
    // The sort is stable, so an empty node stays ahead of a token that starts where it stands.
    return parts.sort((a, b) => a.start - b.start);
  }

  is<N extends Node>(rule: Rule<N>): this is N {
    const { fields } = this.shape.signature;
    for (let shape: Shape | undefined = this.shape; shape; shape = shape.base) {
      if (!shape.rule.isNamedBy(rule)) continue;
      const base = shape.signature.fields;
      return (
        base === fields || (misfit(fields, base) === "" && narrowed(fields, base).length === 0)
      );
    }
    return false;
  }

  toJSON(): object {
    return { rule: String(this.rule), fields: this.fields };
  }

  [INSPECT](): object {
    return this.toJSON();
  }
}

export const errorShape = new Shape(errorRuleObject, {
  fields: [],
  isChoice: false,
  calls: new Set(),
});

/** A broken stretch of input. It has no fields, so it lists its parts itself. */
export class ErrorNode extends TreeNode {
  readonly #parts: readonly Part[];

  constructor(parts: readonly Part[], next: TreeToken) {
    const [first, last] = boundsOf(parts, next);
    super(errorShape, {}, first, last, link(parts));
    this.#parts = parts;
  }

  override get children(): readonly Part[] {
    return this.#parts;
  }
}

export function partsOf(field: Part | readonly Part[] | undefined): readonly Part[] {
  if (field === undefined) return NONE;
  return field instanceof TreeNode || field instanceof TreeToken ? [field] : field;
}

export function spanOf({ source, start, end }: Part): Span {
  return source.span(start, end);
}

/** Chains the nodes among `parts` as siblings, and returns the first. */
export function link(parts: readonly Part[], from = 0, to = parts.length): TreeNode | undefined {
  let next: TreeNode | undefined;
  for (let index = to - 1; index >= from; index--) {
    const part = parts[index];
    if (!(part instanceof TreeNode)) continue;
    part.nextSibling = next;
    next = part;
  }
  return next;
}

/** An empty token that marks the place before `next`. */
export function placeBefore(next: TreeToken): TreeToken {
  return new TreeToken(next.kind, "", next.start);
}

/** The first and last token of some parts, or the place before `next` if they hold none. */
export function boundsOf(parts: readonly Part[], next: TreeToken): [TreeToken, TreeToken] {
  const filled = (part: Part): boolean =>
    part instanceof TreeNode ? !part.isEmpty : part.image !== "";
  const first = parts.find(filled) ?? placeBefore(next);
  const last = parts.findLast(filled) ?? first;
  return [
    first instanceof TreeNode ? first.first : first,
    last instanceof TreeNode ? last.last : last,
  ];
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
