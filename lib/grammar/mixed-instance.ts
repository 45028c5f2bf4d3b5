// An instance of a combination must have the fields and the private members of every dialect, and only
// a class's own constructor can add its private members to an object.
import { DefinitionError } from "../diagnostics/errors.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { defineLazily } from "./clashes.js";

const CONSTRUCTED = Symbol("the classes whose constructors have run");

/**
 * Runs on `instance` the constructors of the other dialects, and of their bases as far as they have not
 * run. For that moment the topmost of those classes has a parent that just hands the instance back.
 */
export function construct(
  instance: object,
  first: GrammarLike,
  others: readonly GrammarLike[],
  target: GrammarLike,
): void {
  const marked = instance as { [CONSTRUCTED]?: Set<unknown> };
  const done = (marked[CONSTRUCTED] ??= new Set());
  for (const grammar of ancestryOf(first)) done.add(grammar);
  for (const dialect of others) {
    if (done.has(dialect)) continue;
    let top: object = dialect;
    while (!done.has(Object.getPrototypeOf(top))) top = Object.getPrototypeOf(top) as object;
    const parent = Object.getPrototypeOf(top) as object;
    const handBack = function (): object {
      return instance;
    };
    Object.setPrototypeOf(top, Object.setPrototypeOf(handBack, parent) as object);
    try {
      Reflect.construct(dialect, [], target);
    } finally {
      Object.setPrototypeOf(top, parent);
    }
    for (const grammar of ancestryOf(dialect)) done.add(grammar);
  }
}

/** What the constructors of a dialect do to a field, beyond those of the bases that it shares. */
interface Setting {
  readonly value: unknown;
  readonly isNew: boolean;
  /** Whether they read the base's value, as in `words = [...this.words, "more"]`. */
  readonly buildsOnBase: boolean;
}

function settingsOf(dialect: GrammarLike, other: GrammarLike): Map<string, Setting> {
  const [base, ...more] = ancestryOf(dialect).filter((each) => ancestryOf(other).includes(each));
  const probe = Reflect.construct(base, [], dialect) as object;
  construct(probe, base, more, dialect);
  const inherited = Object.getOwnPropertyDescriptors(probe);
  const read = new Set<string>();
  // Each inherited field becomes an accessor, which is a plain field again once it has been set.
  for (const [name, field] of Object.entries(inherited)) {
    if ("value" in field && field.configurable)
      defineLazily(probe, name, () => (read.add(name), field.value as unknown), field.enumerable);
  }
  construct(probe, base, [dialect], dialect);
  const settings = new Map<string, Setting>();
  for (const [name, field] of Object.entries(Object.getOwnPropertyDescriptors(probe))) {
    if (!field.enumerable || !("value" in field)) continue;
    const isNew = !Object.hasOwn(inherited, name);
    settings.set(name, { value: field.value, isNew, buildsOnBase: read.has(name) });
  }
  return settings;
}

/**
 * The fields of the base to which two dialects give different values, each with those dialects.
 * It refuses dialects that each keep state of their own under one name.
 */
export function contestedFields(dialects: readonly GrammarLike[]): Map<string, GrammarLike[]> {
  const contested = new Map<string, GrammarLike[]>();
  for (const [at, dialect] of dialects.entries()) {
    for (const other of dialects.slice(0, at)) {
      const theirs = settingsOf(other, dialect);
      for (const [name, { value, isNew, buildsOnBase }] of settingsOf(dialect, other)) {
        if (!theirs.has(name)) continue;
        if (isNew) {
          throw new DefinitionError(
            `${grammarName(other)} and ${grammarName(dialect)} each have a field ${name}, which combine would make one. Rename it, or write #${name}.`,
          );
        }
        if (!buildsOnBase && !Object.is(value, theirs.get(name)?.value))
          contested.set(name, [other, dialect]);
      }
    }
  }
  return contested;
}
