import { DefinitionError } from "../diagnostics/errors.js";
import type { Definition, Model } from "./model.js";
import { productionsOf, type Body } from "./production.js";

/** Refuses a repetition whose round can match nothing. Chevrotain's analysis may never end on one. */
export function checkLoops({ definitions }: Model): void {
  const empty = new Set<Definition>();
  const canBeEmpty = (body: Body<Definition>): boolean =>
    body.every((production) => {
      if (production.kind === "token") return false;
      if (production.kind === "call") return empty.has(production.target);
      if (production.kind === "choice")
        return production.alternatives.some((each) => canBeEmpty(each.body));
      return production.kind !== "atLeastOne" || canBeEmpty(production.body);
    });
  for (let size = -1; size < empty.size;) {
    size = empty.size;
    for (const definition of definitions) if (canBeEmpty(definition.body)) empty.add(definition);
  }
  for (const { rule, body } of definitions) {
    for (const production of productionsOf(body)) {
      if (production.kind !== "many" && production.kind !== "atLeastOne") continue;
      if (production.separator || !canBeEmpty(production.body)) continue;
      const method = `${production.kind === "many" ? "MANY" : "AT_LEAST_ONE"}${production.index || ""}`;
      throw new DefinitionError(
        `In ${String(rule)}: a round of ${method} can match nothing. Make each round consume a token.`,
      );
    }
  }
}
