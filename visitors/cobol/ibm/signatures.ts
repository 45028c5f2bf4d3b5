import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import { copybook } from "../../../grammars/cobol/index.js";
import { isNode, resultOf, type Node, type Token } from "../../../lib/index.js";
import type { Description } from "../description.js";
import { grouped } from "../grouped.js";
import type { Layout } from "../layout.js";
import { argumentsOf, type Argument } from "../programs.js";
import { programOf } from "../settings.js";
import { joinedAccess, mayWrite, type Access } from "./access.js";
import { EntryPoints, type EntryPoint } from "./entry-points.js";
import type { IbmNames } from "./names.js";
import { endOf, lineOf, meet, spanOf, type Span } from "./spans.js";
import { storageOf, Touches, type Touch } from "./touches.js";
import type { Uses } from "./uses.js";

export interface Parameter {
  readonly name: string;
  readonly by: Argument["by"];
  /** It has none if the program does not define it. */
  readonly record: Description | undefined;
  /** Its elementary items in source order, FILLER included. */
  readonly items: ReadonlyMap<Description, Access>;
}

export interface Signature {
  readonly name: string;
  readonly parameters: readonly Parameter[];
}

/** The passes that the analysis builds on, and where it says what it cannot know. */
export interface Sources {
  readonly layout: Layout;
  readonly names: typeof IbmNames;
  readonly uses: typeof Uses;
  warn(place: Node | Token, message: string): void;
}

/** A touch with the bounds of where it can be, by which most are ruled out at a glance. */
interface Bounded {
  readonly touch: Touch;
  readonly start: number;
  readonly end: number;
}

/** Works out what each entry point does with its parameters. The layout must have run. */
export class Signatures {
  readonly all: readonly Signature[];
  private readonly touches: Touches;
  private readonly byStorage: ReadonlyMap<Description, readonly Bounded[]>;
  /** The items that something may change. */
  private readonly changed = new Map<Description, boolean>();
  /** The programs that use a name which is declared nowhere. */
  private readonly inDoubt = new Set<Node | undefined>();
  private readonly hasGaps: boolean;

  constructor(
    root: Node,
    private readonly sources: Sources,
  ) {
    const [names, usage] = [resultOf(sources.names, root), resultOf(sources.uses, root)];
    this.touches = new Touches(sources.layout.records, names, usage);
    const bounded = distinct(this.touches.all).map((touch) => {
      const span = this.blurred(touch.entry, touch.span);
      return { touch, start: span.offset, end: endOf(span) };
    });
    this.byStorage = grouped(bounded, ({ touch }) => storageOf(touch.entry));
    for (const [name, { node }] of usage.uses)
      if (names.candidatesOf(name).length === 0) this.inDoubt.add(programOf(node));
    this.hasGaps = usage.gaps.length > 0;
    this.all = resultOf(EntryPoints, root).map((point) => ({
      name: point.name,
      parameters: this.parametersOf(point),
    }));
    if (this.hasGaps && this.all.some(({ parameters }) => parameters.length > 0))
      sources.warn(
        usage.gaps[0],
        "This member is missing, so what is done with each item is unknown",
      );
  }

  private parametersOf({ program, using, isHeader }: EntryPoint): Parameter[] {
    const records = this.sources.layout.records.filter(({ node }) => programOf(node) === program);
    const listed = argumentsOf(using).map(({ text, by }) => ({ name: text, by }));
    // The translator of CICS puts it in the header.
    const hasCommarea =
      isHeader && records.some(({ name, node }) => name === "DFHCOMMAREA" && isInLinkage(node));
    if (hasCommarea && !listed.some(({ name }) => name === "DFHCOMMAREA"))
      listed.unshift({ name: "DFHCOMMAREA", by: "reference" });
    return listed.map(({ name, by }) => {
      const namesakes = records.filter((each) => each.name === name);
      const record = namesakes.find(({ node }) => isInLinkage(node)) ?? namesakes.at(0);
      if (record === undefined && using && name !== "DFHEIBLK")
        this.sources.warn(
          using,
          `${name} is not a record of this source, so its items are left out`,
        );
      return { name, by, record, items: record ? this.itemsOf(record) : new Map() };
    });
  }

