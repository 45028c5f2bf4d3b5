import { expect } from "chai";
import { Calc } from "../../grammars/calc/index.js";
import { Jsonc } from "../../grammars/json/index.js";
import { lox, Lox, Minus } from "../../grammars/lox/index.js";
import { Formatter, hardline, indent } from "../../lib/format/index.js";
import { Grammar, rulesOf, tokensOf, Visitor } from "../../lib/index.js";
import { checkFormatter } from "../../lib/testing/index.js";
import { CalcFormat } from "../../visitors/calc/index.js";
import { JsonFormat } from "../../visitors/json/index.js";
import { LoxFormat } from "../../visitors/lox/index.js";
import { Blocks, Skipping } from "../fixtures/blocks.js";
import { Outline } from "../fixtures/outline.js";
import { thrownBy, token } from "../support.js";

const having = (Base, entries) =>
  class extends Base {
    handlers() {
      return entries(super.handlers());
    }
  };

describe("checkFormatter", () => {
  it("passes the bundled formatters", () => {
    const [Comma] = Jsonc.tokens.filter(({ name }) => name === "Comma");
    checkFormatter({ grammar: Jsonc, pass: JsonFormat, optional: [Comma] });
    checkFormatter({ grammar: Calc, pass: CalcFormat });
  });

  const faults = {
    "The tokens differ": (text) => `${text}\na;`,
    "The comments differ": (text) => `/**/${text}`,
    "The output does not parse": (text) => `}${text}`,
    "A second run changes the text": (text) => ` ${text}`,
    "The formatter gives no text": () => undefined,
  };
  for (const [message, change] of Object.entries(faults)) {
    it(`says: ${message}`, () => {
      const pass = having(Visitor, (table) => table.otherwise(({ source }) => change(source.text)));
      for (const grammar of [Blocks, Skipping]) {
        const error = thrownBy(() => checkFormatter({ grammar, pass, count: 10 }));
        expect([error.name, error.message.slice(0, message.length)]).to.eql([
          "AssertionError",
          message,
        ]);
      }
    });
  }

  it("finds a formatter that drops comments", () => {
    const images = (root) => tokensOf(root).map(({ image }) => image);
    const pass = having(Visitor, (table) =>
      table.on(rulesOf(Blocks).root, (root) => images(root).join(" ")),
    );
    expect(() => checkFormatter({ grammar: Skipping, pass })).to.throw("The comments differ");
    expect(() => checkFormatter({ grammar: Blocks, pass, comments: ["#"] })).to.throw(
      "No comment fits",
    );
  });
});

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
