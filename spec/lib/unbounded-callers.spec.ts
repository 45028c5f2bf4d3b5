import { expect } from "chai";
import fc from "fast-check";
import { DefinitionError, engineOf, Grammar, ParseError, tokensOf } from "../../lib/index.js";
import { unbounded } from "../../lib/lookahead/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { brief, ENGINES, token } from "../support.js";

const letters = Object.fromEntries("abcd".split("").map((each) => [each, token(each, each)]));

/**
 * A grammar from rules that are lists of parts. A part is a letter, the index of a rule, `{ or }` with
 * alternatives, or `{ mark, body, separator }` with one of the marks `?`, `*` and `+`.
 */
function grammarOf(rules) {
  class Planned extends Grammar {
    static tokens = Object.values(letters);
    static lookaheadStrategy = unbounded;
  }
  const nameOf = (index) => (index === 0 ? "root" : `rule${index}`);
  const suffixes = new Map();
  const number = (body, counts) => {
    const isList = (part) => part.separator !== undefined;
    suffixes.set(
      body,
      body.map((part) => (isList(part) ? counts.lists++ || "" : counts.others++)),
    );
    for (const part of body)
      for (const inner of part.or ?? (part.body ? [part.body] : [])) number(inner, counts);
  };
  const run = (parser, body) => {
    for (const [at, part] of body.entries()) {
      const suffix = suffixes.get(body)[at];
      const DEF = () => run(parser, part.body);
      if (typeof part === "string") parser.consume(suffix, letters[part]);
      else if (typeof part === "number") parser.subrule(suffix, parser[nameOf(part)]);
      else if (part.or)
        parser.or(
          suffix,
          part.or.map((each) => ({ ALT: () => run(parser, each) })),
        );
      else if (part.separator) {
        const method = `${part.mark === "*" ? "MANY" : "AT_LEAST_ONE"}_SEP${suffix}`;
        parser[method]({ SEP: letters[part.separator], DEF });
      } else parser[{ "?": "option", "*": "many", "+": "atLeastOne" }[part.mark]](suffix, DEF);
    }
  };
  for (const [index, body] of rules.entries()) {
    number(body, { lists: 0, others: 0 });
    Planned.prototype[nameOf(index)] = function () {
      run(this, body);
    };
  }
  return Planned;
}

/** Whether some derivation gives the text. It tries them all. */
function derives(rules, text) {
  const endsOf = (body, starts) =>
    body.reduce((ends, part) => [...new Set(ends.flatMap((at) => after(part, at)))], starts);
  const after = (part, at) => {
    if (typeof part === "string") return text[at] === part ? [at + 1] : [];
    if (typeof part === "number") return endsOf(rules[part], [at]);
    if (part.or) return part.or.flatMap((body) => endsOf(body, [at]));
    const ends = new Set(endsOf(part.body, [at]));
    const round = [...(part.separator ?? []), ...part.body];
    for (const end of part.mark === "?" ? [] : ends)
      for (const next of endsOf(round, [end])) ends.add(next);
    return part.mark === "+" ? [...ends] : [at, ...ends];
  };
  return endsOf(rules[0], [0]).includes(text.length);
}

const TEXTS = [""];
for (const text of TEXTS) if (text.length < 6) TEXTS.push(`${text}a`, `${text}b`);

