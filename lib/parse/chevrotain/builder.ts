import type { Definition } from "../../model/model.js";
import { errorShape, placeBefore, TreeNode, type Part } from "../../tree/node.js";
import { errorNode, ListedNode, PlainNode } from "../../tree/storage.js";
import type { TreeToken } from "../../tree/token.js";
import { sorterFor, type Sorter } from "../../tree/fields.js";
import type { Folder } from "../operators.js";

/** Builds the tree for Chevrotain's engine. The parts of all running rules share one stack. */
export class Builder {
  private readonly parts: Part[] = [];
  private readonly labels: (string | undefined)[] = [];
  /** For each part, the index of its first token. */
  private readonly starts: number[] = [];
  /** By definition. */
  private readonly sorters: (Sorter | undefined)[] = [];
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
    this.push(errorNode(skipped, this.tokens[position]), undefined, this.claimed);
    this.claimed = position;
  }

  addNode({ shapes, index }: Definition, mark: number, label: string): TreeNode {
    const shape = shapes[0];
    const { parts, tokens, top, claimed } = this;
    const start = mark < top ? this.starts[mark] : claimed;
    const first = start === claimed ? placeBefore(tokens[start]) : tokens[start];
    const last = start === claimed ? first : tokens[claimed - 1];
    const fields = (this.sorters[index] ??= sorterFor(shape))(parts, this.labels, mark, top);
    const node = this.hasSkipped(mark)
      ? new ListedNode(shape.broken, fields, parts.slice(mark, top), last)
      : new PlainNode(shape, fields, first, last);
    return this.replace(mark, node, label);
  }

  /** Gives the node of a `ONE_OF`'s alternative the label of the `ONE_OF`. */
  addChosen(mark: number, label: string): TreeNode {
    if (this.top > mark + 1) return this.addBroken(mark, label, this.claimed);
    this.labels[mark] = label;
    return this.parts[mark] as TreeNode;
  }

  addOperations(
    folder: Folder,
    mark: number,
    label: string,
    chained: (operator: TreeToken, previous: TreeToken) => void,
  ): TreeNode {
    if (this.hasSkipped(mark)) return this.addBroken(mark, label, this.claimed);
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
    return this.replace(mark, errorNode(parts, this.tokens[position]), label);
  }

  private hasSkipped(mark: number): boolean {
    for (let at = mark; at < this.top; at++) if (this.labels[at] === undefined) return true;
    return false;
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
