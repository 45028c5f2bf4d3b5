// The bytes that an item or a use of it covers, within its record.
import { ibmCobol as ibm, type IbmOperandsDataItem } from "../../../grammars/cobol/ibm/index.js";
import type { Node } from "../../../lib/index.js";
import type { Description } from "../description.js";

/** A run of bytes that is repeated once for each occurrence of the tables around it. */
export interface Span {
  readonly offset: number;
  readonly length: number;
  /** The outermost table comes first. */
  readonly tables: readonly { readonly stride: number; readonly count: number }[];
}

/** Beyond this many occurrences, two spans are taken to meet without a look at each. */
const MOST_TRIED = 2000;

/** An entry and the groups around it, from the record inwards. */
export function lineOf(entry: Description): Description[] {
  return entry.parent ? [...lineOf(entry.parent), entry] : [entry];
}

/** The bytes of every occurrence of an item. */
export function spanOf(entry: Description): Span {
  const tables = lineOf(entry).filter(({ occurs }) => occurs);
  return {
    offset: entry.offset,
    length: entry.length,
    tables: tables.map(({ length, count }) => ({ stride: length, count })),
  };
}

/** The offset after the last byte. */
export function endOf({ offset, length, tables }: Span): number {
  return tables.reduce((end, { stride, count }) => end + stride * (count - 1), offset + length);
}

/**
 * Narrows a span by those subscripts and bounds of a reference modifier that are whole numbers. A
 * variable one on a single byte or a single occurrence is only of use beyond it, so that has no end.
 */
export function narrowed(span: Span, { fields }: IbmOperandsDataItem, unit: number): Span {
  const subscripts = (fields.subscripts?.fields.values ?? []).map(integerOf);
  let { offset, length } = span;
  const tables = span.tables.filter(({ stride }, at) => {
    const subscript = subscripts.length <= span.tables.length ? subscripts[at] : undefined;
    offset += stride * ((subscript ?? 1) - 1);
    return subscript === undefined;
  });
  const start = integerOf(fields.modifier?.fields.start);
  if (start !== undefined && !Number.isNaN(unit)) {
    const count = integerOf(fields.modifier?.fields.length);
    offset += unit * (start - 1);
    length = count === undefined ? Math.max(unit, length - unit * (start - 1)) : unit * count;
  }
  const bounds = [fields.modifier?.fields.start, fields.modifier?.fields.length];
  const isOpen =
    (span.length === 1 && bounds.some((bound) => bound && integerOf(bound) === undefined)) ||
    (subscripts.length > 0 && tables.some(({ count }) => count === 1));
  return isOpen ? { offset, length: Infinity, tables: [] } : { offset, length, tables };
}

export function integerOf(node: Node | undefined): number | undefined {
  const text = node?.is(ibm.literal) ? node.fields.value.image : "";
  return /^\+?0*[1-9]\d*$/.test(text) ? Number(text) : undefined;
}

/** Whether two spans have a byte in common. */
export function meet(a: Span, b: Span): boolean {
  let tried = 0;
  const test = (one: Span, other: Span): boolean => {
    if (endOf(one) <= other.offset || endOf(other) <= one.offset) return false;
    const [table, rival] = [one.tables.at(0), other.tables.at(0)];
    if (rival && rival.stride > (table?.stride ?? 0)) return test(other, one);
    if (table === undefined || ++tried > MOST_TRIED) return true;
    const { stride, count } = table;
    const single = { ...one, tables: one.tables.slice(1) };
    // Two tables with one stride meet as their first occurrences do, shifted against each other.
    const isParallel = rival?.stride === stride;
    const target = isParallel ? { ...other, tables: other.tables.slice(1) } : other;
    const least = isParallel ? 1 - rival.count : 0;
    const first = Math.max(least, Math.floor((target.offset - endOf(single)) / stride));
    const last = Math.min(count - 1, Math.floor((endOf(target) - one.offset) / stride));
    for (let at = first; at <= last; at++)
      if (++tried > MOST_TRIED || test({ ...single, offset: one.offset + at * stride }, target))
        return true;
    return false;
  };
  return test(a, b);
}
