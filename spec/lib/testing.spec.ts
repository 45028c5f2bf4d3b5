import { AssertionError } from "node:assert";
import { expect } from "chai";
import { Calc, calc, Scientific } from "../../grammars/calc/index.js";
import { Grammar } from "../../lib/index.js";
import { passSuite, sentences, treeNotation } from "../../lib/testing/index.js";
import { CalcFormat, CalcLint, ScientificFormat } from "../../visitors/calc/index.js";
import { token } from "../support.js";

const runNow = (_title, body) => body();

describe("passSuite", () => {
  const failing = {
    "another result": [CalcFormat, { input: "1+2", result: "1+2\n" }],
    "another text after": [CalcFormat, { before: "1+2", after: "" }],
    "a syntax error": [CalcFormat, { input: "1+", result: undefined }],
    "a diagnostic that was not expected": [CalcLint, { input: "x", result: undefined }],
    "a diagnostic that did not come": [CalcLint, { input: "1", diagnostics: [/x/] }],
    "a diagnostic in another place": [
      CalcLint,
      { input: "x", diagnostics: ["1:2 warning: Undefined name 'x'"] },
    ],
  };
  for (const [name, [pass, each]] of Object.entries(failing)) {
    it(`fails on ${name}`, () =>
      expect(() => passSuite({ grammar: Calc, pass, cases: [each] }).register(runNow)).to.throw(
        AssertionError,
      ));
  }

  it("refuses a case that expects nothing", () => {
    expect(() =>
      passSuite({ grammar: Calc, pass: CalcLint, cases: [{ input: "1" }] }).register(runNow),
    ).to.throw("expects nothing");
  });

  const suite = passSuite({
    grammar: Calc,
    pass: CalcFormat,
    cases: [{ name: "one", input: "( 1 )", rule: calc.operand, result: "(1)" }],
  });

  it("reruns cases against a dialect, starting at the dialect's override", () => {
    const titles = [];
    const cases = [{ input: "f( 1 )", rule: calc.operand, result: "f(1)" }];
    const dialect = suite.extend({ grammar: Scientific, pass: ScientificFormat, cases });
    dialect.register((title, body) => titles.push(title) && body());
    dialect.extend({ except: ["one"] }).register((title) => titles.push(title));
    expect(titles).to.eql(["one", '"f( 1 )"', '"f( 1 )"']);
  });

  it("reports what no case reached", () => {
    const { handlers, rules } = suite.unreached();
    expect(handlers)
      .to.include("CalcFormat.binary for Calc.expression.infix")
      .and.not.include("CalcFormat.group for Calc.group");
    expect(rules).to.include("Calc.variable").and.not.include("Calc.number");
  });
});

describe("treeNotation", () => {
  it("leaves choices out, unless it is asked for them", () => {
    const tree = Calc.parse("(1) + x", { rule: calc.expression });
    expect(treeNotation(tree)).to.equal('expression(group("(" number(1) ")") + variable(x))');
    expect(treeNotation(tree.fields.right, { full: true })).to.equal(
      "Calc.operand(Calc.variable(x))",
    );
  });
});

describe("sentences", () => {
  it("are the same for one seed, varied, and cover the grammar", () => {
    const some = sentences(Scientific, { seed: 7 });
    expect(some)
      .to.eql(sentences(Scientific, { seed: 7 }))
      .and.not.eql(sentences(Scientific, { seed: 8 }));
    expect(new Set(some).size).to.be.above(60);
    const cases = some.map((input) => ({ input }));
    expect(passSuite({ grammar: Scientific, pass: ScientificFormat, cases }).unreached()).to.eql({
      handlers: [],
      rules: [],
    });
  });

  it("ask for samples of a token that they cannot make up", () => {
    const Secret = token("Secret", (text, offset) =>
      text.startsWith("xyzzy", offset) ? ["xyzzy"] : null,
    );
    class Magic extends Grammar {
      static tokens = [Secret];
      root() {
        this.CONSUME(Secret);
      }
    }
    expect(() => sentences(Magic)).to.throw("samples: { Secret: [...] }");
    expect(sentences(Magic, { count: 1, samples: { Secret: ["xyzzy"] } })).to.eql(["xyzzy"]);
  });
});
