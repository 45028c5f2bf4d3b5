import type { CommandCall } from "../../../lib/index.js";
import { numberFlag } from "../flags.js";

/** Reports on the records of a file in bounded space: the first errors, and a count of each warning. */
export class Tally {
  records = 0;
  failures = 0;
  private readonly limit: number;
  private readonly warnings = new Map<string, { count: number; last: number; first: string }>();

  constructor(
    private readonly call: CommandCall,
    private readonly file: string,
  ) {
    this.limit = numberFlag(call.flags, "maxDiagnostics") ?? 100;
  }

  /** The current record is left out. */
  fail(message: string): void {
    if (++this.failures <= this.limit) this.error(message);
  }

  /** Counts the current record under a subject. Only the first such record is described. */
  count(subject: string, describe: () => string): void {
    const warning = this.warnings.get(subject) ?? { count: 0, last: 0, first: describe() };
    if (warning.last !== this.records) warning.count++;
    warning.last = this.records;
    this.warnings.set(subject, warning);
  }

  error(message: string): void {
    this.call.report({ file: this.file, message });
  }

  warn(message: string): void {
    const file = this.file === "-" ? "<stdin>" : this.file;
    const nowhere = {
      line: 1,
      column: 1,
      endLine: 1,
      endColumn: 1,
      offset: 0,
      length: 0,
      excerpt: "",
    };
    this.call.report({ severity: "warning", message, file, ...nowhere });
  }

  finish(verb: "decoded" | "encoded"): void {
    for (const [subject, { count, first }] of this.warnings)
      this.warn(`${subject} in ${count} of ${this.records} records. ${first}`);
    if (this.failures > this.limit)
      this.error(`${this.failures} of ${this.records} records could not be ${verb}`);
  }
}
