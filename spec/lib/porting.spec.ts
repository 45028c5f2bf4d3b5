// What a grammar and a visitor that were written for plain Chevrotain rely on.
import { expect } from "chai";
import {
  createSyntaxDiagramsCode,
  createTokenInstance,
  EMPTY_ALT,
  Lexer,
  MismatchedTokenException,
  NoViableAltException,
} from "chevrotain";
import { Calc } from "../../grammars/calc/index.js";
import { Copybook } from "../../grammars/cobol/index.js";
import { Json } from "../../grammars/json/index.js";
import { DefinitionError, engineOf, Grammar, rulesOf, toCst, tokensOf } from "../../lib/index.js";
import { plainParser } from "../fixtures/plain.js";
import { expectOrRefused, grammar } from "../fixtures/samples.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES, errorsOf, node, thrownBy, token } from "../support.js";

const tokens = [token("Space", /\s+/, { group: Lexer.SKIPPED }), Word, Digits, Equals, Comma];

/** The same rules as a Grammar. */
function ported(rules, list = tokens) {
  class Ported extends Grammar {
    static tokens = list;
  }
  for (const [name, body] of Object.entries(rules)) {
    Ported.prototype[name] = function () {
      body(this);
    };
  }
  return Ported;
}

const ENTRIES = {
  root: ($) => $.MANY(() => $.SUBRULE($.entry)),
  entry: ($) => [
    $.CONSUME(Word, { LABEL: "key" }),
    $.CONSUME(Equals),
    $.SUBRULE($.value),
    $.CONSUME(Comma),
  ],
  value: ($) => $.AT_LEAST_ONE(() => $.CONSUME(Digits, { LABEL: "toString" })),
};

