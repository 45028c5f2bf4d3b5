import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { Visitor } from "../../lib/index.js";

describe("an included Visitor that visits after the run has returned", () => {
  /** `defer` makes a result from a function that gives a number, and `force` gets the number back. */
  const passesWith = (defer, force) => {
    class Right extends Visitor {
      handlers() {
        return super
          .handlers()
          .on(calc.number, ({ text }) => defer(() => Number(text)))
          .on(calc.expression.infix, ({ fields }) => defer(() => force(this.visit(fields.right))));
      }
    }
    const right = new Right();
    class InCents extends Visitor {
      handlers() {
        return super
          .handlers()
          .include(right)
          .on(calc.number, ({ text }) => defer(() => 100 * Number(text)));
      }
    }
    return [right, new InCents()];
  };
  const kinds = {
    "a function": [(work) => work, (result) => result()],
    "a generator": [
      function* (work) {
        yield work();
      },
      (result) => result.next().value,
    ],
    // oxlint-disable-next-line no-thenable
    "a thenable": [(work) => ({ then: (take) => take(work()) }), (result) => result.then(Number)],
  };

  for (const [kind, [defer, force]] of Object.entries(kinds)) {
    it(`descends through the combined table from ${kind}, and through its own when run alone`, () => {
      const [right, inCents] = passesWith(defer, force);
      const trees = ["1 + 2 * 3", "4 + 5"].map((text) => Calc.parse(text));
      expect(trees.map((tree) => inCents.run(tree)).map(force)).to.eql([300, 500]);
      expect(force(right.run(trees[0]))).to.equal(3);
    });
  }

  it("is on its own again after a run that left nothing to do", () => {
    const [right, inCents] = passesWith((work) => work(), Number);
    const tree = Calc.parse("1 + 2");
    expect([inCents.run(tree), right.visit(tree)]).to.eql([200, 2]);
  });
});