  private itemsOf(record: Description): Map<Description, Access> {
    const isOpen = mayGoOn(record);
    if (isOpen) this.sources.warn(record.place, `A missing member may add items to ${record.name}`);
    // An undefined name may then be one for any of its bytes.
    const isUnknown = this.hasGaps || (isOpen && this.inDoubt.has(programOf(record.node)));
    return new Map(
      leavesOf(record).map((item) => [item, isUnknown ? "unknown" : this.accessOf(item)]),
    );
  }

  private accessOf(item: Description): Access {
    const tables = this.touches.tablesBefore(item);
    const own = this.accessBy(item, (touch) => this.mayShift(touch, item));
    // An item that a new count moves to other bytes has another value.
    return tables.some((table) => this.isResized(table)) ? joinedAccess(own, "written") : own;
  }

  private accessBy(item: Description, mayShift: (touch: Touch) => boolean): Access {
    const span = spanOf(item);
    let access: Access = "none";
    const [from, to] = [this.blurred(item, span).offset, endOf(span)];
    const isPlaced = !Number.isNaN(to);
    for (const { touch, start, end } of this.byStorage.get(storageOf(item)) ?? []) {
      if (isPlaced && (end <= from || (start >= to && !Number.isNaN(end)))) continue;
      if (joinedAccess(access, touch.access) === access) continue;
      const isTouched = Number.isNaN(endOf(span) + endOf(touch.span))
        ? isLineal(touch.entry, item) || !inOneDescription(touch, item)
        : meet(touch.span, span) ||
          (mayShift(touch) &&
            meet(this.blurred(touch.entry, touch.span), this.blurred(item, span)));
      if (isTouched) access = joinedAccess(access, touch.access);
    }
    return access;
  }

  /** Items of one description move together, and so stay apart while the counts stay as they are. */
  private mayShift(touch: Touch, item: Description): boolean {
    const tables = [touch.entry, item].flatMap((each) => this.touches.tablesBefore(each));
    if (tables.length === 0) return false;
    return !inOneDescription(touch, item) || tables.some((table) => this.isResized(table));
  }

  /** All the bytes where a span can be, whatever the sizes of the variable tables before it. */
  private blurred(entry: Description, span: Span): Span {
    const offset = Math.min(
      span.offset,
      ...this.touches.tablesBefore(entry).map((each) => each.offset),
    );
    return offset === span.offset ? span : { offset, length: endOf(span) - offset, tables: [] };
  }

  private isResized(table: Description): boolean {
    const counters = this.touches.countersOf(table);
    return counters.some((counter) => {
      const isChanged = this.changed.get(counter) ?? mayWrite(this.accessBy(counter, () => true));
      this.changed.set(counter, isChanged);
      return isChanged;
    });
  }
}

function distinct(touches: readonly Touch[]): Touch[] {
  const seen = new Map<Description, Set<string>>();
  return touches.filter(({ entry, ...rest }) => {
    const keys = seen.get(entry) ?? new Set();
    seen.set(entry, keys);
    return keys.size < keys.add(JSON.stringify(rest)).size;
  });
}

function leavesOf(entry: Description): Description[] {
  if (entry.children.length > 0) return entry.children.flatMap(leavesOf);
  // Without a size, it is a group whose items are in a missing member.
  return entry.picture || !entry.isUnsized ? [entry] : [];
}

function isLineal(a: Description, b: Description): boolean {
  return lineOf(a).includes(b) || lineOf(b).includes(a);
}

function inOneDescription({ entry, isWhole }: Touch, item: Description): boolean {
  const [ours, theirs] = [lineOf(entry), lineOf(item)];
  const apart = [...ours, ...theirs].filter(
    (each) => ours.includes(each) !== theirs.includes(each),
  );
  return isWhole && ours[0] === theirs[0] && !apart.some(({ redefines }) => redefines);
}

function isInLinkage({ parent }: Node): boolean {
  const section = parent?.parent;
  return section?.is(ibm.section) === true && /^LINKAGE/i.test(section.fields.header.image);
}

/** Whether a missing member stands before the next record that has storage of its own. */
function mayGoOn({ node }: Description): boolean {
  const siblings = node.parent?.children.filter(isNode) ?? [];
  for (const each of siblings.slice(siblings.indexOf(node))) {
    if (each.is(copybook.missingCopy)) return true;
    if (!each.is(copybook.dataEntry)) continue;
    const { level, clauses, missingCopy } = each.fields;
    const isNext =
      /^(?:0?1|77)$/.test(level.image) && !clauses.some((c) => c.is(copybook.redefines));
    if (each !== node && isNext) return false;
    if (missingCopy) return true;
  }
  return false;
}
