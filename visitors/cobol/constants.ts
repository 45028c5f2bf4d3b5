import type { CopybookConstant } from "../../grammars/cobol/index.js";
import { workedOut } from "./deferred.js";
import type { Description } from "./description.js";
import type { CobolConstant, CobolRange } from "./runtime/types.js";

const FIGURATIVES: Readonly<Record<string, CobolConstant>> = {
  Z: { number: "0", text: "0", all: true },
  S: { text: " ", all: true },
  Q: { text: '"', all: true },
  H: { hex: "FF", all: true },
  L: { hex: "00", all: true },
  N: { hex: "00", all: true },
};

/** The text between a literal's quotes. */
export function unquoted(image: string): string {
  const quote = image[image.length - 1];
  return image.slice(image.indexOf(quote) + 1, -1).replaceAll(quote + quote, quote);
}

/** A constant of an entry's VALUE, unless it cannot be worked out. */
function constantOf(
  { fields: { All, value } }: CopybookConstant,
  entry: Description,
): CobolConstant | undefined {
  const image = value.image.startsWith("{") ? workedOut(value.image, entry) : value.image;
  if (image === undefined) return undefined;
  if (/^[\d+\-.,]/.test(image)) return { number: image.replace(",", "."), text: image };
  if (/^QUOTE/i.test(image) && entry.unit.settings.apost) return { text: "'", all: true };
  if (!/['"]$/.test(image)) return FIGURATIVES[image[0].toUpperCase()];
  const all = All && { all: true };
  const text = unquoted(image);
  if (/^\w?X/i.test(image.slice(0, image.search(/['"]/))))
    return { hex: text.toUpperCase(), ...all };
  if (/^U/i.test(image))
    return {
      text: text.replace(/\\u([\da-f]{4})/gi, (_, code: string) =>
        String.fromCharCode(parseInt(code, 16)),
      ),
      ...all,
    };
  return { text: /^Z/i.test(image) ? `${text}\0` : text, ...all };
}

/**
 * The values of an entry, unless one cannot be worked out. In a condition, 1,2 is two values with no
 * space between them unless the decimal point is a comma. Where that is unknown, the item decides.
 */
export function rangesOf(entry: Description): CobolRange[] | undefined {
  const { values, level, parent, unit } = entry;
  const hasDecimals = (parent?.picture?.scale ?? 1) > 0;
  const isList = level === 88 && !(unit.settings.decimalComma ?? hasDecimals);
  const ranges: CobolRange[] = [];
  for (const { fields } of values?.fields.ranges ?? []) {
    const [from, through] = [fields.from, fields.through].map(
      (each) => each && constantOf(each, entry),
    );
    if (from === undefined || (fields.through && through === undefined)) return undefined;
    const [starts, ends] = [from, through].map((each) => (each ? partsOf(each, isList) : []));
    const singles = (parts: CobolConstant[]): CobolRange[] => parts.map((each) => ({ from: each }));
    if (through === undefined) ranges.push(...singles(starts));
    else
      ranges.push(
        ...singles(starts.slice(0, -1)),
        { from: starts[starts.length - 1], through: ends[0] },
        ...singles(ends.slice(1)),
      );
  }
  return ranges;
}

function partsOf(constant: CobolConstant, isList: boolean): CobolConstant[] {
  const { number, text = "" } = constant;
  if (!isList || number === undefined || !/\d,/.test(text)) return [constant];
  return text.split(",").map((each) => ({ number: each, text: each }));
}
