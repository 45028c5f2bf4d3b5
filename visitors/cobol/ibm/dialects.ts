// What the passes over statements need to know of the grammar that a tree comes from.
import { IbmCobol, ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import { CobolProgram, copybook } from "../../../grammars/cobol/index.js";
import { DefinitionError, isToken, type Node, type Token } from "../../../lib/index.js";
import { rootOf } from "../programs.js";

/** What stands in these is used as they say, whatever statement is around them. */
const SELF_CONTAINED = [ibm.dataItem, ibm.functionCall, ibm.block, ibm.sentence];

function isOrExtends(grammar: unknown, base: unknown): boolean {
  return grammar === base || Object.prototype.isPrototypeOf.call(base, grammar as object);
}

/** Refuses a tree in which the statements are plain tokens, since no use would be found there. */
export function requireStatements(node: Node): void {
  const { name, grammar } = rootOf(node).rule;
  if (name === "root" && isOrExtends(grammar, CobolProgram) && !isOrExtends(grammar, IbmCobol))
    throw new DefinitionError(
      "This pass needs the statements, which CobolProgram keeps as plain tokens. Parse with IbmCobol.",
    );
}

/** Whether a dialect of `IbmCobol` has added or overridden the rule of a node. */
export function isAdded({ rule: { grammar } }: Node): boolean {
  return grammar !== undefined && grammar !== IbmCobol && isOrExtends(grammar, IbmCobol);
}

/** The nodes around an operand that decide what is done with it, from the innermost outwards. */
export function holdersOf(operand: Node): Node[] {
  const holders: Node[] = [];
  for (let node = operand.parent; node; node = node.parent) {
    const { rule } = node;
    if (SELF_CONTAINED.some(({ name }) => name === rule.name)) break;
    holders.push(node);
  }
  return holders;
}

/** The tokens of an added statement that may name an item, though they are in no `dataItem`. */
export function looseWordsIn(statement: Node): Token[] {
  const words: Token[] = [];
  const nodes = [statement];
  for (const { children } of nodes)
    for (const child of children) {
      if (isToken(child)) words.push(child);
      else if (isAdded(child)) nodes.push(child);
      else if (child.is(copybook.reference)) words.push(child.fields.names[0]);
    }
  return words;
}
