// A run leaves no trace in the tree or in another run, and no handler, edit or promise is dropped.
import { expect } from "chai";
import fc from "fast-check";
import {
  errorRule,
  isNode,
  Reducer,
  Rewriter,
  tokensOf,
  Visitor,
  Walker,
} from "../../lib/index.js";
import { Calc } from "../../grammars/calc/index.js";
import { sentences } from "../../lib/testing/index.js";
import { passOf } from "../fixtures/settings.js";
import { brief } from "../support.js";
import { law } from "./support/law.js";
import { subjectOf, subjectPlans } from "./support/subjects.js";
import { dump, treeOf } from "./support/texts.js";

const plans = {
  ...subjectPlans,
  picks: fc.array(fc.nat(), { minLength: 1, maxLength: 3 }),
};

/** The trees of a plan's texts, whether or not they are valid. */
function treesOf(plan, trial) {
  const { language, texts = [], options } = subjectOf(plan) ?? {};
  trial.subject = language;
  return texts.map(
    (text) =>
      treeOf(language, text, options) ?? language.Class.parse(text, { ...options, recover: true }),
  );
}

const preorder = (node) => [node, ...node.children.filter(isNode).flatMap(preorder)];
const postorder = (node) => [...node.children.filter(isNode).flatMap(postorder), node];

/** Some of a tree's rules, and with them every rule there that overrides one of those. */
function someRules(tree, picks) {
  const rules = [...new Set(preorder(tree).map(({ rule }) => rule))];
  const names = picks.map((pick) => rules[pick % rules.length].name);
  return rules.filter(({ name }) => names.includes(name));
}

function expectSameNodes(seen, expected) {
  expect(seen.map((node) => expected.indexOf(node))).to.eql([...expected.keys()]);
}

