import { setImmediate as pause } from "node:timers/promises";
import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { PassError, Reducer, Rewriter, Visitor, Walker } from "../../lib/index.js";
import { passOf } from "../fixtures/settings.js";
import { brief } from "../support.js";

const expression = (text) => Calc.parse(text, { rule: calc.expression });

const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail("Nothing was thrown."),
    (error) => error,
  );

class Sum extends Visitor {
  handlers() {
    return super
      .handlers()
      .on(calc.number, async ({ text }) => Number(text))
      .on(calc.variable, async (node) => {
        await pause();
        if (node.text === "refuse") this.failAt(node, "Refused");
        if (node.text === "crash") throw new TypeError("Crashed");
        this.reportWarning(node, node.text);
        return 0;
      })
      .on(calc.expression.infix, async ({ fields }) => {
        await pause();
        return (await this.visit(fields.left)) + (await this.visit(fields.right));
      });
  }
}

const scaled = (sum, factor) =>
  passOf(Visitor, (table) =>
    table.include(sum).around(calc.number, async (_, next) => {
      await pause();
      return factor * (await next());
    }),
  );

describe("an async Visitor", () => {
  it("descends through the table that includes it, and reports there, after an await", async () => {
    const pass = scaled(scaled(new Sum(), 10), 10);
    expect(await pass.run(expression("1 + a + (2 + b)"))).to.equal(300);
    expect(brief(pass.diagnostics)).to.eql(["1:5 a", "1:14 b"]);
  });

  it("rejects with a located error for failAt and for any other throw", async () => {
    const refused = await rejectionOf(scaled(new Sum(), 1).run(expression("1 + refuse")));
    expect(refused).to.be.instanceOf(PassError);
    expect(brief(refused.diagnostics)).to.eql(["1:5 Refused"]);
    const crashed = await rejectionOf(new Sum().run(expression("1 + 2 + crash")));
    expect(brief(crashed.diagnostics)).to.eql(["1:9 Sum failed at Calc.variable: Crashed"]);
    expect(crashed.cause).to.be.instanceOf(TypeError);
  });

  it("has the default handler wait for each child before the next", async () => {
    const events = [];
    const pass = passOf(Visitor, (table) =>
      table.on(calc.number, async ({ text }) => {
        events.push(`start ${text}`);
        await pause();
        events.push(`end ${text}`);
      }),
    );
    await pass.run(Calc.parse("1 + 2\n3"));
    expect(events).to.eql([1, 2, 3].flatMap((each) => [`start ${each}`, `end ${each}`]));
  });

  it("gives an included Reducer the values of promises", async () => {
    const product = passOf(Reducer, (table) =>
      table.on(calc.expression.infix, (_, { left, right }) => left * right),
    );
    const pass = passOf(Visitor, (table) =>
      table.include(product).on(calc.number, async ({ text }) => Number(text)),
    );
    expect(await pass.run(expression(`2 * 3${" * 1".repeat(500)} * 4`))).to.equal(24);
  });

  it("leaves an included Reducer the promises that it has made itself", async () => {
    const lazy = passOf(Reducer, (table) =>
      table
        .on(calc.number, async () => 1)
        .on(calc.expression.infix, (_, { left }) => left instanceof Promise),
    );
    expect(await passOf(Visitor, (table) => table.include(lazy)).run(expression("1 + 2"))).to.equal(
      true,
    );
  });

  it("waits for beforeRun", async () => {
    class Prepared extends Visitor {
      async beforeRun() {
        await pause();
        this.value = 7;
      }
      handlers() {
        return super.handlers().on(calc.number, () => this.value);
      }
    }
    expect(await new Prepared().run(expression("1"))).to.equal(7);
  });

  it("does not lose the failure of a visit that no handler waits for", async () => {
    const pass = passOf(Sum, (table, self) =>
      table.on(calc.root, ({ fields }) => void self.visitAll(fields.statements)),
    );
    expect((await rejectionOf(pass.run(Calc.parse("1\nrefuse")))).message).to.include("2:1");
  });

  it("keeps overlapping runs over different trees apart", async () => {
    const sum = new Sum();
    const [tens, hundreds] = [scaled(sum, 10), scaled(sum, 100)];
    const runs = [tens.run(expression("1 + a + 2")), hundreds.run(expression("b + 3 + 4"))];
    expect(await Promise.all(runs)).to.eql([30, 700]);
    expect([brief(tens.diagnostics), brief(hundreds.diagnostics)]).to.eql([["1:5 a"], ["1:1 b"]]);

    const reported = async (text) => (await sum.run(expression(text)), brief(sum.diagnostics));
    expect(await Promise.all(["a + b", "c"].map(reported))).to.eql([["1:1 a", "1:5 b"], ["1:1 c"]]);
  });

  it("refuses to guess between overlapping runs over one tree", async () => {
    const [sum, tree] = [new Sum(), expression("1 + a")];
    for (const passes of [
      [scaled(sum, 10), scaled(sum, 100)],
      [sum, sum],
    ]) {
      const [first] = await Promise.allSettled(passes.map((pass) => pass.run(tree)));
      expect(first.reason.message).to.include("Runs overlap in one instance of Sum");
    }
  });
});

describe("a promise", () => {
  for (const Base of [Walker, Rewriter]) {
    it(`from a handler or beforeRun of a ${Base.name} is refused`, () => {
      const late = async () => expect.fail("This rejection is not reported a second time.");
      const refusal = `returned a promise, but a ${Base.name} does not wait`;
      for (const method of ["enter", "exit", "around"]) {
        const pass = passOf(Base, (table) => table[method](calc.number, late));
        expect(() => pass.run(expression("1"))).to.throw(PassError, refusal);
      }
      const pass = Object.assign(new Base(), { beforeRun: late });
      expect(() => pass.run(expression("1"))).to.throw(PassError, refusal);
    });
  }

  it("is a value like any other to a Reducer", async () => {
    const pass = passOf(Reducer, (table) =>
      table
        .on(calc.number, async ({ text }) => Number(text))
        .on(calc.expression.infix, async (_, { left, right }) => [
          left instanceof Promise,
          await right,
        ]),
    );
    expect(await pass.run(expression("1 + 2"))).to.eql([true, 2]);
  });
});
