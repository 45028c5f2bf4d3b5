import {
  cobolProgram,
  cobolTokens,
  copybook,
  type CopybookIndexes,
  type CopybookReference,
} from "../../grammars/cobol/index.js";
import {
  isNode,
  Scopes,
  tokensOf,
  type BuiltIn,
  type Node,
  type ReferOptions,
  type Renaming,
  type Token,
  type WalkerTable,
} from "../../lib/index.js";
import { grouped } from "./grouped.js";
import { nestingsIn, readEntry, type EntryReader, type Nesting } from "./nesting.js";
import { isDeclared, isOperand, keyOf } from "./programs.js";
import { REGISTERS } from "./registers.js";
import { objectionOfCobol } from "./renaming.js";
import { programOf } from "./settings.js";

const KINDS: Readonly<Record<number, string>> = { 0: "file", 78: "constant", 88: "condition" };

/**
 * Resolves the names of data, conditions, indexes and files, in a copybook or in programs. Of
 * the statements it knows only CALL, so to rename in a program takes `IbmNames`.
 *
 * A program has two scopes. The outer one, known by the program's node, also spans the programs that
 * are nested in it, and holds its GLOBAL names. The inner one holds the rest.
 */
export class CobolNames extends Scopes {
  /** The nodes whose children have been given their scopes. */
  #parents = new Set<Node>();
  #entries = new Map<Node, Nesting>();
  #byName = new Map<Node, Map<string | undefined, Nesting[]>>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(cobolProgram.program, this.program)
      .enter([copybook.dataEntry, copybook.fileEntry], (node) => this.entry(node, readEntry))
      .enter(copybook.indexes, this.indexes)
      .enter(copybook.redefines, (node) => this.redefinition(node, node.fields.target))
      .enter(copybook.reference, this.reference);
  }

  protected override beforeRun(root: Node): void {
    super.beforeRun(root);
    [this.#parents, this.#entries, this.#byName] = [new Set(), new Map(), new Map()];
  }

  protected override keyOf(name: string): string {
    return name.toUpperCase();
  }

  protected override builtIns(): Iterable<BuiltIn> {
    return Array.from(REGISTERS, (name) => ({ name, kind: "register" }));
  }

  protected override objectionTo(renaming: Renaming): string | undefined {
    return objectionOfCobol(renaming);
  }

  protected program(node: Node): void {
    const parts = node.children.filter(isNode);
    this.scope(parts[0], { through: parts.at(-1) });
    const { parent } = node;
    if (parent === undefined || this.#parents.has(parent)) return;
    this.#parents.add(parent);
    for (const [program, through] of extentsIn(parent)) this.scope(program, { through });
  }

  /** Declares an entry. The first of a list makes a scope of each named one, from it to the last one under it. */
  protected entry(node: Node, read: EntryReader): void {
    const { parent } = node;
    if (parent && !this.#parents.has(parent)) this.#nest(parent, read);
    const entry = this.#entries.get(node);
    if (entry?.name === undefined) return;
    const { level, name } = entry;
    this.declare(name, { in: homeOf(entry), kind: KINDS[level] ?? "data", members: node });
  }

  protected indexes({ fields, parent }: CopybookIndexes): void {
    const table = parent?.parent && this.#entries.get(parent.parent);
    const home = table && (table.name ? table.node : homeOf(table));
    for (const name of fields.names) this.declare(name, { in: home, kind: "index" });
  }

  /** REDEFINES can only mean an earlier entry of the same group, so it takes no qualifier. */
  protected redefinition({ parent: node }: Node, target: Token): void {
    const entry = node && this.#entries.get(node);
    if (entry === undefined || keyOf(target) === "FILLER") return;
    // Among records, the target may be GLOBAL, and thus in an outer scope.
    const { owner } = entry;
    this.refer(target, { among: owner?.level ? owner.node : undefined });
  }

  protected reference(node: CopybookReference): void {
    const { parent } = node;
    const names = [...node.fields.names];
    if (parent?.is(cobolProgram.identifier)) {
      if (parent.fields.FunctionWord || !isOperand(parent)) return;
      if (/^(?:OMITTED|NOTHING)$/.test(keyOf(names[0])) && !isDeclared(keyOf(names[0]), node))
        return;
      if (names.length > 1 && /^(?:ADDRESS|LENGTH)$/.test(keyOf(names[0]))) names.shift();
    }
    this.qualified(node, names, { among: this.#groupFor(node, names[names.length - 1]) });
  }

  /** Records a name and then its qualifiers, as they are written. */
  protected qualified(node: Node, names: readonly Token[], options: ReferOptions = {}): void {
    const name = keyOf(names[0]);
    // A register such as LINAGE-COUNTER OF a file is under no entry.
    if (names.length > 1 && REGISTERS.has(name) && !isDeclared(name, node))
      for (const each of names) this.refer(each, { skipLevels: true });
    else this.refer(names.toReversed(), { ...options, skipLevels: true });
  }

  #nest(parent: Node, read: EntryReader): void {
    const entries = nestingsIn(parent, read);
    this.#parents.add(parent);
    this.#byName.set(
      parent,
      grouped(entries, ({ name }) => name && keyOf(name)),
    );
    for (const entry of entries) {
      this.#entries.set(entry.node, entry);
      if (entry.name) this.scope(entry.node, { through: entry.last.node });
    }
  }

  /** A name in a clause is sought in the clause's own table first, and then in its record. */
  #groupFor(reference: Node, outermost: Token): Node | undefined {
    const [clause, above] = [reference.parent, reference.parent?.parent];
    const node = clause?.is(copybook.keys) ? above?.parent : above;
    const entry = node && this.#entries.get(node);
    if (entry === undefined || node?.parent === undefined) return undefined;
    const namesakes = this.#byName.get(node.parent)?.get(keyOf(outermost)) ?? [];
    const groups = clause?.is(copybook.keys) ? [entry, entry.owner, entry.record] : [entry.record];
    return groups.find((group) => namesakes.some((each) => group?.name && group.has(each)))?.node;
  }
}

/** The node by which the scope for an entry's name is known. */
function homeOf(entry: Nesting): Node | undefined {
  const { owner } = entry;
  for (let group: Nesting | undefined = entry; group && group !== owner; group = group.parent)
    if (isGlobal(group.node)) return programOf(group.node);
  return owner?.node ?? entry.node.parent;
}

function isGlobal(entry: Node): boolean {
  const words = entry.is(copybook.fileEntry)
    ? entry.fields.tokens
    : entry.is(copybook.dataEntry)
      ? entry.fields.clauses.flatMap((each) => (each.is(copybook.scope) ? [each.fields.kind] : []))
      : tokensOf(entry);
  return words.some((word) => word.tokenType === cobolTokens.Scope && keyOf(word) === "GLOBAL");
}

/** For each program among the children of a root, the last program that is nested in it, or itself. */
function extentsIn(root: Node): Map<Node, Node> {
  const parts = root.children.filter(isNode);
  const extents = new Map<Node, Node>();
  const open: Node[] = [];
  let latest = parts[0];
  const close = (count: number): void => {
    for (const program of open.splice(Math.max(0, open.length - count)))
      extents.set(program, latest);
  };
  for (const part of parts) {
    if (part.is(cobolProgram.program)) open.push((latest = part));
    if (part !== parts.at(-1)) close(endMarkersIn(part));
  }
  close(open.length);
  return extents;
}

/** `CobolProgram` keeps END PROGRAM as plain tokens, so it is counted by its text. */
function endMarkersIn(node: Node): number {
  const words = tokensOf(node).map(({ image }) => (/['"]/.test(image) ? "literal" : image));
  return words.join(" ").match(/(?<![\w-])END\s+(?:PROGRAM|FUNCTION)(?![\w-])/gi)?.length ?? 0;
}
