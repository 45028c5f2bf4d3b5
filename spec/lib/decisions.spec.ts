// How a rule chooses: by its own code, by BACKTRACK, and by fixed or unbounded lookahead.
import { expect } from "chai";
import { EMPTY_ALT, Lexer } from "chevrotain";
import { Grammar, ParseError, rulesOf } from "../../lib/index.js";
import { unbounded } from "../../lib/lookahead/index.js";
import { ENGINES, thrownBy, token } from "../support.js";

const TOKENS = "abcd()".split("").map((text) => token(text, text));
const [A, B, C, D, Open, Close] = TOKENS;

/** A grammar with a rule for each of some bodies. */
function grammarOf(bodies, statics = {}) {
  class Sample extends Grammar {
    static tokens = TOKENS;
  }
  for (const [name, body] of Object.entries(bodies)) {
    Sample.prototype[name] = function () {
      body(this);
    };
  }
  return Object.assign(Sample, statics);
}

function expectLanguage(Class, valid, invalid = []) {
  for (const engine of ENGINES) {
    expect(valid.map((text) => Class.parse(text, { engine }).text)).to.eql(valid);
    for (const text of invalid)
      expect(() => Class.parse(text, { engine }), text).to.throw(ParseError);
  }
}

const faultIn = (Class, text) => thrownBy(() => Class.parse(text)).diagnostics[0].offset;

describe("a rule has one meaning on every engine, if it decides", () => {
  function closesIfOpen($) {
    if ($.OPTION(() => $.CONSUME(Open))) $.CONSUME(Close);
  }

  it("on how often AT_LEAST_ONE ran", () => {
    const root = ($) => {
      let count = 0;
      $.AT_LEAST_ONE(() => [$.CONSUME(A), count++]);
      if (count < 2) $.CONSUME(B);
    };
    expectLanguage(grammarOf({ root }), ["ab", "aa"], ["a", "aab"]);
  });

  it("on whether any of its options ran", () => {
    const root = ($) => {
      const found = [A, B].map((type, index) => $.option(index, () => $.CONSUME(type)));
      if (found.some(Boolean)) $.CONSUME(C);
    };
    expectLanguage(grammarOf({ root }), ["", "ac", "bc"], ["c", "a"]);
  });

  it("on the order of its tokens", () => {
    const root = ($) => {
      for (const type of $.OPTION(() => $.CONSUME(A)) ? [B, C] : [C, B]) $.CONSUME(type);
    };
    expectLanguage(grammarOf({ root }), ["abc", "cb"], ["acb", "bc"]);
  });

  it("on the field of a token", () => {
    const root = ($) => {
      const LABEL = $.OPTION(() => $.CONSUME(A)) ? "late" : "early";
      $.CONSUME(B, { LABEL });
      $.CONSUME(C, { LABEL: LABEL === "late" ? "early" : "late" });
    };
    const Sample = grammarOf({ root });
    for (const engine of ENGINES)
      expect(Sample.parse("bc", { engine }).fields.early.image).to.equal("b");
  });

  it("in a function that it takes from an array", () => {
    const steps = [closesIfOpen];
    class Sample extends Grammar {
      static tokens = TOKENS;
      root() {
        steps[0](this);
      }
    }
    expectLanguage(Sample, ["", "()"], [")"]);
  });

  it("in a helper that overrides a plain one", () => {
    class Plain extends Grammar {
      static tokens = TOKENS;
      root() {
        this._pair();
      }
      _pair() {
        this.OPTION(() => this.CONSUME(Open));
        this.OPTION1(() => this.CONSUME(Close));
      }
    }
    class Strict extends Plain {
      _pair() {
        closesIfOpen(this);
      }
    }
    expectLanguage(Strict, ["", "()"], [")"]);
  });
});

describe("BACKTRACK", () => {
  const attempt = ($) => ({ GATE: $.BACKTRACK($.tried), DEF: () => $.SUBRULE($.tried) });

  it("leaves a node's end at its own last token", () => {
    const Sample = grammarOf({
      root: ($) => [$.SUBRULE($.head), $.CONSUME(B)],
      head: ($) => [$.CONSUME(A), $.OPTION({ ...attempt($), MAX_LOOKAHEAD: 1 })],
      tried: ($) => [$.CONSUME(B), $.CONSUME(C)],
    });
    expect(Sample.parse("ab").fields.head.text).to.equal("a");
  });

  it("leaves a token the host's type, after a guest's rule has tried it as its own", () => {
    const Twin = token("Twin", "a");
    const Guest = grammarOf(
      { root: ($) => [$.CONSUME(Twin), $.CONSUME(B)] },
      { tokens: [Twin, B] },
    );
    const { root: tried } = rulesOf(Guest);
    const root = ($) => {
      $.OPTION({ GATE: $.BACKTRACK(tried), DEF: () => $.SUBRULE(tried), MAX_LOOKAHEAD: 1 });
      $.CONSUME(A);
    };
    const Host = grammarOf({ root }, { imports: [Guest], maxLookahead: 1 });
    expect(Host.parse("a").fields.a.tokenType.name).to.equal("a");
  });

  it("has an error put at the token that is wrong, however far ahead", () => {
    const Sample = grammarOf({
      root: ($) => $.OPTION(attempt($)),
      tried: ($) => [$.AT_LEAST_ONE(() => $.CONSUME(A)), $.CONSUME(B)],
    });
    expect(faultIn(Sample, "aaaaaaaac")).to.equal(8);
  });

  it("leaves a loop for what its caller needs, under unbounded lookahead", () => {
    const bodies = {
      root: ($) => [$.OPTION(attempt($)), $.MANY(() => $.SUBRULE($.letter))],
      tried: ($) => [$.SUBRULE($.run), $.CONSUME(A)],
      run: ($) => $.MANY(() => [$.CONSUME(A), $.CONSUME(B)]),
      letter: ($) => $.OR([A, B].map((type) => ({ ALT: () => $.CONSUME(type) }))),
    };
    const Sample = grammarOf(bodies, { lookaheadStrategy: unbounded });
    expect(Sample.parse("aba").fields.tried?.text).to.equal("aba");
  });
});

