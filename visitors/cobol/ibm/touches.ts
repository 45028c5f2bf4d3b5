import { ibmCobol as ibm, type CopybookReference } from "../../../grammars/cobol/index.js";
import type { Names, Node, Token } from "../../../lib/index.js";
import type { Description } from "../description.js";
import { grouped } from "../grouped.js";
import { programOf } from "../settings.js";
import { mayRead, type Access } from "./access.js";
import { lineOf, narrowed, spanOf, type Span } from "./spans.js";
import type { Usage, Use } from "./uses.js";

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
  /** How many bytes from its start an address can lead to. */
  private readonly reach: number;

  constructor(
    private readonly records: readonly Description[],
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
    this.reach = this.reachOf(usage);
    for (const use of usage.uses.values())
      for (const entry of this.entriesFor(use.names[0])) this.use(use, entry);
    const byName = grouped(records, ({ name }) => name);
    for (const { name, access, node } of usage.implied)
      for (const record of byName.get(name) ?? [])
        if (programOf(record.node) === programOf(node)) this.add(record, access);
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
      return !line.includes(table) && table.offset < entry.offset;
    });
  }

  countersOf(table: Description): Description[] {
    return this.entriesFor(table.occurs?.fields.counter?.fields.names[0]);
  }

  private use({ access, node, partner }: Use, named: Description): void {
    const entry = named.level === 88 && named.parent ? named.parent : named;
    if (entry.level === 78) return;
    if (entry.level === 66) return this.alias(entry, access, node);
    const parts = (partner && this.corresponding(entry, partner)) ?? [entry];
    for (const part of parts) {
      const whole = spanOf(part);
      const span = node.is(ibm.dataItem) ? narrowed(whole, node, unitOf(part)) : whole;
      const isCut = node.is(ibm.dataItem) && node.fields.modifier !== undefined;
      if (access === "unknown" && node.parent?.is(ibm.addressOf)) this.address(part, span);
      else this.add(part, access, span, !isCut);
    }
  }

  private alias(entry: Description, access: Access, node: Node): void {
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
    if (access === "unknown" && node.parent?.is(ibm.addressOf)) this.address(record, span);
    else this.add(record, access, span, false);
  }

  private address(entry: Description, span: Span): void {
    const everything = { offset: 0, length: Infinity, tables: [] };
    const reached = { ...span, length: Math.max(span.length, this.reach) };
    this.add(entry, "unknown", Number.isFinite(this.reach) ? reached : everything, false);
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

  /** An address leads as far as the longest record that can be laid there, or anywhere if it is moved. */
  private reachOf({ rebased, stepped }: Usage): number {
    const entriesOf = (node: Node): Description[] =>
      node.is(ibm.dataItem) ? this.entriesFor(node.fields.reference.fields.names[0]) : [];
    const isPointer = ({ usage }: Description): boolean => usage.startsWith("POINTER");
    const all = this.records.flatMap((record) => record.all);
    const overlaid = new Set(all.flatMap((each) => (each.original ? [each, each.original] : [])));
    const isComputed =
      stepped.some((node) => node.is(ibm.addressOf) || entriesOf(node).some(isPointer)) ||
      all.some((each) => isPointer(each) && lineOf(each).some((group) => overlaid.has(group)));
    const longest = new Map<Description, number>();
    for (const record of this.records) {
      const first = storageOf(record);
      longest.set(first, Math.max(longest.get(first) ?? 0, record.length * record.count));
    }
    const lengths = rebased.flatMap((node) => {
      const found = entriesOf(node);
      return found.length > 0 ? found.map((each) => longest.get(storageOf(each)) ?? NaN) : [NaN];
    });
    return isComputed ? Infinity : lengths.reduce((a, b) => Math.max(a, b), 0);
  }
}

/** The first of the records that share the storage of an entry. */
export function storageOf(entry: Description): Description {
  let { record } = entry;
  while (record.original) record = record.original;
  return record;
}

/** The bytes of one character position, if that is fixed. */
function unitOf({ usage }: Description): number {
  return usage === "UTF-8" ? NaN : usage === "NATIONAL" || usage === "DISPLAY-1" ? 2 : 1;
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
