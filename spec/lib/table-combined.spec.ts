import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import {
  checkPass,
  combine,
  extendTokens,
  Grammar,
  precedence,
  Reducer,
  rulesOf,
  Walker,
} from "../../lib/index.js";
import { Evaluate } from "../../visitors/calc/index.js";
import { passOf } from "../fixtures/settings.js";
import { token } from "../support.js";

const problems = (pass, grammar) =>
  checkPass(pass, grammar).map(({ kind, rule }) => `${kind} ${rule}`);

describe("a pass over combined dialects", () => {
  const [At, Dollar] = [token("At", "@"), token("Dollar", "$")];
  class Ats extends Calc {
    static tokens = extendTokens(Calc.tokens, { add: [At] });
    operand() {
      this.ONE_OF(this.at, super.operand);
    }
    at() {
      this.CONSUME(At);
    }
  }
  class Dollars extends Calc {
    static tokens = extendTokens(Calc.tokens, { add: [Dollar] });
    operand() {
      this.ONE_OF(this.dollar, super.operand);
    }
    dollar() {
      this.CONSUME(Dollar);
    }
  }
  class Both extends combine(Ats, Dollars) {}
  const [ats, dollars] = [rulesOf(Ats), rulesOf(Dollars)];

  it("is checked for the rules of each", () => {
    const half = passOf(Evaluate, (table) => table.on(ats.at, () => 2));
    expect(problems(half, Both)).to.eql(["unhandled Dollars.dollar"]);
    const whole = passOf(half.constructor, (table) => table.on(dollars.dollar, () => 5));
    expect(problems(whole, Both)).to.eql([]);
    expect(whole.run(Both.parse("@ * $ + 1", { rule: calc.expression }))).to.equal(11);
  });

  it("gives neither's alternatives to the handler of the base's nodes", () => {
    const seen = [];
    const pass = passOf(Walker, (table) =>
      table.enter(calc.operand, ({ text }) => seen.push(text)),
    );
    pass.run(Both.parse("@ + 1 + $"));
    expect([seen, problems(pass, Both)]).to.eql([["1"], []]);
  });
});

describe("a pass over postfix and conditional operations", () => {
  const T = Object.fromEntries(
    "1 x ! ? : ( )".split(" ").map((text, at) => [text, token(`T${at}`, text)]),
  );
  class Operations extends Grammar {
    static tokens = Object.values(T);
    static operators = precedence(
      { conditional: [T["?"], T[":"]] },
      { postfix: [T["!"], Operations.prototype.call] },
    );
    root() {
      this.OPERATORS(this.one);
    }
    one() {
      this.CONSUME(T[1]);
    }
    call() {
      this.CONSUME(T["("]);
      this.SUBRULE(this.name);
      this.CONSUME(T[")"]);
    }
    name() {
      this.CONSUME(T.x);
    }
  }
  const rules = rulesOf(Operations);
  const tree = Operations.parse("1!?1(x):1");

  it("is checked for the kinds of operation that the table has", () => {
    const others = [rules.one, rules.call, rules.name];
    const pass = (...more) =>
      passOf(Reducer, (table) => table.on([...others, ...more], () => {}).exhaustive());
    expect(problems(pass(), Operations)).to.have.members([
      "unhandled Operations.root.postfix",
      "unhandled Operations.root.conditional",
    ]);
    expect(problems(pass(rules.root), Operations)).to.eql([]);
  });

  it("gets the value of each part", () => {
    const pass = passOf(Reducer, (table) =>
      table
        .on([rules.one, rules.name], ({ text }) => text)
        .on(rules.root.postfix, (_, { left, operator }) => [left, operator.image ?? operator])
        .on(rules.root.conditional, (_, it) => [it.condition, it.consequent, it.alternative]),
    );
    expect(pass.run(tree)).to.eql([["1", "!"], ["1", "x"], "1"]);
  });

  it("finds a node that stands only inside a postfix rule", () => {
    const seen = [];
    passOf(Walker, (table) => table.enter(rules.name, ({ text }) => seen.push(text))).run(tree);
    expect(seen).to.eql(["x"]);
  });
});
