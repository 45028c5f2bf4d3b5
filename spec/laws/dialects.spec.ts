// A dialect that only adds tokens, operators and ONE_OF alternatives gives its base's sentences its
// base's trees, so every pass of the base gives the same results. The one exception is text that a
// new token or alternative now matches.
import { expect } from "chai";
import { Reducer, rulesOf, tokensOf, Walker } from "../../lib/index.js";
import { passOf } from "../fixtures/settings.js";
import {
  additionPlans,
  combined,
  editPlans,
  languageOf,
  languagePlans,
  withAdditions,
  withEdits,
} from "./support/languages.js";
import { law, unlessRefused } from "./support/law.js";
import { commentsOf, dump, isContested, treeOf, Writer } from "./support/texts.js";

/** An added pattern is tried first. Added fixed text gives way to a longer match. */
const takesOver = (rival, length, span) => rival.text === undefined || length >= span.length;

/** What two passes give that were written for `base`, and that ask nodes what they are. */
function resultsOf(base, tree) {
  const rules = rulesOf(base.Class);
  const kindsOf = (node) => Object.keys(rules).filter((name) => node.is(rules[name]));
  const reducer = passOf(Reducer, (table) =>
    table
      .on([rules.root, rules.statement, rules.operand, rules.expression], (node, values) => [
        kindsOf(node),
        Object.values(values)
          .flat()
          .map((value) => value?.image ?? value),
      ])
      .exhaustive(),
  );
  const met = [];
  passOf(Walker, (table) =>
    table
      .enter(rules.operand, (node) => void met.push([node.text, kindsOf(node.parent)]))
      .exit(rules.statement, ({ text }) => void met.push(text)),
  ).run(tree);
  return JSON.stringify([reducer.run(tree), met]);
}

/** Compares the trees of the sentences of `base` in which no token of `added` takes over. */
function compare(base, dialects, added, seed, trial) {
  for (const text of new Writer(base, seed).texts(8)) {
    trial.text = text;
    const tree = treeOf(base, text);
    if (!tree || isContested(tree, base.all, added, takesOver)) continue;
    for (const dialect of dialects) {
      trial.subject = dialect;
      const other = treeOf(dialect, text);
      expect(dump(other)).to.equal(dump(tree));
      expect(commentsOf(other)).to.equal(commentsOf(tree));
      if (!base.base) expect(resultsOf(base, other)).to.equal(resultsOf(base, tree));
    }
    trial.count(base.base ? "sentences of a dialect" : "sentences");
    trial.count(
      "where a new token starts a longer one",
      isContested(tree, base.all, added, () => true),
    );
  }
}

describe("a dialect", () => {
  law(
    "that only adds gives its base's trees and results, also on top of another",
    {
      plans: { base: languagePlans(), first: additionPlans, second: additionPlans },
      runs: 100,
      floors: {
        sentences: 50,
        "sentences of a dialect": 50,
        "where a new token starts a longer one": 15,
      },
    },
    (plan, trial) => {
      const base = (trial.subject = languageOf("Base", plan.base));
      const texts = new Writer(base, plan.seed).texts(2);
      const alone = languageOf("Base", plan.base);
      const first = withAdditions("First", base, plan.first);
      const second = (trial.subject = withAdditions("Second", first, plan.second));
      compare(base, [first], first.added, plan.seed, trial);
      compare(first, [second], second.added, plan.seed, trial);
      // Nor does a base change by having dialects.
      for (const text of texts)
        expect(dump(treeOf(base, text))).to.equal(dump(treeOf(alone, text)));
    },
  );

  law(
    "that is combined with another, in either order, keeps its trees and its base's",
    {
      plans: { base: languagePlans(), first: additionPlans, second: additionPlans },
      runs: 80,
      floors: {
        sentences: 50,
        "sentences of a dialect": 50,
        "where a new token starts a longer one": 15,
        twins: 15,
      },
    },
    (plan, trial) => {
      const base = languageOf("Base", plan.base);
      // The second also has a twin of one token of the first, as both might have a comma.
      const twin = { ...plan.first[0], use: "nothing" };
      const first = withAdditions("First", base, plan.first);
      const second = withAdditions("Second", base, [...plan.second, twin]);
      trial.subject = { notes: [...new Set([...first.notes, ...second.notes])] };
      // A clash is refused, naming both. Alternatives that start alike are ambiguous.
      const clash = /First[^]*Second|Second[^]*First|ambiguous/i;
      const both = [
        unlessRefused(clash, () => combined(first, second)),
        unlessRefused(clash, () => combined(second, first)),
      ].filter(Boolean);
      if (both.length === 0) return;
      compare(base, both, [...first.added, ...second.added], plan.seed, trial);
      for (const [own, other] of [
        [first, second],
        [second, first],
      ]) {
        const isIdleTwin = (entry) =>
          (entry.kind === "comment" || other.unused.includes(entry)) &&
          own.added.some(({ signature }) => signature === entry.signature);
        trial.count("twins", other.added.some(isIdleTwin));
        compare(
          own,
          both,
          other.added.filter((each) => !isIdleTwin(each)),
          plan.seed,
          trial,
        );
      }
    },
  );

  law(
    "that replaces a token gives its base's trees for the new spelling",
    {
      plans: { base: languagePlans(14), edits: editPlans },
      runs: 100,
      floors: { respelt: 15, "with a name that a successor starts": 1 },
    },
    (plan, trial) => {
      const base = languageOf("Base", plan.base);
      // A keyword with no longer_alt splits names, so its successor may split others.
      const splits = (key) =>
        base.entries.get(key)?.kind === "keyword" && !base.entries.get(key).longer;
      const replaced = plan.edits.replaced.filter((key) => !splits(key));
      const dialect = (trial.subject = withEdits("Edited", base, { replaced }));
      const shapeOf = (tree) => dump(tree).replace(/"(?:\\.|[^"\\])*"@\d+/g, "");
      for (const text of new Writer(base, plan.seed).texts(6)) {
        const tree = treeOf(base, text);
        if (!tree || tree.source.comments.length > 0) continue;
        const tokens = tokensOf(tree);
        const successorOf = ({ tokenType }) =>
          dialect.added.find(({ key }) => base.entries.get(key).type === tokenType);
        const isTaken = (token) =>
          dialect.added.some((each) => each.text === token.image.toLowerCase());
        if (tokens.some((token) => isTaken(token) || token.image === '"')) continue;
        const spelt = tokens.map((token) => successorOf(token)?.samples.at(-1) ?? token.image);
        if (shapeOf(treeOf(base, tokens.map(({ image }) => image).join(" "))) !== shapeOf(tree))
          continue;
        trial.text = spelt.join(" ");
        expect(shapeOf(treeOf(dialect, trial.text))).to.equal(shapeOf(tree));
        trial.count("respelt", tokens.some(successorOf));
        trial.count(
          "with a name that a successor starts",
          tokens.some(({ image }) => dialect.added.some((each) => image.startsWith(each.text))),
        );
      }
    },
  );
});
