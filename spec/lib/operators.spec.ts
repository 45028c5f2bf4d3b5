import { expect } from "chai";
import { Grammar, precedence, rulesOf, Visitor } from "../../lib/index.js";
import { Digits, passOf } from "../fixtures/settings.js";
import { ENGINES, errorsOf, token } from "../support.js";

describe("operators", () => {
  const [Plus, Star, Hat, Less, Bang] = Object.entries({
    Plus: "+",
    Star: "*",
    Hat: "^",
    Less: "<",
    Bang: "!",
  }).map(([name, text]) => token(name, text));
  class Sums extends Grammar {
    static tokens = [Digits, Plus, Star, Hat, Less, Bang];
    static operators = precedence({ left: [Plus] }, { left: [Star] });
    root() {
      this.OPERATORS(this.n);
    }
    n() {
      this.CONSUME(Digits);
    }
  }
  class More extends Sums {
    static operators = Sums.operators
      .tighterThan(Star, { right: [Hat] })
      .looserThan(Plus, { nonassoc: [Less] })
      .looserThan(Less, { prefix: [Bang] });
  }
  const nested = ({ fields: { left, operator, right }, text }) =>
    operator ? `(${left ? nested(left) : ""}${operator.image}${nested(right)})` : text;

  for (const engine of ENGINES) {
    it(`nest by the table, with no node for a level (${engine ?? "specialised"})`, () => {
      expect(Sums.parse("1", { engine }).rule).to.equal(rulesOf(Sums).n);
      expect(nested(Sums.parse("1+2*3+4", { engine }))).to.equal("((1+(2*3))+4)");
      expect(nested(More.parse("!1<2+3^4^5*6", { engine }))).to.equal("(!(1<(2+((3^(4^5))*6))))");
      expect(errorsOf(More, "1<2+3<4", { engine })).to.eql(['1:6 "<" cannot be chained with "<"']);
    });
  }

  it("leave the base's table as it was", () => {
    More.parse("1^2");
    expect(errorsOf(Sums, "1^2")).to.eql([
      '1:2 Expected an operator or the end of the input, but found "^"',
    ]);
  });

  it("can be dropped", () => {
    class Fewer extends Sums {
      static operators = Sums.operators.without(Star);
    }
    expect(errorsOf(Fewer, "1*2")).to.have.length(1);
  });

  it("are one rule to a table, or two", () => {
    const { root } = rulesOf(More);
    const pass = passOf(Visitor, (table, self) =>
      table
        .on(root, ({ rule, fields }) => `${rule.name} ${self.visit(fields.right) ?? ""}`)
        .on(root.prefix, () => "not"),
    );
    expect(pass.run(More.parse("1+!2"))).to.equal("root.infix not");
  });

  it("must be a whole rule", () => {
    class Mixed extends Sums {
      root() {
        this.CONSUME(Bang);
        this.OPERATORS(this.n);
      }
    }
    expect(() => Mixed.parse("")).to.throw("In Mixed.root: OPERATORS must be the whole rule");
  });
});
