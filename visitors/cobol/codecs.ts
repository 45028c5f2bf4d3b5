import { codePage } from "../../lib/files/index.js";
import { CobolCodec } from "./runtime/records.js";
import type { CobolCodePages, CodecOptions } from "./runtime/types.js";
import { WithLayout } from "./with-layout.js";

export const CODE_PAGES: CobolCodePages = Object.fromEntries(
  ["037", "273", "500", "1047", "1140", "ascii", "latin1", "1252"].map((name) => [
    name,
    codePage(name) ?? "",
  ]),
);

/** Does what the functions of a generated module do, with nothing generated. */
export interface Codec {
  readonly name: string;
  readonly level: number;
  /** With variable tables at their maximum. */
  readonly length: number;
  decode(bytes: Uint8Array, options?: CodecOptions): Record<string, unknown>;
  encode(record: Record<string, unknown>, options?: CodecOptions): Uint8Array;
}

/** Gives a codec for each record. */
export class Codecs extends WithLayout<Codec[]> {
  protected override afterRun(): Codec[] {
    return this.plans().map(({ root, record: { name, level } }) => {
      const codec = new CobolCodec<Record<string, unknown>>(root, CODE_PAGES);
      return {
        name,
        level,
        length: root.length,
        decode: codec.decode.bind(codec),
        encode: codec.encode.bind(codec),
      };
    });
  }
}
