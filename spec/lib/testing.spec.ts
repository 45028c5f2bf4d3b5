import { AssertionError, rejects } from "node:assert";
import { setImmediate } from "node:timers/promises";
import { expect } from "chai";
import { Lexer } from "chevrotain";
import { Calc, calc, Scientific } from "../../grammars/calc/index.js";
import { Grammar, Visitor } from "../../lib/index.js";
import { passSuite, sentences, treeNotation } from "../../lib/testing/index.js";
import { CalcFormat, CalcLint, ScientificFormat } from "../../visitors/calc/index.js";
import { grammar } from "../fixtures/samples.js";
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

  it("checks that a case with only an input gives no diagnostic", () => {
    const run = (input) =>
      passSuite({ grammar: Calc, pass: CalcLint, cases: [{ input }] }).register(runNow);
    run("1");
    expect(() => run("x")).to.throw(AssertionError, "Undefined name");
    expect(() => run("1 +")).to.throw(AssertionError, "There is no result");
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

describe("passSuite with a pass that gives a promise", () => {
  class Later extends Visitor {
    handlers() {
      return super
        .handlers()
        .on(calc.group, async ({ fields }) => {
          await setImmediate();
          return this.visit(fields.value);
        })
        .on(calc.number, ({ text }) => Number(text))
        .on(calc.variable, async (node) => {
          await setImmediate();
          this.reportWarning(node, "unknown");
          return node.text === "stop" ? this.failAt(node, "stopped") : 0;
        });
    }
  }
  const suiteOf = (...cases) =>
    passSuite({
      grammar: Calc,
      pass: Later,
      cases: cases.map((each) => ({ rule: calc.expression, ...each })),
    });
  const bodyOf = (each) => {
    let found;
    suiteOf(each).register((_title, body) => (found = body));
    return found;
  };

  suiteOf(
    { input: "(1)", result: 1 },
    { input: "(x)", result: 0, diagnostics: ["1:2 warning: unknown"] },
    { input: "(stop)", diagnostics: [/unknown/, "1:2 error: stopped"] },
  ).register(it);

  it("fails on a wrong result, and on a diagnostic that comes late", async () => {
    await rejects(bodyOf({ input: "(1)", result: 2 }), AssertionError);
    await rejects(bodyOf({ input: "(x)", result: 0 }), AssertionError);
  });

  it("gives no promise for a case that has none", () =>
    expect(bodyOf({ input: "1", result: 1 })()).to.equal(undefined));

  it("counts the handlers that run after an await, or refuses to count", async () => {
    const suite = suiteOf({ input: "(1)" });
    expect((await suite.unreachedAsync()).handlers.join()).to.match(/^[^,]*Calc.variable$/);
    expect(() => suite.unreached()).to.throw("unreachedAsync");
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

  const Name = token("Name", /[a-c]{1,2}/);
  /** Four times over, so that few sentences would come out right by chance. */
  const repeated = (types) => ($) =>
    [0, 1, 2, 3].flatMap(() => types).forEach((type, index) => $.consume(index, type));

  it("part tokens by what a skipped token matches", () => {
    for (const pattern of [/\s+/, /_/]) {
      const tokens = [token("Gap", pattern, { group: Lexer.SKIPPED }), token("Word", /[a-z]+/)];
      const Words = grammar({ tokens, whitespace: undefined }, repeated([tokens[1]]));
      for (const text of sentences(Words, { count: 5 }))
        expect(text.split(pattern)).to.have.length(4);
    }
  });

  it("have no keyword for a name, and keywords in either case", () => {
    const keywords = ["a", "b", "c", "aa", "ab"].map((text) =>
      token(text, new RegExp(text, "i"), { longer_alt: Name }),
    );
    const body = repeated([keywords[0], ...Array(8).fill(Name)]);
    const texts = sentences(grammar({ tokens: [...keywords.toReversed(), Name] }, body), {
      count: 20,
    });
    expect([...new Set(texts.map((text) => text[0]))]).to.have.members(["a", "A"]);
  });

  it("follow the lexer's modes, in their gaps and in the members of a category", () => {
    const Piece = token("Piece", Lexer.NA);
    const Space = token("Space", / +/, { group: Lexer.SKIPPED });
    const Word = token("Word", /[a-z]+/, { categories: Piece });
    const Digits = token("Digits", /\d+/, { categories: Piece });
    const Open = token("Open", "<", { push_mode: "tag" });
    const Close = token("Close", ">", { pop_mode: true });
    const modes = { main: [Space, Word, Open], tag: [Digits, Close] };
    const Tags = grammar(
      { tokens: { defaultMode: "main", modes }, whitespace: undefined },
      repeated([Piece, Piece, Open, Piece, Close]),
    );
    for (const text of sentences(Tags, { count: 20 }))
      expect(text).to.match(/^(?:[a-z]+ [a-z]+ <\d+> ?){4}$/);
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
