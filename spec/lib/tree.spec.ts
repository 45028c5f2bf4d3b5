import { expect } from "chai";
import { tokenMatcher } from "chevrotain";
import { Calc, calc } from "../../grammars/calc/index.js";
import { json, Jsonc } from "../../grammars/json/index.js";
import { rulesOf, tokensOf } from "../../lib/index.js";
import { Comma, Digits, Equals, setting, Setting, Settings, Word } from "../fixtures/settings.js";
import { ENGINES, node } from "../support.js";

class Shapes extends Setting {
  root() {
    this.SUBRULE(this.nothing, { LABEL: "before" });
    this.OR([
      { ALT: () => this.CONSUME(Word, { LABEL: "either" }) },
      { ALT: () => this.SUBRULE(this.value, { LABEL: "either" }) },
    ]);
    this.OPTION(() => this.CONSUME(Equals));
    this.MANY(() => {
      this.SUBRULE1(this.value, { LABEL: "odd" });
      this.CONSUME(Comma);
      this.SUBRULE2(this.value, { LABEL: "even" });
    });
    this.SUBRULE1(this.nothing, { LABEL: "after" });
  }
  nothing() {}
}

for (const engine of ENGINES) {
  describe(`a tree (${engine ?? "specialised"})`, () => {
    it("gives a node the same fields and bounds, whichever of its options were taken", () => {
      class Options extends Setting {
        root() {
          this.OPTION(() => this.CONSUME(Comma, { LABEL: "commas" }));
          this.SUBRULE(this.value);
          this.OPTION1(() => this.CONSUME(Equals));
          this.OPTION2(() => this.CONSUME1(Comma, { LABEL: "commas" }));
        }
      }
      const seen = [" 1 ", " , 1 ", " 1 = ", " , 1 = , "].map((text) => {
        const { fields, children, text: own } = Options.parse(text, { engine });
        return [Object.keys(fields).join(), fields.commas.length, children.length, own];
      });
      const keys = "commas,value,Equals";
      expect(seen).to.eql([
        [keys, 0, 1, "1"],
        [keys, 1, 2, ", 1"],
        [keys, 0, 2, "1 ="],
        [keys, 2, 4, ", 1 = ,"],
      ]);
    });

    it("gives the same nodes, tokens and arrays at each read", () => {
      const tree = Shapes.parse("a = 1, 2", { engine });
      const { either, odd } = tree.fields;
      expect(tree.fields.either).to.equal(either).and.equal(tree.children[1]);
      expect(tree.fields.odd).to.equal(odd);
      expect(odd[0].fields.Digits).to.equal(tokensOf(tree)[2]);
    });

    it("keeps empty children in order, even if a label is a number", () => {
      class Numbered extends Shapes {
        root() {
          this.SUBRULE(this.nothing, { LABEL: "first" });
          this.SUBRULE1(this.nothing, { LABEL: "1" });
        }
      }
      const { children, fields } = Numbered.parse("", { engine });
      expect(children).to.have.ordered.members([fields.first, fields[1]]);
    });

    it("keeps a list of any length in order", () => {
      for (let length = 0; length < 70; length++) {
        const numbers = [...Array(length).keys()].map(String);
        const { items } = Jsonc.parse(`[${numbers.join()}]`, { engine, rule: json.array }).fields;
        expect(items.map(({ text }) => text)).to.eql(numbers);
      }
    });

    it("has every token of a text that ends more densely than it starts", () => {
      const text = `[${`1,${" ".repeat(99)}`.repeat(3000)}${"1,".repeat(30_000)}2]\n`;
      const tokens = tokensOf(Jsonc.parse(text, { engine }));
      expect(tokens.map(({ image }) => image).join("")).to.equal(text.replace(/\s/g, ""));
    });

    it("locates the operations of a chain, whichever is asked first", () => {
      const expected = [
        "-1 + 2 + 3 ** -4 ** 5",
        "-1 + 2",
        "-1",
        "3 ** -4 ** 5",
        "-4 ** 5",
        "4 ** 5",
      ];
      const operations = (part) =>
        part?.fields.operator
          ? [part, ...operations(part.fields.left), ...operations(part.fields.right)]
          : [];
      for (const order of [(list) => list, (list) => list.toReversed()]) {
        const tree = Calc.parse(` ${expected[0]} `, { engine, rule: calc.expression });
        expect(order(operations(tree)).map(({ text }) => text)).to.eql(order(expected));
      }
    });

    it("has fields with the cardinality that the grammar implies", () => {
      const { fields } = Shapes.parse("a", { engine });
      expect(Object.keys(fields)).to.eql([
        "before",
        "either",
        "Equals",
        "odd",
        "Comma",
        "even",
        "after",
      ]);
      expect([fields.either.image, fields.Equals, fields.odd]).to.eql(["a", undefined, []]);
    });

    it("has children in source order, which are the very parts of its fields", () => {
      const tree = Shapes.parse(" a = 1,2 3,4 ", { engine });
      expect(tree.children.map(({ text }) => text)).to.eql([
        "",
        "a",
        "=",
        "1",
        ",",
        "2",
        "3",
        ",",
        "4",
        "",
      ]);
      expect(tree.children).to.have.members(Object.values(tree.fields).flat());
      expect([tree.fields.even[1].parent, tree.parent]).to.have.ordered.members([tree, undefined]);
    });

    it("keeps an empty node inside its parent", () => {
      const { before, after } = Shapes.parse(" a ", { engine }).fields;
      expect([before.location.startOffset, after.location.startOffset]).to.eql([1, 2]);
    });

    it("locates nodes, and tokens as Chevrotain does", () => {
      const { location, fields } = Settings.parse("a = 1\r\n bc =\r23", { engine, file: "f" })
        .fields.entries[1];
      expect(location).to.eql({
        file: "f",
        startOffset: 8,
        endOffset: 14,
        startLine: 2,
        startColumn: 2,
        endLine: 3,
        endColumn: 2,
      });
      expect(fields.key).to.include({
        image: "bc",
        startOffset: 8,
        endOffset: 9,
        startLine: 2,
        endLine: 2,
        startColumn: 2,
        endColumn: 3,
        tokenType: Word,
      });
      expect([tokenMatcher(fields.key, Word), tokenMatcher(fields.key, Digits)]).to.eql([
        true,
        false,
      ]);
    });

    it("gives the lines of tokens in whatever order they are asked for", () => {
      const tree = Jsonc.parse("[1,\n2, /* a\r\nb */ 3,\r\r4]", { engine });
      const [one, two, three, four] = tokensOf(tree).filter(({ image }) => /\d/.test(image));
      const asked = [four, four, one, two, two, tree.source.comments[0], three, one];
      expect(asked.map(({ startLine, endLine }) => `${startLine}-${endLine}`).join(" ")).to.equal(
        "5-5 5-5 1-1 2-2 2-2 2-3 3-3 1-1",
      );
    });

    it("has each comment beside its neighbours", () => {
      const tree = Jsonc.parse("/*a*/ [1 /*b*/, /*c*/ /*d*/ 2] //e", { engine });
      const images = (comments) => comments.map(({ image }) => image).join("");
      const [one, two] = tree.fields.value.fields.content.fields.items;
      const found = [
        tree.commentsBefore,
        one.commentsBefore,
        one.commentsAfter,
        two.commentsBefore,
        tree.commentsAfter,
      ];
      expect(found.map(images)).to.eql(["/*a*/", "", "/*b*/", "/*c*//*d*/", "//e"]);
      expect(tree.source.comments).to.have.length(5);
    });
  });
}

describe("a node", () => {
  it("is of its rule, and of one that it overrides with the same fields", () => {
    class Same extends Settings {
      value() {
        this.CONSUME1(Digits);
      }
    }
    const tree = Same.parse("a = 1");
    const { value } = tree.fields.entries[0].fields;
    expect([value.is(rulesOf(Same).value), value.is(setting.value), tree.is(setting.root)]).to.eql([
      true,
      true,
      false,
    ]);
  });

  it("is not kept by the parser, and nor is its text", () => {
    const script = `
      import { Json } from "chevrotain-passes/grammars/json";
      const used = () => (gc(), gc(), process.memoryUsage()).heapUsed;
      const parse = (size, engine, end) => { Json.parse('["' + "x".repeat(size) + end, { engine, recover: true }); };
      const all = (size) => { for (const engine of [undefined, "chevrotain"]) for (const end of ['"]', '"?']) parse(size, engine, end); };
      all(1);
      const before = used();
      all(2e7);
      console.log(used() - before < 5e6);`;
    expect(node(["--expose-gc", "--input-type=module", "-e", script])).to.include({
      stdout: "true\n",
    });
  });
});
