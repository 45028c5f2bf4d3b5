// What a grammar that was written for plain Chevrotain relies on.
import { expect } from "chai";
import {
  createSyntaxDiagramsCode,
  createTokenInstance,
  EMPTY_ALT,
  Lexer,
  MismatchedTokenException,
  NoViableAltException,
} from "chevrotain";
import { DefinitionError, engineOf, Grammar, rulesOf, tokensOf } from "../../lib/index.js";
import { plainParser } from "../fixtures/plain.js";
import { ENTRIES, ported, tokens } from "../fixtures/ported.js";
import { expectOrRefused, grammar } from "../fixtures/samples.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES, errorsOf, thrownBy, token } from "../support.js";

describe("a ported custom pattern", () => {
  const typesBy = (list, text) => {
    const Any = grammar({ tokens: list }, ($) =>
      $.MANY(() => $.OR(list.map((type) => ({ ALT: () => $.CONSUME(type) })))),
    );
    return tokensOf(Any.parse(text))
      .map(({ tokenType }) => tokenType.name)
      .join(" ");
  };
  const isAfterEquals = (text, offset, earlier) =>
    earlier.at(-1)?.tokenType === Equals ? /^[a-z]+/.exec(text.slice(offset)) : null;

  for (const [form, pattern] of Object.entries({
    "a default value": (text, offset, earlier = []) => isAfterEquals(text, offset, earlier),
    "a rest parameter": (...all) => isAfterEquals(...all),
    "a bound function": isAfterEquals.bind(undefined),
    "an object with exec": { exec: isAfterEquals },
    arguments() {
      return isAfterEquals(...arguments);
    },
  })) {
    it(`reads earlier tokens through ${form}`, () =>
      expect(
        typesBy([token("Value", pattern, { line_breaks: false }), Word, Equals], "a=b c"),
      ).to.equal("Word Equals Value Word"));
  }

  it("may push tokens, whether or not it then matches", () => {
    const End = token("End", Lexer.NA);
    const pushing = (result) => (text, at, earlier) => {
      if (text[at] !== ",") return null;
      earlier.push(...[at, NaN].map((offset) => createTokenInstance(End, "", offset, offset)));
      return result;
    };
    for (const [result, last] of [
      [[","], "Pusher"],
      [null, "Comma"],
    ]) {
      const Pusher = token("Pusher", pushing(result), { line_breaks: false });
      expect(typesBy([Word, End, Pusher, ...(result ? [] : [Comma])], "a,b")).to.equal(
        `Word End End ${last} Word`,
      );
    }
  });
});

