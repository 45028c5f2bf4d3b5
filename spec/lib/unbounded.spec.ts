import { expect } from "chai";
import fc from "fast-check";
import {
  DefinitionError,
  engineOf,
  extendTokens,
  Grammar,
  ParseError,
  rulesOf,
} from "../../lib/index.js";
import { unbounded } from "../../lib/lookahead/index.js";
import { sentences, treeNotation } from "../../lib/testing/index.js";
import { Blocks, marks, Name } from "../fixtures/keywords.js";
import { brief, ENGINES, errorsOf, token } from "../support.js";

const Arrow = token("Arrow", "=>");

class Bounded extends Blocks {
  static tokens = extendTokens(Blocks.tokens, { add: [Arrow] });
  operand() {
    this.ONE_OF(this.lambda, super.operand);
  }
  /** Its parameters are expressions, so that both alternatives nest. */
  lambda() {
    this.SUBRULE(this.call);
    this.CONSUME(Arrow);
    this.SUBRULE(this.expression);
  }
}

class Lambdas extends Bounded {
  static lookaheadStrategy = unbounded;
}

const { expression } = rulesOf(Blocks);
const ruleOf = (text, options = {}) =>
  Lambdas.parse(text, { rule: expression, ...options }).rule.name;

/** A grammar whose root is `body`, over one-letter tokens. `take` consumes some letters. */
function lettered(body) {
  const letters = Object.fromEntries(
    "abcd".split("").map((letter) => [letter, token(letter, letter)]),
  );
  class Letters extends Grammar {
    static tokens = Object.values(letters);
    static lookaheadStrategy = unbounded;
  }
  for (const [name, rule] of Object.entries(body)) {
    Letters.prototype[name] = function () {
      rule(this, (text, from = 0) =>
        text.split("").forEach((letter, at) => this.consume(from + at, letters[letter])),
      );
    };
  }
  return Letters;
}

