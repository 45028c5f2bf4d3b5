import { expect } from "chai";
import { createToken, CstParser, Lexer } from "chevrotain";
import { INTERNALS } from "../../lib/parse/chevrotain/internals.js";
import { Setting, Word } from "../fixtures/settings.js";

describe("Chevrotain's internals", () => {
  const instances = {
    parser: new CstParser([Word]),
    lexer: new Lexer([Word], { positionTracking: "onlyOffset" }),
  };
  for (const [owner, names] of Object.entries(INTERNALS)) {
    for (const name of names)
      it(`the ${owner} has ${name}`, () => expect(name in instances[owner]).to.equal(true));
  }

  it("numbers its kinds of repetition as the toolkit expects", async () => {
    const keys = await import(
      new URL("parse/grammar/keys.js", import.meta.resolve("chevrotain")).href
    );
    expect([
      keys.MANY_IDX,
      keys.AT_LEAST_ONE_IDX,
      keys.MANY_SEP_IDX,
      keys.AT_LEAST_ONE_SEP_IDX,
    ]).to.eql([3, 4, 5, 6].map((n) => n << 8));
  });

  it("says in each pattern's matchType whether a loop or the regex matches it", () => {
    const Space = createToken({ name: "Space", pattern: /[ \t]+/, group: Lexer.SKIPPED });
    const lexer = new Lexer([Space, Word], { positionTracking: "onlyOffset" });
    const [space, word] = lexer.patternIdxToConfig.defaultMode;
    expect([space.asciiClass[32], word.asciiClass]).to.eql([1, undefined]);
    expect(space.matchType).not.to.equal(word.matchType);
    space.matchType = word.matchType;
    expect(lexer.tokenize("a  b ").tokens.map(({ image }) => image)).to.eql(["a", "b"]);
  });

  it("finds Object.groupBy as it was after an analysis", () => {
    const before = Object.getOwnPropertyDescriptor(Object, "groupBy");
    class Fresh extends Setting {}
    Fresh.parse("a = 1");
    expect(Object.getOwnPropertyDescriptor(Object, "groupBy")).to.eql(before);
  });
});
