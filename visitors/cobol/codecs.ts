import { CODE_PAGES } from "./code-pages.js";
import { CobolCodec } from "./runtime/records.js";
import type { CobolLenience, CodecOptions } from "./runtime/types.js";
import { WithLayout } from "./with-layout.js";

/** Does what the functions of a generated module do, with nothing generated. */
export interface Codec {
  readonly name: string;
  readonly level: number;
  /** With variable tables at their maximum. */
  readonly length: number;
  decode(
    bytes: Uint8Array,
    options?: CodecOptions & Partial<CobolLenience>,
  ): Record<string, unknown>;
  encode(
    record: Record<string, unknown>,
    options?: CodecOptions & Partial<CobolLenience>,
  ): Uint8Array;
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
