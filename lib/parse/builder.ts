import { DefinitionError } from "../diagnostics/errors.js";
import type { Definition } from "../grammar/model.js";
import {
  ErrorNode,
  errorShape,
  link,
  placeBefore,
  TreeNode,
  type Part,
  type PartFields,
} from "../tree/node.js";
import type { Shape } from "../tree/shape.js";
import { NONE } from "../tree/source.js";
import type { TreeToken } from "../tree/token.js";
import type { Folder } from "./operators.js";

/** A shape's fields before any part is in them, and which of them are arrays. */
interface Blank {
  readonly fields: PartFields;
  readonly repeats: ReadonlyMap<string, boolean>;
}

const blanks = new WeakMap<Shape, Blank>();

function blankOf(shape: Shape): Blank {
  let blank = blanks.get(shape);
  if (blank === undefined) {
    const { fields } = shape.signature;
    const repeats = new Map(fields.map(({ name, cardinality }) => [name, cardinality === "many"]));
    const entries = [...repeats].map(([name, many]) => [name, many ? NONE : undefined] as const);
    blanks.set(shape, (blank = { fields: Object.fromEntries(entries), repeats }));
  }
  return blank;
}

/** Sorts parts into fields. A part without a label is a child, but in no field. */
export function fieldsOf(
  shape: Shape,
  parts: readonly Part[],
  labels: readonly (string | undefined)[],
  from: number,
  to: number,
): PartFields {
  const blank = blankOf(shape);
  const fields = { ...blank.fields };
  for (let at = from; at < to; at++) {
    const label = labels[at];
    if (label === undefined) continue;
    const repeats = blank.repeats.get(label);
    const present = fields[label];
    if (repeats === undefined || (!repeats && present !== undefined)) {
      throw new DefinitionError(
        `${String(shape.rule)} made a field "${label}" that its recording does not show. ` +
          "Decide with gates, not with if or a loop.",
      );
    }
    if (!repeats) fields[label] = parts[at];
    else if (present === NONE) fields[label] = [parts[at]];
    else (present as Part[]).push(parts[at]);
  }
  return fields;
}

/** Builds the tree for Chevrotain's engine. The parts of all running rules share one stack. */
export class Builder {
  private readonly parts: Part[] = [];
  private readonly labels: (string | undefined)[] = [];
  /** For each part, the index of its first token. */
  private readonly starts: number[] = [];
  top = 0;
  /** The index of the first token that no part holds yet. */
  claimed = 0;

  constructor(private readonly tokens: readonly TreeToken[]) {}

  get root(): TreeNode {
    return this.parts[0] as TreeNode;
  }

  addToken(token: TreeToken, label: string, position: number): void {
    this.push(token, label, this.claimed);
    this.claimed = position;
  }

  /** Keeps the tokens that recovery skipped, as an error node. */
  addSkipped(position: number): void {
    if (position <= this.claimed) return;
    const skipped = this.tokens.slice(this.claimed, position);
    this.push(new ErrorNode(skipped, this.tokens[position]), undefined, this.claimed);
    this.claimed = position;
  }

  addNode({ shapes: [shape] }: Definition, mark: number, label: string): TreeNode {
    const { parts, tokens, top, claimed } = this;
    const start = mark < top ? this.starts[mark] : claimed;
    const first = start === claimed ? placeBefore(tokens[start]) : tokens[start];
    const last = start === claimed ? first : tokens[claimed - 1];
    const fields = fieldsOf(shape, parts, this.labels, mark, top);
    return this.replace(
      mark,
      new TreeNode(shape, fields, first, last, link(parts, mark, top)),
      label,
    );
  }

  addOperations(
    folder: Folder,
    mark: number,
    label: string,
    chained: (operator: TreeToken, previous: TreeToken) => void,
  ): TreeNode {
    for (let at = mark; at < this.top; at++) {
      if (this.labels[at] === undefined) return this.addBroken(mark, label, this.claimed);
    }
    return this.replace(mark, folder.fold(this.parts, mark, this.top, chained), label);
  }

  /** Makes one error node of the parts from `mark` on and of the tokens skipped up to `position`. */
  addBroken(mark: number, label: string, position: number): TreeNode {
    this.addSkipped(position);
    const parts = this.parts
      .slice(mark, this.top)
      .flatMap((part) =>
        part instanceof TreeNode && part.shape === errorShape ? part.children : part,
      );
    return this.replace(mark, new ErrorNode(parts, this.tokens[position]), label);
  }

  private replace(mark: number, node: TreeNode, label: string): TreeNode {
    const start = mark < this.top ? this.starts[mark] : this.claimed;
    this.top = mark;
    this.push(node, label, start);
    return node;
  }

  private push(part: Part, label: string | undefined, start: number): void {
    this.parts[this.top] = part;
    this.labels[this.top] = label;
    this.starts[this.top++] = start;
  }
}
