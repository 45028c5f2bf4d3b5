import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import type { Model } from "./model.js";

/** The `ruleLabels` of a grammar, merged with those of all that it extends. */
function labelsIn(grammar: GrammarLike): Map<string, string | undefined> {
  const own = ancestryOf(grammar).filter((each) => Object.hasOwn(each, "ruleLabels"));
  const labels = new Map(
    own.toReversed().flatMap(({ ruleLabels = {} }) => Object.entries(ruleLabels)),
  );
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
