// Which rules a node counts as, and which handlers fit it, by docs/trees.md and docs/passes.md.
import { expect } from "chai";
import { Grammar, precedence, rulesOf, Visitor, Walker } from "../../lib/index.js";
import { Comma, Digits, Equals, passOf, Word } from "../fixtures/settings.js";
import { ENGINES } from "../support.js";

class Parts extends Grammar {
  static tokens = [Word, Digits, Equals, Comma];
  static whitespace = / +/;
  static operators = precedence({ left: [Equals] });
  root() {
    this.ONE_OF(this.equation, this.pair);
  }
  equation() {
    this.OPERATORS(this.word);
  }
  word() {
    this.CONSUME(Word);
  }
  number() {
    this.CONSUME(Digits);
  }
  pair() {
    this.SUBRULE(this.number);
    this.CONSUME(Comma);
    this.SUBRULE(this.word);
  }
}

const parts = rulesOf(Parts);

/** A subclass whose `root` has this body. */
function having(body, Base = Parts) {
  return class extends Base {
    root() {
      body(this);
    }
  };
}

describe("a node is of a ONE_OF rule", () => {
  it("if it is the lone operand of an alternative", () =>
    expect(Parts.parse("a").is(parts.root)).to.equal(true));

  it("though recovery has skipped a token in it", () =>
    expect(Parts.parse("1 , = a", { recover: true }).is(parts.root)).to.equal(true));

  it("though its rule has left out a field", () => {
    class Lazy extends Parts {
      pair() {
        if (this.CONSUME(Digits).image !== "0") this.CONSUME(Comma);
      }
    }
    expect(Lazy.parse("0").is(parts.root)).to.equal(true);
  });

  it("but not if it is only a part of a sequence that overrides the rule", () => {
    const Listed = having(($) => [$.CONSUME(Comma), $.SUBRULE($.number)]);
    expect(Listed.parse(",1").fields.number.is(parts.root)).to.equal(false);
  });
});

describe("as", () => {
  it("does not look into a node that is more than a choice", () =>
    expect(Parts.parse("1,a").as(parts.number)).to.equal(undefined));
});

describe("an override", () => {
  const word = ($) => $.CONSUME(Word, { LABEL: "item" });
  const handled = (Base, tree) =>
    passOf(Visitor, (table) => table.on(rulesOf(Base).root, ({ text }) => text)).run(tree);

  it("with one part in place of an array is not of the base's rule", () => {
    const Base = having(($) => $.MANY(() => word($)));
    expect(having(word, Base).parse("a").is(rulesOf(Base).root)).to.equal(false);
  });

  it("with only a token where the base has a token or a node keeps the base's handler", () => {
    const Base = having(($) =>
      $.OR([{ ALT: () => word($) }, { ALT: () => $.SUBRULE($.number, { LABEL: "item" }) }]),
    );
    expect(handled(Base, having(word, Base).parse("a"))).to.equal("a");
  });

  for (const method of ["OPTION", "MANY"]) {
    it(`that puts a required field into ${method} does not get the base's handler`, () => {
      const Base = having(word);
      const tree = having(($) => $[method](() => word($)), Base).parse("a");
      expect(() => handled(Base, tree)).to.throw("widens: item");
    });
  }
});

describe("a Walker meets nodes in source order", () => {
  const around = ($) => [$.SUBRULE($.word), $.SUBRULE($.number), $.SUBRULE1($.word)];
  for (const [title, body] of Object.entries({
    "an option": ($) => $.OPTION(() => around($)),
    "an alternative": ($) => $.OR([{ ALT: () => around($) }, { ALT: () => $.CONSUME(Comma) }]),
  })) {
    it(`where ${title} goes back to an earlier field`, () => {
      for (const engine of ENGINES) {
        const met = [];
        const pass = passOf(Walker, (table) => table.otherwise(({ text }) => met.push(text)));
        pass.run(having(body).parse("a 1 b", { engine }));
        expect(met).to.eql(["a 1 b", "a", "1", "b"]);
      }
    });
  }
});
