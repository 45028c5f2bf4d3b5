import { expect } from "chai";
import fc from "fast-check";
import { Calc } from "../../grammars/calc/index.js";
import { CobolProgram, Copybook } from "../../grammars/cobol/index.js";
import { Json5 } from "../../grammars/json/index.js";
import {
  DefinitionError,
  engineOf,
  Grammar,
  ParseError,
  Reducer,
  tokensOf,
} from "../../lib/index.js";
import { sentences } from "../../lib/testing/index.js";
import { isTakenByGenerated } from "../fixtures/generated-only.js";
import { ALPHABET, grammarsFor, plans } from "../fixtures/random-grammar.js";
import { passOf } from "../fixtures/settings.js";
import { cli, node, BIN, token } from "../support.js";

function dump(part) {
  if (part === undefined || Array.isArray(part)) return part?.map(dump);
  const { startOffset, endOffset } = part.location;
  if (!part.rule) return [part.tokenType.name, startOffset, endOffset];
  return [
    String(part.rule),
    startOffset,
    endOffset,
    Object.entries(part.fields).map(([name, field]) => [name, dump(field)]),
  ];
}

function outcome(grammar, text, options) {
  try {
    const tree = grammar.parse(text, options);
    return { tree: dump(tree), diagnostics: tree.source.diagnostics };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { diagnostics: error.diagnostics };
  }
}

function usableSentences(grammar, seed) {
  try {
    return sentences(grammar, { seed, count: 4, size: 15 });
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    return [];
  }
}

describe("the two engines", () => {
  it("give identical trees and diagnostics for random grammars, on valid and damaged sentences", function () {
    this.timeout(0);
    const counts = { valid: 0, damaged: 0 };
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom("", ...ALPHABET)), {
      minLength: 4,
      maxLength: 4,
    });
    const property = fc.property(plans, fc.nat(), damage, (plan, seed, edits) => {
      for (const grammar of grammarsFor(plan)) {
        for (const [index, sentence] of usableSentences(grammar, seed).entries()) {
          const [at, length, insertion] = edits[index];
          const damaged = sentence
            .split(" ")
            .toSpliced(at % (sentence.length / 2 + 1), length, insertion)
            .join(" ");
          for (const text of [sentence, damaged]) {
            const expected = outcome(grammar, text, { engine: "chevrotain" });
            // A parse that fails is done again by Chevrotain, which would hide a wrong refusal.
            expect(isTakenByGenerated(grammar, text), text).to.equal(expected.tree !== undefined);
            expect(outcome(grammar, text, {}), text).to.eql(expected);
            const recovered = grammar.parse(text, { recover: true });
            expect(recovered.source.diagnostics.length > 0, text).to.equal(
              expected.tree === undefined,
            );
            expect(outcome(grammar, text, { recover: true, engine: "chevrotain" }).tree).to.eql(
              dump(recovered),
            );
            expect(
              tokensOf(recovered)
                .map(({ image }) => image)
                .join("")
                .replaceAll(" ", ""),
              text,
            ).to.equal(text.replaceAll(" ", ""));
            expectWhole(recovered);
            counts[expected.tree ? "valid" : "damaged"]++;
          }
        }
      }
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 120),
    });
    expect(Math.min(counts.valid, counts.damaged)).to.be.above(200);
  });

  it("are told apart by engineOf", () => {
    expect([Calc, Json5, Copybook, CobolProgram].map((grammar) => engineOf(grammar).name)).to.eql(
      Array(4).fill("specialised"),
    );
  });

  it("give the same where code generation is forbidden", () => {
    const forbidden = (args) =>
      node(["--disallow-code-generation-from-strings", BIN, ...args.split(" ")]);
    expect(forbidden("explain calc").stdout).to.include(
      "engine: chevrotain (this runtime forbids code generation)",
    );
    for (const args of [
      "run scientific count-ops,ast,fold grammars/calc/samples/triangle.calc",
      "run json5 value,format grammars/json/samples/service.json5",
    ]) {
      expect(forbidden(args)).to.eql({ ...cli(args), status: 0 });
    }
  });
});

/** Every node has its required fields, and a Reducer meets the nodes in source order. */
function expectWhole(tree) {
  const met = [];
  passOf(Reducer, (table) => table.otherwise((each) => met.push(each))).run(tree);
  for (const { shape, fields } of met) {
    for (const { name, cardinality } of shape.signature.fields)
      if (cardinality === "one") expect(fields[name]).not.to.equal(undefined);
  }
  const ends = met.filter(({ text }) => text !== "").map(({ location }) => location.endOffset);
  expect(ends).to.eql(ends.toSorted((a, b) => a - b));
}

describe("a rule that branches on what it parsed", () => {
  const [Open, Close] = [token("Open", "("), token("Close", ")")];
  const closesIf = {
    "the result of OPTION": (parser) => parser.OPTION(() => parser.CONSUME(Open)),
    "a variable": (parser) => {
      let seen = false;
      parser.OPTION(() => {
        seen = true;
        parser.CONSUME(Open);
      });
      return seen;
    },
    "the result of OR": (parser) =>
      parser.OR([{ ALT: () => parser.CONSUME(Open) && "open" }, { ALT: () => "bare" }]) !== "bare",
  };
  for (const [title, opens] of Object.entries(closesIf)) {
    it(`by ${title} has Chevrotain's meaning`, () => {
      class Branching extends Grammar {
        static tokens = [Open, Close];
        root() {
          if (opens(this)) this.CONSUME(Close);
        }
      }
      expect(engineOf(Branching).name).to.equal("chevrotain");
      expect(["", "()"].map((text) => Branching.parse(text).text)).to.eql(["", "()"]);
      expect(() => Branching.parse(")")).to.throw(ParseError);
    });
  }
});
