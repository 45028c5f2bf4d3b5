// What `combine` makes of operators, rules and guests, by the table in docs/dialects.md.
import { expect } from "chai";
import { Lexer } from "chevrotain";
import {
  combine,
  extendTokens,
  Grammar,
  ParseError,
  precedence,
  rulesOf,
  Visitor,
} from "../../lib/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { Digits, passOf, Word } from "../fixtures/settings.js";
import { token } from "../support.js";

const MARKS = "+*^%?:;.!".split("").map((mark) => token(mark, mark));
const [Plus, Times, Caret, Percent, Question, Colon, Semicolon, Dot, Bang] = MARKS;

class Base extends Grammar {
  static tokens = [Word, Digits, ...MARKS];
  static whitespace = / +/;
  static operators = precedence(
    { left: [Plus] },
    { left: [Times] },
    { postfix: [Bang, Base.prototype.member] },
  );
  root() {
    this.OPERATORS(this.operand);
  }
  operand() {
    this.ONE_OF(this.word);
  }
  word() {
    this.CONSUME(Word);
  }
  member() {
    this.CONSUME(Dot);
    this.CONSUME(Word);
  }
  index() {
    this.CONSUME(Colon);
    this.CONSUME(Digits);
  }
}

const base = rulesOf(Base);
const table = Base.operators;
const dialect = (statics) => Object.assign(class extends Base {}, statics);
const bothWays = (a, b) => [combine(a, b), combine(b, a)];
const withTables = (...tables) => bothWays(...tables.map((operators) => dialect({ operators })));

/** The operations of a text, each in parentheses. */
function nesting(Class, text) {
  return treeNotation(Class.parse(text)).replace(/word\((\w+)\)|root| /g, "$1");
}

describe("combine, with operators", () => {
  const powers = table.tighterThan(Times, { right: [Caret] });

  it("drops a token or a rule that one dialect drops", () => {
    for (const Both of withTables(powers, table.without(Times, base.member))) {
      expect(nesting(Both, "a+b^c!")).to.equal("(a+(b^(c!)))");
      for (const text of ["a*b", "a.b"]) expect(() => Both.parse(text)).to.throw(ParseError);
    }
  });

  it("has a rule that one dialect adds to a postfix level", () => {
    for (const Both of withTables(powers, table.beside(Bang, base.index)))
      expect(nesting(Both, "a^b:1")).to.equal("(a^(bindex(:1)))");
  });

  it("has one level for an operator that both add, and a looser one of either before it", () => {
    for (const Both of withTables(powers, powers.looserThan(Caret, { left: [Percent] })))
      expect(nesting(Both, "a*b%c^d")).to.equal("(a*(b%(c^d)))");
  });

  const [Hat, Roof] = ["Hat", "Roof"].map((name) => token(name, "~"));
  const adding = (type, place) => ({
    tokens: extendTokens(Base.tokens, { add: [type] }),
    operators: table[place](Plus, { left: [type] }),
  });
  const asking = (separator) => ({
    operators: table.looserThan(Plus, { conditional: [Question, separator] }),
  });
  for (const [title, statics] of Object.entries({
    "one token on either side of a level": [adding(Hat, "looserThan"), adding(Hat, "tighterThan")],
    "twins in two levels": [adding(Hat, "looserThan"), adding(Roof, "tighterThan")],
    "a conditional with two separators": [asking(Colon), asking(Semicolon)],
  })) {
    it(`refuses ${title}`, () => {
      for (const Both of bothWays(...statics.map(dialect)))
        expect(() => Both.parse("a")).to.throw(/each give the operator .+ a level of their own/);
    });
  }
});

describe("combine, with rules", () => {
  class Numbers extends Base {
    operand() {
      this.ONE_OF(this.number, super.operand);
    }
    number() {
      this.CONSUME(Digits);
    }
  }

  it("keeps a new alternative ahead of the base's, whose start it shares", () => {
    class Labels extends Base {
      operand() {
        this.ONE_OF(this.label, super.operand);
      }
      label() {
        this.CONSUME(Word);
        this.CONSUME(Colon);
      }
    }
    for (const Both of bothWays(Numbers, Labels))
      expect(["a:", "a", "1"].map((text) => Both.parse(text).rule.name)).to.eql([
        "label",
        "word",
        "number",
      ]);
  });

  it("refuses two new rules of one name, though each is a ONE_OF", () => {
    class Left extends Base {
      extra() {
        this.ONE_OF(this.member);
      }
    }
    class Right extends Base {
      extra() {
        this.ONE_OF(this.index);
      }
    }
    expect(() => combine(Left, Right).parse("a")).to.throw("Left.extra and Right.extra clash");
  });

  it("refuses two helpers of one name", () => {
    class Left extends Base {
      word() {
        this._name();
      }
      _name() {
        this.CONSUME(Word);
      }
    }
    class Right extends Base {
      _name() {
        this.CONSUME(Digits);
      }
    }
    for (const Both of bothWays(Left, Right))
      expect(() => Both.parse("a")).to.throw("each define the helper _name");
  });

  it("gives a settled rule the handler of either dialect before that of their base", () => {
    const restating = (Class) =>
      class extends Class {
        word() {
          this.CONSUME(Word);
        }
      };
    const dialects = [restating(Base), restating(Base)];
    const tree = restating(combine(...dialects)).parse("a");
    for (const { word } of dialects.map((each) => rulesOf(each))) {
      const pass = passOf(Visitor, (own) => own.on(word, () => "own").on(base.word, () => "base"));
      expect(pass.run(tree)).to.equal("own");
    }
  });
});

describe("combine, with static members", () => {
  it("takes a whitespace that both write alike", () => {
    const Both = combine(dialect({ whitespace: /\s+/ }), dialect({ whitespace: /\s+/ }));
    expect(nesting(Both, "a\n+\tb")).to.equal("(a+b)");
  });

  it("counts no base as a dialect beside its own subclass", () => {
    for (const Both of bothWays(Base, dialect({ maxLookahead: 1 })))
      expect(Both.maxLookahead).to.equal(1);
  });

  it("lets one dialect swap a guest for its dialect, where the other adds a guest", () => {
    const [Guest, Other] = [0, 1].map(() => class extends Grammar {});
    class Swapped extends Guest {}
    const dialects = [[Swapped], [Guest, Other]].map((imports) => dialect({ imports }));
    for (const Both of bothWays(...dialects))
      expect(Both.imports).to.have.members([Swapped, Other]);
  });
});

describe("a level that lists a category", () => {
  it("loses a token that is also listed by itself", () => {
    const Sign = token("Sign", Lexer.NA);
    const [Or, And] = ["|", "&"].map((mark) => token(mark, mark, { categories: Sign }));
    const operators = precedence({ left: [Sign] }, { left: [And] });
    const Logic = dialect({ tokens: [...Base.tokens, Or, And], operators });
    expect(nesting(Logic, "a|b&c")).to.equal("(a|(b&c))");
  });
});
