import { countWhile } from "../../diagnostics/lines.js";
import { Scan } from "../../lex/scan.js";
import type { Repair } from "./track.js";

/** The tokens of a text with some repairs carried out. */
export class MendedScan {
  readonly scan: Scan;
  /** For each repair, the index in `scan` of the first token that it makes up, or else of the next token. */
  readonly places: number[] = [];
  /**
   * For each stretch of tokens: its first index in `scan`, and that token's index as it was lexed. A made-up
   * token is a stretch by itself, and has the index at which its repair starts.
   */
  private readonly stretches: { readonly at: number; readonly origin: number }[] = [];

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
      while (next < end) {
        let to = dropped.size > 0 ? next : end;
        while (to < end && !dropped.has(to)) to++;
        if (to > next) this.stretches.push({ at: scan.count, origin: next });
        scan.addFrom(lexed, next, to);
        next = Math.min(to + 1, end);
      }
    };
    for (const { from, to, inserted } of repairs) {
      copyUpTo(from);
      this.places.push(scan.count);
      const offset = to > 0 ? lexed.endOf(to - 1) : lexed.startOf(0);
      for (const { id } of inserted) {
        madeUp.add(scan.count);
        this.stretches.push({ at: scan.count, origin: from });
        scan.add(id, offset, offset);
      }
      next = to;
    }
    copyUpTo(lexed.count);
    scan.madeUp = madeUp;
    scan.finish(padding, lexed.startOf(lexed.count));
  }

  originOf(index: number): number {
    const { stretches, scan, lexed } = this;
    if (!(index >= 0 && index < scan.count)) return lexed.count;
    const { at, origin } =
      stretches[countWhile(stretches.length, (each) => stretches[each].at <= index) - 1];
    return origin + index - at;
  }
}
