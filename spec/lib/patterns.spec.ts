// The lexer takes short cuts by what it can tell of a pattern. None of them may change what it matches.
import { expect } from "chai";
import { Lexer } from "chevrotain";
import { tokensOf } from "../../lib/index.js";
import { grammar } from "../fixtures/samples.js";
import { token } from "../support.js";

const Any = token("Any", Lexer.NA);
const any = (name, pattern, more = {}) => token(name, pattern, { categories: Any, ...more });
const shown = (tokens) => tokens.map(({ tokenType, image }) => [tokenType.name, image]);

function lexed(statics, text) {
  const Sample = grammar({ whitespace: undefined, ...statics }, ($) =>
    $.MANY(() => $.CONSUME(Any)),
  );
  return tokensOf(Sample.parse(text));
}

describe("a pattern matches what it does in JavaScript", () => {
  const Rest = any("Rest", /[^]/, { line_breaks: true });
  for (const [pattern, text] of [
    [/a+?/, "aaa"],
    [/a{1,2}/, "aaaaa"],
    [/(a)\1b/, "aab ab"],
    [/(?<mark>a)\k<mark>b/, "aab ab"],
    [/(?!x){2}b/, "ab"],
    [/\011x/, "\tx"],
    [/.x/s, "\nx\rx"],
    [/[\D]x/, "ax1x"],
    [/[^\W]x/, "ax-x"],
    [/[a-zé]+/, "aéb-"],
    [/\u212a/iu, "kK"],
    [/a_/i, "A_a\x7f"],
    [/aé/i, "AÉaé"],
  ]) {
    it(String(pattern), () => {
      const sticky = new RegExp(pattern, `${pattern.flags}y`);
      const expected = [];
      for (let at = 0; at < text.length; at += expected.at(-1)[1].length) {
        sticky.lastIndex = at;
        const [image] = sticky.exec(text) ?? [];
        expected.push(image ? ["Tried", image] : ["Rest", text[at]]);
      }
      const tokens = [any("Tried", pattern, { line_breaks: true }), Rest];
      expect(shown(lexed({ tokens }, text))).to.eql(expected);
    });
  }
});

describe("start_chars_hint counts as in Chevrotain's Lexer", () => {
  const hinted = (pattern, ...start_chars_hint) => any("Hinted", pattern, { start_chars_hint });
  const Letter = any("Letter", /[a-zéü]/);
  const Custom = any("Custom", (text, at) => (text[at] === "!" ? ["!"] : null), {
    line_breaks: false,
  });
  for (const [title, [tokens, text]] of Object.entries({
    "where it has more than the pattern": [[hinted(/a+/, "a", "b"), Letter], "baa"],
    "where it has less, beyond ASCII": [[hinted(/[éü]/, "é"), Letter], "éü"],
    "beside a custom pattern that has none": [[hinted(/[ab]/, "a"), Letter, Custom], "ab!"],
  })) {
    it(title, () => {
      const expected = new Lexer(tokens, { positionTracking: "onlyOffset" }).tokenize(text);
      expect(shown(lexed({ tokens }, text))).to.eql(shown(expected.tokens));
    });
  }
});

describe("a custom pattern", () => {
  it("can read the earlier tokens from its arguments", () => {
    function second(text, at) {
      return arguments[2].length === 1 ? [text[at]] : null;
    }
    const tokens = [any("Second", second, { line_breaks: false }), any("Letter", /\w/)];
    const expected = new Lexer(tokens, { positionTracking: "onlyOffset" }).tokenize("abc");
    expect(shown(lexed({ tokens }, "abc"))).to.eql(shown(expected.tokens));
  });
});

describe("whitespace beside a line end that is a token", () => {
  const crlf = (text, at) => (text.startsWith("\r\n", at) ? ["\r\n"] : null);
  for (const [title, [whitespace, lineEnd, text, images]] of Object.entries({
    "stops at one that a custom pattern takes": [/\s+/, crlf, "a \r\nb", "a\r\nb"],
    "stops at one that it takes only after a blank": [/ \s*/, "\n", "a \nb", "a\nb"],
    "goes past one inside a comment": [/\s+|\/\*[^]*?\*\//, "\n", "a/*\n*/b", "ab"],
    "goes past one that the token does not match": [/\s+|#.*(?:\n>.*)*/, "\n\n", "a#\n>b", "a"],
  })) {
    it(title, () => {
      const tokens = [any("Word", /\w+/), any("LineEnd", lineEnd, { line_breaks: true })];
      const found = lexed({ tokens, whitespace }, text);
      expect(found.map(({ image }) => image).join("")).to.equal(images);
    });
  }
});
