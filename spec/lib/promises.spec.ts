import { expect } from "chai";
import { Grammar, rulesOf, Visitor } from "../../lib/index.js";
import {
  Digits,
  passOf,
  Read,
  ReadAll,
  setting,
  Setting,
  settings,
  Settings,
  Word,
} from "../fixtures/settings.js";
import { ENGINES, errorsOf, token } from "../support.js";

describe("the promises", () => {
  it("a base and a derived rule of the same name stand in one tree with different handlers", () => {
    const tree = Settings.parse("a = 1\nb = 2");
    expect([tree.rule, tree.fields.entries[0].rule].map(String)).to.eql([
      "Settings.root",
      "Setting.root",
    ]);
    expect(settings.value).to.equal(setting.value);
    expect(new ReadAll().run(tree)).to.eql([
      ["a", 1],
      ["b", 2],
    ]);
  });

  it("a dialect changes only whitespace", () => {
    class Loose extends Setting {
      static whitespace = /[\s~]+/;
    }
    expect(new Read().run(Loose.parse("a\n=~1"))).to.eql(["a", 1]);
    expect(errorsOf(Setting, "a =~1")).to.eql(['1:4 Expected Digits, but found "~"']);
  });

  it("a handler is overridden by its method, with the table left alone", () => {
    class Reversed extends Read {
      entry(node) {
        return super.entry(node).reverse();
      }
    }
    expect(new Reversed().run(Setting.parse("a = 1"))).to.eql([1, "a"]);
  });

  it("a handler is overridden by a table entry, with the method left alone", () => {
    const pass = passOf(Read, (table, self) =>
      table.on(setting.root, (node) => self.entry(node).join(":")),
    );
    expect(pass.run(Setting.parse("a = 1"))).to.equal("a:1");
  });

  it("a subclass that reuses a private handler's name does not capture it", () => {
    class Base extends Visitor {
      handlers() {
        return super.handlers().on(setting.value, this.#handle);
      }
      #handle() {
        return "base";
      }
    }
    class Derived extends Base {
      handlers() {
        return super.handlers().on(setting.root, this.#handle);
      }
      #handle({ fields }) {
        return `derived ${this.visit(fields.value)}`;
      }
    }
    expect(new Derived().run(Setting.parse("a = 1"))).to.equal("derived base");
  });

  it("one handler serves several rules", () => {
    const pass = passOf(Visitor, (table, self) =>
      table.on([setting.root, setting.value], (node) =>
        node.rule === setting.root ? `root of ${self.visit(node.fields.value)}` : "value",
      ),
    );
    expect(pass.run(Setting.parse("a = 1"))).to.equal("root of value");
  });

  it("the default handler visits the children, and gives the result of an only child", () => {
    const seen = [];
    const pass = passOf(Visitor, (table) =>
      table.on(setting.value, ({ text }) => seen.push(text) && text),
    );
    expect(pass.run(Settings.parse("a = 1"))).to.equal("1");
    expect(pass.run(Settings.parse("a = 2 b = 3"))).to.equal(undefined);
    expect(seen).to.eql(["1", "2", "3"]);
  });

  for (const engine of ENGINES) {
    it(`two passes and two dialects interleave without affecting each other (${engine ?? "specialised"})`, () => {
      const summing = (parseOther) => {
        let sum = 0;
        return passOf(ReadAll, (table) =>
          table.on(setting.value, ({ text }) => (parseOther(), (sum += Number(text)))),
        );
      };
      const inner = summing(() => Settings.parse("z = 9", { engine }));
      const results = [];
      const outer = summing(() => results.push(inner.run(Setting.parse("x = 100", { engine }))));
      expect(outer.run(Settings.parse("a = 1\nb = 2", { engine }))).to.eql([
        ["a", 1],
        ["b", 3],
      ]);
      expect(results).to.eql([
        ["x", 100],
        ["x", 200],
      ]);
    });

    it(`a grammar calls an unrelated grammar's rules through one lexer (${engine ?? "specialised"})`, () => {
      const Hash = token("Hash", "#");
      class Tagged extends Grammar {
        static tokens = [Hash, token("OwnWord", /[a-z]+/)];
        static whitespace = / +/;
        static imports = [Setting];
        root() {
          this.SUBRULE(this.value);
          this.SUBRULE(setting.root, { LABEL: "setting" });
        }
        value() {
          this.CONSUME(Hash);
          this.CONSUME(Tagged.tokens[1]);
        }
      }
      const tagged = rulesOf(Tagged);
      const pass = passOf(Read, (table, self) =>
        table
          .on(tagged.value, ({ text }) => text)
          .on(tagged.root, ({ children }) => self.visitAll(children)),
      );
      const tree = Tagged.parse("#tag a = 1", { engine });
      expect(pass.run(tree)).to.eql(["#tag", ["a", 1]]);
      expect(tree.fields.setting.fields.key.tokenType).to.equal(Word);
      expect(tree.fields.value.fields.OwnWord.tokenType).to.equal(Tagged.tokens[1]);
    });

    it(`a grammar embeds an unrelated grammar, which keeps its tokens and whitespace (${engine ?? "specialised"})`, () => {
      const [Text, Open, Close] = [
        token("Text", /[^{}]+/),
        token("Open", "{"),
        token("Close", "}"),
      ];
      class Template extends Grammar {
        static tokens = [Text];
        root() {
          this.SUBRULE(this.value);
          this.EMBED(Open, Settings, Close, { LABEL: "guest" });
          this.SUBRULE1(this.value);
        }
        value() {
          this.CONSUME(Text);
        }
      }
      const template = rulesOf(Template);
      const pass = passOf(ReadAll, (table, self) =>
        table
          .on(template.value, ({ text }) => text)
          .on(template.root, ({ fields }) => [
            self.visitAll(fields.value),
            self.visit(fields.guest),
          ]),
      );
      const tree = Template.parse("x = 0 { a = 1\n b = 2 } y", { engine });
      expect(pass.run(tree)).to.eql([
        ["x = 0 ", " y"],
        [
          ["a", 1],
          ["b", 2],
        ],
      ]);
      expect(tree.fields.guest.fields.entries[0].fields.value.fields.Digits.tokenType).to.equal(
        Digits,
      );
    });
  }
});
