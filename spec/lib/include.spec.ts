import { expect } from "chai";
import { Calc, calc, Scientific } from "../../grammars/calc/index.js";
import { Reducer, Visitor, Walker } from "../../lib/index.js";
import { Evaluate } from "../../visitors/calc/index.js";
import { passOf, Read, setting, Setting } from "../fixtures/settings.js";
import { brief } from "../support.js";

const one = Setting.parse("a = 1");

describe("include", () => {
  const named = (name) => passOf(Visitor, (table) => table.on(setting.value, () => name));

  it("keeps the other pass's state, and descends through the combined table", () => {
    const read = new Read();
    expect(
      passOf(Visitor, (table) => table.include(read).on(setting.value, () => "mine")).run(one),
    ).to.eql(["a", "mine"]);
    expect(read.run(one)).to.eql(["a", 1]);
  });

  it("mixes a Reducer into a Visitor, with its diagnostics", () => {
    const evaluate = new Evaluate(() => {});
    const pass = passOf(Visitor, (table) => table.include(evaluate).on(calc.number, () => 5));
    expect(pass.run(Calc.parse("x = 1 + 1\nx + y"))).to.eql([10]);
    expect([evaluate.variables.get("x"), ...brief(pass.diagnostics)]).to.eql([
      10,
      "2:5 Undefined name 'y'",
    ]);
  });

  it("keeps an included pass exhaustive for its own grammars", () => {
    expect(() =>
      passOf(Reducer, (table) => table.include(new Evaluate())).run(Scientific.parse("f(1)")),
    ).to.throw("no handler for Scientific.call");
  });

  it("refuses two claims to one rule until an entry settles it", () => {
    const both = (table) => table.include(named("first")).include(named("second"));
    expect(() => passOf(Visitor, both).run(one)).to.throw("both handle Setting.value. Settle it");
    expect(
      passOf(Visitor, (table) => both(table).on(setting.value, () => "own")).run(one),
    ).to.equal("own");
  });

  it("refuses a pass of a kind that does not mix", () => {
    expect(() => passOf(Walker, (table) => table.include(new Read())).run(one)).to.throw(
      "cannot include the Visitor Read",
    );
  });
});
