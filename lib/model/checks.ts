import { DefinitionError } from "../diagnostics/errors.js";
import type { Definition } from "./model.js";
import { dslNameOf, productionsOf, type Body } from "./production.js";

/** Tells whether a body can match nothing. */
export function emptinessIn(
  definitions: readonly Definition[],
): (body: Body<Definition>) => boolean {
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
  return canBeEmpty;
}

/** Refuses the rules that Chevrotain's analysis of lookahead would not end on, or could not tell apart. */
export function checkRules(definitions: readonly Definition[]): string[] {
  const canBeEmpty = emptinessIn(definitions);
  const problems: string[] = [];
  for (const { rule, body } of definitions) {
    const productions = productionsOf(body);
    const separators = productions.map((each) => "separator" in each && each.separator);
    const calls = new Set<string>();
    for (const production of productions.filter((each) => !separators.includes(each as never))) {
      const method = dslNameOf(production);
      const { kind } = production;
      if (
        (kind === "many" || kind === "atLeastOne") &&
        !production.separator &&
        canBeEmpty(production.body)
      ) {
        throw new DefinitionError(
          `In ${String(rule)}: a round of ${method} can match nothing. Make each round consume a token.`,
        );
      }
      const argument =
        kind === "token"
          ? production.type.name
          : kind === "call"
            ? production.target.name
            : undefined;
      const key = `${method} ${kind === "token" ? production.type.tokenTypeIdx : argument}`;
      if (calls.has(key)) {
        problems.push(
          `${method}${argument ? `(${argument})` : ""} appears more than once in ${String(rule)}. Give each a numerical suffix of its own, such as ${method.replace(/\d*$/, String(production.index + 1))}.`,
        );
      }
      calls.add(key);
    }
  }
  return [...new Set([...problems, ...leftRecursionIn(definitions, canBeEmpty)])];
}

function leftRecursionIn(
  definitions: readonly Definition[],
  canBeEmpty: (body: Body<Definition>) => boolean,
): string[] {
  const leading = (body: Body<Definition>): Definition[] => {
    const solid = body.findIndex((production) => !canBeEmpty([production]));
    return body.slice(0, solid < 0 ? undefined : solid + 1).flatMap((production) => {
      if (production.kind === "token") return [];
      if (production.kind === "call") return [production.target];
      return production.kind === "choice"
        ? production.alternatives.flatMap((each) => leading(each.body))
        : leading(production.body);
    });
  };
  const problems: string[] = [];
  const done = new Set<Definition>();
  const follow = (definition: Definition, path: readonly Definition[]): void => {
    if (path.includes(definition)) {
      const cycle = [...path.slice(path.indexOf(definition)), definition].map(({ name }) => name);
      problems.push(
        `Left Recursion: ${cycle[0]} can call itself before it has consumed a token: ${cycle.join(" --> ")}\n` +
          "An override reaches its base with super.rule, not this.rule. For operators, use OPERATORS; for a list, MANY.",
      );
    } else if (!done.has(definition)) {
      done.add(definition);
      for (const called of leading(definition.body)) follow(called, [...path, definition]);
    }
  };
  for (const definition of definitions) follow(definition, []);
  return problems;
}