describe("a ported grammar", () => {
  it("is told briefly of an ambiguity with a thousand paths, and of `unbounded`", () => {
    const keys = Array.from({ length: 10 }, (_, at) => token(`Key${at}`, `@${at}`));
    const prefix = ($, from) => [0, 1, 2].forEach((at) => $.subrule(from + at, $.key));
    const Sample = ported(
      {
        root: ($) =>
          $.OR(
            [Word, Digits, Comma].map((end, at) => ({
              ALT: () => [prefix($, 3 * at), $.CONSUME(end)],
            })),
          ),
        key: ($) => $.OR(keys.map((key) => ({ ALT: () => $.CONSUME(key) }))),
      },
      [...keys, ...tokens],
    );
    const { message } = thrownBy(() => engineOf(Sample));
    expect(message).to.include("Ported.root").and.include("unbounded").and.have.length.below(2000);
  });

  it("has the options that its constructor passes honoured, or refused by name", () => {
    const errorMessageProvider = { buildMismatchTokenMessage: () => "Wort erwartet" };
    for (const [config, text, expected] of [
      [{ errorMessageProvider }, "1", ["1:1 Wort erwartet"]],
      [{ recoveryEnabled: true }, "a 1", "recovered"],
    ]) {
      class Sample extends ported({ root: ($) => $.CONSUME(Word) }) {
        constructor() {
          super(tokens, config);
        }
      }
      const outcome = () =>
        expected === "recovered" ? Sample.parse(text) && expected : errorsOf(Sample, text);
      expectOrRefused(outcome, expected, new RegExp(Object.keys(config)[0]));
    }
  });

  it("keeps its generated parser with an EMPTY_ALT of any value", () => {
    for (const value of [undefined, "nothing", null, 0, []]) {
      const Sample = ported({
        root: ($) => $.OR([{ ALT: () => $.CONSUME(Word) }, { ALT: EMPTY_ALT(value) }]),
      });
      expect([engineOf(Sample).name, Sample.parse("").text]).to.eql(["specialised", ""]);
    }
  });

  it("gives Chevrotain's own tools its productions", () => {
    const [ours, theirs] = [new (ported(ENTRIES))(), plainParser(tokens, ENTRIES)];
    const plain = (parser) =>
      JSON.stringify(parser.getSerializedGastProductions(), [
        "type",
        "name",
        "label",
        "terminalLabel",
        "idx",
        "definition",
      ]);
    expect(plain(ours)).to.equal(plain(theirs));
    expect(Object.keys(ours.getGAstProductions())).to.eql(Object.keys(ENTRIES));
    expect(createSyntaxDiagramsCode(ours.getSerializedGastProductions())).to.include(
      '"name": "entry"',
    );
  });

  it("passes arguments to its start rule, and on from there", () => {
    class Sample extends Grammar {
      static tokens = tokens;
      root(_unused, isNumbered) {
        this.SUBRULE(this.line, { ARGS: [isNumbered] });
      }
      line(isNumbered) {
        this.OPTION({ GATE: () => isNumbered, DEF: () => this.CONSUME(Digits) });
        this.CONSUME(Word);
      }
    }
    for (const engine of ENGINES) {
      expect(Sample.parse("1 a", { args: [0, true], engine }).text).to.equal("1 a");
      expect(
        Sample.parse("1 a", { args: [true], rule: rulesOf(Sample).line, engine }).text,
      ).to.equal("1 a");
      expect(errorsOf(Sample, "1 a", { args: [true, false], engine })[0]).to.match(/^1:1 /);
      expect(
        Sample.parse("1 a a", { args: [0, true], recover: true, engine }).fields.line.fields.Digits
          .image,
      ).to.equal("1");
    }
  });

  it("starts in any of its lexer modes, and refuses one that it lacks", () => {
    const Raw = token("Raw", /[^,]+/);
    const modes = { main: [Word, token("Open", "<", { push_mode: "raw" })], raw: [Raw] };
    const Sample = ported(
      { root: ($) => $.CONSUME(Word), raw: ($) => $.CONSUME(Raw) },
      { defaultMode: "main", modes },
    );
    const { raw } = rulesOf(Sample);
    for (const engine of ENGINES)
      expect(Sample.parse("a<b", { rule: raw, mode: "raw", engine }).text).to.equal("a<b");
    expect(Sample.parse("a").text).to.equal("a");
    expect(() => Sample.parse("a", { mode: "row" })).to.throw(DefinitionError, /row/);
  });

  it("has an error that it saves reported at that error's token, in its own words", () => {
    for (const Exception of [MismatchedTokenException, NoViableAltException]) {
      const Sample = ported({
        root($) {
          const words = [$.CONSUME(Word), $.CONSUME1(Word), $.CONSUME2(Word)];
          $.ACTION(() => {
            const bad = words.find(({ image }) => image === "goto");
            if (bad) $.SAVE_ERROR(new Exception("Reserved word", bad, bad));
          });
          $.OPTION(() => $.CONSUME(Digits));
        },
      });
      expect(errorsOf(Sample, "goto a b 1")).to.eql(["1:1 Reserved word"]);
      expect(errorsOf(Sample, "a\n goto b")).to.eql(["2:2 Reserved word"]);
    }
  });

  it("may list its tokens in a dictionary, or is told what to write", () => {
    const Sample = ported({ root: ($) => $.CONSUME(Word) }, { Word, Digits });
    expectOrRefused(() => Sample.parse("a").text, "a", /Object\.values/);
    for (const list of [
      undefined,
      null,
      "Word",
      [Word, undefined],
      { modes: { main: { Word } }, defaultMode: "main" },
    ]) {
      const Broken = Object.assign(ported({ root: ($) => $.CONSUME(Word) }), { tokens: list });
      expect(() => Broken.parse("a")).to.throw(DefinitionError, /tokens/);
    }
  });
});
