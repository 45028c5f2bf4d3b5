import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import type { CopybookReference } from "../../../grammars/cobol/index.js";
import type { Names, Node, Token } from "../../../lib/index.js";
import type { Description } from "../description.js";
import { grouped } from "../grouped.js";
import { programOf } from "../settings.js";
import { mayRead, type Access } from "./access.js";
import { Reach } from "./reach.js";
import { integerOf, lineOf, narrowed, spanOf, type Span } from "./spans.js";
import type { Usage, Use } from "./uses.js";

export { storageOf } from "./reach.js";

/** A use of some bytes. */
export interface Touch {
  /** The item that is named, or that a condition or a level 66 stands for. */
  readonly entry: Description;
  readonly span: Span;
  readonly access: Access;
  /** Whether the bytes are those of whole items of the entry's own description. */
  readonly isWhole: boolean;
}

/** Turns the uses of names into uses of bytes. */
export class Touches {
  readonly all: Touch[] = [];
  private readonly entries = new Map<Node | undefined, Description>();
  private readonly variableTables = new Map<Description, Description[]>();
  private readonly reach: Reach;

  constructor(
    records: readonly Description[],
    private readonly names: Names,
    usage: Usage,
  ) {
    for (const record of records) {
      const { all } = record;
      for (const entry of all) this.entries.set(entry.node, entry);
      this.variableTables.set(
        record,
        all.filter(({ occurs }) => occurs?.fields.counter),
      );
    }
    this.reach = new Reach(records, usage, (name) => this.entriesFor(name));
    for (const use of usage.uses.values())
      for (const entry of this.entriesFor(use.names[0])) this.use(use, entry);
    const byName = grouped([...this.entries.values()], ({ name }) => name);
    for (const { name, access, node } of usage.implied) {
      const namesakes = byName.get(name) ?? [];
      const own = namesakes.filter((entry) => programOf(entry.node) === programOf(node));
      // A nested program that has no such item means that of a program around it.
      for (const entry of own.length > 0 ? own : namesakes) this.add(entry, access);
    }
  }

  /** Every entry that a name may mean. */
  entriesFor(name: Token | undefined): Description[] {
    const found = name ? this.names.candidatesOf(name) : [];
    return found.flatMap(({ node }) => this.entries.get(node) ?? []);
  }

  /** The variable tables whose size decides where in its record an item is. */
  tablesBefore(entry: Description): Description[] {
    const line = lineOf(entry);
    const outermost = line.find(({ occurs }) => occurs);
    return (this.variableTables.get(entry.record) ?? []).filter((table) => {
      if (outermost && table !== outermost && lineOf(table).includes(outermost)) return true;
      if (line.includes(table)) return false;
      // After a table with no bound, an item has no offset.
      const { all } = entry.record;
      return Number.isNaN(entry.offset)
        ? all.indexOf(table) < all.indexOf(entry)
        : table.offset < entry.offset;
    });
  }

  countersOf(table: Description): Description[] {
    return this.entriesFor(table.occurs?.fields.counter?.fields.names[0]);
  }

  private use(use: Use, named: Description): void {
    const { node, partner } = use;
    const entry = named.level === 88 && named.parent ? named.parent : named;
    if (entry.level === 78) return;
    if (entry.level === 66) return this.alias(entry, use);
    const parts = (partner && this.corresponding(entry, partner)) ?? [entry];
    for (const part of parts) {
      const whole = spanOf(part);
      const span = node.is(ibm.dataItem) ? narrowed(whole, node, unitOf(part)) : whole;
      const isCut = node.is(ibm.dataItem) && node.fields.modifier !== undefined;
      this.addReached(part, use, span, !isCut && Number.isFinite(span.length));
    }
  }