describe("unbounded, where the end of a rule is not far enough to look", () => {
  const cases = {
    "the longest match is the wrong one": [
      [[1, "b", "b", "c"], [{ or: [["a", "b"], ["a"]] }]],
      "abbc",
      "root(rule1(a) b b c)",
    ],
    "a caller needs the last round of a loop": [
      [[1, "a", "b"], [{ mark: "*", body: ["a"] }]],
      "aaab",
      "root(rule1(a a) a b)",
    ],
    "a separator ends the list": [
      [[{ mark: "+", body: ["a"], separator: "b" }, { mark: "?", body: ["b"] }, "c"]],
      "ababc",
      "root(a b a b c)",
    ],
    "going past a loop would match more than its first round": [
      [
        [1, "b"],
        [
          { mark: "+", body: ["a"] },
          { mark: "?", body: ["a", "b"] },
        ],
      ],
      "ab",
      "root(rule1(a) b)",
    ],
  };
  for (const [title, [rules, text, tree]] of Object.entries(cases)) {
    it(`finds the only tree if ${title}`, () => {
      const grammar = grammarOf(rules);
      for (const engine of ENGINES)
        expect(treeNotation(grammar.parse(text, { engine }))).to.equal(tree);
    });
  }

  it("reports only the mistake in a text that also needs the callers", () => {
    const grammar = grammarOf([
      [{ mark: "*", body: [1, "a", "b", "c"] }],
      [{ mark: "*", body: ["a"] }],
    ]);
    const tree = grammar.parse("aaabcaabaaabc", { recover: true });
    expect(brief(tree.source.diagnostics)).to.eql(['1:9 Expected "c", but found "a"']);
  });

  it("takes exactly the sentences of a random grammar", () => {
    const letter = fc.constantFrom("a", "b");
    const leaf = fc.oneof(letter, letter, fc.constantFrom(1, 2));
    const leaves = fc.array(leaf, { minLength: 1, maxLength: 2 });
    const part = fc.oneof(
      leaf,
      fc.record({ or: fc.array(leaves, { minLength: 2, maxLength: 3 }) }),
      fc.record({ mark: fc.constantFrom("?", "*", "+"), body: leaves }),
      fc.record({ mark: fc.constantFrom("*", "+"), body: leaves, separator: letter }),
    );
    const body = fc.array(part, { minLength: 1, maxLength: 2 });
    let accepted = 0;
    const property = fc.property(body, letter, body, letter, body, (root, a, one, b, two) => {
      // A rule that starts with a letter is not left-recursive, and the last one can always end.
      const rules = [root, [a, ...one], [{ or: [[b, ...two], [b]] }]];
      const grammar = grammarOf(rules);
      try {
        engineOf(grammar);
      } catch (error) {
        return void expect(error).to.be.instanceOf(DefinitionError);
      }
      for (const text of TEXTS) {
        const note = `${JSON.stringify(rules)} ${text}`;
        if (derives(rules, text) && ++accepted) {
          const [tree, other] = ENGINES.map((engine) =>
            treeNotation(grammar.parse(text, { engine })),
          );
          expect(other, note).to.equal(tree);
        } else if (text.length < 4) expect(() => grammar.parse(text), note).to.throw(ParseError);
      }
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 40),
    });
    expect(accepted).to.be.above(150);
  });
});

// Work that grew exponentially, or with the cube of the length, would not end for these texts.
describe("unbounded, on input that can be read in many ways", () => {
  it("gets through nesting that has no brackets", () => {
    const nested = (last) => ["a", 1, "b", ...last];
    const grammar = grammarOf([
      [
        {
          or: [
            [1, "c"],
            [1, "d"],
          ],
        },
      ],
      [{ or: [nested([]), nested(["c"]), nested(["c", "c"]), ["d"]] }],
    ]);
    const text = `${"a".repeat(40)}d${"b".repeat(40)}d`;
    expect(tokensOf(grammar.parse(text))).to.have.length(text.length);
  });

  it("gets through a long run that can be split anywhere", () => {
    const run = (rule) => [2, { mark: "*", body: [rule] }];
    const grammar = grammarOf([
      [{ mark: "*", body: [1] }],
      [{ or: [[...run(3), "d"], run(3)] }],
      ["a", 4, "b"],
      ["a", 4, "b"],
      ["c"],
    ]);
    const tree = grammar.parse(`${"acb".repeat(5000)}b`, { recover: true });
    expect(tree.source.diagnostics.map(({ offset }) => offset)).to.eql([15_000]);
  });
});
