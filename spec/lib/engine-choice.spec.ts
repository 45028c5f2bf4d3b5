import { expect } from "chai";
import { Lexer } from "chevrotain";
import { Copybook } from "../../grammars/cobol/index.js";
import { engineOf, Grammar } from "../../lib/index.js";
import { plainParser } from "../fixtures/plain.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES, token } from "../support.js";

const tokens = [token("Space", /\s+/, { group: Lexer.SKIPPED }), Word, Digits, Equals, Comma];
const notGenerated = (Class) => engineOf(Class).rules.map(({ rule }) => rule.name);

class Gated extends Grammar {
  static tokens = tokens;
  root() {
    this.MANY({ GATE: () => true, DEF: () => this.SUBRULE(this.item) });
  }
  item() {
    this.CONSUME(Word);
  }
  _alternatives() {
    return [{ ALT: () => this.CONSUME(Digits) }];
  }
}

describe("the engine of a rule beside a gate", () => {
  it("is the generated one if it only calls the DSL", () => {
    expect(notGenerated(Gated)).to.eql(["root"]);
  });

  it("is the generated one if it spreads a helper's alternatives, or caches them", () => {
    class Spreading extends Gated {
      item() {
        this.OR((this.kept ??= [...this._alternatives(), { ALT: () => this.CONSUME(Word) }]));
      }
    }
    expect(notGenerated(Spreading)).to.eql(["root"]);
  });

  it("is Chevrotain's if a helper that it spreads has an effect", () => {
    class Counting extends Gated {
      count = 0;
      item() {
        this.OR([...this._counted(), { ALT: () => this.CONSUME(Word) }]);
      }
      _counted() {
        this.count++;
        return this._alternatives();
      }
    }
    expect(notGenerated(Counting)).to.include.members(["root", "item"]);
  });

  it("is the generated one for every rule of a copybook", () => {
    class Guarded extends Copybook {
      root() {
        this.OPTION({ GATE: () => true, DEF: () => this.SUBRULE(this.entries) });
      }
    }
    expect(notGenerated(Guarded)).to.eql(["root"]);
  });
});

describe("the gates of an OR", () => {
  /** The gates that `parse` asks, in order. That with the index `closed` says no. */
  function asked(closed, parse) {
    const heard = [];
    const root = ($) =>
      $.OR(
        [Word, Digits, Equals].map((type, at) => ({
          GATE: () => (heard.push(at), at !== closed),
          ALT: () => $.CONSUME(type),
        })),
      );
    parse(root);
    return heard;
  }

  it("are asked as Chevrotain asks them", () => {
    for (const text of ["a", "1", "="]) {
      const closed = ["=", "a", "1"].indexOf(text);
      const expected = asked(closed, (root) => plainParser(tokens, { root }).cstOf(text));
      for (const engine of ENGINES) {
        const actual = asked(closed, (root) => {
          class Ported extends Grammar {
            static tokens = tokens;
            root() {
              root(this);
            }
          }
          return Ported.parse(text, { engine });
        });
        expect(actual).to.eql(expected).and.not.to.eql([]);
      }
    }
  });
});
