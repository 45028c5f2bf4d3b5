import { expect } from "chai";
import { DefinitionError, rulesOf } from "../../lib/index.js";
import { Blocks } from "../fixtures/keywords.js";
import { errorsOf } from "../support.js";

describe("ruleLabels", () => {
  class Dialect extends Blocks {
    static ruleLabels = { statement: "a command", call: "arguments" };
  }

  it("of a dialect add to its base's", () => {
    expect(
      ["if a then )", "a = )", "if a ;"].map(
        (text) => errorsOf(Dialect, text)[0].split(", but")[0],
      ),
    ).to.eql([
      '1:11 Expected "end" to close the "if" of line 1',
      "1:5 Expected an expression",
      '1:6 Expected arguments, an operator or "then"',
    ]);
    expect(errorsOf(Dialect, ")")[0]).to.include("Expected a command or the end of the input");
  });

  it("name the start rule", () =>
    expect(errorsOf(Blocks, ";", { rule: rulesOf(Blocks).expression })[0]).to.include(
      "Expected an expression,",
    ));

  it("are refused for a rule that does not exist", () => {
    class Slip extends Blocks {
      static ruleLabels = { expresion: "a formula" };
    }
    expect(() => Slip.parse("")).to.throw(DefinitionError, "expresion, which is not a rule");
  });
});
