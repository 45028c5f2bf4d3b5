// Any damaged sentence gives a tree that spells its source and whose real nodes are whole.
import { expect } from "chai";
import fc from "fast-check";
import { Scientific } from "../../grammars/calc/index.js";
import { Json5 } from "../../grammars/json/index.js";
import { FullLox } from "../../grammars/lox/index.js";
import { errorRule, isNode, isToken, tokensOf } from "../../lib/index.js";
import { sentences } from "../../lib/testing/index.js";
import { Blocks, Lines } from "../fixtures/keywords.js";
import { Outline } from "../fixtures/outline.js";
import { thrownBy } from "../support.js";
import { law } from "./support/law.js";
import { subjectOf, subjectPlans } from "./support/subjects.js";
import { dump } from "./support/texts.js";

const edits = fc.array(
  fc.record({ at: fc.nat(), dropped: fc.nat(2), added: fc.option(fc.nat(), { freq: 3 }) }),
  { minLength: 1, maxLength: 3 },
);

/** Drops some words of a text, and adds others of it, bad characters or line ends. */
function damaged(text, plan) {
  const words = text.match(/\w+|\s+|./gsu) ?? [];
  const stock = [...words, "?", "\n", "\n   ", '"'];
  for (const { at, dropped, added } of plan) {
    const length = dropped === 2 && at % 4 === 0 ? Infinity : dropped;
    words.splice(
      at % (words.length + 1),
      length,
      added === null ? "" : `${stock[added % stock.length]} `,
    );
  }
  return words.join("");
}

function expectWhole(node) {
  const { children, fields, shape, location } = node;
  for (const { name, cardinality } of shape.signature.fields)
    if (cardinality === "one") expect(fields[name], name).not.to.equal(undefined);
  expect(children).to.include.members(Object.values(fields).flat().filter(Boolean));
  let reached = location.startOffset;
  for (const child of children) {
    if (isToken(child) && child.isInsertedInRecovery) {
      expect([
        child.image,
        node.is(errorRule),
        children.some((each) => isNode(each) && each.is(errorRule)),
      ]).to.eql(["", false, true]);
      const { PATTERN } = child.tokenType;
      expect(
        PATTERN instanceof RegExp && /\\[dw]|\[.*-/.test(PATTERN.source),
        `${child.tokenType.name} is made up`,
      ).to.equal(false);
    }
    if (child.text !== "") {
      expect(child.location.startOffset).to.be.at.least(reached);
      reached = child.location.endOffset + 1;
    }
    if (!isNode(child)) continue;
    expect(child.parent).to.equal(node);
    expectWhole(child);
  }
  expect(reached).to.be.at.most(location.endOffset + 1);
}

/** Returns whether the text is invalid, and what its tree spells. */
function check(grammar, text, options = {}) {
  const tree = grammar.parse(text, { ...options, recover: true });
  const { diagnostics, comments } = tree.source;
  expectWhole(tree);
  const other = grammar.parse(text, { ...options, recover: true, engine: "chevrotain" });
  expect([dump(other), other.source.diagnostics]).to.eql([dump(tree), diagnostics]);
  if (diagnostics.length > 0)
    expect(thrownBy(() => grammar.parse(text, options)).diagnostics).to.have.length(1);
  const parts = [...tokensOf(tree), ...comments].sort((a, b) => a.startOffset - b.startOffset);
  return { isInvalid: diagnostics.length > 0, spelt: parts.map(({ image }) => image).join("") };
}

describe("recovery", () => {
  const texts = new Map([
    ...[Blocks, Lines, Scientific, Json5, FullLox].map((grammar) => [
      grammar,
      sentences(grammar === Lines ? Blocks : grammar, { seed: 1, count: 30, size: 30 }),
    ]),
    [Outline, ['a "x":\n  b(c\n d)\n  e:\n    f # g\n    h\n  i\nj:\n  k\n']],
  ]);
  for (const [grammar, valid] of texts) {
    law(
      `keeps a damaged sentence of ${grammar.name} whole`,
      { plans: { edits }, runs: 120, floors: { invalid: 50 } },
      (plan, trial) => {
        const text = (trial.text = damaged(valid[plan.seed % valid.length], plan.edits));
        const { isInvalid, spelt } = check(grammar, text);
        expect(spelt.replace(/\s/g, "")).to.equal(text.replace(/\s/g, ""));
        trial.count("invalid", isInvalid);
      },
    );
  }

  law(
    "keeps a damaged sentence of any grammar whole",
    { plans: { ...subjectPlans, edits }, runs: 30, floors: { invalid: 50 } },
    (plan, trial) => {
      const { language, texts: valid = [], options } = subjectOf(plan) ?? {};
      trial.subject = language;
      for (const text of valid)
        trial.count(
          "invalid",
          check(language.Class, (trial.text = damaged(text, plan.edits)), options).isInvalid,
        );
    },
  );
});