describe("a run", () => {
  law(
    "leaves no trace in the tree, whatever a Reducer does to its values",
    { plans, runs: 40, floors: { arrays: 100 } },
    (plan, trial) => {
      const vandal = passOf(Reducer, (table) =>
        table.otherwise((_, values) => {
          for (const [name, value] of Object.entries(values)) {
            trial.count("arrays", Array.isArray(value));
            if (Array.isArray(value)) value.splice(0, 1, "gone", "added");
            values[name] = null;
          }
        }),
      );
      for (const tree of treesOf(plan, trial)) {
        const before = dump(tree);
        vandal.run(tree);
        expect(dump(tree)).to.equal(before);
      }
    },
  );

  law(
    "gives what a new pass would, after any runs, failed ones too, and beside another",
    { plans, runs: 40, floors: { failed: 20, finished: 100 } },
    (plan, trial) => {
      const marker = () =>
        passOf(Rewriter, (table, self) =>
          table.otherwise((node) => {
            self.reportWarning(node, String(node.rule));
            if (node.text.length % 17 === plan.picks[0] % 17) self.failAt(node, "Refused");
            self.insertAfter(node, ";");
          }),
        );
      const hostOf = (guest) => passOf(Rewriter, (table) => table.include(guest));
      const outcome = (pass, run) => {
        try {
          return [run(), pass.sourceMap().mappings, brief(pass.diagnostics)];
        } catch (error) {
          if (error.name !== "PassError") throw error;
          expect(() => pass.sourceMap()).to.throw("needs a run");
          return [brief(error.diagnostics), brief(pass.diagnostics)];
        }
      };
      const shared = marker();
      const [first, second] = [hostOf(shared), hostOf(shared)];
      for (const tree of treesOf(plan, trial)) {
        const fresh = marker();
        const expected = outcome(fresh, () => fresh.run(tree));
        expect(outcome(shared, () => shared.run(tree))).to.eql(expected);
        expect(outcome(first, () => Walker.runAll([first, second], tree)[0])).to.eql(expected);
        const hasFailed = expected.length === 2;
        if (!hasFailed) expect(brief(second.diagnostics)).to.eql(expected[2]);
        trial.count(hasFailed ? "failed" : "finished");
      }
    },
  );

  law(
    "calls each handler once for each node of its rule, in order",
    { plans, runs: 60, floors: { "with nodes left out": 100, recovered: 50 } },
    (plan, trial) => {
      for (const tree of treesOf(plan, trial)) {
        trial.text = tree.source.text;
        const rules = someRules(tree, plan.picks);
        const isPicked = (node) => rules.includes(node.rule);
        const [entered, left, reduced] = [[], [], []];
        passOf(Walker, (table) =>
          table.enter(rules, (node) => entered.push(node)).exit(rules, (node) => left.push(node)),
        ).run(tree);
        passOf(Reducer, (table) => table.on(rules, (node) => reduced.push(node))).run(tree);
        expectSameNodes(entered, preorder(tree).filter(isPicked));
        expectSameNodes(left, postorder(tree).filter(isPicked));
        expectSameNodes(reduced, left);
        trial.count("with nodes left out", entered.length < preorder(tree).length);
        trial.count(
          "recovered",
          preorder(tree).some((node) => node.is(errorRule)),
        );
      }
    },
  );

  law(
    "keeps each edit exactly once where outer edits are built with textOf",
    { plans, runs: 40, floors: { rebuilt: 200 } },
    (plan, trial) => {
      for (const tree of treesOf(plan, trial)) {
        trial.text = tree.source.text;
        const rules = someRules(tree, plan.picks);
        const marking = (table, self) =>
          table.otherwise((node) => {
            for (const token of node.children.filter((part) => !isNode(part) && part.text)) {
              const end = token.startOffset + token.text.length;
              self.insertBefore(token, "«");
              // At one offset, a bare range comes after what is inserted before the next token.
              const isAtEnd = token === node.children.at(-1) && trial.text[end] === " ";
              if (end % 2 === 0) self.insertAfter(token, "»");
              else if (isAtEnd) self.replaceRange(end, end, "»");
              else self.replace(token, `${token.text}»`);
            }
          });
        const rebuilt = passOf(Rewriter, (table, self) =>
          marking(table, self).exit(rules, (node) => {
            self.replace(node, self.textOf(node));
            trial.count("rebuilt");
          }),
        ).run(tree);
        let expected = tree.source.text;
        for (const { startOffset: at, text } of tokensOf(tree).toReversed()) {
          if (text)
            expected = `${expected.slice(0, at)}«${text}»${expected.slice(at + text.length)}`;
        }
        expect(rebuilt).to.equal(expected);
      }
    },
  );

  it("makes all of some random replacements, or refuses them because two overlap", () => {
    const tree = Calc.parse("1 + 2 + 3 + 4 + 5");
    const { text } = tree.source;
    const ranges = fc
      .tuple(fc.nat(text.length - 4), fc.nat(4))
      .map(([at, size]) => [at, at + size]);
    const property = fc.property(fc.array(ranges, { maxLength: 4 }), (picked) => {
      const edits = picked.map(([start, end], at) => ({ start, end, mark: `<${at}>` }));
      const pass = passOf(Rewriter, (table, self) =>
        table.enter(tree.rule, () => {
          for (const { start, end, mark } of edits) self.replaceRange(start, end, mark);
        }),
      );
      if (edits.some((a) => edits.some((b) => a !== b && a.start < b.end && b.start < a.end)))
        return void expect(() => pass.run(tree)).to.throw("Two edits conflict");
      const expected = edits
        .toSorted((a, b) => a.start - b.start || a.end - b.end)
        .reduceRight(
          (all, { start, end, mark }) => all.slice(0, start) + mark + all.slice(end),
          text,
        );
      expect(pass.run(tree)).to.equal(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it("gives the same where any of a Visitor's handlers are async", async () => {
    const trees = [...sentences(Calc, { seed: 1, count: 30 })].map((text) => Calc.parse(text));
    const property = fc.asyncProperty(
      fc.constantFrom(...trees),
      fc.func(fc.nat(2)),
      async (tree, mode) => {
        const outcome = async (mayWait) => {
          const leaves = preorder(tree).filter((node) => !node.children.some(isNode));
          const inner = passOf(Visitor, (table, self) =>
            table.on(
              leaves.map(({ rule }) => rule),
              (node) => {
                const work = () => {
                  self.reportWarning(node, node.text);
                  if (mode(node.text) === 2 && node.text.length > 2) self.failAt(node, "Refused");
                  return node.text;
                };
                return mayWait && mode(node.location.startOffset) > 0
                  ? Promise.resolve().then(work)
                  : work();
              },
            ),
          );
          const pass = passOf(Visitor, (table) => table.include(inner));
          const result = await (async () => pass.run(tree))().catch((error) =>
            brief(error.diagnostics),
          );
          return [result, brief(pass.diagnostics)];
        };
        expect(await outcome(true)).to.eql(await outcome(false));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 100 });
  });
});
