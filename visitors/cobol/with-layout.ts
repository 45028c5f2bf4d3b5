import { Walker, type WalkerTable } from "../../lib/index.js";
import { rangesOf } from "./constants.js";
import type { Description } from "./description.js";
import { camelCase } from "./identifiers.js";
import { Layout } from "./layout.js";
import { Plan } from "./plan.js";

/**
 * The base of passes that need offsets. The layout is included, not inherited, so that any subclass
 * of one goes with any subclass of the other: `new TypeScript(new GnuCobolLayout())`.
 */
export abstract class WithLayout<Result> extends Walker<Result> {
  constructor(protected readonly layout: Layout = new Layout()) {
    super();
  }

  protected override handlers(): WalkerTable {
    return super.handlers().include(this.layout);
  }

  /** The identifier for an item's property. One that is taken or reserved then gets a suffix. */
  protected propertyOf({ name }: Description): string {
    return camelCase(name);
  }

  /** A plan for each record whose layout is known. The others get a warning. */
  protected plans(): Plan[] {
    return this.layout.records.flatMap((record) => {
      const { unknownValues } = record.unit.settings;
      if (unknownValues)
        this.failAt(
          record.place,
          `The option ${unknownValues} changes what the bytes mean, and is not supported`,
        );
      for (const entry of record.all) {
        if ((entry.level === 88 || entry.name === "FILLER") && entry.values && !rangesOf(entry))
          this.reportWarning(entry.values, "This VALUE cannot be worked out, so it is left out");
      }
      if (!Number.isNaN(record.length))
        return [new Plan(record, (entry) => this.propertyOf(entry))];
      this.reportWarning(
        record.place,
        `The layout of ${record.name} is incomplete, so it is left out`,
      );
      return [];
    });
  }
}
