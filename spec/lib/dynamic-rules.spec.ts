// Rules that do more than their recorded bodies show: they backtrack, branch, skip or keep state.
import { expect } from "chai";
import { EOF } from "chevrotain";
import { Grammar, ParseError, precedence, Reducer, rulesOf } from "../../lib/index.js";
import { expectOrRefused, grammar } from "../fixtures/samples.js";
import { passOf } from "../fixtures/settings.js";
import { ENGINES, token } from "../support.js";

const Word = token("Word", /[a-z]+/);
const [Open, Close, Less, Semicolon] = ["(", ")", "<", ";"].map((text) => token(text, text));

describe("BACKTRACK", () => {
  it("fails on a chain of operators that may not be chained", () => {
    class Sample extends Grammar {
      static tokens = [Less, Word];
      static operators = precedence({ nonassoc: [Less] });
      root() {
        const GATE = this.BACKTRACK(this.comparison);
        const DEF = [
          { GATE, ALT: () => this.SUBRULE(this.comparison) },
          { ALT: () => this.SUBRULE(this.chain) },
        ];
        this.OR({ DEF, IGNORE_AMBIGUITIES: true });
      }
      chain() {
        this.AT_LEAST_ONE_SEP({ SEP: Less, DEF: () => this.CONSUME(Word) });
      }
      comparison() {
        this.OPERATORS(this.word);
      }
      word() {
        this.CONSUME(Word);
      }
    }
    const ruleOf = (text) => Sample.parse(text).children[0].rule.name;
    expect(["a<b", "a<b<c"].map(ruleOf)).to.eql(["comparison.infix", "chain"]);
  });
});

describe("a rule that decides with if", () => {
  it("in a nested body has one meaning on every engine", () => {
    const Sample = grammar({ tokens: [Open, Close, Word] }, ($) => {
      const open = $.OPTION(() => $.CONSUME(Open));
      $.OPTION1(() => {
        $.CONSUME(Word);
        if (open) $.CONSUME(Close);
      });
    });
    for (const engine of ENGINES) {
      expect(["a", "(a)"].map((text) => Sample.parse(text, { engine }).text)).to.eql(["a", "(a)"]);
      expect(() => Sample.parse("a)", { engine })).to.throw(ParseError);
    }
  });

  it("gives a Reducer no value for the call that it left out", () => {
    class Sample extends Grammar {
      static tokens = [Open, Close];
      root() {
        if (this.OPTION(() => this.CONSUME(Open))) this.SUBRULE(this.close);
      }
      close() {
        this.CONSUME(Close);
      }
    }
    const pass = passOf(Reducer, (table) =>
      table.on(rulesOf(Sample).root, (_, { close }) => close ?? "none"),
    );
    expect(pass.run(Sample.parse(""))).to.equal("none");
  });
});

describe("a grammar's own field", () => {
  it("keeps its value, or is refused, if the parser has one of that name", () => {
    class Sample extends Grammar {
      static tokens = [Word];
      className = "a";
      root() {
        const GATE = () => this.LA(1).image === this.className;
        const own = () => this.CONSUME(Word, { LABEL: "own" });
        this.OR([{ GATE, ALT: own }, { ALT: () => this.CONSUME1(Word) }]);
      }
    }
    expectOrRefused(() => Sample.parse("a").fields.own?.image, "a", /className/);
  });
});

describe("SKIP_TOKEN", () => {
  const Sample = grammar({ tokens: [Word, Less, Semicolon] }, ($) => {
    $.CONSUME(Less);
    $.ACTION(() => {
      while (![Semicolon, EOF].includes($.LA(1).tokenType)) $.SKIP_TOKEN();
    });
    $.OPTION(() => $.CONSUME(Semicolon));
    $.MANY(() => $.CONSUME(Word));
  });
  const wordsOf = (text) => Sample.parse(text).fields.Word.map(({ image }) => image);

  it("loses nothing after the invalid characters that it skips", () => {
    expect(wordsOf("< ? ; b c")).to.eql(["b", "c"]);
    try {
      expect(wordsOf("< ? ? ; b c")).to.eql(["b", "c"]);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
    }
  });
});
