import { workedOut } from "./deferred.js";
import type { Description } from "./description.js";
import { Descriptions, problemOfCounts } from "./descriptions.js";
import { itemOf, type Item } from "./items.js";
import { readPicture, type Picture } from "./picture.js";
import { FIXED_SIZES, isBinary, type Usage } from "./usages.js";

const MOST_DIGITS = { binary: 18, unsigned: 19, decimal: 38 };

/**
 * Gives each item its offset and length, by the rules of IBM Enterprise COBOL. What cannot be known
 * is NaN while it works, which spreads to all that depends on it, and null in the result.
 */
export class Layout extends Descriptions<Item[]> {
  protected override afterRun(): Item[] {
    const earlier = new Map<string, Description>();
    for (const record of this.records) {
      // A record that redefines another starts at 0 like any other, so its target need not be here.
      record.original = record.redefines && earlier.get(record.redefines.image.toUpperCase());
      earlier.set(record.name, record);
      this.#resolveSizes(record);
      this.place(record, 0);
      if (record.length > Number.MAX_SAFE_INTEGER) {
        this.reportError(record.place, `${record.name} is too large for its offsets to be exact`);
        for (const entry of record.all) entry.offset = entry.length = NaN;
      }
    }
    return this.records.map(itemOf);
  }

  /** The bytes of an elementary item whose picture and usage agree. */
  protected sizeOf({ usage, picture, sign, byteLength, unit }: Description): number {
    if (picture === undefined) {
      const size = FIXED_SIZES[usage] ?? NaN;
      return size === "address" ? (unit.settings.lp ?? 32) / 8 : size;
    }
    const { digits, positions, category, signed } = picture;
    // In the picture of a binary item, each X is a byte.
    if (isBinary(usage) && category !== "numeric")
      return usage === "COMP-X" ? positions : 2 ** Math.ceil(Math.log2(positions));
    if (usage === "COMP-X") return Math.ceil((digits * Math.log2(10)) / 8);
    if (isBinary(usage)) return digits <= 4 ? 2 : digits <= 9 ? 4 : 8;
    if (usage === "COMP-6" && !signed) return Math.ceil(digits / 2);
    if (usage === "PACKED-DECIMAL" || usage === "COMP-6") return Math.floor(digits / 2) + 1;
    if (usage === "UTF-8") return byteLength ?? 4 * positions;
    return (positions + (sign?.separate ? 1 : 0)) * (usage === "DISPLAY" ? 1 : 2);
  }

  /** The boundary that an elementary item starts on. SYNC on a record applies to all its items. */
  protected alignmentOf(item: Description): number {
    if (!item.synchronized && !item.record.synchronized) return 1;
    const { usage, unit } = item;
    if (!isBinary(usage) && !(usage in FIXED_SIZES)) return 1;
    const size = this.sizeOf(item);
    const isWide =
      /^(?:COMP-2|FLOAT|BINARY-)/.test(usage) || (unit.settings.lp === 64 && !isBinary(usage));
    return Number.isInteger(Math.log2(size)) ? Math.min(size, isWide ? size : 4) : 1;
  }

  /** The boundary that a group starts on: slack for its first item goes before it. */
  protected groupAlignmentOf({ children: [first] }: Description): number {
    return first.children.length > 0 ? this.groupAlignmentOf(first) : this.alignmentOf(first);
  }

  /** Adds slack to a table's occurrence, so that the next is aligned as the first is. */
  protected padOccurrence(table: Description): void {
    const strictest = (item: Description): number =>
      item.children.reduce(
        (most, child) => Math.max(most, strictest(child)),
        item.children.length > 0 ? 1 : this.alignmentOf(item),
      );
    table.length = aligned(table.length, strictest(table));
  }

  private place(item: Description, offset: number): void {
    item.offset = offset;
    item.length = item.children.length > 0 ? this.placeChildren(item) : this.elementarySize(item);
    if (item.isUnsized) item.length = NaN;
    if (item.occurs && item.children.length > 0) this.padOccurrence(item);
  }

