import { expect } from "chai";
import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { CountOps, ScientificCountOps } from "../../../visitors/calc/index.js";
import { printing, thorough } from "../support.js";

describe("CountOps", () => {
  const suite = thorough(
    passSuite({
      grammar: Calc,
      ...printing(CountOps),
      cases: [
        {
          input: "(1 + 2) * 3\n-4",
          result: ["result: 9 (ops count: 2)", "result: -4 (ops count: 0)"],
        },
        { input: "x = 1 + 1\nx * 2", result: ["result: 4 (ops count: 2)"] },
      ],
    }),
  );

  it("overrides two methods and leaves the table alone", () => {
    expect(Object.getOwnPropertyNames(CountOps.prototype)).to.have.members([
      "constructor",
      "print",
      "binary",
    ]);
  });

  describe("in Scientific", () => {
    const cases = [{ input: "abs(1 - 8) % 4", result: ["result: 3 (ops count: 2)"] }];
    thorough(suite.extend({ grammar: Scientific, ...printing(ScientificCountOps), cases }));
  });
});
