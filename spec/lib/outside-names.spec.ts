import { expect } from "chai";
import { EMPTY_ALT } from "chevrotain";
import { DefinitionError, engineOf, Grammar, ParseError, precedence } from "../../lib/index.js";
import { contentsOf, Gated, loose, notGenerated, strict } from "../fixtures/gated-words.js";
import { tokens } from "../fixtures/ported.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES } from "../support.js";

describe("a name from around a class with a gate", () => {
  for (const engine of ENGINES) {
    it(`is read anew by each parse, on the ${engine ?? "usual"} engine`, () => {
      let Content = Gated.prototype.loose;
      class Switching extends Gated {
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      }
      expect(notGenerated(Switching)).to.eql(["root"]);
      for (const name of ["loose", "strict", "loose"]) {
        Content = Gated.prototype[name];
        expect(contentsOf(Switching.parse("a b", { engine }))).to.eql([name, name]);
      }
    });
  }

  const takers = {
    "a token": (t) =>
      class extends Gated {
        item() {
          this.CONSUME(Word);
          this.CONSUME(t.Comma, { LABEL: "mark" });
        }
      },
    "a token in a nested function": (t) =>
      class extends Gated {
        item() {
          this.CONSUME(Word);
          this.or(1, { DEF: [{ ALT: () => this.consume(1, t.Comma, { LABEL: "mark" }) }] });
        }
      },
    "a token in alternatives that are kept": (t) =>
      class extends Gated {
        item() {
          this.CONSUME(Word);
          this.OR((this.kept ??= [...this._marks(t.Comma)]));
        }
        _marks(type) {
          return [{ ALT: () => this.CONSUME(type, { LABEL: "mark" }) }];
        }
      },
  };
  for (const [what, grammarFor] of Object.entries(takers)) {
    it(`is read anew where it names ${what}`, () => {
      const t = { Comma };
      const Class = grammarFor(t);
      expect(notGenerated(Class)).to.eql(["root"]);
      expect(Class.parse("a ,").text).to.equal("a ,");
      t.Comma = Equals;
      for (const engine of ENGINES)
        expect(() => Class.parse("a ,", { engine })).to.throw(ParseError);
    });
  }

  it("is an error if it is a token's own and changes during a parse", () => {
    const t = { Comma };
    const change = () => (t.Comma = Equals);
    class Switching extends takers["a token"](t) {
      root() {
        this.SUBRULE(this.item);
        this.ACTION(() => change());
        this.SUBRULE1(this.item);
      }
    }
    expect(() => Switching.parse("a , b ,"))
      .to.throw(DefinitionError)
      .with.property("message")
      .that.matches(/item reads has changed during the parse: Word or t\.Comma\./);
  });

  it("has the value that making the instance gives it", () => {
    let [wanted, Content] = [loose, loose];
    const load = () => (Content = wanted);
    class Loading extends Gated {
      loaded = load();
      root() {
        this.SUBRULE(this.item);
        this.OPTION(() => this.SUBRULE(this.tail));
      }
      item() {
        this.SUBRULE(Content, { LABEL: "content" });
      }
      tail() {
        this.CONSUME(Comma);
        this.ACTION(() => {});
      }
    }
    expect(contentsOf(Loading.parse("a"))).to.eql(["loose"]);
    wanted = strict;
    expect(contentsOf(Loading.parse("a"))).to.eql(["strict"]);
  });

  it("runs as it is now if it holds a function", () => {
    const hooks = {
      name() {
        this.CONSUME(Word);
      },
    };
    class Hooked extends Gated {
      isSeen = false;
      root() {
        this.SUBRULE(this.item);
        this.OPTION({ GATE: () => this.isSeen, DEF: () => this.CONSUME(Digits) });
      }
      item() {
        this.OPTION(hooks.name);
      }
    }
    expect(() => Hooked.parse("a 1")).to.throw(ParseError);
    hooks.name = function () {
      this.CONSUME(Word);
      this.isSeen = true;
    };
    expect(Hooked.parse("a 1").text).to.equal("a 1");
  });

  it("is an error if it changes the rules of a ONE_OF, or a table of operators", () => {
    let [Content, Table] = [loose, precedence({ left: [Equals] })];
    class Union extends Gated {
      item() {
        this.ONE_OF(Content);
      }
    }
    class Operating extends Gated {
      item() {
        this.OPERATORS(this.loose, Table);
      }
    }
    for (const Class of [Union, Operating]) expect(Class.parse("a").text).to.equal("a");
    [Content, Table] = [strict, precedence({ right: [Equals] })];
    for (const Class of [Union, Operating])
      for (const engine of ENGINES)
        expect(() => Class.parse("a", { engine })).to.throw("the same rules each time");
  });

  it("is no change in a table of operators that each call makes anew", () => {
    class Operating extends Gated {
      item() {
        this.OPERATORS(this.loose, precedence({ left: [Equals] }, { postfix: [this.count] }));
      }
      count() {
        this.CONSUME(Digits);
      }
    }
    for (const engine of ENGINES) {
      const [item] = Operating.parse("a 1 = b", { engine }).fields.item;
      expect(item.fields.left.text).to.equal("a 1");
    }
    expect(notGenerated(Operating)).to.eql(["root"]);
  });

  it("may come to name a rule whose code a gate depends on, and `engineOf` then says so", () => {
    let Content = loose;
    class Switching extends Gated {
      isStrict = false;
      root() {
        this.SUBRULE(this.item);
        this.OPTION({ GATE: () => !this.isStrict, DEF: () => this.CONSUME(Comma) });
      }
      item() {
        this.SUBRULE(Content, { LABEL: "content" });
      }
      noting() {
        this.CONSUME(Word);
        this.isStrict = true;
      }
    }
    expect(Switching.parse("a ,").text).to.equal("a ,");
    Content = Switching.prototype.noting;
    expect(() => Switching.parse("a ,")).to.throw(ParseError);
    expect(engineOf(Switching).rules.map(({ reason }) => reason)).to.include(
      "reads a name that has changed: Content",
    );
  });

  it("is read anew where it fills a private cache", () => {
    const config = { Marks: [Comma] };
    class Keeping extends Gated {
      #kept;
      item() {
        this.OR((this.#kept ??= [...config.Marks.map(this._taking, this), this._taking(Word)]));
      }
      _taking(type) {
        return { ALT: () => this.CONSUME(type, { LABEL: "mark" }) };
      }
    }
    expect(Keeping.parse(",").text).to.equal(",");
    config.Marks = [Equals];
    expect(() => Keeping.parse(",")).to.throw(ParseError);
  });

  it("leaves its rule generated if it is a guest's own, or if there is only an EMPTY_ALT", () => {
    const isOpen = () => true;
    class Guest extends Grammar {
      static tokens = [Digits];
      root() {
        this.CONSUME(Digits);
      }
    }
    class Host extends Gated {
      root() {
        this.OPTION({ GATE: () => isOpen(), DEF: () => this.SUBRULE(this.item) });
      }
      item() {
        this.EMBED(Equals, Guest, Comma);
        this.OR([{ ALT: () => this.CONSUME(Word) }, { ALT: EMPTY_ALT() }]);
      }
    }
    expect(notGenerated(Host)).to.eql(["root"]);
  });

  it("leaves its rule generated if a bundler has numbered it", () => {
    const Word2 = Word;
    const isOpen = () => true;
    class Bundled extends Gated {
      root() {
        this.OPTION({ GATE: () => isOpen(), DEF: () => this.SUBRULE(this.item) });
      }
      item() {
        this.CONSUME(Word2);
      }
    }
    expect(notGenerated(Bundled)).to.eql(["root"]);
  });
});

describe("alternatives that are kept outside the instance", () => {
  it("are refused with the way to keep them, rather than reject valid input", () => {
    let kept;
    class Keeping extends Grammar {
      static tokens = tokens;
      root() {
        this.OR((kept ??= [{ GATE: () => true, ALT: () => this.CONSUME(Word) }]));
      }
    }
    expect(() => Keeping.parse("a")).to.throw(DefinitionError, "Keep alternatives in a field");
  });
});
