/**
 * A set of characters as bits. The first 256 characters have a bit each, and the others share one
 * for every 255, as in Chevrotain's lexer.
 */
export type CharSet = bigint;

export function bitOf(code: number): number {
  return code < 256 ? code : 255 + Math.floor(code / 255);
}

export function charRange(from: number, to = from): CharSet {
  return (2n << BigInt(bitOf(to))) - (1n << BigInt(bitOf(from)));
}

export const ANY_CHAR: CharSet = charRange(0, 0xffff);
export const ASCII: CharSet = charRange(0, 127);
export const BEYOND_ASCII: CharSet = ANY_CHAR ^ ASCII;

export function charSetOf(characters: Iterable<string | number>): CharSet {
  // A hint may list every letter of Unicode, and arithmetic on such wide numbers is slow.
  const bits = new Set<number>();
  for (const each of characters)
    bits.add(bitOf(typeof each === "string" ? each.charCodeAt(0) : each));
  let set = 0n;
  for (const bit of bits) set |= 1n << BigInt(bit);
  return set;
}

/** The set with both cases of each ASCII letter in it. */
export function inAnyCase(set: CharSet): CharSet {
  return set | ((set & charRange(65, 90)) << 32n) | ((set & charRange(97, 122)) >> 32n);
}

/** The numbers of the bits that are set. For ASCII these are the character codes. */
export function bitsIn(set: CharSet): number[] {
  const digits = set.toString(2);
  const bits: number[] = [];
  for (
    let at = digits.lastIndexOf("1");
    at >= 0;
    at = at > 0 ? digits.lastIndexOf("1", at - 1) : -1
  ) {
    bits.push(digits.length - 1 - at);
  }
  return bits;
}

/** One character code for each bit of the set. */
export function samplesOf(set: CharSet): number[] {
  return bitsIn(set).map((bit) => (bit <= 256 ? bit : (bit - 255) * 255));
}

/** By character code, 1 for each ASCII character of the set. */
export function tableOf(set: CharSet): Uint8Array {
  const table = new Uint8Array(128);
  for (const code of bitsIn(set & ASCII)) table[code] = 1;
  return table;
}
