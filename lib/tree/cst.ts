import type {
  CstChildrenDictionary,
  CstElement,
  CstNode,
  CstNodeLocation,
  IToken,
} from "chevrotain";
import { canGenerateCode, evaluate } from "../codegen/evaluate.js";
import type { SourceText } from "../diagnostics/lines.js";
import type { Shape } from "../rule/shape.js";
import { arrayOf } from "./array-of.js";
import { asNode, errorShape, inSourceOrder, partsOf, TreeNode, type Part } from "./node.js";
import { CAN_MAKE_LASTING, makeLasting } from "./lasting.js";
import { locatorOf, type Locator } from "./locator.js";
import { PlainToken } from "./plain-objects.js";
import type { TreeSource } from "./source.js";
import { ErrorNode } from "./storage.js";
import type { TreeToken } from "./token.js";
import type { Node } from "./types.js";

/** Deeper nodes wait in a list, so that a tree of any depth is converted. */
const DEEPEST_CALL = 200;

/** The CST of this many characters fills the young generation of the heap. */
const LARGE_LENGTH = 200_000;

/** The node whose rule and fields a CST shows for `node`. */
function shownFor(node: TreeNode): TreeNode {
  return node instanceof ErrorNode ? (node.attempted ?? node) : node;
}

function nameOf({ rule }: Shape): string {
  return (rule.owner ?? rule).name;
}

/** Makes the CST of a node of one shape. */
type Converter = (node: TreeNode, conversion: Conversion, depth: number) => CstNode;

/** One call of `toCst`. */
class Conversion {
  private locator: Locator;
  private readonly waiting: [TreeNode, CstNode][] = [];

  constructor(
    private readonly source: TreeSource,
    private readonly isLarge = false,
  ) {
    this.locator = locatorOf(source.written);
  }

  run(root: TreeNode): CstNode {
    const cst = this.node(root, 0);
    for (const [node, blank] of this.waiting) Object.assign(blank, this.node(node, 0));
    return cst;
  }

  node(node: TreeNode, depth: number): CstNode {
    if (depth < DEEPEST_CALL) return converterFor(node.shape, this.isLarge)(node, this, depth + 1);
    const blank = {} as CstNode;
    this.waiting.push([node, blank]);
    return blank;
  }

  part(part: Part, depth: number): CstElement {
    return part instanceof TreeNode ? this.node(part, depth) : this.token(part);
  }

  token(token: TreeToken): IToken {
    const { start, end, tokenType, payload } = token;
    const { file, offset, length } = this.source.span(start, end);
    const locator = this.locatorFor(file);
    const last = offset + length - 1;
    const startLine = locator.lineAt(offset);
    const startColumn = locator.columnAt(offset, startLine);
    const endLine = length > 1 ? locator.lineAt(last) : startLine;
    const endColumn = length > 1 ? locator.columnAt(last, endLine) : startColumn + length - 1;
    const image = this.source.lexed.slice(start, end);
    const plain = new PlainToken(
      image,
      offset,
      last,
      startLine,
      endLine,
      startColumn,
      endColumn,
      tokenType,
    );
    if (payload !== undefined) plain.payload = payload;
    if (start === end && (token as IToken).isInsertedInRecovery) plain.isInsertedInRecovery = true;
    return plain;
  }

  locate(start: number, end: number): CstNodeLocation {
    const { file, offset, length } = this.source.span(start, end);
    return this.locatorFor(file).locate(offset, length);
  }

  private locatorFor(file: SourceText): Locator {
    return file === this.locator.file ? this.locator : (this.locator = locatorOf(file));
  }
}

function slotFor(isLarge: boolean): "largeConverter" | "converter" {
  return isLarge ? "largeConverter" : "converter";
}

function converterFor(shape: Shape, isLarge: boolean): Converter {
  return (shape[slotFor(isLarge)] ??=
    shape === errorShape
      ? recovered
      : canGenerateCode()
        ? generated(shape, isLarge)
        : interpreted) as Converter;
}

function recovered(node: TreeNode, conversion: Conversion, depth: number): CstNode {
  const location = conversion.locate(node.start, node.end);
  const shown = shownFor(node);
  const children = childrenOf(shown, (part) => conversion.part(part, depth));
  return { name: nameOf(shown.shape), children, location, recoveredNode: true };
}

function interpreted(node: TreeNode, conversion: Conversion, depth: number): CstNode {
  const children = childrenOf(node, (part) => conversion.part(part, depth));
  return { name: nameOf(node.shape), children, location: conversion.locate(node.start, node.end) };
}

