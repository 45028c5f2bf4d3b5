import type { CobolSettings } from "../../grammars/cobol/index.js";

export type Category =
  | "alphabetic"
  | "alphanumeric"
  | "alphanumeric-edited"
  | "numeric"
  | "numeric-edited"
  | "external-float"
  | "national"
  | "dbcs"
  | "utf-8";

/** What a picture string says. Repeats are counted, never written out. */
export interface Picture {
  readonly text: string;
  readonly category: Category;
  /** Character positions. S, V and P take none. */
  readonly positions: number;
  /** How often each symbol occurs. */
  readonly counts: ReadonlyMap<string, number>;
  /** The stored digits of a numeric picture. */
  readonly digits: number;
  /** The value is the digits times ten to the minus this. P on the right makes it negative. */
  readonly scale: number;
  readonly signed: boolean;
}

/** Each pattern is tried on the symbols without their counts, with C for CR and DB. */
const CATEGORIES: readonly (readonly [Category, RegExp])[] = [
  ["numeric", /^S?(?:9V?|9?V9|V?P9|9PV?)$/],
  ["alphabetic", /^A$/],
  ["alphanumeric", /^[AX9]+$/],
  ["alphanumeric-edited", /^(?=.*[AX])[AX9B0/]+$/],
  ["national", /^(?=.*N)[NB0/]+$/],
  ["dbcs", /^(?=.*G)[GB]+$/],
  ["utf-8", /^U$/],
  ["external-float", /^[+-]9?[.,V]9?E[+-]9$/],
  [
    "numeric-edited",
    /^(?=.*[BZ0/,.+\-*$C])(?=.*[9Z*+\-$])[BPZ90/,.+\-*$]*(?:V[BPZ90/,.+\-*$]*)?C?$/,
  ],
];

/** Gives the picture, or what is wrong with it. */
export function readPicture(text: string, { currency = {} }: CobolSettings): Picture | string {
  const counts = new Map<string, number>();
  let shape = "";
  let previous = "";
  let afterPoint = 0;
  let signLength = 1;
  for (const [, each, repeat = "1"] of text.matchAll(/(CR|DB|.)(?:\((\d+)\))?/gi)) {
    const written = each.toUpperCase();
    const sign = currency[each] ?? currency[written] ?? currency[each.toLowerCase()];
    const plain = sign === undefined ? written.replace(/[£¥€¤]/, "$") : "$";
    const symbol = written.length > 1 ? "C" : plain.replace("C", "?");
    signLength = sign?.length ?? signLength;
    const count = Number(repeat);
    if (count === 0) return `The picture ${text} repeats a symbol zero times`;
    const total = (counts.get(symbol) ?? 0) + count;
    if (total > 1 && "SVCE".includes(symbol))
      return `The picture ${text} has ${written} more than once`;
    counts.set(symbol, total);
    if (symbol === "9" && counts.has("V")) afterPoint += count;
    if (symbol !== previous) shape += previous = symbol;
  }
  const category = CATEGORIES.find(([, pattern]) => pattern.test(shape))?.[0];
  if (category === undefined) return `${text} is not a valid picture${adviceOn(text, shape)}`;
  const count = (symbol: string): number => counts.get(symbol) ?? 0;
  const all = [...counts.values()].reduce((a, b) => a + b);
  // Only the first currency symbol takes the room of the whole sign.
  const positions = all + signLength - 1 + count("C") - count("S") - count("V") - count("P");
  const digits = count("9");
  const scale =
    count("P") === 0 ? afterPoint : shape.includes("P9") ? count("P") + digits : -count("P");
  return { text, category, positions, counts, digits, scale, signed: counts.has("S") };
}

function adviceOn(text: string, shape: string): string {
  const constant = /\(([\w-]*[A-Z][\w-]*)\)/i.exec(text)?.[1];
  if (constant)
    return `. If ${constant} is a constant from elsewhere, give it with -D ${constant}=N`;
  const symbol = /^[+-]?([^\dA-EGNPRSUVXZ?+\-*/.,()$])[9Z*,.]/.exec(shape)?.[1];
  return symbol ? `. If ${symbol} is a currency sign, give it with --currency ${symbol}` : "";
}
