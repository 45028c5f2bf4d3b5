import { expect } from "chai";
import { Lexer } from "chevrotain";
import {
  DefinitionError,
  expectedAt,
  extendTokens,
  Grammar,
  indentation,
  tokensOf,
} from "../../lib/index.js";
import { Json } from "../../grammars/json/index.js";
import { dedent, indent, newline, Outline } from "../fixtures/outline.js";
import { brief, ENGINES, errorsOf, token } from "../support.js";

const SIGNS = new Map([
  [newline, ";"],
  [indent, "{"],
  [dedent, "}"],
]);
const layoutOf = (text, options = {}) =>
  tokensOf(Outline.parse(text, options))
    .map(({ tokenType, image }) => SIGNS.get(tokenType) ?? image)
    .join("");

// The expected layouts follow the section "Line structure" of Python's language reference.
describe("indentation", () => {
  const cases = {
    "opens and closes blocks": ["a:\n  b:\n    c\nd", "a:;{b:;{c;}}d;"],
    "closes open blocks at the end": ["a:\n b:\n  c", "a:;{b:;{c;}}"],
    "leaves out blank lines and comment lines": [
      "\n\na:\n\n      # x\n  b # y\n# z\n  c\n\n",
      "a:;{b;c;}",
    ],
    "leaves out line ends inside brackets": ["a(b\n      c\n):\n  d", "a(bc):;{d;}"],
    "joins lines at a backslash": ['a \\\n    "x"\nb', 'a"x";b;'],
    "takes no text for a bracket": ['a "("\nb', 'a"(";b;'],
    "takes no line end in a token": ['a "x\n   y"\nb', 'a"x\n   y";b;'],
    "takes every kind of line end": ["a:\r\n\tb\r\tc\nd", "a:;{b;c;}d;"],
    "gives nothing for an empty text": [" \n# x", ""],
  };
  for (const [title, [text, layout]] of Object.entries(cases)) {
    it(title, () => {
      for (const engine of ENGINES) expect(layoutOf(text, { engine })).to.equal(layout);
    });
  }

  it("leaves the text of a block without the lines after it", () => {
    const [first, second] = Outline.parse("a:\n  b\n\n# c\nd\n").fields.line;
    expect([first.text, second.text, second.commentsBefore[0].image]).to.eql([
      "a:\n  b",
      "d",
      "# c",
    ]);
  });

  it("stays out of an embedded guest, also from inside another token source", () => {
    const [Open, Close] = [token("Enter", "<<"), token("Leave", ">>")];
    class Host extends Outline {
      line() {
        this.ONE_OF(this.data, super.line);
      }
      data() {
        this.EMBED(Open, Json, Close);
        this.CONSUME(newline);
      }
    }
    class Wrapped extends Host {
      static tokenSource = (...args) => Outline.tokenSource(...args);
    }
    for (const grammar of [Host, Wrapped])
      expect(grammar.parse("<<\n    1\n  >>\na").fields.line).to.have.length(2);
  });

  it("keeps the lines of an open bracket together for completion", () => {
    const names = (text) => expectedAt(Outline, text, text.length).tokens.map(({ name }) => name);
    expect([names("a(\n  "), names("a(\n  b\n  ")]).to.eql([
      ["Word", "Close"],
      ["Word", "Close"],
    ]);
  });

  const mistakes = {
    "a:\n    b\n  c\n  c\n    d\ne": "3:3 This line is indented to no level that is open",
    "a(\n  b\n  c\nd": '3:4 Expected ")" to close the "(" of line 1, but found the end of the line',
    "a(b:\n  c\nd": '1:4 Expected ")" to close the "(" of line 1, but found ":"',
    "a:\n    b\n  c\nd": "3:3 This line is indented to no level that is open",
    "a:\n\tb\n        c":
      "3:9 This line mixes tabs and spaces in another way than the block that it is in",
    "a:\n  b\n    c\n  d\ne": "3:5 Expected a word or the end of the block, but found an indent",
    "a:\nb\nc": '2:1 Expected an indent, but found "b"',
    "a\n  b\n  c\nd": "2:3 Expected a word or the end of the input, but found an indent",
    "a(b\nc\nd": '1:4 Expected ")" to close the "(" of line 1, but found the end of the line',
  };
  for (const [text, error] of Object.entries(mistakes)) {
    it(`gives one error for ${JSON.stringify(text)}, and keeps the last line`, () => {
      const tree = Outline.parse(text, { recover: true });
      expect([errorsOf(Outline, text), brief(tree.source.diagnostics)]).to.eql([[error], [error]]);
      expect(tree.fields.line.at(-1).text).to.equal(text.endsWith(" c") ? text : text.at(-1));
    });
  }

  it("names an option that is missing", () => {
    expect(() => indentation({ newline, indent })).to.throw(DefinitionError, "dedent");
  });
});

