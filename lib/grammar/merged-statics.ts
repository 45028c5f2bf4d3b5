import { combinedTokens } from "../lex/own-tokens.js";
import { tokenListOf } from "../lex/token-list.js";
import { labelOf, labelledIn } from "../model/labels.js";
import { mergeOperators } from "../model/merge-operators.js";
import { OperatorTable } from "../model/precedence.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { clash, defineLazily } from "./clashes.js";

/** The value in a combination of a static member that several of its dialects define. */
export function mergedStatic(name: string | symbol, definers: readonly GrammarLike[]): unknown {
  const values = definers.map((grammar): unknown => Reflect.get(grammar, name));
  const [first] = values;
  const isSame = (value: unknown): boolean =>
    value === first || (value instanceof RegExp && String(value) === String(first));
  if (values.every(isSame)) return first;
  switch (name) {
    case "tokens":
      return tokenListOf(combinedTokens(definers));
    case "operators":
      return combinedOperators(definers);
    case "ruleLabels":
      return combinedLabels(definers);
    case "modesWithoutWhitespace": {
      const isDropped = (mode: string): boolean =>
        definers.some(
          (dialect) =>
            !dialect.modesWithoutWhitespace?.includes(mode) &&
            sharedBaseOf(dialect, definers).modesWithoutWhitespace?.includes(mode),
        );
      const modes = definers.flatMap((dialect) => dialect.modesWithoutWhitespace ?? []);
      return [...new Set(modes)].filter((mode) => !isDropped(mode));
    }
    case "imports": {
      // A dialect of a guest takes the guest's place.
      const guests = [...new Set(definers.flatMap(({ imports }) => imports))];
      return guests.filter(
        (guest) => !guests.some((other) => ancestryOf(other).indexOf(guest) > 0),
      );
    }
    case "describeInvalid":
      return (text: string, offset: number): unknown => describeInvalid(definers, text, offset);
    default:
      return clash(definers, `static ${String(name)}`);
  }
}

/** The nearest grammar that a dialect shares with another. What differs from it is the dialect's own. */
function sharedBaseOf(dialect: GrammarLike, all: readonly GrammarLike[]): GrammarLike {
  const others = all.filter((other) => other !== dialect).flatMap(ancestryOf);
  return ancestryOf(dialect).find((each) => others.includes(each)) ?? dialect;
}

/** A dialect's own words come before those that another only hands on from the base. */
function describeInvalid(dialects: readonly GrammarLike[], text: string, offset: number): unknown {
  let inherited: unknown;
  for (const dialect of dialects) {
    const found = dialect.describeInvalid?.(text, offset);
    const base = sharedBaseOf(dialect, dialects).describeInvalid?.(text, offset);
    if (found && (found.message !== base?.message || found.offset !== base.offset)) return found;
    inherited ??= found;
  }
  return inherited;
}

function combinedLabels(dialects: readonly GrammarLike[]): object {
  const labels = {};
  for (const rule of new Set(dialects.flatMap(labelledIn))) {
    const choose = (): unknown => {
      const having = dialects.filter((dialect) => labelledIn(dialect).includes(rule));
      const changers = having.filter(
        (dialect) => labelOf(dialect, rule) !== labelOf(sharedBaseOf(dialect, dialects), rule),
      );
      if (new Set(changers.map((dialect) => labelOf(dialect, rule))).size > 1)
        clash(changers, `a label for ${rule} in static ruleLabels`);
      return labelOf(changers[0] ?? having[0], rule);
    };
    defineLazily(labels, rule, choose, true);
  }
  return labels;
}

function combinedOperators([leader, ...others]: readonly GrammarLike[]): unknown {
  let table = leader.operators;
  const seen = [leader];
  for (const dialect of others) {
    const base = ancestryOf(dialect).find((each) =>
      seen.flatMap(ancestryOf).includes(each),
    )?.operators;
    const { operators } = dialect;
    if (!(table instanceof OperatorTable && operators instanceof OperatorTable))
      clash([...seen, dialect], "static operators");
    const names = [seen.map(grammarName).join(" with "), grammarName(dialect)] as const;
    table = mergeOperators(
      table,
      operators,
      base instanceof OperatorTable ? base : undefined,
      names,
    );
    seen.push(dialect);
  }
  return table;
}
