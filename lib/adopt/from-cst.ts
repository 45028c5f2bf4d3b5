import { EOF, type CstNode, type IToken, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import type { Shape } from "../rule/shape.js";
import { sorterFor } from "../tree/fields.js";
import { boundsOf, type Part, type TreeNode } from "../tree/node.js";
import type { TreeSource } from "../tree/source.js";
import { errorNode, ListedNode, PlainNode } from "../tree/storage.js";
import { tokenOver, type TreeToken } from "../tree/token.js";
import { draftsOf, isCstNode, type Draft } from "./draft.js";
import { orderOf, placeParts } from "./order.js";
import type { AdoptedRules } from "./rules.js";

/** A part of a node, with the field that holds it. The mark of an error is in none. */
type Item = readonly [part: Part, field: string | undefined];

/** Makes the tree of one CST. */
export class TreeMaker {
  private readonly nodes = new Map<Draft, TreeNode>();

  constructor(
    private readonly source: TreeSource,
    private readonly rules: AdoptedRules,
  ) {}

  treeOf(root: CstNode, comments: readonly IToken[]): TreeNode {
    const { source, nodes } = this;
    const drafts = draftsOf(root);
    if (!drafts[0].isWritten) drafts[0].start = drafts[0].end = 0;
    const places = new Map([[drafts[0], 0]]);
    for (const draft of drafts) {
      const { element } = draft;
      if (!isCstNode(element)) continue;
      draft.parts = orderOf(
        draft,
        this.rules.stepsOf(element.name),
        element.recoveredNode === true,
      );
      placeParts(draft);
      for (const [at, part] of draft.parts.entries()) if (!part.isWritten) places.set(part, at);
    }
    for (const draft of drafts.toReversed()) {
      if (isCstNode(draft.element))
        nodes.set(draft, this.node(draft, draft.element, places.get(draft) ?? 0));
    }

    const byStart = (a: { start: number }, b: { start: number }): number => a.start - b.start;
    const written = drafts
      .filter(({ element, isWritten }) => isWritten && !isCstNode(element))
      .sort(byStart);
    source.setComments(
      comments.map((comment) => this.written(comment, comment.tokenType)).sort(byStart),
      {
        count: written.length,
        startOf: (index) => written[index].start,
        endOf: (index) => written[index].end,
      },
    );
    return (source.unlinkedRoot = nodes.get(drafts[0]) as TreeNode);
  }

  /** `order` is the node's index among its parent's parts, by which empty neighbours are told apart. */
  private node({ lists, parts, start, end }: Draft, cst: CstNode, order: number): TreeNode {
    const isRecovered = cst.recoveredNode === true;
    const shape = this.rules.shapeOf(cst.name, lists, isRecovered);
    const items: Item[] = [];
    for (const [at, draft] of parts.entries()) {
      const { element, label } = draft;
      if (isCstNode(element)) {
        items.push([this.nodes.get(draft) as TreeNode, label]);
        continue;
      }
      if (element.isInsertedInRecovery) items.push([this.mark(draft.start, at), undefined]);
      // A parser that makes up a token may give it no type.
      const type = element.tokenType ?? this.rules.tokenTypeIn(cst.name, label) ?? { name: label };
      items.push([
        draft.isWritten ? this.written(element, type) : this.empty(element, type, draft.start, at),
        label,
      ]);
    }
    if (isRecovered) items.push(...this.missing(shape, items, end));

    const children = items.map(([part]) => part);
    const labels = items.map(([, field]) => field);
    const fields = sorterFor(shape)(children, labels, 0, items.length);
    const place = tokenOver(this.source, EOF, start, start, order);
    if (labels.includes(undefined)) return new ListedNode(shape.broken, fields, children, place);
    return new PlainNode(shape, fields, ...boundsOf(children, place));
  }

  /** What ends a node whose rule gave up: the mark of the error, and a stand-in for each required field. */
  private missing({ rule, signature }: Shape, items: readonly Item[], end: number): Item[] {
    const absent = signature.fields.filter(
      ({ name, cardinality }) =>
        cardinality === "one" && !items.some(([, field]) => field === name),
    );
    const standIns = absent.map(({ name }, at): Item => {
      const order = items.length + 1 + at;
      const type = this.rules.tokenTypeIn(rule.name, name);
      return [
        type ? this.empty({ isInsertedInRecovery: true }, type, end, order) : this.mark(end, order),
        name,
      ];
    });
    return [[this.mark(end, items.length), undefined], ...standIns];
  }

  private mark(offset: number, order: number): TreeNode {
    return errorNode([], tokenOver(this.source, EOF, offset, offset, order));
  }

  private empty(
    { payload, isInsertedInRecovery }: Partial<IToken>,
    type: TokenType,
    offset: number,
    order: number,
  ): TreeToken {
    // Another version of Chevrotain has an EOF of its own.
    const token = tokenOver(
      this.source,
      type.name === EOF.name ? EOF : type,
      offset,
      offset,
      order,
    );
    if (payload !== undefined) token.payload = payload;
    return isInsertedInRecovery ? Object.assign(token, { isInsertedInRecovery }) : token;
  }

  private written({ image, startOffset, payload }: IToken, type: TokenType): TreeToken {
    if (!this.source.text.startsWith(image, startOffset)) {
      throw new DefinitionError(
        `The CST has ${quote(image)} at offset ${startOffset}, but the text does not. ` +
          "Pass the very text that was parsed.",
      );
    }
    const token = tokenOver(this.source, type, startOffset, startOffset + image.length);
    if (payload !== undefined) token.payload = payload;
    return token;
  }
}