describe("a token source", () => {
  const [Word, Stop] = [token("Word", /[a-z]+/), token("Stop", Lexer.NA)];
  const withSource = (tokenSource) =>
    class Words extends Grammar {
      static tokens = [token("Note", /#.*/, { group: "comments" }), Word, Stop];
      static whitespace = /\s+/;
      static tokenSource = tokenSource;
      root() {
        this.MANY(() => this.CONSUME(Word));
        this.OPTION(() => this.CONSUME(Stop));
      }
    };

  it("may be another lexer, with payloads and empty tokens", () => {
    const grammar = withSource(function* (text) {
      for (const { 0: image, index } of text.matchAll(/\d+/g))
        yield { tokenType: Word, startOffset: index, image, payload: Number(image) };
      yield { tokenType: Stop, startOffset: text.length, image: "" };
    });
    const { fields } = grammar.parse("12,\n34");
    expect(fields.Word.map(({ payload, startLine }) => [payload, startLine])).to.eql([
      [12, 1],
      [34, 2],
    ]);
    expect(fields.Stop.image).to.equal("");
  });

  it("may drop the lexer's tokens, and keeps the comments", () => {
    const tree = withSource((_, lex) => lex().filter(({ image }) => image !== "um")).parse(
      "a um # c\nb",
    );
    expect([tokensOf(tree).map(({ image }) => image), tree.source.comments.length]).to.eql([
      ["a", "b"],
      1,
    ]);
  });

  it("may report an error, which fails the parse", () => {
    const grammar = withSource((_, lex, report) => (report(2, "Not here"), lex()));
    expect(errorsOf(grammar, "a b")).to.eql(["1:3 Not here"]);
  });

  it("is stopped at maxTokens, even if it never ends", () => {
    const grammar = withSource(function* () {
      for (;;) yield { tokenType: Stop, startOffset: 0, image: "" };
    });
    expect(errorsOf(grammar, "", { maxTokens: 50 })[0]).to.include("limit maxTokens");
  });

  const wrong = {
    "must return an iterable": () => undefined,
    "the text there differs": () => [{ tokenType: Word, startOffset: 0, image: "z" }],
    "before the end of the token before it": (_, lex) => lex().toReversed(),
    "tokens do not list": () => [{ tokenType: token("Alien", "a"), startOffset: 0, image: "a" }],
    "where { tokenType, startOffset, image } belongs": () => ["a"],
  };
  for (const [message, source] of Object.entries(wrong)) {
    it(`is told: ${message}`, () =>
      expect(() => withSource(source).parse("a b")).to.throw(DefinitionError, message));
  }

  it("of a guest is not passed over in silence", () => {
    class Host extends Grammar {
      static imports = [Outline];
      root() {
        this.SUBRULE(Outline.prototype.line);
      }
    }
    expect(() => Host.parse("a")).to.throw(DefinitionError, "Outline has a tokenSource");
  });
});

describe("modesWithoutWhitespace", () => {
  const [Open, Close] = [
    token("Open", "<", { push_mode: "tight" }),
    token("Close", ">", { pop_mode: true }),
  ];
  const Word = token("Word", /[a-z]+/);
  class Loose extends Grammar {
    static tokens = extendTokens([Open], { mode: "tight", add: [Close, Word] });
    static whitespace = / +/;
    root() {
      this.CONSUME(Open);
      this.CONSUME(Word);
      this.CONSUME(Close);
    }
  }
  class Tight extends Loose {
    static modesWithoutWhitespace = ["tight"];
  }

  it("turns whitespace off in those modes alone", () => {
    expect([Loose.parse(" < a > ").text, Tight.parse(" <a> ").text]).to.eql(["< a >", "<a>"]);
    expect(errorsOf(Tight, "< a>")).to.eql(['1:2 Expected Word, but found " "']);
  });
});
