import type { Description } from "./description.js";
import { grouped } from "./grouped.js";

/**
 * Some records, in which a layout looks up a counter, or a name from the command line. What the names
 * of a program mean is for `CobolNames` to say.
 */
export class Names {
  #byName: Map<string, Description[]> | undefined;

  constructor(private readonly records: readonly Description[]) {}

  holds(entry: Description | undefined): boolean {
    return entry !== undefined && (this.records.includes(entry) || this.holds(entry.parent));
  }

  private get byName(): Map<string, Description[]> {
    const entries = (): Description[] => this.records.flatMap(({ all }) => all);
    return (this.#byName ??= grouped(entries(), ({ name }) => name));
  }

  /** Every entry that fits a name and its qualifiers, which may skip levels. */
  find(names: readonly string[]): readonly Description[] {
    const [name, ...qualifiers] = names;
    if (qualifiers.length === 0) return this.byName.get(name) ?? [];
    const [namesakes, groups] = [name, qualifiers[0]].map((each) => this.byName.get(each) ?? []);
    // A copybook that is used many times gives many items one name, under groups with their own.
    const isRare = groups.length * 16 < namesakes.length;
    return [...new Set(isRare ? groups.flatMap(({ all }) => all) : namesakes)].filter((entry) => {
      if (entry.name !== name) return false;
      let found = 0;
      for (let group = entry.parent; group; group = group.parent)
        if (group.name === qualifiers[found]) found++;
      return found === qualifiers.length;
    });
  }
}

const byRecord = new WeakMap<Description, Names>();

/** The names within one record. */
export function namesOf(record: Description): Names {
  const names = byRecord.get(record) ?? new Names([record]);
  byRecord.set(record, names);
  return names;
}
