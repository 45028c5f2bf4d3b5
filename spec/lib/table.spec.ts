import { expect } from "chai";
import { Scientific } from "../../grammars/calc/index.js";
import { Json } from "../../grammars/json/index.js";
import {
  checkPass,
  DefinitionError,
  PassError,
  Reducer,
  rulesOf,
  Visitor,
  Walker,
} from "../../lib/index.js";
import { Evaluate } from "../../visitors/calc/index.js";
import {
  Comma,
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
import { brief, thrownBy } from "../support.js";

const one = Setting.parse("a = 1");

describe("a table", () => {
  it("has a default handler with otherwise", () => {
    expect(passOf(Visitor, (table) => table.otherwise(({ rule }) => rule.name)).run(one)).to.equal(
      "root",
    );
  });

  it("wraps an entry, the default or another wrapper with around", () => {
    const wrap = (mark) => (_, next) => `${mark}${next()}${mark}`;
    expect(
      passOf(Read, (table) =>
        table.around(setting.value, wrap("*")).around(setting.value, wrap("_")),
      ).run(one),
    ).to.eql(["a", "_*1*_"]);
    for (const Base of [Visitor, Reducer]) {
      expect(
        passOf(Base, (table) =>
          table.on(setting.value, () => 7).around(setting.root, wrap("*")),
        ).run(one),
      ).to.equal("*7*");
    }
  });

  it("hands the context on, or another that a wrapper gives", () => {
    const pass = passOf(Visitor, (table) =>
      table
        .on(setting.value, (_, depth) => depth)
        .around(setting.value, (_, next, depth) => next(depth + 1))
        .on(setting.root, function ({ fields }, depth) {
          return this.visit(fields.value, depth);
        }),
    );
    expect(pass.run(one, 10)).to.equal(11);
  });

  it("drops an entry with without", () => {
    expect(passOf(Read, (table) => table.without(setting.root)).run(one)).to.equal(1);
  });

  it("refuses a rule without a handler if it is exhaustive", () => {
    const error = thrownBy(() => new Evaluate().run(Scientific.parse("1 + sqrt(4)")));
    expect(brief(error.diagnostics)).to.eql([
      "1:5 Evaluate has no handler for Scientific.call. Register one: .on(scientific.call, ...)",
    ]);
  });

  it("locates an error that a handler throws, once", () => {
    const cause = new Error("no");
    for (const Base of [ReadAll, Reducer, Walker]) {
      const pass = passOf(Base, (table) =>
        table
          .on(settings.root, function ({ fields }) {
            return this.visitAll?.(fields.entries);
          })
          .on(setting.value, () => {
            throw cause;
          }),
      );
      const error = thrownBy(() => pass.run(Settings.parse("\na = 1", { file: "f" })));
      expect(error)
        .to.be.instanceOf(PassError)
        .and.include({ pass: "Sample", rule: "Setting.value", cause });
      expect(error.message).to.match(/^f:2:5: error: Sample failed at Setting.value: no/);
    }
  });

  describe("meeting an override", () => {
    class List extends Setting {
      value() {
        this.MANY(() => this.CONSUME(Digits));
      }
    }
    const list = rulesOf(List);
    const overriding = (Base, body) =>
      class Dialect extends Base {
        value() {
          body.call(this, super.value);
        }
      };

    it("uses the base's handler if the fields are the same", () => {
      expect(
        new Read().run(
          overriding(Setting, function () {
            this.CONSUME(Word, { LABEL: "Digits" });
          }).parse("a = b"),
        ),
      ).to.eql(["a", NaN]);
    });

    it("gives the base's handler an array where the override has only one part", () => {
      const tree = overriding(List, function () {
        this.CONSUME(Digits);
      }).parse("a = 5");
      const images = (parts) => parts.map(({ image }) => image);
      expect(
        passOf(Visitor, (table) => table.on(list.value, ({ fields }) => images(fields.Digits))).run(
          tree,
        ),
      ).to.eql(["5"]);
      expect(
        passOf(Reducer, (table) => table.on(list.value, (_, values) => images(values.Digits))).run(
          tree,
        ),
      ).to.eql(["5"]);
    });

    it("never loses a handler silently", () => {
      expect(() => new Read().run(Settings.parse("a = 1"))).to.throw(
        "Settings.root overrides Setting.root with other fields (adds: entries; removes: key, Equals, value), so Read's handler does not fit it. Register one: .on(settings.root, ...)",
      );
      expect(() => new Read().run(List.parse("a = 1"))).to.throw("(widens: Digits)");
      class Later extends List {}
      expect(() =>
        new Read().run(
          overriding(Later, function () {
            this.MANY(() => this.CONSUME(Digits));
          }).parse("a ="),
        ),
      ).to.throw("Dialect.value overrides Setting.value");
    });

    it("is content with otherwise", () => {
      expect(
        passOf(Read, (table) => table.otherwise(() => "other")).run(List.parse("a = 1")),
      ).to.eql(["a", "other"]);
    });

    it("needs no entry for one that is only a choice", () => {
      const Choosing = overriding(Setting, function (base) {
        this.OR([{ ALT: () => this.SUBRULE(base) }, { ALT: () => this.SUBRULE(this.root) }]);
      });
      expect(passOf(Read, (table) => table.exhaustive()).run(Choosing.parse("a = b = 1"))).to.eql([
        "a",
        ["b", 1],
      ]);
    });

    it("needs no entry in a Walker for one that calls the rule that it overrides", () => {
      const seen = [];
      const walker = passOf(Walker, (table) =>
        table.exit(setting.value, ({ text }) => seen.push(text)),
      );
      walker.run(
        overriding(Setting, function (base) {
          this.MANY_SEP({ SEP: Comma, DEF: () => this.SUBRULE(base) });
        }).parse("a = 1, 2"),
      );
      expect(seen).to.eql(["1", "2"]);
      expect(() => walker.run(List.parse("a = 1"))).to.throw("does not fit");
    });

    it("wraps the inherited handler with around", () => {
      const Same = overriding(Setting, function () {
        this.CONSUME1(Digits);
      });
      expect(
        passOf(Read, (table) => table.around(rulesOf(Same).value, (_, next) => -next())).run(
          Same.parse("a = 1"),
        ),
      ).to.eql(["a", -1]);
    });
  });

  describe("says what to do about", () => {
    const mistakes = {
      "a string for a rule": [
        (table) => table.on("root", () => {}),
        /In Sample.handlers\(\): .on needs a rule.*rulesOf\(MyGrammar\).root/,
      ],
      "a misspelt rule": [
        (table) => table.on(setting.rot, () => {}),
        /got undefined. Check how the rule's name is spelt/,
      ],
      "a misspelt handler": [
        (table, self) => table.on(setting.root, self.entri),
        /.on\(Setting.root, ...\) needs a handler, but got undefined/,
      ],
      "a table that is not returned": [() => {}, /must return its table/],
      "enter in a Visitor": [(table) => table.enter(setting.root, () => {}), /is for a Walker/],
      "including a class": [(table) => table.include(Read), /new Read\(\)/],
      "visiting an absent field": [
        (table, self) => table.on(setting.root, ({ fields }) => self.visit(fields.absent)),
        /1:1.*Test an optional field first/,
      ],
      "visiting an array": [
        (table, self) => table.on(setting.root, ({ children }) => self.visit(children)),
        /Use visitAll/,
      ],
      "visiting a token": [
        (table, self) => table.on(setting.root, ({ fields }) => self.visit(fields.key)),
        /the token Word. Read its image/,
      ],
      "visitAll on one node": [
        (table, self) => table.on(setting.root, ({ fields }) => self.visitAll(fields.value)),
        /one node. Use visit/,
      ],
    };
    for (const [name, [add, message]] of Object.entries(mistakes)) {
      it(name, () => expect(() => passOf(Visitor, add).run(one)).to.throw(message));
    }

    it("another grammar's tree", () => {
      expect(() => new Read().run(Json.parse("1"))).to.throw(
        DefinitionError,
        "Read handles rules of Setting, but this tree is from Json",
      );
    });
  });
});

describe("no handler is lost", () => {
  class Listed extends Setting {
    value() {
      this.CONSUME(Word);
    }
  }
  const listed = rulesOf(Listed);
  const tree = Listed.parse("a = b");
  const nothing = () => {};

  it("for exit, where a dialect's rule has an entry only for enter", () => {
    const pass = passOf(Walker, (table) =>
      table.enter([setting.value, listed.value], nothing).exit(setting.value, nothing),
    );
    expect(() => pass.run(tree)).to.throw(PassError, "Register one: .exit(listed.value");
    expect(checkPass(pass, Listed).map(({ kind }) => kind)).to.eql(["lost"]);
  });

  it("under a Walker's wrapper", () => {
    const pass = passOf(Walker, (table) =>
      table.enter(setting.value, nothing).around(listed.value, (_, next) => next()),
    );
    expect(() => pass.run(tree)).to.throw(PassError, "Listed.value overrides Setting.value");
  });

  it("where an override only calls one rule, unless that is its base", () => {
    class Elsewhere extends Setting {
      root() {
        this.SUBRULE(this.value);
      }
    }
    class Through extends Setting {
      root() {
        this.SUBRULE(super.root);
      }
    }
    expect(() => new Read().run(Elsewhere.parse("1"))).to.throw(
      PassError,
      "Elsewhere.root overrides",
    );
    expect(new Read().run(Through.parse("a = 1"))).to.eql(["a", 1]);
  });

  it("where entries are added in statements", () => {
    const pass = passOf(Visitor, (table) => {
      table.on(setting.value, () => 7);
      return table;
    });
    expect(pass.run(one)).to.equal(7);
  });

  it("under an included wrapper", () => {
    const wrapper = passOf(Visitor, (table) => table.around(setting.value, (_, next) => [next()]));
    const pass = passOf(Visitor, (table) => table.on(setting.value, () => 7).include(wrapper));
    expect(pass.run(one)).to.eql([7]);
  });

  it("where an included pass has only otherwise", () => {
    const names = passOf(Visitor, (table) => table.otherwise(({ rule }) => rule.name));
    expect(passOf(Visitor, (table) => table.include(names)).run(one)).to.equal("root");
  });
});
