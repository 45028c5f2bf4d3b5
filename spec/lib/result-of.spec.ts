import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { resultOf, Visitor, Walker } from "../../lib/index.js";
import { brief, thrownBy } from "../support.js";

describe("resultOf", () => {
  let runs;
  beforeEach(() => (runs = 0));

  class Names extends Walker {
    names = [];
    handlers() {
      return super.handlers().enter(calc.variable, (node) => {
        if (node.text === "bad") this.failAt(node, "Refused");
        this.names.push(node.text);
        this.reportWarning(node, node.text);
      });
    }
    beforeRun() {
      runs++;
      this.names = [];
    }
    afterRun() {
      return this.names;
    }
  }

  it("covers the whole tree from any node, and runs once for each tree and class", () => {
    const seen = [];
    class User extends Walker {
      handlers() {
        return super.handlers().enter(calc.number, (node) => seen.push(resultOf(Names, node)));
      }
    }
    const tree = Calc.parse("a + 1\nb * 2");
    new User().run(tree);
    new User().run(tree);
    expect([seen.length, new Set(seen).size, seen[0], runs]).to.eql([4, 1, ["a", "b"], 1]);
    expect(resultOf(Names, Calc.parse("c"))).to.eql(["c"]);
  });

  it("keeps instances, classes and subclasses apart", () => {
    class Sub extends Names {}
    const [tree, one] = [Calc.parse("a"), new Names()];
    for (const pass of [one, one, new Names(), Names, Sub, Sub]) resultOf(pass, tree);
    expect(runs).to.equal(4);
  });

  it("keeps a result that is undefined", () => {
    class Nothing extends Names {
      afterRun() {}
    }
    const tree = Calc.parse("a");
    expect([resultOf(Nothing, tree), resultOf(Nothing, tree), runs]).to.eql([
      undefined,
      undefined,
      1,
    ]);
  });

  it("leaves an instance with the diagnostics of that tree", () => {
    const [pass, first] = [new Names(), Calc.parse("a")];
    for (const tree of [first, Calc.parse("b"), first]) resultOf(pass, tree);
    expect([brief(pass.diagnostics), runs]).to.eql([["1:1 a"], 2]);
  });

  it("keeps no failure", () => {
    const tree = Calc.parse("bad");
    for (const _ of [1, 2]) expect(() => resultOf(Names, tree)).to.throw("Refused");
    expect(runs).to.equal(2);
  });

  for (const [how, make] of [
    ["classes", (Class) => Class],
    ["new instances", (Class) => new Class()],
  ]) {
    it(`names the passes of a cycle of ${how}`, () => {
      class First extends Walker {
        beforeRun(root) {
          resultOf(Names, root);
          resultOf(make(Second), root);
        }
      }
      class Second extends Walker {
        beforeRun(root) {
          resultOf(make(First), root);
        }
      }
      const { message } = thrownBy(() => resultOf(First, Calc.parse("1")));
      expect(message).to.include("cycle: First -> Second -> First.");
    });
  }

  it("names the files of a cycle through several trees", () => {
    const trees = { a: Calc.parse("b", { file: "a" }), b: Calc.parse("a", { file: "b" }) };
    class Load extends Walker {
      handlers() {
        return super.handlers().enter(calc.variable, ({ text }) => resultOf(Load, trees[text]));
      }
    }
    expect(() => resultOf(Load, trees.a)).to.throw("Load over a -> Load over b -> Load over a");
  });

  it("shares the promise of an async pass, and finds a cycle in its later handlers", async () => {
    class Slow extends Visitor {
      handlers() {
        return super
          .handlers()
          .on(calc.number, async () => ++runs)
          .on(calc.variable, (node) => resultOf(Slow, node));
      }
    }
    const tree = Calc.parse("1");
    expect(await Promise.all([resultOf(Slow, tree), resultOf(Slow, tree)])).to.eql([1, 1]);
    const error = await resultOf(Slow, Calc.parse("1\nx")).catch((thrown) => thrown);
    expect(error.message).to.include("cycle: Slow -> Slow");
  });

  describe("when async handlers ask after an await", () => {
    const pause = () => new Promise((resolve) => setTimeout(resolve));
    const asking = (name, other) => {
      class Asking extends Visitor {
        handlers() {
          return super.handlers().on(calc.number, async (node) => {
            await pause();
            return other() ? 1 + (await resultOf(other(), node)) : 0;
          });
        }
      }
      return Object.defineProperty(Asking, "name", { value: name });
    };
    const failure = (promise) => promise.catch(({ message }) => message);

    it("finds a cycle, from one end or from both at once", async () => {
      const Self = asking("Self", () => Self);
      const [A, B] = [asking("A", () => B), asking("B", () => A)];
      expect(await failure(resultOf(Self, Calc.parse("1")))).to.include("cycle: Self -> Self");
      expect(await failure(new A().run(Calc.parse("1")))).to.include("cycle: B -> A -> B");
      const tree = Calc.parse("1");
      const both = await Promise.all([A, B].map((pass) => failure(resultOf(pass, tree))));
      for (const message of both) expect(message).to.include("cycle: A -> B -> A");
    });

    it("finds a cycle of new instances", async () => {
      const Fresh = asking("Fresh", () => new Fresh());
      expect(await failure(resultOf(Fresh, Calc.parse("1")))).to.include("cycle: Fresh -> Fresh");
    });

    it("sees none where passes and outside callers share an unfinished result", async () => {
      const Leaf = asking("Leaf", () => undefined);
      const [A, B] = [asking("A", () => Leaf), asking("B", () => A)];
      const tree = Calc.parse("1");
      const early = [B, A].map((pass) => resultOf(pass, tree));
      await pause();
      const late = [Leaf, A, B].map((pass) => resultOf(pass, tree));
      expect(await Promise.all([...early, ...late])).to.eql([2, 1, 0, 1, 2]);
    });
  });

  it("says what it needs", () => {
    expect(() => resultOf(undefined, Calc.parse("1"))).to.throw("resultOf needs a pass");
    expect(() => resultOf(Names, "1")).to.throw("resultOf needs a node");
  });
});
