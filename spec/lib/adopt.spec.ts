import { expect } from "chai";
import { CstParser, Lexer } from "chevrotain";
import { parse as parseJava } from "java-parser";
import { adopt, Reducer, Rewriter, toCst, Visitor, Walker } from "../../lib/index.js";
import { tokens } from "../fixtures/ported.js";
import { Comma, Digits, Equals, passOf, Setting, Word } from "../fixtures/settings.js";
import { brief } from "../support.js";

class Plain extends CstParser {
  constructor() {
    super(tokens, { skipValidations: true, recoveryEnabled: true });
    this.RULE("root", () => {
      this.CONSUME(Word, { LABEL: "key" });
      this.CONSUME(Equals);
      this.SUBRULE(this.value);
      this.MANY(() => this.CONSUME(Comma) && this.SUBRULE1(this.value, { LABEL: "more" }));
    });
    this.RULE("value", () => this.CONSUME(Digits));
    this.performSelfAnalysis();
  }

  cstOf(text) {
    this.input = new Lexer(tokens).tokenize(text).tokens;
    return this.root();
  }
}

describe("adopt", () => {
  const parser = new Plain();

  it("gives exact cardinalities and checks names, given the parser", () => {
    const plain = adopt(parser);
    const pass = passOf(Reducer, (table) =>
      table
        .on(plain.rule("value"), ({ text }) => Number(text))
        .on(plain.rule("root"), (_, { key, value, more }) => [key.image, value, more]),
    );
    for (const [text, result] of [
      ["a = 1", ["a", 1, []]],
      ["a = 1, 2, 3", ["a", 1, [2, 3]]],
    ]) {
      expect(pass.run(plain.tree(parser.cstOf(text), text))).to.eql(result);
    }
    expect(() => plain.rule("valu")).to.throw('no rule "valu". It has root and value');
  });

  it("gives arrays without the parser", () => {
    const plain = adopt();
    const pass = passOf(Visitor, (table) =>
      table.on(plain.rule("root"), ({ fields }) => [fields.key.length, fields.more]),
    );
    expect(pass.run(plain.tree(parser.cstOf("a = 1"), "a = 1"))).to.eql([1, undefined]);
  });

  it("refuses a text that the CST is not from", () => {
    expect(() => adopt().tree(parser.cstOf("a = 1"), "b = 1")).to.throw("Pass the very text");
  });

  describe("over java-parser", () => {
    const source =
      "package p;\n\n// The total\nclass Cart {\n  int total(int n) { return total(n - 1) + 1; }\n  class Item {}\n}\n";
    const java = adopt();
    const tree = java.tree(parseJava(source), source, { file: "Cart.java" });

    it("runs a Walker, with locations and comments", () => {
      const pass = passOf(Walker, (table, self) =>
        table.enter(java.rule("normalClassDeclaration"), (node) => {
          self.reportWarning(
            node,
            `${node.fields.typeIdentifier[0].text} ${node.commentsBefore.map(({ image }) => image).join()}`.trim(),
          );
        }),
      );
      pass.run(tree);
      expect(brief(pass.diagnostics)).to.eql(["4:1 Cart // The total", "6:3 Item"]);
    });

    it("runs a Rewriter", () => {
      const pass = passOf(Rewriter, (table, self) =>
        table.enter(
          [java.rule("methodDeclarator"), java.rule("fqnOrRefTypePartCommon")],
          ({ fields }) => {
            if (fields.Identifier?.[0].image === "total") self.replace(fields.Identifier[0], "sum");
          },
        ),
      );
      expect(pass.run(tree)).to.equal(source.replaceAll("total(", "sum("));
    });

    it("has a number in every location, though the CST has NaN", () => {
      const text = "class A { void f() { for (;;) {} } }";
      const numbers = [];
      passOf(Walker, (table) =>
        table.otherwise(({ location }) => numbers.push(location.startOffset, location.endLine)),
      ).run(java.tree(parseJava(text), text));
      expect([numbers.length > 20, numbers.every(Number.isInteger)]).to.eql([true, true]);
      expect(java.tree(parseJava(""), "").location.startLine).to.equal(1);
    });
  });
});

describe("a name-keyed Chevrotain visitor", () => {
  const reading = (Base) =>
    new (class extends Base {
      constructor() {
        super();
        this.validateVisitor();
      }
      root(ctx) {
        return [ctx.key[0].image, this.visit(ctx.value), ctx.more];
      }
      value(ctx) {
        return ctx.Digits[0].startColumn;
      }
    })();

  it("runs unchanged over toCst of a tree", () => {
    expect(
      reading(new Plain().getBaseCstVisitorConstructor()).visit(toCst(Setting.parse("a = 1"))),
    ).to.eql(["a", 5, undefined]);
  });

  it("can copy a token", () => {
    expect({ ...toCst(Setting.parse("ab = 1")).children.key[0] }).to.include({
      image: "ab",
      startLine: 1,
      endColumn: 2,
      endOffset: 1,
    });
  });

  it("can take its base from the Grammar, and then takes the tree itself", () => {
    expect(
      reading(new Setting().getBaseCstVisitorConstructor()).visit(Setting.parse("a = 1")),
    ).to.eql(["a", 5, undefined]);
    class Last extends new Setting().getBaseCstVisitorConstructorWithDefaults() {
      value(ctx) {
        this.seen = ctx.Digits[0].image;
      }
    }
    const visitor = new Last();
    visitor.visit(Setting.parse("a = 7"));
    expect(visitor.seen).to.equal("7");
  });
});
