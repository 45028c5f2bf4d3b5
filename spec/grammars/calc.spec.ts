import { expect } from "chai";
import { Calc, calc, Scientific, scientific } from "../../grammars/calc/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { errorsOf } from "../support.js";

describe("Calc", () => {
  it("has one statement a line", () => {
    expect(treeNotation(Calc.parse("x = -1 ** 2\nx"))).to.equal(
      'root(assignment(x = expression(- expression(number(1) ** number(2)))) "\\n" variable(x))',
    );
    expect(errorsOf(Calc, "1 +\n2")).to.eql([
      "1:4 Expected an expression, but found the end of the line",
    ]);
  });

  it("has none of what Scientific adds", () => {
    for (const text of ["f(1)", "1 % 2"]) {
      expect(Scientific.parse(text).text).to.equal(text);
      expect(errorsOf(Calc, text)).to.have.length(1);
    }
  });

  it("lends Scientific every rule but operand", () => {
    expect(Object.keys(calc).filter((name) => scientific[name] !== calc[name])).to.eql(["operand"]);
  });
});
