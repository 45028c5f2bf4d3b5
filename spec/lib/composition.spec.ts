// Short cases of what spec/laws checks at random: dialects and guests that must not change a text's
// meaning, and token lists that must be refused.
import { expect } from "chai";
import { Lexer, tokenMatcher } from "chevrotain";
import {
  DefinitionError,
  extendTokens,
  Grammar,
  precedence,
  rulesOf,
  tokensOf,
} from "../../lib/index.js";
import { expectOrRefused, grammar } from "../fixtures/samples.js";
import { node, token } from "../support.js";

const images = (tree) => tokensOf(tree).map(({ image }) => image);

const Name = token("Name", /[a-z]+/i);
const Digits = token("Digits", /\d+/);
const Minus = token("Minus", "-");

const typesIn = (tree) =>
  tokensOf(tree)
    .map(({ tokenType }) => tokenType.name)
    .join(" ");

/** A grammar that takes any run of `types`. */
function anyOf(tokens, types = tokens, statics = {}) {
  return grammar({ tokens, ...statics }, ($) =>
    $.MANY(() => $.OR(types.map((type) => ({ ALT: () => $.CONSUME(type) })))),
  );
}

/** The host of a guest whose `root` it calls. */
function importing(Guest, tokens = []) {
  return grammar({ tokens, imports: [Guest] }, ($) => $.SUBRULE(rulesOf(Guest).root));
}

describe("a dialect's token", () => {
  it("gives way to a longer keyword that is written in another case", () => {
    const Into = token("Into", /INTO/i, { longer_alt: Name });
    class Dialect extends grammar({ tokens: [Into, Name] }, ($) => $.CONSUME(Into)) {
      static tokens = extendTokens(super.tokens, { add: [token("In", /in/i)] });
    }
    expect(tokensOf(Dialect.parse("into"))[0].tokenType).to.equal(Into);
  });

  for (const [old, added, text, expected] of [
    [/INTO/i, "in", "into In in", "Old Name New"],
    ["into", /IN/i, "into In INTO", "Old New Name"],
    [/in/i, /INTO/i, "into IN intox", "New Old Name"],
    [/end-if/i, /END/i, "End-If end ending", "Old New Name"],
  ]) {
    it(`${added} beside ${old} leaves each word to the longest match`, () => {
      const [Old, New] = [token("Old", old, { longer_alt: Name }), token("New", added)];
      const tokens = extendTokens([Old, Name], { add: [New] });
      expect(typesIn(anyOf(tokens, [Old, New, Name]).parse(text))).to.equal(expected);
    });
  }

  it("splits no longer mark if it replaces a mark", () => {
    const [Arrow, Star] = [token("Arrow", "->"), token("Star", "*")];
    const tokens = extendTokens([Star, Arrow, Name], { replace: [[Star, Minus]] });
    expect(images(anyOf(tokens, [Star, Arrow, Name]).parse("a->b-c"))).to.eql([
      "a",
      "->",
      "b",
      "-",
      "c",
    ]);
  });

  it("splits no name after two replacements, nor if the name is what was replaced", () => {
    const [Not, Non] = [token("Not", "not", { longer_alt: Name }), token("Non", "non")];
    const once = extendTokens([Not, Name], { replace: [[Not, Non]] });
    const twice = extendTokens(once, { replace: [[Non, token("Nicht", /nicht/i)]] });
    expect(images(anyOf(twice, [Not, Name]).parse("Nichts NICHT"))).to.eql(["Nichts", "NICHT"]);
    const wider = extendTokens([Not, Name], { replace: [[Name, token("Wider", /[a-z]\w*/)]] });
    expect(images(anyOf(wider, [Not, Name]).parse("not_1 not"))).to.eql(["not_1", "not"]);
  });

  it("splits no name if it replaces a keyword that split none", () => {
    const Not = token("Not", "not", { longer_alt: Name });
    const Base = grammar({ tokens: [Not, Name] }, ($) => {
      $.OPTION(() => $.CONSUME(Not));
      $.CONSUME(Name);
    });
    class French extends Base {
      static tokens = extendTokens(Base.tokens, { replace: [[Not, token("Non", "non")]] });
    }
    expect(images(French.parse("none"))).to.eql(["none"]);
    expect(images(French.parse("non e"))).to.eql(["non", "e"]);
  });
});

