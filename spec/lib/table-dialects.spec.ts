import { expect } from "chai";
import {
  checkPass,
  Grammar,
  Reducer,
  resultOf,
  rulesOf,
  Visitor,
  Walker,
} from "../../lib/index.js";
import { passOf } from "../fixtures/settings.js";
import { token } from "../support.js";

const T = Object.fromEntries("a b c d !".split(" ").map((text) => [text, token(`T${text}`, text)]));

class Letters extends Grammar {
  static tokens = Object.values(T);
  root() {
    this.MANY(() => this.SUBRULE(this.item));
  }
  item() {
    this.ONE_OF(this.a, this.consonant);
  }
  consonant() {
    this.ONE_OF(this.b, this.c);
  }
  a() {
    this.CONSUME(T.a);
  }
  b() {
    this.CONSUME(T.b);
  }
  c() {
    this.CONSUME(T.c);
  }
  d() {
    this.CONSUME(T.d);
  }
}

/** An `OR` of rules, all in one field if there is a `LABEL`. */
function choose(parser, rules, options?) {
  parser.OR(rules.map((rule) => ({ ALT: () => parser.SUBRULE(rule, options) })));
}

const letters = rulesOf(Letters);
const problems = (pass, grammar) =>
  checkPass(pass, grammar).map(({ kind, rule }) => `${kind} ${rule}`);

/** What the handlers of a pass are called with. `add` gets the table, and a maker of handlers. */
function calls(Base, tree, add) {
  const seen = [];
  passOf(Base, (table) =>
    add(table, (name) => (node) => void seen.push(`${name}:${node.text}`)),
  ).run(tree);
  return seen.join(" ");
}

for (const Base of [Visitor, Reducer, Walker]) {
  describe(`a ONE_OF rule in the table of a ${Base.name}`, () => {
    const tree = Letters.parse("abc");

    it("stands for each alternative without an entry, and the nearest one counts", () =>
      expect(
        calls(Base, tree, (table, log) =>
          table
            .on(letters.c, log("c"))
            .on(letters.consonant, log("near"))
            .on(letters.item, log("far")),
        ),
      ).to.equal("far:a near:b c:c"));

    it("stands for the alternatives that a dialect adds, until it has a later entry", () => {
      class More extends Letters {
        consonant() {
          this.ONE_OF(this.d, super.consonant);
        }
      }
      const [base, own] = [letters.consonant, rulesOf(More).consonant];
      const run = (...rules) =>
        calls(Base, More.parse("bd"), (table, log) =>
          rules.reduce((all, rule) => all.on(rule, log(rule.grammar.name)), table),
        );
      expect(run(letters.item)).to.equal("Letters:b Letters:d");
      expect(run(base, own)).to.equal("Letters:b More:d");
      expect(run(own, base)).to.equal("Letters:b Letters:d");
    });

    it("comes before otherwise, and satisfies exhaustive", () => {
      const one = Letters.parse("b", { rule: letters.item });
      const add = (table, log) => table.on(letters.item, log("item")).otherwise(log("other"));
      expect(calls(Base, one, add)).to.equal("item:b");
      const pass = passOf(Base, (table) =>
        table.on([letters.root, letters.item], () => {}).exhaustive(),
      );
      expect(problems(pass, Letters)).to.eql(["unhandled Letters.d"]);
    });

    it("is no handler for the nodes of an override", () => {
      class Ored extends Letters {
        consonant() {
          choose(this, [this.b, this.c]);
        }
      }
      const add = (table, log) => table.on(letters.consonant, log("consonant"));
      expect(calls(Base, Ored.parse("b"), add)).to.equal("consonant:b");
    });

    it("is a clash if another included pass claims the alternative through an override", () => {
      class More extends Letters {
        consonant() {
          this.ONE_OF(this.b, this.d);
        }
      }
      const [one, other] = [letters, rulesOf(More)].map(({ consonant }) =>
        passOf(Base, (table) => table.on(consonant, () => {})),
      );
      const both = passOf(Base, (table) => table.include(one).include(other));
      expect(() => both.run(More.parse("b"))).to.throw("which both handle Letters.b");
    });

    it("does not hand an added alternative to the handler of a rule that makes nodes", () => {
      class More extends Letters {
        a() {
          this.ONE_OF(this.d, super.a);
        }
      }
      const add = (table, log) => table.on(letters.a, log("a"));
      expect(calls(Base, More.parse("ad"), add)).to.equal("a:a");
    });
  });

  describe(`inherit in the table of a ${Base.name}`, () => {
    class Adding extends Letters {
      a() {
        this.CONSUME(T.a);
        this.OPTION(() => this.SUBRULE(this.d));
      }
      b() {
        this.CONSUME(T["!"]);
      }
    }
    const adding = rulesOf(Adding);

    it("keeps the base's handler, and still handles the nodes in the added fields", () => {
      const seen = calls(Base, Adding.parse("ad"), (table, log) =>
        table.on(letters.a, log("a")).on(letters.d, log("d")).inherit(adding.a),
      );
      expect(seen).to.equal(Base === Reducer ? "d:d a:ad" : "a:ad d:d");
    });

    it("is undone by without", () => {
      const add = (table, log) => table.on(letters.a, log("a")).inherit(adding.a).without(adding.a);
      expect(() => calls(Base, Adding.parse("a"), add)).to.throw("with other fields");
    });

    it("does not handle an added node again that the handler has visited", () => {
      const seen = calls(Base, Adding.parse("ad"), (table, log) =>
        table
          .on(letters.d, log("d"))
          .inherit(adding.a)
          .on(letters.a, function ({ children }) {
            if (Base === Visitor) this.visit(children[1]);
          }),
      );
      expect(seen).to.equal("d:d");
    });

    it("is what checkPass asks for, and only for an override that just adds", () => {
      const pass = (...rules) =>
        passOf(Base, (table) => table.on([letters.a, letters.b], () => {}).inherit(rules));
      const [lost] = checkPass(pass(), Adding);
      expect(lost.message).to.include(".inherit(adding.a)");
      expect(problems(pass(adding.a, adding.b), Adding)).to.eql(["lost Adding.b"]);
      expect(() => pass(adding.b).run(Adding.parse("!"))).to.throw("does more than add fields");
      expect(() => checkPass(pass(letters.a), Adding)).to.throw("needs a rule that overrides");
    });
  });

  describe(`a choice that overrides a rule, for a ${Base.name}`, () => {
    class Labelled extends Letters {
      item() {
        choose(this, [this.a, this.b], { LABEL: "value" });
      }
    }
    const { item } = rulesOf(Labelled);
    const add = (table, log) => table.on(item, log("item"));
    const pass = passOf(Base, (table) => table.on(item, () => {}));

    it("runs the base's handler once, though it has the base's fields and calls the base", () => {
      class Twice extends Labelled {
        item() {
          choose(this, [super.item, this.c], { LABEL: "value" });
        }
      }
      expect(calls(Base, Twice.parse("ac"), add)).to.equal("item:a item:c");
      expect(problems(pass, Twice)).to.eql([]);
    });

    it("runs the base's handler for the base's alternatives that it restates", () => {
      class Plain extends Letters {
        item() {
          choose(this, [this.a, this.b]);
        }
      }
      class Longer extends Plain {
        item() {
          choose(this, [this.a, this.b, this.c]);
        }
      }
      const onBase = (table, log) => table.on(rulesOf(Plain).item, log("item"));
      expect(calls(Base, Longer.parse("acb"), onBase)).to.equal("item:a item:b");
    });

    it("is found by checkPass if it leaves the base's handler out", () => {
      class Restated extends Labelled {
        item() {
          choose(this, [this.a, this.b, this.c]);
        }
      }
      class United extends Labelled {
        item() {
          this.ONE_OF(this.a, this.b, this.c);
        }
      }
      expect(problems(pass, Restated)).to.eql(["lost Restated.item"]);
      expect(problems(pass, United)).to.eql(["lost United.item"]);
    });
  });
}