describe("unbounded", () => {
  it("is what the message for a common start points to", () => {
    expect(() => engineOf(Bounded)).to.throw(
      DefinitionError,
      /ONE_OF of Bounded.operand:\n +Bounded.lambda and Blocks.operand can both start with "\("[^]*unbounded/,
    );
  });

  it("leaves every rule generated", () => expect(engineOf(Lambdas).name).to.equal("specialised"));

  for (const engine of ENGINES) {
    it(`looks past a common start of any length or depth (${engine ?? "specialised"})`, () => {
      const insides = [
        "a",
        `a${" + a".repeat(500)}`,
        `${"(".repeat(60)}a${")".repeat(60)}`,
        "f((a) => (b), (c))",
      ];
      for (const inside of insides) {
        expect([ruleOf(`(${inside})`, { engine }), ruleOf(`(${inside}) => 1`, { engine })]).to.eql([
          "group",
          "lambda",
        ]);
      }
    });
  }

  it("gives the base's sentences the base's trees", () => {
    const texts = sentences(Blocks, { seed: 1, count: 40 });
    expect(texts.map((text) => treeNotation(Lambdas.parse(text)))).to.eql(
      texts.map((text) => treeNotation(Blocks.parse(text))),
    );
  });

  it("takes the first of the alternatives that match the same text, and else the longest", () => {
    const grammar = lettered({
      root: (parser) => parser.ONE_OF(parser.short, parser.twin, parser.long),
      short: (_, take) => take("aaaab"),
      twin: (_, take) => take("aaaab"),
      long: (_, take) => take("aaaabc"),
    });
    expect(["aaaab", "aaaabc"].map((text) => grammar.parse(text).rule.name)).to.eql([
      "short",
      "long",
    ]);
  });

  it("leaves a loop, or a longer alternative, for what the caller needs", () => {
    const loop = lettered({
      root: (parser, take) => (parser.SUBRULE(parser.path), take("bc")),
      path: (parser, take) => (take("a"), parser.MANY(() => take("ba", 1))),
    });
    const choice = lettered({
      root: (parser, take) => (parser.SUBRULE(parser.either), take("bd")),
      either: (parser, take) =>
        parser.OR([{ ALT: () => take("abc") }, { ALT: () => take("a", 5) }]),
    });
    for (const engine of ENGINES) {
      expect(loop.parse("abababc", { engine }).fields.path.text).to.equal("ababa");
      expect(
        ["abd", "abcbd"].map((text) => choice.parse(text, { engine }).fields.either.text),
      ).to.eql(["a", "abc"]);
    }
  });

  it("asks the gates", () => {
    let isOpen;
    const grammar = lettered({
      root: (parser) =>
        parser.OR([
          { GATE: () => isOpen, ALT: () => parser.SUBRULE(parser.one) },
          { ALT: () => parser.SUBRULE(parser.other) },
        ]),
      one: (_, take) => take("aaaab"),
      other: (parser, take) => (
        take("aaaa"),
        parser.OR([{ ALT: () => take("b") }, { ALT: () => take("c") }])
      ),
    });
    const chosen = (text, open) => ((isOpen = open), grammar.parse(text).children[0].rule.name);
    expect([chosen("aaaab", true), chosen("aaaab", false), chosen("aaaac", true)]).to.eql([
      "one",
      "other",
      "other",
    ]);
  });

  it("accepts what a regular expression with the same alternatives does", () => {
    const piece = fc.record({
      text: fc.stringMatching(/^[ab]{1,3}$/),
      mark: fc.constantFrom("", "?", "*", "+"),
    });
    const alternatives = fc.array(fc.array(piece, { minLength: 1, maxLength: 3 }), {
      minLength: 1,
      maxLength: 3,
    });
    const texts = fc.array(fc.stringMatching(/^[ab]{0,7}$/), { minLength: 30, maxLength: 30 });
    let accepted = 0;
    const property = fc.property(alternatives, texts, (plan, inputs) => {
      const run = (parser, take, pieces, alternative) => {
        for (const [at, { text, mark }] of pieces.entries()) {
          const index = 3 * alternative + at;
          const body = () => take(text, 3 * index);
          if (mark === "") body();
          else parser[{ "?": "option", "*": "many", "+": "atLeastOne" }[mark]](index, body);
        }
      };
      const grammar = lettered({
        root: (parser, take) => (
          parser.OR(plan.map((pieces, at) => ({ ALT: () => run(parser, take, pieces, at) }))),
          take("c")
        ),
      });
      const oracle = new RegExp(
        `^(?:${plan.map((pieces) => pieces.map(({ text, mark }) => `(?:${text})${mark}`).join("")).join("|")})c$`,
      );
      for (const text of inputs.map((each) => `${each}c`)) {
        const parse = () => grammar.parse(text);
        if (oracle.test(text) && ++accepted) expect(parse, `${oracle} ${text}`).not.to.throw();
        else expect(parse, `${oracle} ${text}`).to.throw(ParseError);
      }
    });
    fc.assert(property, {
      seed: Number(process.env.SEED ?? 1),
      numRuns: Number(process.env.RUNS ?? 80),
    });
    expect(accepted).to.be.above(200);
  });

  it("puts an error at the token that is wrong, however far it has looked", () => {
    const text = "x = (a, b, c, d, e) 1; y = 2;";
    expect(errorsOf(Lambdas, text)).to.eql(['1:21 Expected "=>", but found "1"']);
    expect(Lambdas.parse(text, { recover: true }).fields.statements).to.have.length(2);
    expect(
      brief(Lambdas.parse("x = (a + b * c + ; y = 2;", { recover: true }).source.diagnostics),
    ).to.have.length(1);
  });

  it("refuses brackets without end by the limit", () => {
    expect(errorsOf(Lambdas, `x = ${"(".repeat(100_000)}`)[0]).to.include("limit maxDepth");
  });

  it("goes with a guest into a host that lacks it", () => {
    class Host extends Grammar {
      static imports = [Lambdas];
      static whitespace = / +/;
      root() {
        this.CONSUME(Name);
        this.CONSUME(marks["="]);
        this.SUBRULE(expression);
      }
      static tokens = [Name, marks["="]];
    }
    expect(Host.parse("x = (a + b + c) => 1").fields.expression.rule.name).to.equal("lambda");
  });

  it("is the only strategy", () => {
    class Other extends Blocks {
      static lookaheadStrategy = "all";
    }
    expect(() => Other.parse("")).to.throw(DefinitionError, "chevrotain-passes/lookahead");
  });
});
