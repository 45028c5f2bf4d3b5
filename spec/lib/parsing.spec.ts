// Rules that do more than their recorded bodies show: they backtrack, branch, skip or keep state.
import { expect } from "chai";
import { EOF } from "chevrotain";
import {
  Grammar,
  ParseError,
  precedence,
  Reducer,
  rulesOf,
  Visitor,
  Walker,
} from "../../lib/index.js";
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
    expect(["a<b", "a<b<c", "a<b<c<d"].map(ruleOf)).to.eql(["comparison.infix", "chain", "chain"]);
    expect(Sample.parse("a<b<c", { recover: true }).source.diagnostics).to.eql([]);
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

  for (const [how, body, valid, invalid] of [
    [
      "on the alternative that was taken",
      ($) => {
        const kind = $.OR([Open, Less].map((type) => ({ ALT: () => $.CONSUME(type) && type })));
        $.MANY(() => [$.CONSUME(Word), kind === Less || $.CONSUME(Close)]);
      },
      ["(a)", "<a b"],
      ["<a)", "(a"],
    ],
    [
      "on a flag that a body sets",
      ($) => {
        let isOpen = false;
        $.OPTION(() => (isOpen = Boolean($.CONSUME(Open))));
        $.AT_LEAST_ONE(() =>
          $.OR([
            { ALT: () => [$.CONSUME(Word), isOpen && $.CONSUME(Close)] },
            { ALT: () => $.CONSUME(Less) },
          ]),
        );
      },
      ["a<", "(a)"],
      ["a)", "(a"],
    ],
    [
      "on how often a loop ran",
      ($) => {
        let count = 0;
        $.MANY(() => [$.CONSUME(Word), count++]);
        if (count < 2) $.CONSUME(Semicolon);
      },
      ["a;", "a b"],
      ["a", "a b;"],
    ],
    [
      "on a token's text",
      ($) => {
        if ($.CONSUME(Word).image !== "end") $.CONSUME(Semicolon);
      },
      ["a;", "end"],
      ["a", "end;"],
    ],
  ]) {
    it(`${how} has one meaning on every engine`, () => {
      const Sample = grammar({ tokens: [Open, Close, Less, Semicolon, Word] }, body);
      for (const engine of ENGINES) {
        expect(valid.map((text) => Sample.parse(text, { engine }).text)).to.eql(valid);
        for (const text of invalid)
          expect(() => Sample.parse(text, { engine }), text).to.throw(ParseError);
      }
    });
  }

  it("lets a pass go through a node without the call that it left out", () => {
    class Sample extends Grammar {
      static tokens = [Word, Close];
      static whitespace = / +/;
      root() {
        this.MANY(() => this.SUBRULE(this.item));
      }
      item() {
        if (this.CONSUME(Word).image !== "bare") this.SUBRULE(this.close);
      }
      close() {
        this.CONSUME(Close);
      }
    }
    const [{ close }, tree] = [rulesOf(Sample), Sample.parse("a) bare b)")];
    let count = 0;
    passOf(Walker, (table) =>
      table.enter(close, () => {
        count++;
      }),
    ).run(tree);
    passOf(Reducer, (table) => table.on(close, () => count++)).run(tree);
    passOf(Visitor, (table) => table.on(close, () => count++)).run(tree);
    expect([count, tree.fields.item[1].children.length]).to.eql([6, 1]);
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
  for (const name of ["className", "tokensMap", "maxLookahead", "currIdx", "RULE_STACK", "errors"])
    it(`keeps its value, or is refused, if it is called ${name} like one of the parser's`, () => {
      class Sample extends Grammar {
        static tokens = [Word];
        [name] = "a";
        root() {
          const GATE = () => this.LA(1).image === this[name];
          const own = () => this.CONSUME(Word, { LABEL: "own" });
          this.OR([{ GATE, ALT: own }, { ALT: () => this.CONSUME1(Word) }]);
        }
      }
      expectOrRefused(() => Sample.parse("a").fields.own?.image, "a", new RegExp(name));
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
  const wordsOf = (text, options?) =>
    Sample.parse(text, options).fields.Word.map(({ image }) => image);

  it("loses nothing after the invalid characters that it skips", () => {
    expect(wordsOf("< ? ; b c")).to.eql(["b", "c"]);
    for (const count of [2, 3, 500]) {
      for (const options of [{}, { engine: "chevrotain" }]) {
        try {
          expect(wordsOf(`< ${"? ".repeat(count)}; b c`, options)).to.eql(["b", "c"]);
        } catch (error) {
          if (!(error instanceof ParseError)) throw error;
        }
      }
    }
  });

  it("does not hide that the input has too many tokens", () => {
    expect(() => wordsOf("< a a a a a a ; b", { maxTokens: 4 })).to.throw(ParseError, /tokens/);
  });
});

describe("an empty alternative", () => {
  const [Word, Colon, Semi, Bang] = [
    token("Word", /[a-z]+/),
    token("Colon", ":"),
    token("Semi", ";"),
    token("Bang", "!"),
  ];
  class Labels extends Grammar {
    static tokens = [Word, Colon, Semi, Bang];
    static whitespace = / +/;
    root() {
      this.MANY(() => this.SUBRULE(this.item));
    }
    item() {
      this.ONE_OF(this.label, this.statement);
    }
    label() {
      this.CONSUME(Word);
      this.CONSUME(Colon);
    }
    statement() {
      this.CONSUME(Word);
      this.OR([{ ALT: () => this.CONSUME(Semi) }, { ALT: () => {} }]);
    }
  }

  it("is seen by the choice of a calling rule", () => {
    expect(Labels.parse("a b: c; d").fields.item.map(({ rule }) => rule.name)).to.eql([
      "statement",
      "label",
      "statement",
      "statement",
    ]);
  });

  it("is seen by a loop whose round starts with it", () => {
    class Marked extends Labels {
      item() {
        this.OR([{ ALT: () => this.CONSUME(Bang) }, { ALT: () => {} }]);
        this.CONSUME(Word);
      }
    }
    expect(Marked.parse("a !b c").fields.item.map(({ text }) => text)).to.eql(["a", "!b", "c"]);
  });
});