  private alias(entry: Description, use: Use): void {
    const { access, node } = use;
    const [first, last = first] = [entry.renames?.fields.from, entry.renames?.fields.through].map(
      (each: CopybookReference | undefined) => this.entriesFor(each?.fields.names[0]).at(0),
    );
    const { record } = entry;
    if (first === undefined || last === undefined) return this.add(record, access);
    const whole = {
      offset: first.offset,
      length: last.offset + last.length - first.offset,
      tables: [],
    };
    const unit = first === last ? unitOf(first) : 1;
    const span = node.is(ibm.dataItem) ? narrowed(whole, node, unit) : whole;
    this.addReached(record, use, span, false);
  }

  /** Adds a touch, with the bytes after it that an address, a called program or CICS can get at. */
  private addReached(entry: Description, use: Use, span: Span, isWhole: boolean): void {
    const { access, node, extent } = use;
    const isAddress = access === "unknown" && node.parent?.is(ibm.addressOf);
    const length = isAddress
      ? this.reach.ofAddress
      : Math.max(this.reach.ofArgument(node), this.lengthOf(extent));
    if (length === 0 || length <= span.length) this.add(entry, access, span, isWhole && !isAddress);
    else if (Number.isFinite(length + span.length))
      this.add(entry, access, { ...span, length }, false);
    else this.add(entry, access, { offset: 0, length: Infinity, tables: [] }, false);
  }

  /** Adds a touch, and a read of each counter that says where the item is or how long. */
  private add(entry: Description, access: Access, span = spanOf(entry), isWhole = true): void {
    if (access !== "none") this.all.push({ entry, span, access, isWhole });
    const inside = (this.variableTables.get(entry.record) ?? []).filter(
      (table) => lineOf(table).includes(entry) && (table !== entry || access === "none"),
    );
    const before = access === "none" ? [] : this.tablesBefore(entry);
    for (const counter of [...inside, ...before].flatMap((table) => this.countersOf(table))) {
      // A group that receives its own counter has its greatest length.
      if (access !== "none" && !mayRead(access) && lineOf(counter).includes(entry)) continue;
      this.all.push({ entry: counter, span: spanOf(counter), access: "read", isWhole: true });
    }
  }

  /** The items of a group that have a namesake in the other. If that is not known, nothing. */
  private corresponding(group: Description, partner: Node): Description[] | undefined {
    const name = partner.is(ibm.dataItem) ? partner.fields.reference.fields.names[0] : undefined;
    const others = this.entriesFor(name);
    if (others.length !== 1 || Number.isNaN(others[0].length + group.length)) return undefined;
    if (group.children.length === 0 || others[0].children.length === 0) return undefined;
    return pairedIn(group, others[0]);
  }

  /** The length that a CICS command gives its area, where the source tells it, and else 0. */
  private lengthOf(extent: Node | undefined): number {
    if (!extent?.is(ibm.lengthOf)) return integerOf(extent) ?? 0;
    return Math.max(0, ...this.reach.entriesOf(extent.fields.item).map(({ length }) => length));
  }
}

/**
 * The bytes of one position of a reference modifier, or NaN if that is not fixed. In a national item
 * IBM counts characters and GnuCOBOL bytes. Both count bytes in a group without GROUP-USAGE.
 */
function unitOf(entry: Description): number {
  if (!/^(?:NATIONAL|DISPLAY-1|UTF-8)$/.test(entry.usage)) return 1;
  if (entry.children.length === 0) return NaN;
  const clauses = lineOf(entry).flatMap(({ node }) => node.fields.clauses);
  if (!clauses.some((clause) => clause.is(ibm.groupUsage))) return 1;
  return entry.usage === "UTF-8" ? NaN : 2;
}

function pairedIn(group: Description, other: Description): Description[] {
  const takesPart = ({ name, redefines, occurs }: Description): boolean =>
    name !== "FILLER" && !redefines && !occurs;
  const namesakes = grouped(other.children.filter(takesPart), ({ name }) => name);
  return group.children
    .filter(takesPart)
    .flatMap((item) =>
      (namesakes.get(item.name) ?? []).flatMap((namesake) =>
        item.children.length > 0 && namesake.children.length > 0
          ? pairedIn(item, namesake)
          : [item],
      ),
    );
}
