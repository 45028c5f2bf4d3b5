import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { Lexer } from "chevrotain";
import {
  DefinitionError,
  engineOf,
  Grammar,
  precedence,
  Reducer,
  rulesOf,
} from "../../lib/index.js";
import { sentences, treeNotation } from "../../lib/testing/index.js";
import { passOf } from "../fixtures/settings.js";
import { ENGINES, token } from "../support.js";

const Digit = token("Digit", /[0-3]/);
const t = Object.fromEntries(
  "? : < + - * ! . [ ] =".split(" ").map((mark, at) => [mark, token(`Mark${at}`, mark)]),
);

class Script extends Grammar {
  static tokens = [Digit, ...Object.values(t)];
  static whitespace = / +/;
  static operators = precedence(
    { conditional: [t["?"], t[":"]] },
    { left: [t["<"]] },
    { left: [t["+"], t["-"]] },
    { left: [t["*"]] },
    { prefix: [t["-"], t["!"]] },
    { postfix: [Script.prototype.index] },
  );
  root() {
    this.OPERATORS(this.digit);
  }
  digit() {
    this.CONSUME(Digit);
  }
  index() {
    this.CONSUME(t["["]);
    this.SUBRULE(this.root);
    this.CONSUME(t["]"]);
  }
}
const script = rulesOf(Script);

const withTable = (operators) =>
  class extends Script {
    static operators = operators;
  };

/** Puts brackets around every operation. */
const bracketing = passOf(Reducer, (table) =>
  table
    .on(script.digit, ({ text }) => text)
    .on(script.index, (_, { root }) => `[${root}]`)
    .on(script.root.infix, (_, { left, operator, right }) => `(${left} ${operator.image} ${right})`)
    .on(script.root.prefix, (_, { operator, right }) => `(${operator.image} ${right})`)
    .on(script.root.postfix, (_, { left, operator }) => `(${left} ${operator.image ?? operator})`)
    .on(
      script.root.conditional,
      (_, { condition, consequent, alternative }) =>
        `(${condition} ? ${consequent} : ${alternative})`,
    ),
);

describe("postfix and conditional operators", () => {
  for (const engine of ENGINES) {
    it(`nest as in JavaScript, whose levels they have here (${engine ?? "specialised"})`, () => {
      const texts = sentences(Script, { seed: 3, count: 300, size: 14 });
      // Indexing a number gives undefined, so the numbers of the sandbox are given some members.
      const valuesOf = (list) =>
        runInNewContext(
          `Object.setPrototypeOf(Number.prototype, new Proxy({}, { get: (_, key) => String(key).length + 2 })); [${list.join()}].map(String).join()`,
        );
      expect(
        valuesOf(texts.map((text) => bracketing.run(Script.parse(text, { engine })))),
      ).to.equal(valuesOf(texts));
      expect(texts.filter((text) => /\?.*\?/.test(text) && text.includes("[")).length).to.be.above(
        5,
      );
    });
  }

  it("bind less tightly than the levels after theirs", () => {
    const grammar = withTable(
      precedence(
        { right: [t["="]] },
        { conditional: [t["?"], t[":"]] },
        { postfix: [t["!"]] },
        { left: [t["+"]] },
        { prefix: [t["-"]] },
        { postfix: [t["."]] },
      ),
    );
    const cases = {
      "- 1 . + 2 ! !": "((((- (1 .)) + 2) !) !)",
      "1 ! + 2": "((1 !) + 2)",
      "0 = 1 ? 2 = 3 : 0 ? 1 : 2 !": "(0 = (1 ? (2 = 3) : (0 ? 1 : (2 !))))",
    };
    for (const engine of ENGINES)
      for (const [text, nested] of Object.entries(cases))
        expect(bracketing.run(grammar.parse(text, { engine }))).to.equal(nested);
  });

  it("give each node its own text", () => {
    const { text, fields } = Script.parse(" 1 [2] [3] ? - 0 : 1 + 2 ");
    expect([text, fields.condition.text, fields.condition.fields.left.text]).to.eql([
      "1 [2] [3] ? - 0 : 1 + 2",
      "1 [2] [3]",
      "1 [2]",
    ]);
  });

  it("may be chained without limit", () => {
    for (const link of ["[0]", "?1:2"])
      expect(Script.parse(`1${link.repeat(50_000)}`).location.endOffset).to.equal(
        50_000 * link.length,
      );
  });

  it("call a dialect's override of a postfix rule", () => {
    class Slices extends Script {
      index() {
        this.CONSUME(t["["]);
        this.CONSUME(t["."]);
        this.CONSUME(t["]"]);
      }
    }
    expect(treeNotation(Slices.parse("1[.]"))).to.equal("root(digit(1) index([ . ]))");
  });

  it("can be added to a level and dropped", () => {
    const grammar = withTable(
      Script.operators.beside(script.index, t["."]).without(Script.prototype.index),
    );
    expect(bracketing.run(grammar.parse("-1."))).to.equal("(- (1 .))");
    expect(() => grammar.parse("1[2]")).to.throw('but found "["');
  });

  it("are added to a level one by one, and not as a level", () =>
    expect(() => Script.operators.beside(script.index, { postfix: [t["."]] })).to.throw(
      "beside takes operators, and no level",
    ));

  it("are refused if a token could be read in two ways", () => {
    expect(() => engineOf(withTable(Script.operators.beside(script.index, t["+"])))).to.throw(
      DefinitionError,
      "Mark3 is more than one of",
    );
    const [One, Other] = [token("One", Lexer.NA), token("Other", Lexer.NA)];
    class Overlapping extends withTable(precedence({ left: [One] }, { left: [Other] })) {
      static tokens = [...Script.tokens, token("Both", "&", { categories: [One, Other] })];
    }
    expect(() => engineOf(Overlapping)).to.throw(
      DefinitionError,
      "Both is in two levels, as One and as Other",
    );
  });
});