describe("a node", () => {
  it("has its children walked in source order where its fields interleave", () => {
    class Mixed extends Letters {
      root() {
        this.MANY(() => choose(this, [this.a, this.b]));
      }
    }
    const add = (table, log) => table.on([letters.a, letters.b], log(""));
    expect(calls(Walker, Mixed.parse("baab"), add)).to.equal(":b :a :a :b");
  });

  describe("with one part where the base has an array", () => {
    class Single extends Letters {
      root() {
        this.SUBRULE(this.item);
      }
    }
    const count = passOf(Reducer, (table) =>
      table.on(letters.a, () => "a").on(letters.root, (_, { item }) => item),
    );

    it("is itself again for a pass that an inherited handler runs over it", () => {
      const outer = passOf(Visitor, (table) =>
        table.on(letters.root, (node) => [count.run(node), resultOf(count, node)]),
      );
      expect(outer.run(Single.parse("a"))).to.eql([["a"], ["a"]]);
    });

    it("has that part as the default result under an inherited wrapper", () => {
      const pass = passOf(Reducer, (table) =>
        table.on(letters.a, () => "a").around(letters.root, (_, next, { item }) => [item, next()]),
      );
      expect(pass.run(Single.parse("a"))).to.eql([["a"], "a"]);
    });
  });
});

describe("checkPass", () => {
  it("finds an empty table, also in an included pass", () => {
    class Misspelt extends Walker {
      handler() {}
    }
    for (const pass of [new Misspelt(), passOf(Walker, (table) => table.include(new Misspelt()))])
      expect(checkPass(pass, Letters)[0].message).to.include("Misspelt has an empty table");
  });

  it("finds a wrapper of a ONE_OF that no alternative would get", () => {
    const pass = (...rules) =>
      passOf(Visitor, (table) =>
        table.on(rules, () => {}).around(letters.consonant, (_, next) => next()),
      );
    expect(problems(pass(letters.b, letters.c), Letters)).to.eql(["lost Letters.consonant"]);
    expect(problems(pass(letters.b), Letters)).to.eql([]);
  });
});
