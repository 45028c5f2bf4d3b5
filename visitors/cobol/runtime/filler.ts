import type { CobolBytes } from "./bytes.js";
import { bytesOfHex } from "./text.js";
import type { CobolField, CobolFiller } from "./types.js";

/**
 * What encoding alone would not bring back of a record: FILLER, slack, padding, and fields such as
 * a number with an unusual sign. `written` is what it does bring back, if the values can be encoded.
 */
export function fillerOf(
  read: CobolBytes,
  written: CobolBytes | undefined,
  used: number,
): CobolFiller {
  const { data, end, page } = read;
  const filler: CobolFiller = {};
  const again = written?.data;
  const spans = written?.spans ?? [0, end];
  let start = -1;
  let stop = -1;
  let next = 0;
  const common = Math.min(end, again?.length ?? 0) - 3;
  for (let at = 0; at < end; at++) {
    while (at < common && read.view.getInt32(at) === written?.view.getInt32(at)) at += 4;
    if (at === end) break;
    if (again && data[at] === (at < again.length ? again[at] : page.space)) continue;
    // A field is kept whole, so that the encoder can tell if its value is still the same.
    while ((spans[next + 1] ?? end) <= at) next += 2;
    const from = Math.min(at, spans[next] ?? at);
    const to = (spans[next] ?? end) <= at ? (spans[next + 1] ?? end) : at + 1;
    if (from > stop) {
      if (start >= 0) filler[start] = read.hex(start, stop - start);
      start = from;
    }
    stop = Math.min(to, end);
    at = stop - 1;
  }
  if (start >= 0) filler[start] = read.hex(start, stop - start);
  if (end !== used) filler.length = end;
  return filler;
}

const cobolNothingKept = new Uint8Array(0);

/** Puts the bytes of `$filler` in their places, and marks them as kept. */
export function restoreFiller(bytes: CobolBytes, record: CobolField, filler: object): void {
  bytes.kept = cobolNothingKept;
  for (const [key, hex] of Object.entries(filler)) {
    if (key === "length") continue;
    const isValid = /^\d+$/.test(key) && typeof hex === "string" && !/[^\da-f]/i.test(hex);
    if (!isValid || hex.length % 2 > 0 || Number(key) + hex.length / 2 > bytes.data.length)
      bytes.fail(record, 0, `$filler has no bytes of the record at ${JSON.stringify(key)}`);
    bytes.data.set(bytesOfHex(hex), Number(key));
    if (bytes.kept === cobolNothingKept) bytes.kept = new Uint8Array(bytes.data.length);
    bytes.kept.fill(1, Number(key), Number(key) + hex.length / 2);
  }
}
