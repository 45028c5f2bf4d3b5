import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { Json, json } from "../../grammars/json/index.js";
import { Reducer, Rewriter, Visitor, Walker } from "../../lib/index.js";
import { passOf } from "../fixtures/settings.js";
import { brief, thrownBy } from "../support.js";

const warner = (Base) =>
  passOf(Base, (table, self) =>
    table.on(calc.variable, (node) => {
      if (node.text === "bad") self.failAt(node, "Refused");
      self.reportWarning(node, node.text);
    }),
  );

describe("a run", () => {
  it("has its own diagnostics where the walkers of runAll share an included pass", () => {
    const shared = warner(Walker);
    const hosts = [1, 2].map(() => passOf(Walker, (table) => table.include(shared)));
    Walker.runAll([...hosts, shared], Calc.parse("x"));
    for (const pass of [...hosts, shared]) expect(brief(pass.diagnostics)).to.eql(["1:1 x"]);
  });

  it("has its own edits where Rewriters share an included one", () => {
    const shared = passOf(Rewriter, (table, self) =>
      table.enter(calc.number, (node) => self.insertAfter(node, "0")),
    );
    const hosts = ["a", "b"].map((name) =>
      passOf(Rewriter, (table, self) =>
        table.include(shared).enter(calc.variable, (node) => self.replace(node, name)),
      ),
    );
    expect(Walker.runAll(hosts, Calc.parse("x + 1"))).to.eql(["a + 10", "b + 10"]);
  });

  it("calls the handlers of its own instance, though the instances of a class share a plan", () => {
    class Constant extends Reducer {
      constructor(rule, value) {
        super();
        Object.assign(this, { rule, value });
      }
      handlers() {
        const { rule, value } = this;
        return super.handlers().on(rule, () => value);
      }
    }
    const passes = [
      new Constant(calc.number, 1),
      new Constant(calc.number, 2),
      new Constant(calc.variable, 3),
    ];
    expect(passes.map((pass) => pass.run(Calc.parse("7")))).to.eql([1, 2, undefined]);
  });

  it("follows its own instance's table where the methods that made it differ", () => {
    class Either extends Walker {
      seen = [];
      handlers() {
        const log = ({ text }, next) =>
          void this.seen.push(typeof next === "function" ? "next" : text);
        return super.handlers().enter(calc.number, log)[this.method](calc.group, log);
      }
    }
    const seenWith = (method) => {
      const pass = Object.assign(new Either(), { method });
      pass.run(Calc.parse("(1)"));
      return pass.seen.join(" ");
    };
    expect(["enter", "exit", "around"].map(seenWith)).to.eql(["(1) 1", "1 (1)", "next 1"]);
  });

  it("adds to the run of the same pass that it starts in", () => {
    const pass = passOf(warner(Walker).constructor, (table, self) =>
      table.enter(calc.number, () => self.run(Calc.parse("inner"))),
    );
    pass.run(Calc.parse("a + 1"));
    expect(brief(pass.diagnostics)).to.eql(["1:1 a", "1:1 inner"]);
  });

  it("leaves nothing of the last one behind if it fails, even before it starts", () => {
    for (const wrong of [Calc.parse("bad"), Json.parse("1"), undefined]) {
      const pass = warner(Rewriter);
      pass.run(Calc.parse("x"));
      thrownBy(() => pass.run(wrong));
      expect(pass.diagnostics).to.eql([]);
      expect(() => pass.sourceMap()).to.throw("sourceMap needs a run");
    }
  });

  it("is not needed for visit to report or to fail at a place", () => {
    const pass = warner(Visitor);
    pass.visit(Calc.parse("x"));
    pass.visitAll(Calc.parse("1\ny").fields.statements);
    expect(brief(pass.diagnostics)).to.eql(["1:1 x", "2:1 y"]);
    expect(brief(thrownBy(() => pass.visit(Calc.parse(" bad"))).diagnostics)).to.eql([
      "1:2 Refused",
    ]);
  });

  it("can hold a run of an included pass by itself", () => {
    const inner = passOf(Visitor, (table, self) =>
      table.on(calc.number, () => "inner").on(calc.group, ({ fields }) => self.visit(fields.value)),
    );
    const outer = passOf(Visitor, (table) =>
      table
        .include(inner)
        .on(calc.number, () => "outer")
        .around(calc.group, (node, next) => [inner.run(node), next()]),
    );
    expect(outer.run(Calc.parse("(1)"))).to.eql(["inner", "outer"]);
  });
});

describe("a handler that throws", () => {
  const pass = passOf(Reducer, (table) =>
    table.on(json.array, (_, values) =>
      Object.values(values)
        .flat()
        .map((each) => each.nothing.here),
    ),
  );
  const messageFor = (text) =>
    thrownBy(() => pass.run(Json.parse(text, { recover: true }))).diagnostics[0].message;

  it("at a node that holds an error node is pointed to errorRule", () =>
    expect(messageFor("[1, ?]")).to.match(
      /holds an error node, for a syntax error at 1:5.*errorRule/,
    ));

  it("at any other node is not", () => expect(messageFor("[[1], ?]")).not.to.include("errorRule"));
});