  private placeChildren(group: Description): number {
    if (group.picture)
      this.fault(group, `${group.name} has a PICTURE, so it cannot have items under it`);
    /** The names that a REDEFINES may use here: the last item with storage, and its redefinitions. */
    let area: Description[] = [];
    let end = group.offset;
    // Where the start is unknown the size may still be known, unless it depends on alignment.
    let size = 0;
    let previous: Description | undefined;
    for (const child of group.children) {
      for (let first: Description | undefined = child; first; first = first.children.at(0))
        this.#resolveSizes(first);
      child.original = this.originalOf(child, area);
      if (child.original) area.push(child);
      else area = [child];
      const alignment =
        child.children.length > 0 ? this.groupAlignmentOf(child) : this.alignmentOf(child);
      const isLost =
        child.followsGap || (child.redefines !== undefined && child.original === undefined);
      this.place(child, isLost ? NaN : (child.original?.offset ?? aligned(end, alignment)));
      if (previous && group.unit.compiler.slackJoinsGroups && child.offset > end)
        addSlack(previous, end, child.offset - end);
      previous = child;
      end = Math.max(end, child.offset + child.length * child.count);
      const isPlain =
        !child.redefines && alignment === 1 && !(child.followsGap && !group.followsGap);
      size += isPlain ? child.length * child.count : NaN;
    }
    return Number.isNaN(group.offset) ? size : end - group.offset;
  }

  /** Works out the constants in an item's OCCURS and PICTURE, from the items before it. */
  #resolveSizes(item: Description): void {
    const { occurs, deferredPicture: symbols } = item;
    if (item.resolved || (!occurs && !symbols)) return;
    for (const token of [occurs?.fields.min, occurs?.fields.max, symbols]) {
      if (!token?.image.includes("{")) continue;
      const text = workedOut(token.image, item);
      (item.resolved ??= new Map()).set(token, text ?? "NaN");
      if (text === undefined || (token !== symbols && !/^\d+$/.test(text))) {
        this.fault(
          item,
          `${token.text} does not give a whole number from the items before it`,
          token,
        );
        continue;
      }
      const outcome =
        token === symbols ? readPicture(text, item.unit.settings) : problemOfCounts(item);
      if (typeof outcome === "string") this.fault(item, outcome, token);
      else if (outcome) item.picture = outcome;
    }
  }

  private originalOf(item: Description, area: readonly Description[]): Description | undefined {
    const { redefines } = item;
    if (redefines === undefined) return undefined;
    const name = redefines.image.toUpperCase();
    if (area[0]?.name === name || area.findLast((other) => other.name === name)) return area[0];
    if (item.followsGap) return undefined;
    this.fault(
      item,
      `${item.name} redefines ${name}, which is not the item right before it at its level`,
      redefines,
    );
    return undefined;
  }

  private elementarySize(item: Description): number {
    const { picture, usage, name } = item;
    if (item.isUnsized) return NaN;
    const problem = picture
      ? mismatch(picture, usage)
      : usage in FIXED_SIZES
        ? undefined
        : "needs a PICTURE, or items under it";
    if (problem !== undefined) this.fault(item, `${name} ${problem}`);
    return this.sizeOf(item);
  }
}

export function aligned(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary;
}

/** Slack has the level of the item before it, so the groups that end with that item grow. */
function addSlack(item: Description, end: number, slack: number): void {
  const last = item.children.at(-1);
  if (!last || item.occurs || item.original || item.offset + item.length !== end) return;
  item.length += slack;
  addSlack(last, end, slack);
}

function mismatch({ category, counts, digits, text }: Picture, usage: Usage): string | undefined {
  if (usage in FIXED_SIZES) return `has USAGE ${usage}, which takes no PICTURE`;
  const bytes = counts.size === 1 ? counts.get("X") : undefined;
  if (bytes && (usage === "COMP-X" || usage === "COMP-5"))
    return bytes > 8 ? "has more than 8 bytes" : undefined;
  const isNumber =
    category === "numeric" || category === "numeric-edited" || category === "external-float";
  const fits: Partial<Record<Usage, boolean>> = {
    DISPLAY: isNumber || category.startsWith("alpha"),
    NATIONAL: isNumber || category === "national",
    "DISPLAY-1": category === "dbcs" || category === "national",
    "UTF-8": category === "utf-8",
  };
  if (!(fits[usage] ?? category === "numeric"))
    return `has USAGE ${usage}, which does not go with PICTURE ${text}`;
  const most =
    MOST_DIGITS[usage === "COMP-X" ? "unsigned" : isBinary(usage) ? "binary" : "decimal"];
  const all = digits + (isBinary(usage) ? 0 : (counts.get("P") ?? 0));
  const isTooLong =
    category === "numeric" && (all > most || (counts.get("P") ?? 0) > MOST_DIGITS.decimal);
  return isTooLong ? `has more than ${most} digits` : undefined;
}
