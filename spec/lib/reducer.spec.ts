import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { PassError, Reducer, rulesOf, Visitor } from "../../lib/index.js";
import { Evaluate } from "../../visitors/calc/index.js";
import { Comma, passOf, setting, Setting } from "../fixtures/settings.js";

describe("Reducer", () => {
  it("gets fields with each node replaced by its result, and runs in source order", () => {
    class Pairs extends Setting {
      root() {
        this.MANY(() => {
          this.SUBRULE(this.value, { LABEL: "keys" });
          this.CONSUME(Comma);
          this.SUBRULE1(this.value, { LABEL: "values" });
        });
      }
    }
    let turn = 0;
    const pass = passOf(Reducer, (table) =>
      table
        .on(setting.value, () => ++turn)
        .on(rulesOf(Pairs).root, (_, { keys, values, Comma: commas }) => [
          keys,
          values,
          commas[0].image,
        ]),
    );
    expect(pass.run(Pairs.parse("9,9 9,9"))).to.eql([[1, 3], [2, 4], ","]);
  });

  it("gives the same at any depth", () => {
    const text = `${"-".repeat(30_001)}(${Array(30_000).fill("1").join(" - ")})`;
    expect(new Evaluate(() => {}).run(Calc.parse(text))).to.eql([29_998]);
  });

  it("is what a Visitor that runs out of stack points to", () => {
    const pass = passOf(Visitor, (table, self) =>
      table.on(calc.expression.prefix, ({ fields }) => -self.visit(fields.right)),
    );
    expect(() => pass.run(Calc.parse(`${"-".repeat(100_000)}1`))).to.throw(
      PassError,
      /ran out of stack.*a Reducer or a Walker/,
    );
    expect(pass.run(Calc.parse("-1"))).to.eql(NaN);
  });
});
