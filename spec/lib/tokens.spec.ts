import { expect } from "chai";
import { Lexer } from "chevrotain";
import { Calc, calc, Name, Power } from "../../grammars/calc/index.js";
import { Json, json, Json5 } from "../../grammars/json/index.js";
import { extendTokens, Grammar, tokensOf } from "../../lib/index.js";
import { Evaluate } from "../../visitors/calc/index.js";
import { Digits, Equals, Read, Setting, Word } from "../fixtures/settings.js";
import { ENGINES, errorsOf, token } from "../support.js";

const typesIn = (tree) =>
  tokensOf(tree)
    .map(({ tokenType }) => tokenType.name)
    .join(" ");

/** A grammar that takes any run of these token types. */
function anyOf(tokens, types, whitespace?) {
  return class Any extends Grammar {
    static tokens = tokens;
    static whitespace = whitespace;
    root() {
      this.MANY(() => this.OR(types.map((type) => ({ ALT: () => this.CONSUME(type) }))));
    }
  };
}

describe("tokens", () => {
  it("a dialect adds a keyword ahead of an identifier", () => {
    const [In, Int, Same] = [token("In", "in"), token("Int", /int/), token("Same", "==")];
    const base = extendTokens(Setting.tokens, { add: [Int, Same] });
    const Any = anyOf(extendTokens(base, { add: [In] }), [In, Int, Word, Same, Equals], / +/);
    expect(typesIn(Any.parse("in int into inn i ==="))).to.equal(
      "In Int Word Word Word Same Equals",
    );
  });

  for (const engine of ENGINES) {
    it(`a dialect replaces a token, and the base's rules and passes go on working (${engine ?? "specialised"})`, () => {
      class Caret extends Calc {
        static tokens = extendTokens(Calc.tokens, {
          replace: [[Power, token("Caret", "^")]],
        });
      }
      expect(new Evaluate(() => {}).run(Caret.parse("2 ^ 3", { engine }))).to.eql([8]);
      expect(errorsOf(Caret, "2 ** 3", { engine })).to.have.length(1);
    });
  }

  it("a token that takes the name of the base's replaces it", () => {
    class Upper extends Setting {
      static tokens = Setting.tokens.map((type) =>
        type === Word ? token("Word", /[A-Z]+/) : type,
      );
    }
    expect(new Read().run(Upper.parse("A = 1"))).to.eql(["A", 1]);
  });

  it("a dialect removes a token, which is then not expected either", () => {
    class Numbers extends Calc {
      static tokens = extendTokens(Calc.tokens, { remove: [Name] });
    }
    const [{ column, expected }] = Numbers.parse("1 + x", { recover: true }).source.diagnostics;
    expect([column, expected.map(({ name }) => name)]).to.eql([
      5,
      ["Minus", "Decimal", "OpenParen"],
    ]);
  });

  it("defining a dialect never changes what its base accepts, though categories are shared", () => {
    const [Left, Right] = [token("Left", Lexer.NA), token("Right", Lexer.NA)];
    const tokens = [token("L", "l", { categories: Left }), token("R", "r", { categories: Right })];
    // In Chevrotain's shared record this token makes the base's alternatives overlap.
    const Both = token("Both", "b", { categories: [Left, Right] });
    const Base = anyOf(tokens, [Left, Right]);
    class Dialect extends Base {
      static tokens = extendTokens(tokens, { add: [Both] });
      root() {
        this.MANY(() => this.CONSUME(Left));
      }
    }
    expect(typesIn(Dialect.parse("lb"))).to.equal("L Both");
    for (const engine of ENGINES) {
      expect(typesIn(Base.parse("lr", { engine }))).to.equal("L R");
      expect(errorsOf(Base, "b", { engine })).to.eql([
        '1:1 Expected "l", "r" or the end of the input, but found "b"',
      ]);
    }
  });

  it("lexer modes work, and a dialect adds to one", () => {
    const [Open, Close] = [
      token("Open", "<", { push_mode: "tag" }),
      token("Close", ">", { pop_mode: true }),
    ];
    const Text = token("Text", /[^<>]+/);
    const modes = {
      defaultMode: "text",
      modes: { text: [Open, Close, Text], tag: [Close, Word] },
    };
    const Any = anyOf(
      extendTokens(modes, { mode: "tag", add: [Digits] }),
      [Open, Close, Text, Word, Digits],
      / +/,
    );
    expect(tokensOf(Any.parse(" a <b 1> c")).map(({ image }) => image)).to.eql([
      " a ",
      "<",
      "b",
      "1",
      ">",
      " c",
    ]);
    expect(errorsOf(Any, "a >")[0]).to.match(/^1:3 .*found ">"/);
  });

  it("a custom pattern sees the tokens before it, and keeps its payload", () => {
    const Echo = token("Echo", (text, offset, tokens) => {
      const image = tokens.at(-1)?.image;
      return image && text.startsWith(image, offset)
        ? Object.assign([image], { payload: tokens.length })
        : null;
    });
    for (const engine of ENGINES) {
      const tree = anyOf([Echo, Word], [Echo, Word], / +/).parse("a b b c", {
        engine,
      });
      expect([typesIn(tree), tree.fields.Echo[0].payload]).to.eql(["Word Word Echo Word", 2]);
    }
  });

  it("a pattern keeps its u flag", () => {
    const Letters = token("Letters", /\p{L}+/u);
    expect(anyOf([Letters], [Letters]).parse("größe𝒳").text).to.equal("größe𝒳");
  });

  describe("shared with a guest", () => {
    const hostWith = (...tokens) =>
      class Host extends Grammar {
        static tokens = tokens;
        static whitespace = /\s+/;
        static imports = [Calc];
        root() {
          this.CONSUME(tokens[0]);
          this.SUBRULE(calc.expression);
        }
      };

    it("take the longest match, and only what the guest's rules in use need", () => {
      expect(typesIn(hostWith(token("Arrow", "->")).parse("->\n-1 ** a"))).to.equal(
        "Arrow Minus Decimal Power Name",
      );
      expect(typesIn(hostWith(token("Let", "let")).parse("let letter"))).to.equal("Let Name");
    });

    it("are refused by name if they overlap", () => {
      expect(() => hostWith(Word).parse("")).to.throw(
        "Host's token Word and Calc's token Name overlap",
      );
    });
  });

  describe("of an embedded guest", () => {
    const [Open, Close] = [token("Open", "{{"), token("Close", "}}")];
    const embedding = (Guest, options?) =>
      class Page extends Grammar {
        static tokens = [Word];
        static whitespace = / +/;
        root() {
          this.MANY(() =>
            this.OR([
              { ALT: () => this.CONSUME(Word) },
              { ALT: () => this.EMBED(Open, Guest, Close, options) },
            ]),
          );
        }
      };

    it("end at a closing bracket only where their own are balanced", () => {
      const { fields } = embedding(Json5).parse("a {{{b: {c: '}}'}}}} d {{[1]}}");
      expect(fields.root.map(({ text }) => text)).to.eql(["{b: {c: '}}'}}", "[1]"]);
    });

    it("can start at any rule, and give their own errors", () => {
      const Page = embedding(Json, { rule: json.array });
      expect(errorsOf(Page, "a {{ [1, 'b'] }}")).to.eql([
        "1:10 JSON has no single-quoted strings. JSON5 does",
      ]);
      expect(errorsOf(Page, "a {{ [1] ")).to.eql([
        '1:9 Expected "}}" to close the "{{" of line 1, but found the end of the input',
      ]);
    });
  });
});

describe("whitespace", () => {
  for (const pattern of ["\n", /\r?\n/, /\r\n|\n/]) {
    it(`leaves a line end to the token ${JSON.stringify(String(pattern))}`, () => {
      const End = token("End", pattern);
      const Any = anyOf([Word, End], [Word, End], /\s+/);
      expect(typesIn(Any.parse("a \t\nb \r\n c"))).to.equal("Word End Word End Word");
    });
  }
});

describe("a closing delimiter of EMBED that the guest has too", () => {
  for (const [open, Guest, close, text] of [
    ["${", Json, "}", '{"a":{}}'],
    ["$[", Json, "]", "[[],[1]]"],
    ["$(", Calc, ")", "(1+(2))*3"],
  ]) {
    it(`${open}${text}${close}`, () => {
      const [Open, Close] = [token("Open", open), token("Close", close)];
      class Host extends Grammar {
        root() {
          this.MANY(() => this.EMBED(Open, Guest, Close, { LABEL: "inner" }));
        }
      }
      const { inner } = Host.parse(`${open}${text}${close}`.repeat(2)).fields;
      expect(inner.map((node) => node.text)).to.eql([text, text]);
    });
  }
});
