// Small things that the manual or the types promise.
import { expect } from "chai";
import { DefinitionError, extendTokens, Grammar, tokensOf } from "../../lib/index.js";
import { token } from "../support.js";

const [Word, Open, Close] = [token("Word", /[a-z]+/), token("Open", "{"), token("Close", "}")];

class Block extends Grammar {
  static tokens = [token("Note", /#.*/, { group: "comments" }), Word, Open, Close];
  static whitespace = /\s+/;
  root() {
    this.CONSUME(Open);
    this.SUBRULE(this.body);
    this.CONSUME(Close);
  }
  body() {
    this.MANY(() => this.CONSUME(Word));
  }
}

describe("as promised", () => {
  it("an empty node has the comment that stands in its place", () => {
    const { commentsBefore, commentsAfter } = Block.parse("{ # none\n}").fields.body;
    expect([...commentsBefore, ...commentsAfter].map(({ image }) => image)).to.include("# none");
  });

  it("a token has no `kind`, by which users tell their own objects from it", () =>
    expect("kind" in tokensOf(Block.parse("{}"))[0]).to.equal(false));

  it("extendTokens adds a mode to a plain list", () => {
    const { modes } = extendTokens([Word], { mode: "text", add: [Open] });
    expect(modes.text.map(({ name }) => name)).to.eql(["Open"]);
  });

  it("preprocess must give pieces with an offset and a length", () => {
    class Malformed extends Block {
      static preprocess(file) {
        return [{ text: file.text, file, start: 0, end: file.text.length }];
      }
    }
    expect(() => Malformed.parse("{ a }")).to.throw(DefinitionError);
  });
});
