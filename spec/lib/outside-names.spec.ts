import { expect } from "chai";
import { Lexer } from "chevrotain";
import { DefinitionError, engineOf, Grammar, ParseError, precedence } from "../../lib/index.js";
import * as settings from "../fixtures/settings.js";
import { ENGINES, token } from "../support.js";

const { Comma, Digits, Equals, Word } = settings;
const tokens = [token("Space", /\s+/, { group: Lexer.SKIPPED }), Word, Digits, Equals, Comma];
const notGenerated = (Class) => engineOf(Class).rules.map(({ rule }) => rule.name);

class Gated extends Grammar {
  static tokens = tokens;
  root() {
    this.MANY({ GATE: () => this.LA(1).image !== "end", DEF: () => this.SUBRULE(this.item) });
  }
  item() {
    this.SUBRULE(this.loose, { LABEL: "content" });
  }
  loose() {
    this.CONSUME(Word);
  }
  strict() {
    this.CONSUME(Word);
  }
}

const contentsOf = ({ fields }) =>
  [fields.item].flat().map((item) => item.fields.content.rule.name);

describe("a name from around a class with a gate", () => {
  for (const engine of ENGINES) {
    it(`is read anew by each parse, on the ${engine ?? "usual"} engine`, () => {
      let Content = Gated.prototype.loose;
      class Switching extends Gated {
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      }
      expect(notGenerated(Switching)).to.eql(["root"]);
      for (const name of ["loose", "strict", "loose"]) {
        Content = Gated.prototype[name];
        expect(contentsOf(Switching.parse("a b", { engine }))).to.eql([name, name]);
      }
    });
  }

  const takers = {
    "a token": (t) =>
      class extends Gated {
        item() {
          this.CONSUME(Word);
          this.CONSUME(t.Comma, { LABEL: "mark" });
        }
      },
    "a token in a nested function": (t) =>
      class extends Gated {
        item() {
          this.CONSUME(Word);
          this.or(1, { DEF: [{ ALT: () => this.consume(1, t.Comma, { LABEL: "mark" }) }] });
        }
      },
    "a token in alternatives that are kept": (t) =>
      class extends Gated {
        item() {
          this.CONSUME(Word);
          this.OR((this.kept ??= [...this._marks(t.Comma)]));
        }
        _marks(type) {
          return [{ ALT: () => this.CONSUME(type, { LABEL: "mark" }) }];
        }
      },
  };
  for (const [what, grammarFor] of Object.entries(takers)) {
    it(`is read anew where it names ${what}`, () => {
      const t = { Comma };
      const Class = grammarFor(t);
      expect(notGenerated(Class)).to.eql(["root"]);
      expect(Class.parse("a ,").text).to.equal("a ,");
      t.Comma = Equals;
      for (const engine of ENGINES)
        expect(() => Class.parse("a ,", { engine })).to.throw(ParseError);
    });
  }

  const wrappers = {
    "an action": (use) =>
      class extends Gated {
        root() {
          this.SUBRULE(this.item);
          this.ACTION(() => use("strict"));
          this.SUBRULE1(this.item);
          this.ACTION(() => use("loose"));
        }
      },
    "a helper": (use) =>
      class extends Gated {
        root() {
          this.SUBRULE(this.item);
          this.ACTION(() => this._use("strict"));
          this.SUBRULE1(this.item);
          this.ACTION(() => this._use("loose"));
        }
        _use(name) {
          use(name);
        }
      },
    "a gate that is given by its name": (use) => {
      const Strictly = () => (use("strict"), true);
      const Loosely = () => (use("loose"), false);
      return class extends Gated {
        root() {
          this.SUBRULE(this.item);
          this.OPTION({ GATE: Strictly, DEF: () => this.SUBRULE1(this.item) });
          this.OPTION1({ GATE: Loosely, DEF: () => this.CONSUME(Digits) });
        }
      };
    },
  };
  for (const [what, grammarFor] of Object.entries(wrappers)) {
    it(`follows ${what}, which has it changed and changed back`, () => {
      let Content = Gated.prototype.loose;
      class Switching extends grammarFor((name) => (Content = Gated.prototype[name])) {
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      }
      for (const engine of ENGINES)
        expect(contentsOf(Switching.parse("a b", { engine }))).to.eql(["loose", "strict"]);
    });
  }

  it("is an error if it is a token's own and changes during a parse", () => {
    const t = { Comma };
    const change = () => (t.Comma = Equals);
    class Switching extends takers["a token"](t) {
      root() {
        this.SUBRULE(this.item);
        this.ACTION(() => change());
        this.SUBRULE1(this.item);
      }
    }
    expect(() => Switching.parse("a , b ,"))
      .to.throw(DefinitionError)
      .with.property("message")
      .that.matches(/item reads has changed during the parse: Word or t\.Comma\./);
  });

  it("is an error if it changes what ONE_OF or OPERATORS is given", () => {
    let Content = Gated.prototype.loose;
    class Union extends Gated {
      item() {
        this.ONE_OF(Content);
      }
    }
    class Operating extends Gated {
      item() {
        this.OPERATORS(Content, precedence({ left: [Equals] }));
      }
    }
    for (const Class of [Union, Operating]) expect(Class.parse("a").text).to.equal("a");
    Content = Gated.prototype.strict;
    for (const Class of [Union, Operating])
      for (const engine of ENGINES)
        expect(() => Class.parse("a", { engine })).to.throw("the same arguments each time");
  });

  it("leaves its rule generated if a bundler has numbered it", () => {
    const Word2 = Word;
    const isOpen = () => true;
    class Bundled extends Gated {
      root() {
        this.OPTION({ GATE: () => isOpen(), DEF: () => this.SUBRULE(this.item) });
      }
      item() {
        this.CONSUME(Word2);
      }
    }
    expect(notGenerated(Bundled)).to.eql(["root"]);
  });
});

describe("alternatives that are kept outside the instance", () => {
  it("are refused with the way to keep them, rather than reject valid input", () => {
    let kept;
    class Keeping extends Grammar {
      static tokens = tokens;
      root() {
        this.OR((kept ??= [{ GATE: () => true, ALT: () => this.CONSUME(Word) }]));
      }
    }
    expect(() => Keeping.parse("a")).to.throw(DefinitionError, "Keep alternatives in a field");
  });
});
