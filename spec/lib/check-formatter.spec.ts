import { expect } from "chai";
import { lox, Lox, Minus } from "../../grammars/lox/index.js";
import { Formatter, hardline, indent } from "../../lib/format/index.js";
import { Grammar, rulesOf } from "../../lib/index.js";
import { checkFormatter } from "../../lib/testing/index.js";
import { LoxFormat } from "../../visitors/lox/index.js";
import { Outline } from "../fixtures/outline.js";
import { token } from "../support.js";

const having = (Base, entries) =>
  class extends Base {
    handlers() {
      return entries(super.handlers());
    }
  };

describe("what checkFormatter covers", () => {
  const faults = {
    "a statement of a block": [
      Outline,
      Formatter,
      rulesOf(Outline).block,
      (_, v) => [":", indent([hardline, v.line[0]])],
    ],
    "an optional clause": [Lox, LoxFormat, lox.if, (_, v) => ["if (", v.condition, ") ", v.body]],
    "a third item": [
      Lox,
      LoxFormat,
      lox.parameters,
      (_, v) => ["(", v.names[0], v.Comma[0], v.names[1], ")"],
    ],
    "one operator": [
      Lox,
      LoxFormat,
      lox.expression.prefix,
      (_, v) => [v.operator.tokenType === Minus ? "" : "!", v.right],
    ],
  };
  for (const [what, [grammar, Base, rule, handler]] of Object.entries(faults)) {
    it(`finds a formatter that drops ${what}, with no random sentence`, () => {
      const pass = having(Base, (table) => table.on(rule, handler));
      expect(() => checkFormatter({ grammar, pass, count: 0 })).to.throw("The tokens differ");
    });
  }

  it("names the parts that it could not reach", () => {
    const [A, B] = [token("A", "a"), token("B", "b")];
    class Gated extends Grammar {
      static tokens = [A, B];
      static whitespace = /\s+/;
      root() {
        this.CONSUME(A);
        this.OPTION({ GATE: () => false, DEF: () => this.SUBRULE(this.closed) });
      }
      closed() {
        this.CONSUME(B);
      }
    }
    let parts;
    checkFormatter({ grammar: Gated, pass: Formatter, onUnreached: (all) => (parts = all) });
    expect(parts).to.eql(["Gated.root: OPTION once", "Gated.closed"]);
  });

  it("finds a place for comments in a short text where they fit only at line ends", () => {
    const seen = [];
    const pass = having(Formatter, (table) =>
      table.around(rulesOf(Outline).root, (node, next) => (seen.push(node.source.text), next())),
    );
    for (let seed = 1; seed <= 5; seed++) {
      seen.length = 0;
      checkFormatter({ grammar: Outline, pass, texts: ["a\nb\n"], seed });
      expect(seen.join()).to.include("#");
    }
  });
});
