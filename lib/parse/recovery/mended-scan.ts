import { Scan } from "../../lex/scan.js";
import type { Repair } from "./track.js";

/** The tokens of a text with some repairs carried out. */
export class MendedScan {
  readonly scan: Scan;
  /** For each repair, the index in `scan` of the first token that it makes up, or else of the next token. */
  readonly places: number[] = [];
  /** For each token, its index as it was lexed. A made-up one has that at which its repair starts. */
  private readonly origins: number[] = [];

  constructor(
    private readonly lexed: Scan,
    repairs: readonly Repair[],
    dropped: ReadonlySet<number>,
    padding: number,
  ) {
    const scan = (this.scan = new Scan(lexed.source, lexed.types));
    const madeUp = new Set<number>();
    let next = 0;
    const copyUpTo = (end: number): void => {
      for (; next < end; next++) {
        if (dropped.size > 0 && dropped.has(next)) continue;
        this.origins.push(next);
        scan.add(
          lexed.idOf(next),
          lexed.startOf(next),
          lexed.endOf(next),
          lexed.payloads?.get(next),
        );
      }
    };
    for (const { from, to, inserted } of repairs) {
      copyUpTo(from);
      this.places.push(scan.count);
      const offset = to > 0 ? lexed.endOf(to - 1) : lexed.startOf(0);
      for (const { id } of inserted) {
        madeUp.add(scan.count);
        this.origins.push(from);
        scan.add(id, offset, offset);
      }
      next = to;
    }
    copyUpTo(lexed.count);
    scan.madeUp = madeUp;
    scan.finish(padding, lexed.startOf(lexed.count));
  }

  originOf(index: number): number {
    return this.origins[index] ?? this.lexed.count;
  }
}
