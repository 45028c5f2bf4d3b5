import type { Description } from "./description.js";

/** Looks up qualified names among some records. */
export class Names {
  private readonly byName = new Map<string, Description[]>();

  constructor(records: readonly Description[]) {
    for (const entry of records.flatMap(({ all }) => all)) {
      const namesakes = this.byName.get(entry.name);
      if (namesakes) namesakes.push(entry);
      else this.byName.set(entry.name, [entry]);
    }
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
