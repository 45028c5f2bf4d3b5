// A clash between combined dialects is an error only when the member is read, so that a subclass can
// settle it with a member of its own.
import { DefinitionError } from "../diagnostics/errors.js";
import { listOf } from "../diagnostics/wording.js";
import { grammarName, type GrammarLike } from "../rule/grammar-like.js";

/** Defines a member that is worked out when it is first read. */
export function defineLazily(
  target: object,
  name: string | symbol,
  make: () => unknown,
  enumerable = false,
): void {
  let made: [unknown] | undefined;
  Object.defineProperty(target, name, {
    configurable: true,
    enumerable,
    get: () => (made ??= [make()])[0],
    set(this: object, value: unknown) {
      Object.defineProperty(this, name, {
        value,
        writable: true,
        configurable: true,
        enumerable: true,
      });
    },
  });
}

export function clash(definers: readonly GrammarLike[], what: string): never {
  throw new DefinitionError(
    `${listOf(definers.map(grammarName), "and")} each define ${what}. Settle it with an override in the class that extends combine(...).`,
  );
}
