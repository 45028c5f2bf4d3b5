import { expect } from "chai";
import { CstParser, EOF, tokenMatcher } from "chevrotain";
import { DefinitionError, engineOf, extendTokens, Grammar, rulesOf } from "../../lib/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { Comma, Digits, Equals, setting, Setting, Settings, Word } from "../fixtures/settings.js";
import { ENGINES, errorsOf, token } from "../support.js";

/** A dialect of Setting with these methods. */
function dialect(methods) {
  class Dialect extends Setting {}
  for (const [name, value] of Object.entries(methods))
    Object.defineProperty(Dialect.prototype, name, { value });
  return Dialect;
}

describe("Grammar", () => {
  it("is a CstParser", () => expect(new Setting()).to.be.instanceOf(CstParser));

  it("starts at any rule, and needs the whole input", () => {
    expect(Setting.parse("12", { rule: setting.value }).text).to.equal("12");
    expect(errorsOf(Setting, "12 3", { rule: setting.value })).to.eql([
      '1:4 Expected the end of the input, but found "3"',
    ]);
  });

  it("keeps two classes with one name apart", () => {
    const make = (type) =>
      class a extends Grammar {
        static tokens = [type];
        root() {
          this.CONSUME(type);
        }
      };
    const [First, Second] = [make(Word), make(Digits)];
    class Both extends Grammar {
      static imports = [First, Second];
      root() {
        this.SUBRULE(rulesOf(First).root);
        this.SUBRULE(rulesOf(Second).root);
      }
    }
    expect(Both.parse("a1").fields.root.map(({ rule }) => rule.grammar)).to.eql([First, Second]);
  });

  for (const name of ["visit", "toString", "valueOf", "parse", "name", "tokens"]) {
    it(`takes ${name} as the name of a rule`, () => {
      const Named = dialect({
        root() {
          this.SUBRULE(Object.getOwnPropertyDescriptor(Named.prototype, name).value);
        },
        [name]() {
          this.CONSUME(Word);
        },
      });
      for (const engine of ENGINES)
        expect(Object.keys(Named.parse("a", { engine }).fields)).to.eql([name]);
    });
  }

  for (const name of ["input", "errors", "reset", "option", "className"]) {
    it(`refuses ${name} by name`, () => {
      expect(() => dialect({ [name]() {} }).parse("")).to.throw(
        DefinitionError,
        `Dialect.${name} has a name that the parser`,
      );
    });
  }

  it("makes no rule of a private method, a getter or a name with an underscore", () => {
    class Helped extends Setting {
      root() {
        this._list(() => this.#word());
      }
      _list(DEF) {
        this.AT_LEAST_ONE_SEP({ SEP: this.separator, DEF });
      }
      #word() {
        this.CONSUME(Word);
      }
      get separator() {
        return Comma;
      }
    }
    expect(Object.keys(rulesOf(Helped))).to.eql(["root", "value"]);
    for (const engine of ENGINES)
      expect(treeNotation(Helped.parse("a, b", { engine }))).to.equal("root(a , b)");
  });

  it("lets an abstract base call a rule that only its dialect has", () => {
    class Base extends Grammar {
      static tokens = [Word];
      root() {
        this.SUBRULE(this.item);
      }
    }
    class Concrete extends Base {
      item() {
        this.CONSUME(Word);
      }
    }
    expect(Concrete.parse("a").fields.item.text).to.equal("a");
  });

  it("lets a rule consume EOF", () => {
    const Ended = dialect({
      value() {
        this.CONSUME(Digits);
        this.CONSUME(EOF);
      },
    });
    for (const engine of ENGINES) expect(Ended.parse("a = 1 ", { engine }).text).to.equal("a = 1");
  });

  it("analyses a class once", () => {
    let calls = 0;
    const Counted = dialect({
      value() {
        calls++;
        this.CONSUME(Digits);
      },
    });
    Counted.parse("a = 1");
    const afterFirst = calls;
    Counted.parse("b = 2");
    expect([afterFirst > 0, calls]).to.eql([true, afterFirst]);
  });

  describe("on Chevrotain's engine", () => {
    it("runs gates and arguments", () => {
      const Gated = dialect({
        root() {
          this.SUBRULE(this.item, { ARGS: [true] });
          this.SUBRULE1(this.item, { ARGS: [false] });
        },
        item(takesWords) {
          this.OR([
            { GATE: () => takesWords, ALT: () => this.CONSUME(Word) },
            { ALT: () => this.CONSUME(Digits) },
          ]);
        },
      });
      expect(engineOf(Gated)).to.eql({
        name: "chevrotain",
        reason: "Dialect.root passes arguments",
      });
      expect(treeNotation(Gated.parse("a 1"))).to.equal("root(item(a) item(1))");
      expect(errorsOf(Gated, "a b")).to.eql(['1:3 Expected Digits, but found "b"']);
    });

    it("backtracks", () => {
      const list = (end) =>
        function () {
          this.AT_LEAST_ONE(() => this.CONSUME(Word));
          this.CONSUME(end);
        };
      const Trying = dialect({
        root() {
          this.OR([
            { GATE: this.BACKTRACK(this.assigned), ALT: () => this.SUBRULE(this.assigned) },
            { ALT: () => this.SUBRULE(this.listed) },
          ]);
        },
        assigned: list(Equals),
        listed: list(Comma),
      });
      expect(treeNotation(Trying.parse("a b c d ,"))).to.equal("listed(a b c d ,)");
      expect(treeNotation(Trying.parse("a b c d ="))).to.equal("assigned(a b c d =)");
    });

    it("gives each parse its own state, even inside an action", () => {
      class Declaring extends Setting {
        #seen = new Set();
        root() {
          this.MANY({
            GATE: this._isNew,
            DEF: () => {
              const { image } = this.CONSUME(Word);
              this.ACTION(
                () => this.#seen.add(image) && image === "nest" && Declaring.parse("a b"),
              );
            },
          });
          this.OPTION(() => this.CONSUME1(Word, { LABEL: "repeated" }));
        }
        _isNew() {
          return tokenMatcher(this.LA(1), Word) && !this.#seen.has(this.LA(1).image);
        }
      }
      expect(Declaring.parse("a nest b a").fields.repeated.startColumn).to.equal(10);
      expect(Declaring.parse("a").fields.repeated).to.equal(undefined);
    });

    it("keeps a gated guest's calls and private state to itself", () => {
      class Guest extends Setting {
        #limit = 2;
        value() {
          this.AT_LEAST_ONE({
            GATE: () => this.LA(1).image.length <= this.#limit,
            DEF: () => this.CONSUME(Digits),
          });
        }
      }
      class Host extends Grammar {
        static imports = [Guest];
        static whitespace = / +/;
        root() {
          this.SUBRULE(setting.root);
          this.SUBRULE(this.value);
        }
        value() {
          this.CONSUME(Digits);
        }
      }
      expect(treeNotation(Host.parse("a = 1 22 333"), { full: true })).to.equal(
        "Host.root(Setting.root(a = Guest.value(1 22)) Host.value(333))",
      );
    });

    it("uses a message from ERR_MSG", () => {
      const Worded = dialect({
        value() {
          this.OR({ DEF: [{ ALT: () => this.CONSUME(Digits) }], ERR_MSG: "a size" });
        },
      });
      expect(errorsOf(Worded, "a = b")).to.eql(['1:5 Expected a size, but found "b"']);
    });
  });

  describe("says what to do about", () => {
    const mistakes = {
      "a misspelt subrule": [
        function () {
          this.SUBRULE(this.valu);
        },
        /In Dialect.root: SUBRULE needs a rule, but got undefined.*spelling/,
      ],
      "a string for a subrule": [
        function () {
          this.SUBRULE("value");
        },
        /but got the string "value"/,
      ],
      "a string for a token": [
        function () {
          this.CONSUME("Word");
        },
        /CONSUME needs a token made by createToken/,
      ],
      "a token missing from tokens": [
        function () {
          this.CONSUME(token("Stray", "?"));
        },
        /Stray, which is missing from Dialect.tokens/,
      ],
      "left recursion": [
        function () {
          this.SUBRULE(this.root);
        },
        /Dialect.root --> Dialect.root[^]*super.rule/,
      ],
      "a loop that can match nothing": [
        function () {
          this.MANY2(() => this.OPTION(() => this.CONSUME(Word)));
        },
        /a round of MANY2 can match nothing/,
      ],
      "a direct call": [
        function () {
          this.root();
        },
        /Write this.SUBRULE\(this.root\)/,
      ],
      "a rule of a grammar that is not imported": [
        function () {
          this.SUBRULE(rulesOf(Settings).root);
        },
        /Add static imports = \[Settings\]/,
      ],
      RULE: [
        function () {
          this.RULE("a", () => {});
        },
        /plain method/,
      ],
      ambiguity: [
        function () {
          this.OR([{ ALT: () => this.SUBRULE(this.value) }, { ALT: () => this.CONSUME(Digits) }]);
        },
        /Ambiguous[^]*Dialect.root[^]*longer alternative first/,
      ],
    };
    for (const [name, [root, message]] of Object.entries(mistakes)) {
      it(name, () => expect(() => dialect({ root }).parse("")).to.throw(DefinitionError, message));
    }

    it("a string for the start rule", () => {
      expect(() => Setting.parse("1", { rule: "value" })).to.throw("rulesOf(MyGrammar).value");
    });

    it("a helper that changes the fields of an inherited rule", () => {
      class Base extends Setting {
        value() {
          this._number();
        }
        _number() {
          this.CONSUME(Digits);
        }
      }
      class Changed extends Base {
        _number() {
          this.CONSUME(Word);
        }
      }
      expect(() => Changed.parse("")).to.throw(
        "gives Base.value other fields (adds: Word; removes: Digits)",
      );
    });

    it("a dialect that restates only its new tokens", () => {
      class Forgetful extends Setting {
        static tokens = [Comma];
      }
      expect(() => Forgetful.parse("")).to.throw("extendTokens(Base.tokens");
      expect(() => extendTokens([Word], { remove: [Comma] })).to.throw(
        "Comma is not among the base's tokens",
      );
    });
  });
});
