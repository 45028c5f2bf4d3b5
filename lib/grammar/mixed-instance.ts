// An instance of a combination must have the fields and the private members of every dialect, and only
// a class's own constructor can add its private members to an object.
import { DefinitionError } from "../diagnostics/errors.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";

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

/** Refuses dialects that each keep state of their own under one name. */
export function checkFields(dialects: readonly GrammarLike[]): void {
  const fieldsOf = (grammar: GrammarLike): string[] => Object.keys(new grammar());
  for (const [at, dialect] of dialects.entries()) {
    for (const other of dialects.slice(0, at)) {
      const inherited = ancestryOf(dialect)
        .filter((each) => ancestryOf(other).includes(each))
        .flatMap(fieldsOf);
      const theirs = fieldsOf(other);
      const field = fieldsOf(dialect).find(
        (name) => theirs.includes(name) && !inherited.includes(name),
      );
      if (field === undefined) continue;
      throw new DefinitionError(
        `${grammarName(other)} and ${grammarName(dialect)} each have a field ${field}, which combine would make one. Rename it, or write #${field}.`,
      );
    }
  }
}
