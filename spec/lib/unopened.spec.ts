import { expect } from "chai";
import { Grammar } from "../../lib/index.js";
import { brief, ENGINES, errorsOf, token } from "../support.js";

const Open = token("Open", "{", { push_mode: "code" });
const Close = token("Close", "}", { pop_mode: true });
const [Do, Word] = [token("Do", "!"), token("Word", /[a-z]+/)];

class Blocks extends Grammar {
  static tokens = { defaultMode: "code", modes: { code: [Open, Close, Do, Word] } };
  static whitespace = /\s+/;

  root() {
    this.MANY(() =>
      this.OR([{ ALT: () => this.CONSUME(Word) }, { ALT: () => this.SUBRULE(this.block) }]),
    );
  }
  block() {
    this.CONSUME(Do);
    this.CONSUME(Open);
    this.SUBRULE(this.root);
    this.CONSUME(Close);
  }
}

describe("a token that would pop the last lexer mode", () => {
  it("still closes its block once recovery has added the opener", () => {
    for (const engine of ENGINES) {
      const { source, fields } = Blocks.parse("! { ! a b } c } d", { recover: true, engine });
      expect(brief(source.diagnostics)).to.eql(['1:7 Expected "{", but found "a"']);
      expect(fields.block[0].text).to.equal("! { ! a b } c }");
    }
  });

  it("is an error where no opener is missing", () => {
    expect(errorsOf(Blocks, "! { a } }")[0]).to.match(/^1:9 .*found "}"/);
  });

  const lenient = {
    "an optional opener": ["! }", (p) => (p.OPTION(() => p.CONSUME(Open)), p.CONSUME(Close))],
    "a loop of closers": ["! { } }", (p) => (p.CONSUME(Open), p.MANY(() => p.CONSUME(Close)))],
    "a closer as a separator": [
      "! { a } a }",
      (p) => (p.CONSUME(Open), p.MANY_SEP({ SEP: Close, DEF: () => p.CONSUME(Word) })),
    ],
    "a choice of openers": [
      "! a }",
      (p) => (
        p.OR([{ ALT: () => p.CONSUME(Open) }, { ALT: () => p.CONSUME(Word) }]),
        p.CONSUME(Close)
      ),
    ],
  };
  for (const [title, [text, rest]] of Object.entries(lenient)) {
    it(`is an error, as in Chevrotain's lexer, although a rule has ${title}`, () => {
      class Lenient extends Blocks {
        block() {
          this.CONSUME(Do);
          rest(this);
        }
      }
      expect(errorsOf(Lenient, `${text} a`)[0]).to.match(RegExp(`^1:${text.length} .*found "}"`));
    });
  }
});
