import { expect } from "chai";
import { EMPTY_ALT, Lexer } from "chevrotain";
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

  const { loose, strict } = Gated.prototype;
  /** A dialect that reads two items, and calls its helper `_switch` after each. */
  class Twice extends Gated {
    root() {
      this.SUBRULE(this.item);
      this.ACTION(() => this._switch(strict));
      this.SUBRULE1(this.item);
      this.ACTION(() => this._switch(loose));
    }
  }
  const switchers = {
    "another name for its object"() {
      const Settings = { Content: loose };
      return class extends Twice {
        settings = Settings;
        _switch(rule) {
          this.settings.Content = rule;
        }
        item() {
          this.SUBRULE(Settings.Content, { LABEL: "content" });
        }
      };
    },
    "what its getter reads"() {
      const state = { count: 0 };
      const Rules = {
        get Content() {
          return state.count % 2 === 1 ? strict : loose;
        },
      };
      return class extends Twice {
        _switch() {
          state.count++;
        }
        item() {
          this.SUBRULE(Rules.Content, { LABEL: "content" });
        }
      };
    },
    destructuring() {
      let [Content, Other] = [loose, strict];
      return class extends Twice {
        _switch() {
          [Content, Other] = [Other, Content];
        }
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      };
    },
    "a setter of the class"() {
      let Content = loose;
      const use = (rule) => (Content = rule);
      return class extends Twice {
        set mode(rule) {
          use(rule);
        }
        _switch(rule) {
          this.mode = rule;
        }
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      };
    },
    "a function, though it is named like a token beside it"() {
      const mode = { comma: loose };
      const use = (rule) => (mode.comma = rule);
      return class extends Twice {
        _switch(rule) {
          use(rule);
        }
        item() {
          this.SUBRULE(mode.comma, { LABEL: "content" });
          this.OPTION(() => this.CONSUME(Comma));
        }
      };
    },
  };
  for (const [what, grammarFor] of Object.entries(switchers)) {
    it(`follows a change through ${what}`, () => {
      const Class = grammarFor();
      for (const engine of ENGINES)
        expect(contentsOf(Class.parse("a b", { engine }))).to.eql(["loose", "strict"]);
    });
  }

  it("is read anew where it names an operand", () => {
    const mode = { operand: loose };
    const use = (rule) => (mode.operand = rule);
    class Operating extends Twice {
      _switch(rule) {
        use(rule);
      }
      item() {
        this.OPERATORS(mode.operand, precedence({ left: [Equals] }));
      }
    }
    for (const engine of ENGINES) {
      const [first, { fields }] = Operating.parse("a b = c", { engine }).fields.item;
      const names = [first, fields.left, fields.right].map(({ rule }) => rule.name);
      expect(names).to.eql(["loose", "strict", "strict"]);
    }
  });

  it("is an error if it changes the rules of a ONE_OF, or a table of operators", () => {
    let [Content, Table] = [loose, precedence({ left: [Equals] })];
    class Union extends Gated {
      item() {
        this.ONE_OF(Content);
      }
    }
    class Operating extends Gated {
      item() {
        this.OPERATORS(this.loose, Table);
      }
    }
    for (const Class of [Union, Operating]) expect(Class.parse("a").text).to.equal("a");
    [Content, Table] = [strict, precedence({ right: [Equals] })];
    for (const Class of [Union, Operating])
      for (const engine of ENGINES)
        expect(() => Class.parse("a", { engine })).to.throw("the same rules each time");
  });

  it("is no change in a table of operators that each call makes anew", () => {
    class Operating extends Gated {
      item() {
        this.OPERATORS(this.loose, precedence({ left: [Equals] }, { postfix: [this.count] }));
      }
      count() {
        this.CONSUME(Digits);
      }
    }
    for (const engine of ENGINES) {
      const [item] = Operating.parse("a 1 = b", { engine }).fields.item;
      expect(item.fields.left.text).to.equal("a 1");
    }
    expect(notGenerated(Operating)).to.eql(["root"]);
  });

  it("may come to name a rule whose code a gate depends on, and `engineOf` then says so", () => {
    let Content = loose;
    class Switching extends Gated {
      isStrict = false;
      root() {
        this.SUBRULE(this.item);
        this.OPTION({ GATE: () => !this.isStrict, DEF: () => this.CONSUME(Comma) });
      }
      item() {
        this.SUBRULE(Content, { LABEL: "content" });
      }
      noting() {
        this.CONSUME(Word);
        this.isStrict = true;
      }
    }
    expect(Switching.parse("a ,").text).to.equal("a ,");
    Content = Switching.prototype.noting;
    expect(() => Switching.parse("a ,")).to.throw(ParseError);
    expect(engineOf(Switching).rules.map(({ reason }) => reason)).to.include(
      "reads a name that has changed: Content",
    );
  });

  it("is read anew where it fills a private cache", () => {
    const config = { Marks: [Comma] };
    class Keeping extends Gated {
      #kept;
      item() {
        this.OR((this.#kept ??= [...config.Marks.map(this._taking, this)]));
      }
      _taking(type) {
        return { ALT: () => this.CONSUME(type, { LABEL: "mark" }) };
      }
    }
    expect(Keeping.parse(",").text).to.equal(",");
    config.Marks = [Equals];
    expect(() => Keeping.parse(",")).to.throw(ParseError);
  });

  it("leaves its rule generated if it is a guest's own, or if there is only an EMPTY_ALT", () => {
    const isOpen = () => true;
    class Guest extends Grammar {
      static tokens = [Digits];
      root() {
        this.CONSUME(Digits);
      }
    }
    class Host extends Gated {
      root() {
        this.OPTION({ GATE: () => isOpen(), DEF: () => this.SUBRULE(this.item) });
      }
      item() {
        this.EMBED(Equals, Guest, Comma);
        this.OR([{ ALT: () => this.CONSUME(Word) }, { ALT: EMPTY_ALT() }]);
      }
    }
    expect(notGenerated(Host)).to.eql(["root"]);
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
