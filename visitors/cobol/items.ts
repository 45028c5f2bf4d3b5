import { cobolTokens, type CopybookReference } from "../../grammars/cobol/index.js";
import { namesIn, type Description, type Sign } from "./description.js";
import { namesOf } from "./names.js";
import type { Usage } from "./usages.js";

/** An item of a layout, as plain data. */
export interface Item {
  readonly level: number;
  /** In upper case. FILLER if it has none. */
  readonly name: string;
  /** Of the first occurrence, from 0 within the record. Null if it cannot be known. */
  readonly offset: number | null;
  /** Of one occurrence, with variable tables at their maximum. Null if it cannot be known. */
  readonly length: number | null;
  /** Set where the offset or the length is null, because of a missing COPY member or an error. */
  readonly incomplete?: true;
  readonly picture?: string;
  readonly usage?: Usage;
  readonly sign?: Sign;
  readonly occurs?: { readonly min: number; readonly max: number; readonly dependingOn?: string };
  readonly redefines?: string;
  /** The names of its level 88 entries. */
  readonly conditions?: readonly string[];
  /** For a record, its level 66 entries. */
  readonly renames?: readonly Item[];
  readonly children: readonly Item[];
}

function known(value: number): number | null {
  return Number.isNaN(value) ? null : value;
}

export function itemOf(entry: Description): Item {
  const { level, name, offset, length, children, occurs, conditions, aliases } = entry;
  const counter = occurs?.fields.counter;
  return {
    level,
    name,
    offset: known(offset),
    length: known(length),
    incomplete: Number.isNaN(offset + length) || undefined,
    picture: entry.picture?.text,
    usage: children.length === 0 ? entry.usage : undefined,
    sign: entry.sign,
    occurs: occurs && {
      min: entry.minCount,
      max: occurs.fields.max.tokenType === cobolTokens.Unbounded ? Infinity : entry.count,
      dependingOn: counter && namesIn(counter).join(" OF "),
    },
    redefines: entry.redefines?.image.toUpperCase(),
    conditions: conditions.length > 0 ? conditions.map((each) => each.name) : undefined,
    renames: aliases.length > 0 ? aliases.map(aliasOf) : undefined,
    children: children.map(itemOf),
  };
}

function aliasOf({ level, name, renames, record }: Description): Item {
  const resolve = (reference: CopybookReference | undefined): Description | undefined => {
    const found = reference ? namesOf(record).find(namesIn(reference)) : [];
    return found.length === 1 ? found[0] : undefined;
  };
  const first = resolve(renames?.fields.from);
  const last = renames?.fields.through ? resolve(renames.fields.through) : first;
  const size = first && last ? last.offset + last.length - first.offset : NaN;
  const length = size > 0 ? size : null;
  return {
    level,
    name,
    offset: known(first?.offset ?? NaN),
    length,
    incomplete: length === null || undefined,
    children: [],
  };
}

function describe({ picture, usage, sign, occurs, redefines, incomplete }: Item): string {
  const max = occurs?.max === Infinity ? "UNBOUNDED" : occurs?.max;
  const count = occurs?.dependingOn
    ? `${occurs.min} TO ${max} DEPENDING ON ${occurs.dependingOn}`
    : max;
  return [
    redefines && `REDEFINES ${redefines}`,
    picture,
    usage !== "DISPLAY" && usage,
    sign?.leading ? "SIGN LEADING" : sign?.separate && "SIGN TRAILING",
    sign?.separate && "SEPARATE",
    count && `OCCURS ${count}`,
    incomplete && "(incomplete)",
  ]
    .filter(Boolean)
    .join(" ");
}

/** A layout as a table to read. */
export function layoutTable(records: readonly Item[]): string {
  const rowsOf = (item: Item, depth: number): string[][] => [
    [
      `${"  ".repeat(depth)}${String(item.level).padStart(2, "0")} ${item.name}`,
      String(item.offset ?? "?"),
      String(item.length ?? "?"),
      describe(item),
    ],
    ...[...item.children, ...(item.renames ?? [])].flatMap((child) => rowsOf(child, depth + 1)),
  ];
  const rows = [
    ["Item", "Offset", "Length", "Description"],
    ...records.flatMap((record) => rowsOf(record, 0)),
  ];
  // One overlong name does not widen every row.
  const [first, second, third] = [0, 1, 2].map((at) =>
    rows.reduce((most, row) => Math.min(80, Math.max(most, row[at].length)), 0),
  );
  return rows
    .map(
      ([item, offset, length, rest]) =>
        `${item.padEnd(first)}  ${offset.padStart(second)}  ${length.padStart(third)}  ${rest}`,
    )
    .map((line) => `${line.trimEnd()}\n`)
    .join("");
}
