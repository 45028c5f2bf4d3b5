import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { Json } from "../../grammars/json/index.js";
import { DefinitionError, extendTokens, PassError, Visitor, Walker } from "../../lib/index.js";
import { Digits, passOf, setting, Setting, Word } from "../fixtures/settings.js";
import { thrownBy, token } from "../support.js";

describe("a mistake in a grammar is named", () => {
  const If = token("If", "if");
  const cases = {
    "a rule called without SUBRULE": [
      class Direct extends Setting {
        root() {
          this.value();
        }
      },
      "In Direct.root: The rule value is called directly. Write this.SUBRULE(this.value)",
    ],
    "a rule written as a field": [
      class Arrow extends Setting {
        root = () => this.CONSUME(Word);
      },
      "A field of Arrow hides the rule root",
    ],
    "a helper without its underscore": [
      class Macro extends Setting {
        list(type) {
          this.MANY(() => this.CONSUME(type));
        }
      },
      "If it is a helper, name it _list.",
    ],
    "a token that is not listed": [
      class Unlisted extends Setting {
        value() {
          this.CONSUME(If);
        }
      },
      "Unlisted.value consumes If",
    ],
    "whitespace as a string": [
      class Spaces extends Setting {
        static whitespace = " \t";
      },
      "Spaces.whitespace needs a regular expression",
    ],
  };
  for (const [title, [Wrong, message]] of Object.entries(cases)) {
    it(title, () => expect(() => Wrong.parse("a=1")).to.throw(DefinitionError, message));
  }

  it("edits of tokens in another form", () => {
    for (const edits of [
      undefined,
      [If],
      { delete: [Digits] },
      { add: If },
      { replace: [Word, If] },
    ])
      expect(() => extendTokens(Setting.tokens, edits)).to.throw(DefinitionError, "{ add: [Token]");
  });

  it("a rule in place of the options", () => {
    expect(() => Setting.parse("1", setting.value)).to.throw(DefinitionError, "{ rule }");
  });
});

describe("an error out of a pass", () => {
  const tree = Calc.parse("1");
  const messageFrom = (pass) => thrownBy(() => pass.run(tree)).diagnostics[0].message;

  it("names the included pass whose handler threw", () => {
    class Inner extends Walker {
      handlers() {
        return super.handlers().exit(calc.number, () => JSON.parse("?"));
      }
    }
    expect(messageFrom(passOf(Walker, (table) => table.include(new Inner())))).to.include(
      "Inner, included in Sample, failed at Calc.number",
    );
  });

  it("is one line where a handler's own parse failed", () => {
    const pass = passOf(Visitor, (table) => table.on(calc.number, () => Json.parse("[1,")));
    expect(messageFrom(pass)).to.match(/^Sample failed at Calc.number: <input>:1:4: .*input$/);
  });

  for (const hook of ["beforeRun", "afterRun"]) {
    it(`names the pass whose ${hook} threw`, () => {
      const cause = new Error("no");
      class Hooked extends Walker {
        [hook]() {
          throw cause;
        }
      }
      expect(() => new Hooked().run(tree))
        .to.throw(PassError, `Hooked.${hook} failed: no`)
        .with.property("cause", cause);
    });
  }
});
