import { cobolTokens } from "../../grammars/cobol/index.js";
import type { CobolConstant } from "./runtime/types.js";
import type { Description } from "./description.js";
import { storageOf } from "./plan.js";
import { unitsFor } from "./runtime/numbers.js";

export interface Contradiction {
  readonly message: string;
  /** Whether `cobc -std=ibm` compiles the entry all the same. */
  readonly isTolerated: boolean;
}

/** The clauses of an entry that contradict each other, its level or its group. */
export function contradictionsOf(entry: Description): Contradiction[] {
  const { level, picture, usage, parent, occurs, ownSign, ownUsage, scopes } = entry;
  const isGroup = entry.children.length > 0;
  const isCharacters = usage === "DISPLAY" || usage === "NATIONAL";
  const isNumber = picture?.category.startsWith("numeric") === true;
  const clauses = entry.node.fields.clauses.length;
  const inherited = parent?.declaredUsage;
  const checks: [applies: unknown, problem: string, isTolerated?: boolean][] = [
    [
      level === 88 && (!entry.values || clauses > 1),
      "is a condition, which takes a VALUE and no other clause",
    ],
    [
      level === 66 && (!entry.renames || clauses > 1),
      "has level 66, which takes RENAMES and no other clause",
    ],
    [level !== 66 && entry.renames, "has RENAMES, which needs level 66"],
    [
      level !== 88 &&
        entry.values?.fields.ranges.some(({ fields }, at) => at > 0 || fields.through),
      "has several values, which only a level 88 may",
    ],
    [
      occurs && (level === 1 || level === 77) && !entry.unit.compiler.repeatsRecords,
      "has OCCURS, which level 01 and 77 may not",
      true,
    ],
    [
      occurs?.fields.max.tokenType === cobolTokens.Unbounded && !occurs.fields.counter,
      "has OCCURS UNBOUNDED but no DEPENDING ON",
    ],
    [occurs?.fields.min && !occurs.fields.counter, "has OCCURS with TO but no DEPENDING ON", true],
    [
      ownUsage && inherited && ownUsage !== inherited,
      `has USAGE ${ownUsage} in a group with USAGE ${inherited}`,
      true,
    ],
    [ownSign && !isGroup && !picture?.signed, "has SIGN but no S in its picture"],
    [ownSign && !isGroup && !isCharacters, `has SIGN, which does not go with USAGE ${usage}`],
    [
      usage === "NATIONAL" && entry.sign?.separate === false,
      "is a signed national number, which needs SIGN SEPARATE",
      true,
    ],
    [
      entry.justified && (!picture || isNumber || /edited|float/.test(picture.category)),
      "has JUSTIFIED, which is only for unedited text",
    ],
    [
      entry.blankWhenZero && !(isNumber && isCharacters),
      "has BLANK WHEN ZERO, which is only for numbers stored as characters",
    ],
    [
      entry.blankWhenZero && (picture?.signed || picture?.counts.has("*")),
      "has BLANK WHEN ZERO, which does not go with S or * in a picture",
    ],
    [
      entry.synchronized && isGroup && level !== 1,
      "has SYNC, which has no effect on a group below level 01",
      true,
    ],
    [
      level !== 1 && scopes.some((scope) => scope === "EXTERNAL" || scope === "GLOBAL"),
      "is EXTERNAL or GLOBAL, which needs level 01",
      level === 77,
    ],
    [
      level !== 1 && level !== 77 && scopes.some((scope) => /^(?:BASED|ANY)/.test(scope)),
      "is BASED or of ANY LENGTH, which needs level 01 or 77",
    ],
    [
      scopes.includes("EXTERNAL") && entry.redefines,
      "is EXTERNAL, which does not go with REDEFINES",
    ],
    [
      level !== 88 && entry.values && above(entry, (each) => each.redefines),
      "has a VALUE in storage that it only redefines",
      true,
    ],
    [
      level !== 88 && entry.values && above(parent, (each) => each.values),
      "has a VALUE in a group that has one",
      true,
    ],
    [
      picture?.category === "numeric" && picture.digits > 31,
      "has more than the 31 digits that IBM allows",
      true,
    ],
  ];
  return checks
    .filter(([applies]) => Boolean(applies))
    .map(([, problem, isTolerated = false]) => ({
      message: `${entry.name} ${problem}`,
      isTolerated,
    }));
}

function above(entry: Description | undefined, test: (each: Description) => unknown): boolean {
  return entry !== undefined && (Boolean(test(entry)) || above(entry.parent, test));
}

/** Why an item cannot hold a constant, if it cannot. */
export function misfitOf(
  item: Description,
  { number, hex, text = "", all }: CobolConstant,
): string | undefined {
  if (Number.isNaN(item.length)) return undefined;
  const storage = item.children.length > 0 ? undefined : storageOf(item);
  const isNumber = storage !== undefined && storage.type !== "text" && storage.type !== "hex";
  if (hex !== undefined && !/^(?:[\dA-F]{2})+$/.test(hex))
    return "it is not pairs of hexadecimal digits";
  // BLANK WHEN ZERO makes a numeric item an edited one, which also takes text.
  if (isNumber && number === undefined && !item.blankWhenZero)
    return hex !== undefined && !item.picture ? undefined : "the item is numeric";
  if (isNumber && number !== undefined) {
    const units =
      storage.type === "float"
        ? 0n
        : unitsFor({ ...storage, name: item.name, offset: 0, length: item.length }, number);
    return typeof units === "string" ? units : undefined;
  }
  if (number !== undefined && !all)
    return /^(?:numeric|external)/.test(item.picture?.category ?? "") ||
      item.usage.startsWith("FLOAT")
      ? undefined
      : "the item is not numeric";
  const [size, room] =
    hex === undefined
      ? [text.length, item.byteLength ?? item.picture?.positions ?? item.length]
      : [hex.length / 2, item.length];
  return size > room && !all ? `it is ${size} long, and the item has room for ${room}` : undefined;
}
