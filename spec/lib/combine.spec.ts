import { expect } from "chai";
import { Lexer } from "chevrotain";
import { combine, extendTokens, Grammar, tokensOf } from "../../lib/index.js";
import { errorsOf, token } from "../support.js";

const Any = token("Any", Lexer.NA);
const [Int, Word, Minus, At, Hex, Long] = Object.entries({
  Int: /-?\d+/,
  Word: /\w+/,
  Minus: "-",
  At: "@",
  Hex: /[\da-f]+h/,
  Long: "-->",
}).map(([name, pattern]) => token(name, pattern, { categories: Any }));

class Base extends Grammar {
  static tokens = [Int, Word];
  static whitespace = / +/;
  root() {
    this.MANY(() => this.CONSUME(Any));
  }
}

function dialect(statics, base = Base) {
  return Object.assign(class extends base {}, statics);
}

const WithAt = dialect({ tokens: extendTokens(Base.tokens, { add: [At] }) });
const bothWays = (a, b) => [combine(a, b), combine(b, a)];
const namesOf = (tokens) => tokens.map(({ tokenType }) => tokenType.name);

describe("combine, with tokens", () => {
  const cases = {
    "moves with add": [extendTokens(Base.tokens, { add: [Word] }), [Word, Int]],
    "lists in another order": [[Word, Int]],
    "lists ahead of a longer one of the base": [[Minus, Int, Word]],
  };
  for (const [what, [tokens, plain = tokens]] of Object.entries(cases)) {
    it(`keeps the place of one that a dialect ${what}`, () => {
      const text = "1a 2-1 @";
      const expected = new Lexer([At, ...plain], { positionTracking: "onlyOffset" }).tokenize(text);
      for (const Both of bothWays(WithAt, dialect({ tokens })))
        expect(namesOf(tokensOf(Both.parse(text)))).to.eql(namesOf(expected.tokens));
    });
  }

  it("lets no mark split what the other dialect has put in place of a token of the base", () => {
    const Arrows = dialect({ tokens: extendTokens(Base.tokens, { replace: [[Int, Long]] }) });
    for (const Both of bothWays(Arrows, dialect({ tokens: [Minus, Int, Word] })))
      expect(tokensOf(Both.parse("--> -")).map(({ image }) => image)).to.eql(["-->", "-"]);
  });

  it("refuses two orders that cannot both hold", () => {
    const Both = combine(dialect({ tokens: [Int, Hex, Word] }), dialect({ tokens: [Word, Int] }));
    expect(() => Both.parse("")).to.throw("in different orders");
  });
});

describe("combine, with a field of the base", () => {
  class Styled extends Base {
    style = "plain";
    words = ["a"];
  }
  class Bold extends Styled {
    style = "bold";
  }
  class Slanted extends Styled {
    constructor() {
      super();
      this.style = "slanted";
    }
  }

  it("refuses two values, until a subclass sets its own", () => {
    expect(() => combine(Bold, Slanted).parse("")).to.throw(
      "Bold and Slanted each define the field style",
    );
    class Settled extends combine(Slanted, Bold) {
      style = "both";
    }
    expect([Settled.parse("1").text, new Settled().style]).to.eql(["1", "both"]);
  });

  it("takes a value that only one sets, that both agree on, or that each adds to", () => {
    class WithB extends Styled {
      style = "bold";
      words = [...this.words, "b"];
    }
    class WithC extends Styled {
      words = [...this.words, "c"];
    }
    const { style, words } = new (combine(Bold, WithB, WithC))();
    expect([style, words]).to.eql(["bold", ["a", "b", "c"]]);
  });
});

describe("combine, with other members", () => {
  it("takes those that have a symbol for a name", () => {
    const key = Symbol("key");
    class Keyed extends Base {
      static [key] = 1;
      [key]() {
        return 2;
      }
    }
    const Both = combine(WithAt, Keyed);
    expect([Both[key], new Both()[key]()]).to.eql([1, 2]);
  });

  it("looks as far ahead as a dialect that leaves maxLookahead alone", () => {
    class Far extends WithAt {
      root() {
        this.OPTION(() => [this.CONSUME(Int), this.CONSUME(At)]);
        this.CONSUME1(Int);
      }
    }
    for (const Both of bothWays(dialect({ maxLookahead: 1 }), Far))
      expect(Both.parse("1").text).to.equal("1");
  });

  it("prefers a dialect's own words for a bad character to the base's", () => {
    const Wordy = dialect({ describeInvalid: () => ({ message: "base" }) });
    const [Asks, Shouts] = ["?", "!"].map((mark) => {
      const describeInvalid = (text, at) =>
        text[at] === mark ? { message: mark } : Wordy.describeInvalid();
      return dialect({ describeInvalid }, Wordy);
    });
    const All = combine(dialect({}, Wordy), Asks, Shouts);
    expect(["?", "!", "%"].flatMap((text) => errorsOf(All, text))).to.eql([
      "1:1 ?",
      "1:1 !",
      "1:1 base",
    ]);
  });

  it("takes the label that one dialect changes, and refuses two until a subclass has one", () => {
    const Labelled = dialect({ ruleLabels: { root: "old" } });
    const [Same, One, Two] = ["old", "one", "two"].map((root) =>
      dialect({ ruleLabels: { root } }, Labelled),
    );
    for (const Both of bothWays(Same, One)) expect(Both.ruleLabels.root).to.equal("one");
    expect(() => combine(One, Two).parse("%")).to.throw("each define a label for root");
    const Settled = dialect({ ruleLabels: { root: "three" } }, combine(One, Two));
    expect(errorsOf(Settled, "%")).to.have.length(1);
  });

  it("skips whitespace in a mode that one dialect takes out of modesWithoutWhitespace", () => {
    const tokens = extendTokens(Base.tokens, { mode: "more", add: [At] });
    const Tight = dialect({ tokens, modesWithoutWhitespace: ["default"] });
    const [Loose, Tighter] = [[], ["default", "more"]].map((modesWithoutWhitespace) =>
      dialect({ modesWithoutWhitespace }, Tight),
    );
    for (const Both of bothWays(Loose, Tighter))
      expect(Both.modesWithoutWhitespace).to.eql(["more"]);
  });
});
