import { EOF, type CstNode, type IToken } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import type { Shape } from "../rule/shape.js";
import { sorterFor } from "../tree/fields.js";
import { boundsOf, TreeNode, type Part } from "../tree/node.js";
import type { TreeSource } from "../tree/source.js";
import { errorNode, PlainNode } from "../tree/storage.js";
import { tokenOver, TreeToken } from "../tree/token.js";

export function isCstNode(value: unknown): value is CstNode {
  return typeof value === "object" && value !== null && "children" in value && "name" in value;
}

function elementsOf(cst: CstNode): [label: string, element: CstNode | IToken][] {
  return Object.entries(cst.children).flatMap(([label, elements]) =>
    elements.map((element): [string, CstNode | IToken] => [label, element]),
  );
}

/** Locations come from tokens alone, because those of CST nodes may be absent, -1 or NaN. */
export function convert(
  root: CstNode,
  source: TreeSource,
  comments: readonly IToken[],
  shapeOf: (cst: CstNode) => Shape,
): TreeNode {
  const order = [root];
  const tokens = new Map<IToken, TreeToken>();
  for (const cst of order) {
    for (const [, element] of elementsOf(cst)) {
      if (isCstNode(element)) order.push(element);
      else if (element.startOffset >= 0) tokens.set(element, tokenOf(element, source));
    }
  }
  const byStart = (a: TreeToken, b: TreeToken): number => a.start - b.start;
  const written = [...tokens.values()].sort(byStart);
  source.setComments(comments.map((comment) => tokenOf(comment, source)).sort(byStart), {
    count: written.length,
    startOf: (index) => written[index].start,
    endOf: (index) => written[index].end,
  });
  const end = written.at(-1)?.end ?? 0;
  const eof = tokenOver(source, EOF, end, end);

  const nodes = new Map<CstNode | IToken, Part>(tokens);
  for (const cst of order.toReversed()) {
    const elements = elementsOf(cst);
    const present = elements.filter(
      ([, element]) => isCstNode(element) || !element.isInsertedInRecovery,
    );
    const items = inSourceOrder(
      present.map(([label, element]) => ({ label, part: nodes.get(element) ?? eof })),
    );
    const parts = items.map(({ part }) => part);
    if (cst.recoveredNode === true || present.length < elements.length) {
      nodes.set(cst, errorNode(parts, eof));
    } else {
      const shape = shapeOf(cst);
      const fields = sorterFor(shape)(
        parts,
        items.map(({ label }) => label),
        0,
        parts.length,
      );
      nodes.set(cst, new PlainNode(shape, fields, ...boundsOf(parts, eof)));
    }
  }
  return (source.unlinkedRoot = nodes.get(root) as TreeNode);
}

/** An empty node has no location. It stays behind the part that the CST lists before it. */
function inSourceOrder<Item extends { part: Part }>(items: readonly Item[]): Item[] {
  let previous = 0;
  const placed = items.map((item) => {
    const { part } = item;
    if (part instanceof TreeNode && part.isEmpty) {
      const place = tokenOver(part.source, EOF, previous, previous);
      Object.assign(part, { first: place, last: place });
    }
    const start = part instanceof TreeNode ? part.first.start : part.start;
    previous = part instanceof TreeNode ? part.last.end : part.end;
    return { item, start };
  });
  return placed.sort((a, b) => a.start - b.start).map(({ item }) => item);
}

function tokenOf(
  { tokenType, image, startOffset, payload }: IToken,
  source: TreeSource,
): TreeToken {
  if (!source.text.startsWith(image, startOffset)) {
    throw new DefinitionError(
      `The CST has ${quote(image)} at offset ${startOffset}, but the text does not. ` +
        "Pass the very text that was parsed.",
    );
  }
  const token = tokenOver(source, tokenType, startOffset, startOffset + image.length);
  if (payload !== undefined) token.payload = payload;
  return token;
}
