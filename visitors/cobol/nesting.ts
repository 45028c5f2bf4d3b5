import { copybook } from "../../grammars/cobol/index.js";
import { isNode, type Node, type Token } from "../../lib/index.js";

/** An entry of the data division with its place in the hierarchy, which its level number gives. */
export class Nesting {
  parent: Nesting | undefined;
  /** The last entry under it, or itself. */
  last: Nesting = this;

  constructor(
    readonly node: Node,
    /** 0 for a file, a report or a queue. */
    readonly level: number,
    readonly name: Token | undefined,
    /** Its place among its siblings. */
    readonly index: number,
  ) {}

  get record(): Nesting {
    return this.parent && this.parent.level > 0 ? this.parent.record : this;
  }

  /** The nearest group that has a name, and so can qualify it. */
  get owner(): Nesting | undefined {
    return this.parent?.name ? this.parent : this.parent?.owner;
  }

  has({ index }: Nesting): boolean {
    return index > this.index && index <= this.last.index;
  }
}

/** The level number and the name of a node, if it is an entry. */
export type EntryReader = (node: Node) => { level: number; name: Token | undefined } | undefined;

export const readEntry: EntryReader = (node) => {
  if (node.is(copybook.fileEntry)) return { level: 0, name: node.fields.name };
  if (!node.is(copybook.dataEntry)) return undefined;
  return { level: Number(node.fields.level.image), name: node.fields.name };
};

/** Nests the entries among the children of a node. It needs no layout, and so works on broken trees. */
export function nestingsIn(parent: Node, read: EntryReader): Nesting[] {
  const entries: Nesting[] = [];
  const open: Nesting[] = [];
  for (const node of parent.children.filter(isNode)) {
    const { level, name } = read(node) ?? {};
    if (level === undefined) continue;
    while (open.length > 0 && !canHold(open[open.length - 1].level, level)) open.pop();
    const entry = new Nesting(node, level, name, entries.length);
    entry.parent = open.at(-1);
    for (const group of open) group.last = entry;
    entries.push(entry);
    if (level !== 88 && level !== 78) open.push(entry);
  }
  return entries;
}

function canHold(outer: number, inner: number): boolean {
  if (inner === 88 || inner === 78) return true;
  if (inner === 66) return outer <= 1;
  return outer < (inner === 77 ? 1 : inner);
}
