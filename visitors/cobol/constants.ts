import {
  cobolTokens,
  type CopybookConstant,
  type CopybookValues,
} from "../../grammars/cobol/index.js";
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

export function constantOf({ fields: { All, value } }: CopybookConstant): CobolConstant {
  const { tokenType, image } = value;
  if (tokenType === cobolTokens.Figurative) return FIGURATIVES[image[0].toUpperCase()];
  if (tokenType !== cobolTokens.Literal) return { number: image.replace(",", "."), text: image };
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

/** For an item without decimals, 1,2 is two values with no space between them. */
export function rangesOf({ fields }: CopybookValues, hasDecimals: boolean): CobolRange[] {
  return fields.ranges.flatMap(({ fields: { from, through } }): CobolRange[] => {
    const { tokenType, image } = from.fields.value;
    if (through) return [{ from: constantOf(from), through: constantOf(through) }];
    if (hasDecimals || tokenType !== cobolTokens.Decimal) return [{ from: constantOf(from) }];
    return image.split(",").map((number) => ({ from: { number, text: number } }));
  });
}
