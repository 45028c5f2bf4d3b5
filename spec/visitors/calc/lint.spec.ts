import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { CalcLint, ScientificLint } from "../../../visitors/calc/index.js";
import { thorough } from "../support.js";

describe("CalcLint", () => {
  const suite = thorough(
    passSuite({
      grammar: Calc,
      pass: CalcLint,
      cases: [
        { input: "a = 1\nb = a\nb", diagnostics: [] },
        {
          input: "a = a + 1",
          diagnostics: ["1:5 warning: Undefined name 'a'", "1:1 warning: Unused name 'a'"],
        },
      ],
    }),
  );

  describe("in Scientific", () => {
    const cases = [{ input: "a = 1\nsqr(a)", diagnostics: ["2:1 error: Unknown function 'sqr'"] }];
    thorough(suite.extend({ grammar: Scientific, pass: ScientificLint, cases }));
  });
});
