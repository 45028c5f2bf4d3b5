import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import type { CobolProgramUsing } from "../../../grammars/cobol/index.js";
import { resultOf, type Node, type Token } from "../../../lib/index.js";
import { unquoted } from "../constants.js";
import type { Description } from "../description.js";
import { isOperand, keyOf } from "../programs.js";
import { programOf } from "../settings.js";
import { mayWrite } from "./access.js";
import { EntryPoints } from "./entry-points.js";
import { lineOf, narrowed, spanOf } from "./spans.js";
import type { Usage, Use } from "./uses.js";

/**
 * Says how many bytes can be got at from an address or an argument, which may be more than its item
 * has. A length that is not finite means the whole record.
 */
export class Reach {
  /** An address leads as far as the longest record that can be laid there, or anywhere if it is moved. */
  readonly ofAddress: number;
  /** For each argument of a call to a program of this source, the parameters that can receive it. */
  private readonly receivers = new Map<Node, Description[]>();
  private readonly usesByStorage = new Map<Description, [Description, Use][]>();
  private readonly longest = new Map<Description, number>();
  private readonly lengths = new Map<Description, number>();

  constructor(
    records: readonly Description[],
    usage: Usage,
    private readonly entriesFor: (name: Token) => Description[],
  ) {
    for (const record of records) {
      const first = storageOf(record);
      this.longest.set(first, Math.max(this.longest.get(first) ?? 0, record.length * record.count));
      this.usesByStorage.set(first, []);
    }
    for (const use of usage.uses.values())
      for (const entry of entriesFor(use.names[0]))
        this.usesByStorage.get(storageOf(entry))?.push([entry, use]);
    const overlays = this.pairArguments(records, usage);
    const lengths = [...usage.rebased.map((node) => this.entriesOf(node)), ...overlays].flatMap(
      (found) => (found.length > 0 ? found.map((each) => this.lengthThrough(each)) : [NaN]),
    );
    const isMoved =
      this.isComputed(records, usage) || (lengths.length > 0 && this.isPointerOverwritten(usage));
    this.ofAddress = isMoved ? Infinity : lengths.reduce((a, b) => Math.max(a, b), 0);
  }

  /** An argument leads as far as a program of this source reads or writes through it, and else nowhere. */
  ofArgument(node: Node): number {
    const lengths = (this.receivers.get(node) ?? []).map((parameter) => {
      const uses = this.usesByStorage.get(storageOf(parameter)) ?? [];
      const isTaken = uses.some(([, use]) => isAddressTaken(use));
      return Math.max(this.lengthThrough(parameter), isTaken ? this.ofAddress : 0);
    });
    return Math.max(0, ...lengths);
  }

  entriesOf(node: Node): Description[] {
    return node.is(ibm.dataItem) ? this.entriesFor(node.fields.reference.fields.names[0]) : [];
  }

  /** Fills `receivers`, and gives the parameters that are laid at an address that is passed by value. */
  private pairArguments(records: readonly Description[], usage: Usage): Description[][] {
    const overlays: Description[][] = [];
    for (const call of usage.calls) {
      const { literal, using } = call.fields;
      const name = literal && unquoted(literal.image).trim().toUpperCase();
      const callees = resultOf(EntryPoints, call).filter((point) =>
        name ? point.name.toUpperCase() === name : point.program !== programOf(call),
      );
      operandsOf(using).forEach((argument, at) => {
        const parameters = callees.flatMap((point) => {
          const word = operandsOf(point.using).at(at);
          const key = word?.is(ibm.dataItem) && keyOf(word.fields.reference.fields.names[0]);
          return records.filter(
            (each) => each.name === key && programOf(each.node) === point.program,
          );
        });
        if (argument === undefined || parameters.every(hasAnyLength)) return;
        const item = argument.is(ibm.dataItem) && argument.fields.reference.fields.names[0];
        if (item && usage.uses.get(item)?.access === "unknown")
          this.receivers.set(argument, parameters);
        else if (argument.is(ibm.addressOf) || this.entriesOf(argument).some(isPointer))
          overlays.push(...parameters.filter((each) => !isPointer(each)).map((each) => [each]));
      });
    }
    return overlays;
  }

  /** How far a record leads from wherever it is laid, also through the programs that it is passed to. */
  private lengthThrough(entry: Description): number {
    const storage = storageOf(entry);
    const known = this.lengths.get(storage);
    if (known !== undefined) return known;
    // A record that comes round to itself may be further on each time.
    this.lengths.set(storage, Infinity);
    let length = this.longest.get(storage) ?? NaN;
    for (const [item, use] of this.usesByStorage.get(storage) ?? []) {
      if (!use.node.is(ibm.dataItem)) continue;
      const span = narrowed(spanOf(item), use.node, 1);
      const isInside = item.parent !== undefined || use.node.fields.modifier !== undefined;
      if (span.length === Infinity || (isInside && isAddressTaken(use))) length = Infinity;
      const isFixed = span.tables.length === 0 && use.node.fields.modifier === undefined;
      const start = isFixed ? span.offset : (this.longest.get(storage) ?? NaN) - 1;
      for (const parameter of this.receivers.get(use.node) ?? [])
        length = Math.max(length, start + this.lengthThrough(parameter));
    }
    this.lengths.set(storage, length);
    return length;
  }

  /** Whether a pointer is stepped, or shares its bytes with another item. */
  private isComputed(records: readonly Description[], { stepped }: Usage): boolean {
    const all = records.flatMap((record) => record.all);
    const overlaid = new Set(all.flatMap((each) => (each.original ? [each, each.original] : [])));
    return (
      stepped.some((node) => node.is(ibm.addressOf) || this.entriesOf(node).some(isPointer)) ||
      all.some((each) => isPointer(each) && lineOf(each).some((group) => overlaid.has(group)))
    );
  }

  /** Whether a statement other than INITIALIZE fills a group that holds a pointer. */
  private isPointerOverwritten({ uses }: Usage): boolean {
    return [...uses.values()].some(
      ({ names, access, node }) =>
        mayWrite(access) &&
        access !== "unknown" &&
        !node.parent?.is(ibm.initializeStatement) &&
        this.entriesFor(names[0]).some(
          (entry) => entry.children.length > 0 && entry.all.some(isPointer),
        ),
    );
  }
}

/** The first of the records that share the storage of an entry. */
export function storageOf(entry: Description): Description {
  let { record } = entry;
  while (record.original) record = record.original;
  return record;
}

function isPointer({ usage }: Description): boolean {
  return usage.startsWith("POINTER");
}

function hasAnyLength({ node }: Description): boolean {
  return node.fields.clauses.some((clause) => /^ANY\s/i.test(clause.text));
}

function isAddressTaken({ access, node }: Use): boolean {
  return access === "unknown" && node.parent?.is(ibm.addressOf) === true;
}

/** What stands at each position of a USING. A literal is left as a hole. */
function operandsOf(using: CobolProgramUsing | undefined): (Node | undefined)[] {
  const identifiers = (using?.fields.args ?? []).map(({ fields }) => fields.identifier);
  return identifiers.filter((each) => each === undefined || isOperand(each));
}
