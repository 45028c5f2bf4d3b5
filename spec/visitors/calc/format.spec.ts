import { expect } from "chai";
import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite, sentences, treeNotation } from "../../../lib/testing/index.js";
import { CalcFormat, ScientificFormat } from "../../../visitors/calc/index.js";
import { thorough } from "../support.js";

describe("CalcFormat", () => {
  const suite = thorough(
    passSuite({
      grammar: Calc,
      pass: CalcFormat,
      cases: [
        { input: "  x=( 1.50+y )** - 2", result: "x = (1.50 + y) ** -2\n" },
        {
          input: "# top \r\n\r\n1#one\n  # own\n2\n#end",
          result: "# top\n1  #one\n# own\n2\n#end\n",
        },
        { input: "# alone", result: "# alone\n" },
      ],
    }),
  );

  describe("in Scientific", () => {
    thorough(
      suite.extend({
        grammar: Scientific,
        pass: ScientificFormat,
        cases: [{ input: "f( 1,g( ) )%2", result: "f(1, g()) % 2\n" }],
      }),
    );
  });

  it("keeps the statements of any program, and is stable", () => {
    const format = (text) => new ScientificFormat().run(Scientific.parse(text));
    const statements = (text) =>
      Scientific.parse(text).fields.statements.map((each) => treeNotation(each));
    for (const text of sentences(Scientific)) {
      expect(statements(format(text))).to.eql(statements(text));
      expect(format(format(text))).to.equal(format(text));
    }
  });
});
