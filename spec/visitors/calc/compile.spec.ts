import { runInNewContext } from "node:vm";
import { expect } from "chai";
import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite, sentences } from "../../../lib/testing/index.js";
import { Compile, ScientificCompile, ScientificEvaluate } from "../../../visitors/calc/index.js";
import { printedBy, thorough } from "../support.js";

function execute(_pass, code) {
  const lines = [];
  try {
    runInNewContext(code, { console: { log: (line) => lines.push(line) } });
  } catch (error) {
    lines.push(error.message);
  }
  return lines;
}

describe("Compile", () => {
  const suite = thorough(
    passSuite({
      grammar: Calc,
      pass: Compile,
      observe: execute,
      cases: [
        { input: "-2 ** 2\n010 - -(1)", result: ["-4", "11"] },
        {
          input: "class = 1\nconsole = 2\nfail = 3\nclass = class + console / fail * 3\nclass",
          result: ["3"],
        },
        { input: "x = x + 1\nx", result: ["1"], diagnostics: ["1:5 warning: Undefined name 'x'"] },
        { input: "1\n1 / 0\n2", result: ["1", "2:3: Division by zero"] },
        { name: "a long sum", input: `0${" + 2 - 1".repeat(20_000)}`, result: ["20000"] },
      ],
    }),
  );

  describe("in Scientific", () => {
    thorough(
      suite.extend({
        grammar: Scientific,
        pass: ScientificCompile,
        cases: [{ input: "-7 % max(2, 3)", result: ["2"] }],
      }),
    );
  });

  it("gives what evaluate gives for any program", () => {
    const samples = { Name: ["min", "max"], Decimal: ["0", "2", ".5", "7"] };
    const trees = sentences(Scientific, { samples, count: 300 }).map((text) =>
      Scientific.parse(text),
    );
    const callable = trees.filter(({ text }) => !/\w \( \)/.test(text));
    expect(callable.length).to.be.above(100);
    for (const tree of callable) {
      const lines = execute(undefined, new ScientificCompile().run(tree)).map((line) =>
        line.replace(/^\d+:\d+: /, ""),
      );
      expect(lines, tree.text).to.eql(printedBy(ScientificEvaluate, tree));
    }
  });
});