describe("a skipped comment that starts like an operator", () => {
  class Sums extends Grammar {
    static tokens = [token("Comment", /--[^\n]*/, { group: Lexer.SKIPPED }), Minus, Digits];
    static whitespace = /\s+/;
    static operators = precedence({ left: [Minus] }, { prefix: [Minus] });
    root() {
      this.OPERATORS(this.number);
    }
    number() {
      this.CONSUME(Digits);
    }
  }

  it("stays a comment when its grammar is imported", () =>
    expect(images(importing(Sums).parse("1 --2"))).to.eql(["1"]));

  it("stays a comment in a guest's guest, when embedded, and if the host has the operator too", () => {
    const [Open, Close] = [token("Open", "{"), token("Close", "}")];
    const Host = grammar({}, ($) => $.EMBED(Open, Sums, Close));
    expect(images(Host.parse("{1 --2}\n}"))).to.eql(["{", "1", "}"]);
    expect(images(importing(importing(Sums)).parse("1 --2"))).to.eql(["1"]);
    for (const own of [Minus, token("Dash", "-")])
      expect(images(importing(Sums, [own]).parse("1 --2"))).to.eql(["1"]);
  });

  it("stays a comment in a dialect that adds a mark with the same start", () => {
    class Dialect extends Sums {
      static tokens = extendTokens(Sums.tokens, {
        add: [token("Arrow", "->"), token("Twice", "--+")],
      });
    }
    expect(images(Dialect.parse("1 --2"))).to.eql(["1"]);
  });

  it("stays a comment when its grammar imports another", () => {
    const At = token("At", "@");
    class Host extends Sums {
      static imports = [grammar({ tokens: [At] }, ($) => $.CONSUME(At))];
    }
    expect(images(Host.parse("1 --2"))).to.eql(["1"]);
  });
});