describe("toCst", () => {
  it("has Chevrotain's order of keys for rules that matched nothing at one place", () => {
    const rules = {
      root: ($) =>
        $.OR([
          { ALT: () => [$.CONSUME(Word), $.SUBRULE($.signs)] },
          { ALT: () => [$.CONSUME(Digits), $.SUBRULE($.commas), $.SUBRULE1($.signs)] },
        ]),
      signs: ($) => $.MANY(() => $.CONSUME(Equals)),
      commas: ($) => $.MANY(() => $.CONSUME(Comma)),
    };
    const expected = Object.keys(plainParser(tokens, rules).cstOf("1").children);
    for (const engine of ENGINES)
      expect(Object.keys(toCst(ported(rules).parse("1", { engine })).children)).to.eql(expected);
  });

  it("has its keys in Chevrotain's order, which the default visitor follows", () => {
    const rules = {
      root: ($) =>
        $.MANY(() =>
          $.OR([
            { ALT: () => $.SUBRULE($.name) },
            { ALT: () => $.CONSUME(Digits) },
            { ALT: () => $.CONSUME(Comma) },
          ]),
        ),
      name: ($) => $.CONSUME(Word),
    };
    const [plain, Ported] = [plainParser(tokens, rules), ported(rules)];
    for (const text of ["a 1 ,", ", 1 a", "1 a 2", "1 , a ,"]) {
      for (const engine of ENGINES) {
        const { children } = toCst(Ported.parse(text, { engine }));
        expect(Object.keys(children)).to.eql(Object.keys(plain.cstOf(text).children));
      }
    }
  });

  const Entries = ported(ENTRIES);
  const text = "a = 1,\r\n\n  bb =\r22 3\n,";

  it("gives the CST that Chevrotain builds, with its locations", () => {
    const expected = plainParser(tokens, ENTRIES, { nodeLocationTracking: "full" }).cstOf(text);
    for (const engine of ENGINES) expect(toCst(Entries.parse(text, { engine }))).to.eql(expected);
  });

  it("gives the same where code generation is forbidden", () => {
    const program = `
      import { toCst } from "chevrotain-passes";
      import { Json } from "chevrotain-passes/grammars/json";
      console.log(JSON.stringify(toCst(Json.parse('{"a":\\n[1, {}]}'))));`;
    const [free, forbidden] = [[], ["--disallow-code-generation-from-strings"]].map(
      (flags) => node([...flags, "--input-type=module", "-e", program]).stdout,
    );
    expect(forbidden).to.include('"members"').and.equal(free);
  });

  it("gives data that can be spread, cloned for a worker and changed", () => {
    const cst = toCst(Entries.parse(text));
    expect(Object.keys({ ...cst.children.entry[0] })).to.eql(["name", "children", "location"]);
    expect(structuredClone(cst)).to.eql(cst);
    const [key] = cst.children.entry[0].children.key;
    for (const each of [cst, cst.children, cst.location, key])
      expect(Object.getPrototypeOf(each)).to.equal(Object.prototype);
    cst.name = "renamed";
    cst.children.entry.pop();
    expect([cst.name, cst.children.entry.length]).to.eql(["renamed", 1]);
  });

  it("locates parts as the tree does, after wide characters and in preprocessed text", () => {
    const cobol = "000100 01 A.\n000200* note\n000300    05 B PIC X\n000400         VALUE 'Y'.\n";
    for (const tree of [
      Json.parse('["😀", 1,\n"😀😀", [ ]]', { file: "a.json" }),
      Copybook.parse(cobol, { file: "a.cpy" }),
    ]) {
      const pairs = [[tree, toCst(tree)]];
      for (const [part, { location, children, ...rest }] of pairs) {
        expect(location ?? { ...rest, file: part.location.file }).to.include(part.location);
        for (const [name, list] of Object.entries(children ?? {}))
          pairs.push(...list.map((each, at) => [[part.fields[name]].flat()[at], each]));
      }
      expect(pairs.length).to.be.above(10);
    }
  });

  it("asks an old visitor for no method of a ONE_OF, which has no node", () => {
    const Chosen = ported({ root: ($) => $.ONE_OF($.word), word: ($) => $.CONSUME(Word) });
    const Base = new Chosen().getBaseCstVisitorConstructor();
    class Old extends Base {
      word(ctx) {
        return ctx.Word[0].image;
      }
    }
    expect(() => new Base().validateVisitor()).to.throw(/<word>/);
    new Old().validateVisitor();
    expect(new Old().visit(Chosen.parse("a"))).to.equal("a");
  });

  it("converts a tree of any depth", () => {
    let cst = toCst(Calc.parse(`1${"+1".repeat(20_000)}`, { rule: rulesOf(Calc).expression }));
    let depth = 0;
    for (; cst.children.left; depth++) [cst] = cst.children.left;
    expect(depth).to.equal(20_000);
  });

  it("keeps the name and the parts of a rule that recovery could not finish", () => {
    class Old extends new Entries().getBaseCstVisitorConstructor() {
      root(ctx) {
        return ctx.entry.map((each) => this.visit(each)).join(" ");
      }
      entry(ctx) {
        return `${ctx.key[0].image}:${this.visit(ctx.value)}`;
      }
      value(ctx) {
        return ctx.toString?.[0].image ?? "";
      }
    }
    for (const [input, expected] of [
      ["a = 1, b = , c = 3,", "a:1 b: c:3"],
      ["a = 1, b 2, c = 3,", "a:1 b:2 c:3"],
      ["a = 1, b =", "a:1 b:"],
      ["a = = 1, b = 2,", "a:1 b:2"],
    ])
      expect(new Old().visit(toCst(Entries.parse(input, { recover: true })))).to.equal(expected);
    const [, { children }] = toCst(Entries.parse("a = 1, b = , c = 3,", { recover: true })).children
      .entry;
    expect(children.value[0]).to.include({ name: "value", recoveredNode: true });
    const [entry] = toCst(Entries.parse("a 1,", { recover: true })).children.entry;
    expect(entry.children.Equals[0]).to.include({ image: "", isInsertedInRecovery: true });
  });
});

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
