import { expect } from "chai";
import { Copybook } from "../../grammars/cobol/index.js";
import { explain } from "../../lib/explain/explain.js";
import { engineOf, Grammar } from "../../lib/index.js";
import { notGenerated } from "../fixtures/gated-words.js";
import { plainParser } from "../fixtures/plain.js";
import { ported, tokens } from "../fixtures/ported.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES } from "../support.js";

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
    expect(explain(Gated)).to.include("generated: 1 of 2 rules");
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

  const count = function () {
    this.count++;
    this.CONSUME(Word);
  };
  const alternativeFor = (type) => ({ ALT: type === Word ? count : () => {} });
  const picked = "word";
  const isOpen = () => true;
  const consume = (parser, type) => parser.CONSUME(type);
  const [TYPES, W] = [[Word], Word];
  const impure = {
    "reads a field": class extends Gated {
      type = Word;
      item() {
        this.CONSUME(this.type);
      }
    },
    "reads a field through another name for this": class extends Gated {
      type = Word;
      item() {
        // oxlint-disable-next-line no-this-alias
        const $ = this;
        $.CONSUME($.type);
      }
    },
    "picks a rule by a computed name": class extends Gated {
      item() {
        this.SUBRULE(this[picked]);
      }
      word() {
        this.CONSUME(Word);
      }
    },
    "gives the DSL a function with an effect": class extends Gated {
      item() {
        this.AT_LEAST_ONE(count);
      }
    },
    "maps a function from elsewhere": class extends Gated {
      item() {
        this.OR([Word].map(alternativeFor));
      }
    },
    "calls a function from elsewhere that is named like the DSL": class extends Gated {
      item() {
        consume(this, Word);
      }
    },
    "reads a field through a helper's parameter": class extends Gated {
      type = Word;
      item() {
        this._take(this);
      }
      _take(parser) {
        this.CONSUME(parser.type);
      }
    },
    "calls a helper that a field hides": class extends Gated {
      count = 0;
      _alternatives = () => [{ ALT: () => this.count++ + this.CONSUME(Word) }];
      item() {
        this.OR(this._alternatives());
      }
    },
    "calls a helper that an action replaces": class extends Gated {
      root() {
        this.ACTION(() => (this._alternatives = () => [{ ALT: count }]));
        super.root();
      }
      item() {
        this.OR(this._alternatives());
      }
    },
    "sets a field to an array once": class extends Gated {
      item() {
        this.CONSUME(Word);
        this.modes ??= ["strict"];
      }
    },
    "picks a token from a list": class extends Gated {
      item() {
        this.CONSUME(TYPES[0]);
      }
    },
    "reads a variable that a function from elsewhere could change": class extends Gated {
      root() {
        this.OPTION({ GATE: () => isOpen(), DEF: () => this.SUBRULE(this.item) });
      }
      item() {
        this.CONSUME(W);
      }
    },
    "maps a helper with an effect": class extends Gated {
      item() {
        this.OR([Word].map(this._counted, this));
      }
      _counted(type) {
        this.count++;
        return { ALT: () => this.CONSUME(type) };
      }
    },
  };
  for (const [what, Class] of Object.entries(impure)) {
    it(`is Chevrotain's if it ${what}`, () => expect(notGenerated(Class)).to.include("item"));
  }

  it("is Chevrotain's if it reads a variable that an action sets", () => {
    let next;
    class Switching extends Gated {
      root() {
        this.ACTION(() => (next = Switching.prototype.loose));
        this.SUBRULE(this.item, { LABEL: "items" });
        this.ACTION(() => (next = Switching.prototype.strict));
        this.SUBRULE1(this.item, { LABEL: "items" });
      }
      item() {
        this.SUBRULE(next, { LABEL: "content" });
      }
      loose() {
        this.CONSUME(Word);
      }
      strict() {
        this.CONSUME(Word);
      }
    }
    next = Switching.prototype.loose;
    for (const engine of ENGINES) {
      const { items } = Switching.parse("a b", { engine }).fields;
      expect(items.map(({ fields }) => fields.content.rule.name)).to.eql(["loose", "strict"]);
    }
  });

  it("is Chevrotain's if a function that it gives to the DSL reads such a variable", () => {
    let next;
    const word = function () {
      this.CONSUME(Word);
      this.SUBRULE(next, { LABEL: "number" });
    };
    class Switching extends Gated {
      root() {
        this.ACTION(() => (next = Switching.prototype.strict));
        this.SUBRULE(this.item);
      }
      item() {
        this.OPTION(word);
      }
      loose() {
        this.CONSUME(Digits);
      }
      strict() {
        this.CONSUME(Digits);
      }
    }
    next = Switching.prototype.loose;
    for (const engine of ENGINES) {
      const { item } = Switching.parse("a 1", { engine }).fields;
      expect(item.fields.number.rule.name).to.equal("strict");
    }
  });

  it("is Chevrotain's if it reads a variable that only code outside the class sets", () => {
    let wanted;
    let next;
    const use = (name) => (next = Switching.prototype[name]);
    class Switching extends Gated {
      root() {
        this.ACTION(() => use(wanted));
        this.SUBRULE(this.item);
      }
      item() {
        this._call(next);
      }
      _call(rule) {
        this.SUBRULE(rule, { LABEL: "content" });
      }
      loose() {
        this.CONSUME(Word);
      }
      strict() {
        this.CONSUME(Word);
      }
    }
    use("loose");
    for (wanted of ["loose", "strict"])
      expect(Switching.parse("a").fields.item.fields.content.rule.name).to.equal(wanted);
  });

  it("is the generated one if its variables are named as constants or tokens are", () => {
    const [word, all, OPTIONS] = [Word, { Digits }, { LABEL: "number" }];
    class Named extends Gated {
      item() {
        const options = { LABEL: "signs" };
        this.CONSUME(word);
        this.CONSUME(all.Digits, OPTIONS);
        this.OR([Equals, Comma].map((type) => ({ ALT: () => this.CONSUME(type, options) })));
      }
    }
    expect(notGenerated(Named)).to.eql(["root"]);
  });

  it("is the generated one whatever its variables are called, if nothing could change them", () => {
    const [t, e] = [Word, Digits];
    class Minified extends Gated {
      root() {
        this.MANY({
          GATE: () => /^[a-z]/.test(this.LA(1).image),
          DEF: () => this.SUBRULE(this.item),
        });
      }
      item() {
        this.CONSUME(t, { ERR_MSG: `a word` });
        this.CONSUME(e);
      }
    }
    expect(notGenerated(Minified)).to.eql(["root"]);
  });

  it("is the generated one if a function in a helper reads that helper's parameter", () => {
    class Helped extends Gated {
      item() {
        this._list(Word);
        this.#maybe(Digits);
      }
      _list(type) {
        this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => this.CONSUME(type) });
      }
      #maybe(type) {
        this.OPTION(() => this.CONSUME(type, { LABEL: "count" }));
      }
    }
    expect(notGenerated(Helped)).to.eql(["root"]);
  });

  it("is Chevrotain's if it gets its gate as an argument", () => {
    class Listing extends Gated {
      root() {
        this.SUBRULE(this.names, { ARGS: [() => this.LA(1).image !== "end"] });
        this.OPTION(() => this.SUBRULE(this.item));
      }
      names(goesOn) {
        this.MANY({ GATE: goesOn, DEF: () => this.CONSUME(Word) });
      }
    }
    expect(Listing.parse("a b end").fields.names.text).to.equal("a b");
  });

  it("is Chevrotain's if it sets a field and only BACKTRACK reaches it", () => {
    class Trying extends Gated {
      isSeen = false;
      root() {
        const GATE = () => this.BACKTRACK(this.ahead).call(this) && this.isSeen;
        this.OPTION({ GATE, DEF: () => this.SUBRULE(this.item) });
        this.OPTION1(() => this.CONSUME(Word));
      }
      ahead() {
        this.CONSUME(Word);
        this.isSeen = true;
      }
    }
    expect(Trying.parse("a").fields.item?.text).to.equal("a");
  });

  it("comes with the code that is the reason", () => {
    const reasonIn = (what) => engineOf(impure[what]).rules.at(-1).reason;
    expect(reasonIn("reads a field")).to.match(/: it reads this\.type$/);
    expect(reasonIn("maps a helper with an effect")).to.match(/: it has "\+\+", in _counted$/);
    expect(reasonIn("reads a variable that a function from elsewhere could change")).to.match(
      /: it reads the variable W, which is not named like a token .* the code of .*root could change$/,
    );
    expect(explain(impure["reads a field"])).to.include("generated: 0 of 2 rules");
    expect(explain(impure["reads a field"])).to.include("it reads this.type");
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
        const actual = asked(closed, (root) => ported({ root }).parse(text, { engine }));
        expect(actual).to.eql(expected).and.not.to.eql([]);
      }
    }
  });
});
