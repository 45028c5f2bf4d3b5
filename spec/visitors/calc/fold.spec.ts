import { expect } from "chai";
import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite, sentences } from "../../../lib/testing/index.js";
import { Fold, ScientificEvaluate, ScientificFold } from "../../../visitors/calc/index.js";
import { printedBy, thorough } from "../support.js";

describe("Fold", () => {
  const suite = thorough(
    passSuite({
      grammar: Calc,
      pass: Fold,
      cases: [
        { before: "y  =  (1+2)*4 + x*( 2 ** 3 )  # z\r\n", after: "y  =  12 + x*8  # z\r\n" },
        { before: "(1 - 3) ** x", after: "(-2) ** x" },
        { before: "x + 1 + 2 - -1.0", after: "x + 1 + 2 - -1.0" },
        { before: "1 / (1 - 1) + 9 ** 999", after: "1 / 0 + 9 ** 999" },
      ],
    }),
  );

  describe("in Scientific", () => {
    thorough(
      suite.extend({
        grammar: Scientific,
        pass: ScientificFold,
        cases: [{ before: "sqrt(7 % 4 + 1)", after: "sqrt(4)" }],
      }),
    );
  });

  it("never changes what a program prints", () => {
    for (const sentence of sentences(Scientific, {
      samples: { Name: ["max"], Decimal: ["0", "2", ".5", "3"] },
      count: 400,
    })) {
      const tree = Scientific.parse(`max = 3\n${sentence}`);
      const folded = Scientific.parse(new ScientificFold().run(tree));
      expect(printedBy(ScientificEvaluate, folded), sentence).to.eql(
        printedBy(ScientificEvaluate, tree),
      );
    }
  });
});