describe("a guest", () => {
  it("keeps a token that it replaced, or is refused, if the host lists the old one", () => {
    const Whole = grammar({ tokens: [Digits] }, ($) => $.CONSUME(Digits));
    class Real extends Whole {
      static tokens = extendTokens(Whole.tokens, {
        replace: [[Digits, token("Decimal", /\d+(?:\.\d+)?/)]],
      });
    }
    const Dot = token("Dot", ".");
    const Host = grammar({ tokens: [Digits, Dot], imports: [Real] }, ($) =>
      $.MANY_SEP({ SEP: Dot, DEF: () => $.SUBRULE(rulesOf(Whole).root) }),
    );
    expectOrRefused(() => images(Host.parse("1.5")), ["1.5"], /Decimal/);
  });

  it("has gates that see its own token where the host has a twin", () => {
    const Star = token("Star", "*");
    const Guest = grammar({ tokens: [Name, Star] }, ($) => {
      const pointer = () => $.CONSUME(Name, { LABEL: "pointer" });
      $.OR([
        { GATE: () => tokenMatcher($.LA(2), Star), ALT: pointer },
        { ALT: () => $.CONSUME1(Name) },
      ]);
      $.CONSUME(Star);
    });
    const { root } = importing(Guest, [token("HostStar", "*")]).parse("a *").fields;
    expect(root.fields.pointer?.image).to.equal("a");
  });

  it("has gates that see its own token's category, and its token behind them", () => {
    const Mark = token("Mark", Lexer.NA);
    const Star = token("Star", "*", { categories: Mark });
    const Guest = grammar({ tokens: [Mark, Star, Name] }, ($) => {
      $.OPTION({ GATE: () => tokenMatcher($.LA(1), Mark), DEF: () => $.CONSUME(Mark) });
      $.OPTION1({ GATE: () => $.LA(0).tokenType === Star, DEF: () => $.CONSUME(Name) });
    });
    expect(typesIn(importing(Guest, [token("HostStar", "*")]).parse("* a"))).to.equal("Star Name");
  });

  it("that is embedded may have brackets and the closer in its comments and strings", () => {
    const [Text, Note] = [token("Text", /'[^']*'/), token("Note", /#.*/, { group: "comments" })];
    const [Open, Close] = [token("Open", "("), token("Close", ")")];
    const Guest = anyOf([Note, Text, Open, Close], [Text]);
    const Host = grammar({}, ($) => $.EMBED(Open, Guest, Close));
    expect(images(Host.parse("('(' # (( )\n')')"))).to.eql(["(", "'('", "')'", ")"]);
  });

  it("that is embedded may have a string whose whole text is a bracket", () => {
    const parts = [
      token("Quote", '"', { push_mode: "text" }),
      token("Text", /[^"]+/),
      token("Unquote", '"', { pop_mode: true }),
    ];
    const modes = { main: parts.slice(0, 1), text: parts.slice(1) };
    const Guest = grammar({ tokens: { defaultMode: "main", modes } }, ($) =>
      parts.forEach((each) => $.CONSUME(each)),
    );
    const [Open, Close] = [token("Open", "{{"), token("Close", "}}")];
    const Host = grammar({}, ($) => $.EMBED(Open, Guest, Close));
    expect(images(Host.parse('{{"("}}'))).to.eql(["{{", '"', "(", '"', "}}"]);
  });
});

describe("a token list", () => {
  it("is refused if a longer_alt is not in it", () => {
    const Not = token("Not", "not", { longer_alt: Name });
    const Word = token("Word", /[a-z]\w*/);
    const Sample = grammar({ tokens: [Not, Word] }, ($) => $.CONSUME(Word));
    expect(() => Sample.parse("note")).to.throw(DefinitionError, /Name/);
  });

  it("is refused if a longer_alt is only in another mode, or is one of several", () => {
    const Not = token("Not", "not", { longer_alt: [Name, Digits] });
    for (const tokens of [
      [Not, Name],
      { defaultMode: "a", modes: { a: [Not, Name], b: [Digits] } },
    ])
      expect(() => anyOf(tokens, [Not]).parse("not")).to.throw(DefinitionError, /Digits/);
  });

  // In a process of its own, because the fault is a lexer that never ends.
  it("is refused if its whitespace or a token can be empty, whatever the pattern's flags", () => {
    const program = `
      import { createToken } from "chevrotain";
      import { Grammar } from "chevrotain-passes";
      const Word = createToken({ name: "Word", pattern: /[a-z]+/ });
      for (const flags of ["", "u", "v", "s"]) {
        class Sample extends Grammar {
          static tokens = [Word];
          static whitespace = new RegExp("\\\\s*", flags);
          root() { this.CONSUME(Word); }
        }
        class Tokens extends Sample {
          static tokens = [Word, createToken({ name: "Digits", pattern: new RegExp("\\\\d*", flags) })];
          static whitespace = / +/;
        }
        for (const Each of [Sample, Tokens])
          try { Each.parse("a ?"); } catch (error) { console.log(error.name); }
      }`;
    const { stdout } = node(["--input-type=module", "-e", program], { timeout: 10_000 });
    expect(stdout).to.equal("DefinitionError\n".repeat(8));
  });

  it("keeps a line end that is a token after any whitespace", () => {
    const Newline = token("Newline", /\r?\n/);
    const Lines = grammar({ tokens: [Newline, Name] }, ($) =>
      $.MANY_SEP({ SEP: Newline, DEF: () => $.CONSUME(Name) }),
    );
    for (const space of [" ", "\u00a0", "\f", "\v\u2003", "\ufeff", "\u2028 "])
      expect(images(Lines.parse(`a${space}\nb`))).to.eql(["a", "\n", "b"]);
    expect(images(Lines.parse("a\u3000\r\nb"))).to.eql(["a", "\r\n", "b"]);
  });

  it("keeps a line end that is a token after whitespace that holds comments", () => {
    const Newline = token("Newline", /\n/);
    const Lines = anyOf([Newline, Name], undefined, { whitespace: /(?:\s|#[^\n]*)+/ });
    expect(images(Lines.parse("a # one\n# two\n b"))).to.eql(["a", "\n", "\n", "b"]);
  });
});

describe("an operator that is also in a category of another level", () => {
  it("binds as its own level says, or is refused", () => {
    const Operator = token("Operator", Lexer.NA);
    const [Or, Plus] = ["|", "+"].map((text) => token(text, text, { categories: Operator }));
    const outermost = (levels, text) => () => {
      class Sample extends Grammar {
        static tokens = [Operator, Or, Plus, Digits];
        static operators = precedence(...levels.map((type) => ({ left: [type] })));
        root() {
          this.OPERATORS(this.number);
        }
        number() {
          this.CONSUME(Digits);
        }
      }
      return Sample.parse(text).fields.operator.image;
    };
    expectOrRefused(outermost([Or, Operator], "1|2+3"), "|", /Operator/);
    expectOrRefused(outermost([Operator, Or], "1+2|3"), "+", /Operator/);
  });
});

describe("a guest's whitespace", () => {
  const [Minus, Digits] = [token("Minus", "-"), token("Digits", /\d+/)];
  const imagesIn = (whitespace, text) => {
    class Guest extends Grammar {
      static tokens = [Minus, Digits];
      static whitespace = whitespace;
      root() {
        this.MANY(() =>
          this.OR([{ ALT: () => this.CONSUME(Minus) }, { ALT: () => this.CONSUME(Digits) }]),
        );
      }
    }
    class Host extends Grammar {
      static imports = [Guest];
      static whitespace = /\s+/;
      root() {
        this.SUBRULE(rulesOf(Guest).root);
      }
    }
    return [Guest, Host].map((grammar) =>
      tokensOf(grammar.parse(text))
        .map(({ image }) => image)
        .join(""),
    );
  };

  it("keeps the comments that it holds", () =>
    expect(imagesIn(/(?:\s|--.*|#.*)+/, "1 --2\n3#4")).to.eql(["13", "13"]));

  it("keeps the marks that it ignores", () =>
    expect(imagesIn(/[ ,]+/, "1, 2 ,,3")).to.eql(["123", "123"]));
});
