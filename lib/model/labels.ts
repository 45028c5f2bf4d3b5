import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import type { Model } from "./model.js";

/** The `ruleLabels` that a grammar and all that it extends have written, the nearest first. */
function tablesOf(grammar: GrammarLike): NonNullable<GrammarLike["ruleLabels"]>[] {
  return ancestryOf(grammar)
    .filter((each) => Object.hasOwn(each, "ruleLabels"))
    .map(({ ruleLabels = {} }) => ruleLabels);
}

/** The names of the rules that have a label in a grammar or in one that it extends. */
export function labelledIn(grammar: GrammarLike): string[] {
  return tablesOf(grammar).flatMap(Object.keys);
}

/** Only the nearest label is read, since one that it overrides may be a clash of combined dialects. */
export function labelOf(grammar: GrammarLike, rule: string): string | undefined {
  return tablesOf(grammar).find((table) => Object.hasOwn(table, rule))?.[rule];
}

/** The checked labels of a grammar, by the name of the rule. */
function labelsIn(grammar: GrammarLike): Map<string, string | undefined> {
  const labels = new Map(labelledIn(grammar).map((name) => [name, labelOf(grammar, name)]));
  for (const [name, label] of labels) {
    const where = `${grammarName(grammar)}.ruleLabels`;
    if (!(name in ruleObjectsOf(grammar)))
      throw new DefinitionError(
        `${where} has a label for ${name}, which is not a rule of that grammar.`,
      );
    if (label !== undefined && typeof label !== "string") {
      throw new DefinitionError(
        `${where}.${name} needs words such as "an expression", but got ${describeValue(label)}.`,
      );
    }
  }
  return labels;
}

/** By definition: what messages call it, if it has a label. */
export function labelsOf({ scopes, definitions }: Model): (string | undefined)[] {
  const byGrammar = new Map([...scopes.keys()].map((grammar) => [grammar, labelsIn(grammar)]));
  return definitions.map(({ scope, rule }) => byGrammar.get(scope.grammar)?.get(rule.name));
}