describe("fixed lookahead", () => {
  it("refuses a ONE_OF whose alternatives start with categories that overlap", () => {
    const [Left, Right] = ["Left", "Right"].map((name) => token(name, Lexer.NA));
    class Sample extends Grammar {
      static tokens = [token("Both", "a", { categories: [Left, Right] })];
      root() {
        this.ONE_OF(this.left, this.right);
      }
      left() {
        this.CONSUME(Left);
      }
      right() {
        this.CONSUME(Right);
      }
    }
    expect(() => Sample.parse("a")).to.throw("Ambiguous alternatives in ONE_OF");
  });

  it("checks an alternative with a gate if IGNORE_AMBIGUITIES is false, as Chevrotain does", () => {
    const root = ($) =>
      $.OR([
        { GATE: () => true, IGNORE_AMBIGUITIES: false, ALT: () => $.CONSUME(A) },
        { ALT: () => $.CONSUME1(A) },
      ]);
    expect(() => grammarOf({ root }).parse("a")).to.throw("Ambiguous alternatives in OR");
  });

  it("is not made longer in the host's own rules by a guest's", () => {
    const Guest = grammarOf({ root: ($) => $.CONSUME(D) });
    const bodies = { root: ($) => [$.OPTION(() => [$.CONSUME(A), $.CONSUME(B)]), $.CONSUME1(A)] };
    const other = ($) => $.SUBRULE(rulesOf(Guest).root);
    const Host = grammarOf({ ...bodies, other }, { maxLookahead: 1, imports: [Guest] });
    for (const Class of [grammarOf(bodies, { maxLookahead: 1 }), Host])
      expectLanguage(Class, ["aba"], ["a"]);
  });

  it("enters no loop through an empty alternative with a token that its caller needs", () => {
    const Sample = grammarOf({
      root: ($) => [$.SUBRULE($.list), $.CONSUME(A)],
      list: ($) => $.MANY(() => [$.SUBRULE($.sign), $.CONSUME(A)]),
      sign: ($) => $.OR([{ ALT: () => $.CONSUME(B) }, { ALT: EMPTY_ALT() }]),
    });
    expectLanguage(Sample, ["a", "baa"]);
  });

  it("has an error put at the token that is wrong, as far ahead as MAX_LOOKAHEAD goes", () => {
    const DEF = ($) =>
      [B, C].map((type, at) => ({ ALT: () => [$.subrule(at, $.run), $.CONSUME(type)] }));
    const Sample = grammarOf({
      root: ($) => $.OR({ MAX_LOOKAHEAD: 6, DEF: DEF($) }),
      run: ($) => [0, 1, 2, 3, 4].forEach((index) => $.consume(index, A)),
    });
    expect(faultIn(Sample, "aaaaad")).to.equal(5);
  });
});

describe("unbounded lookahead", () => {
  const far = (bodies) => grammarOf(bodies, { lookaheadStrategy: unbounded });
  const item = ($) => [$.CONSUME(A), $.OPTION(() => [$.CONSUME(B), $.CONSUME1(A)])];

  it("leaves an option for the next round of a caller's loop", () => {
    const root = ($) => $.MANY(() => [$.CONSUME(B), $.CONSUME(C), $.SUBRULE($.item)]);
    expectLanguage(far({ root, item }), ["bcabca", "bcaba"]);
  });

  it("leaves an option for what a caller needs after an option of its own", () => {
    const root = ($) => [$.SUBRULE($.item), $.OPTION(() => $.CONSUME(C)), $.CONSUME(B)];
    expectLanguage(far({ root, item }), ["ab", "abacb"]);
  });

  describe("past deeply nested brackets", () => {
    const group = ($) => [$.CONSUME(Open), $.OPTION(() => $.SUBRULE($.group)), $.CONSUME(Close)];
    const text = "(".repeat(8) + ")".repeat(8);

    it("takes the first of the equal alternatives whose gates are open", () => {
      const root = ($) =>
        $.OR([
          { GATE: () => false, ALT: () => $.SUBRULE($.group, { LABEL: "closed" }) },
          { ALT: () => $.SUBRULE1($.group, { LABEL: "first" }) },
          { ALT: () => [$.SUBRULE2($.group, { LABEL: "second" }), $.OPTION(() => $.CONSUME(A))] },
        ]);
      expect(far({ root, group }).parse(text).fields.first?.text).to.equal(text);
    });

    it("goes past an option that does not fit", () => {
      const root = ($) => [$.OPTION(() => [$.SUBRULE($.group), $.CONSUME(A)]), $.SUBRULE1($.group)];
      expectLanguage(far({ root, group }), [text, `${text}a()`]);
    });
  });
});