/** As in Chevrotain, the keys are in the order in which they were first met. Its default visitor goes by that. */
function childrenOf(
  { shape, fields }: TreeNode,
  convert: (part: Part) => CstElement,
): CstChildrenDictionary {
  const children = (hasInheritedName(shape) ? Object.create(null) : {}) as CstChildrenDictionary;
  const filled = Object.entries(fields)
    .map(([name, field]) => ({ name, parts: partsOf(field) }))
    .filter(({ parts }) => parts.length > 0)
    .sort((a, b) => inSourceOrder(a.parts[0], b.parts[0]));
  for (const { name, parts } of filled) children[name] = parts.map(convert);
  return children;
}

/** An object without a prototype is slow, so `children` is one only if a field is named like `toString`. */
function hasInheritedName({ signature }: Shape): boolean {
  return signature.fields.some(({ name }) => name in Object.prototype);
}

/**
 * As `interpreted`. Code of its own for each shape meets one class of node, and is much faster. A large CST
 * comes from literals and a small one from none, for the reasons in lasting.ts. A node whose fields may not
 * begin in their usual order is left to `interpreted`.
 */
function generated(shape: Shape, isLarge: boolean): Converter {
  if (hasInheritedName(shape)) return interpreted;
  const { fields } = shape.signature;
  const checks = fields.map(({ name, holds, cardinality }) => {
    const field = `fields[${JSON.stringify(name)}]`;
    const start = {
      token: "part",
      node: "part.first",
      both: "(part instanceof TreeNode ? part.first : part)",
    }[holds];
    const isFilled =
      cardinality === "many" ? `${field}.length > 0 && (part = ${field}[0])` : `(part = ${field})`;
    return `if (${isFilled} !== undefined && before >= (before = ${start}.start))
      return interpreted(node, conversion, depth);`;
  });
  const statements = fields.map(({ name, holds, cardinality }) => {
    const key = JSON.stringify(name);
    // Each call stands here, and not in `Conversion`, so that it meets few classes of node.
    const node = `depth < ${DEEPEST_CALL} && (convert = part.shape.${slotFor(isLarge)}) !== undefined
      ? convert(part, conversion, depth + 1) : conversion.node(part, depth)`;
    const token = "conversion.token(part)";
    const code = { node, token, both: `!(part instanceof TreeNode) ? ${token} : ${node}` }[holds];
    const one = `children[${key}] = ${isLarge ? `[${code}]` : `arrayOf(${code})`};`;
    if (cardinality !== "many") return `if ((part = fields[${key}]) !== undefined) ${one}`;
    return `if ((field = fields[${key}]).length === 1) { part = field[0]; ${one} }
    else if (field.length > 1) {
      const list = (children[${key}] = ${isLarge ? "new Array(field.length)" : "field.slice()"});
      for (let at = 0; at < list.length; at++) { part = field[at]; list[at] = ${code}; }
    }`;
  });
  const name = JSON.stringify(nameOf(shape));
  const source = `function Node(children, location) { this.name = ${name}; this.children = children; this.location = location; }
  Node.prototype = Object.prototype;
  return (node, conversion, depth) => {
    const { fields } = node;
    let field, part, convert, before = -1;
    ${fields.length > 1 && !shape.signature.isChoice ? checks.join("\n") : ""}
    const children = {};
    let start = node.first.start, end = node.last.end;
    ${isLarge ? "makeLasting(children, start);" : ""}
    if (start === end) start = end = node.start;
    ${statements.join("\n")}
    const location = conversion.locate(start, end);
    return ${isLarge ? `{ name: ${name}, children, location }` : "new Node(children, location)"};
  };`;
  return evaluate(source, { TreeNode, arrayOf, interpreted, makeLasting });
}

/**
 * The CST that Chevrotain would have built for a node, so that a name-keyed visitor can run over it
 * unchanged. It is plain data, which can be changed, spread and cloned.
 */
export function toCst(node: Node): CstNode {
  const root = asNode(node, "toCst");
  const isLarge = CAN_MAKE_LASTING && root.last.end - root.first.start > LARGE_LENGTH;
  return new Conversion(root.source, isLarge).run(root);
}

/**
 * What `SUBRULE` returns to a rule's own code. Its children are converted when they are asked for,
 * because a copy at every call would take quadratic time.
 */
export class CstView implements CstNode {
  readonly #node: TreeNode;
  #children?: CstChildrenDictionary;

  constructor(node: TreeNode) {
    this.#node = node;
  }

  get name(): string {
    return nameOf(shownFor(this.#node).shape);
  }

  get children(): CstChildrenDictionary {
    const conversion = new Conversion(this.#node.source);
    return (this.#children ??= childrenOf(shownFor(this.#node), (part) =>
      part instanceof TreeNode ? new CstView(part) : conversion.token(part),
    ));
  }

  get location(): CstNodeLocation {
    return this.#node.location;
  }

  get recoveredNode(): boolean {
    return this.#node.shape === errorShape;
  }

  toJSON(): object {
    return { name: this.name, children: this.children };
  }
}
