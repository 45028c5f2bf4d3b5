// The expected meanings are those that Python gives to the like programs.
import { expect } from "chai";
import { Grammar, rulesOf, Scopes, tokensOf } from "../../lib/index.js";
import { token } from "../support.js";

const Name = token("Name", /[A-Za-z]+/);
const [Def, While] = ["def", "while"].map((word) => token(word, word, { longer_alt: Name }));
const [Is, Left, Right, Open, Close] = ["=", "(", ")", "{", "}"].map((mark) => token(mark, mark));
const Space = token("Space", /\s+/, { group: "spaces" });
const [Hole, HoleEnd] = [
  token("Hole", "<", { push_mode: "hole" }),
  token("HoleEnd", ">", { pop_mode: true }),
];

/** `x = y` assigns, `def f(x = y) { ... }` has a default value, and `<x>` is lexed with no keywords. */
class Snake extends Grammar {
  static tokens = {
    defaultMode: "code",
    modes: {
      code: [Space, Def, While, Name, Is, Left, Right, Open, Close, Hole],
      hole: [Name, HoleEnd],
    },
  };
  root() {
    this.MANY(() => this.SUBRULE(this.statement));
  }
  statement() {
    this.ONE_OF(this.def, this.assignment, this.use, this.hole);
  }
  def() {
    this.CONSUME(Def);
    this.CONSUME(Name, { LABEL: "name" });
    this.CONSUME(Left);
    this.CONSUME1(Name, { LABEL: "parameter" });
    this.CONSUME(Is);
    this.CONSUME2(Name, { LABEL: "preset" });
    this.CONSUME(Right);
    this.CONSUME(Open);
    this.MANY(() => this.SUBRULE(this.statement));
    this.CONSUME(Close);
  }
  assignment() {
    this.CONSUME(Name, { LABEL: "name" });
    this.CONSUME(Is);
    this.SUBRULE(this.statement);
  }
  use() {
    this.CONSUME(Name, { LABEL: "name" });
  }
  hole() {
    this.CONSUME(Hole);
    this.SUBRULE(this.use);
    this.CONSUME(HoleEnd);
  }
}
const snake = rulesOf(Snake);

class SnakeNames extends Scopes {
  handlers() {
    return super
      .handlers()
      .enter(snake.def, (node) => {
        const { name, parameter, preset } = node.fields;
        this.scope(node);
        this.assign(name, { in: node.parent });
        this.declare(parameter);
        this.refer(preset, { in: node.parent });
      })
      .exit(snake.assignment, ({ fields }) => this.assign(fields.name))
      .enter(snake.use, ({ fields }) => this.refer(fields.name));
  }
}

const having = (entries) =>
  new (class extends SnakeNames {
    handlers() {
      return entries.call(this, super.handlers());
    }
  })();

/** For each `x`, which `x` declares it, with a `w` if it writes, or `?`. */
function meanings(text, pass = new SnakeNames()) {
  const tree = Snake.parse(text);
  const names = pass.run(tree);
  const all = tokensOf(tree).filter(({ image }) => image.toLowerCase() === "x");
  expect(names.duplicates).to.eql([]);
  const meaning = (each) =>
    `${all.indexOf(names.declarationOf(each)?.token) + 1 || "?"}${names.isWrite(each) ? "w" : ""}`;
  return all.map(meaning).join(" ");
}

describe("refer with in", () => {
  it("passes over the scopes between", () => {
    expect(meanings("x = a def f(x = x) { x }")).to.equal("1 2 1 2");
    expect(meanings("def f(x = x) { x }")).to.equal("1 ? 1");
    expect(meanings("x = a def g(y = a) { def f(x = x) { } }")).to.equal("1 2 1");
    expect(meanings("x = a def g(x = a) { def f(x = x) { } }")).to.equal("1 2 3 2");
    expect(meanings("x = a def f(y = x) { x = a }")).to.equal("1 1 3");
  });

  it("does so with skipLevels too", () => {
    const pass = having(function (table) {
      return table.enter(snake.use, ({ fields, parent }) =>
        this.refer(fields.name, { in: parent.parent, skipLevels: true }),
      );
    });
    expect(meanings("x = a def f(x = a) { x }", pass)).to.equal("1 2 1");
  });

  it("lets a parameter take the name of its default, and keeps the two apart", () => {
    const names = new SnakeNames().run(Snake.parse("x = a def f(y = x) { y }"));
    const y = names.declarations.find(({ name }) => name === "y");
    expect(names.rename(y, "x").map(({ offset }) => offset)).to.eql([12, 21]);
  });
});

describe("refer with among", () => {
  it("refuses a node that is no scope, even if all that it holds is one", () => {
    class Listing extends Snake {
      root() {
        this.SUBRULE(this.list);
      }
      list() {
        this.MANY(() => this.SUBRULE(this.def));
      }
    }
    const pass = having(function (table) {
      return table.enter(snake.use, ({ fields, parent }) =>
        this.refer(fields.name, { among: parent.parent }),
      );
    });
    expect(() => pass.run(Listing.parse("def f(x = a) { x }"))).to.throw("is not a scope");
  });
});

describe("assign", () => {
  it("declares at the first assignment of a scope, and writes at the others", () => {
    expect(meanings("x x = a x = x")).to.equal("2 2 2w 2");
    expect(meanings("x = a def f(y = a) { x x = a x = a } x = a")).to.equal("1 3 3 3w 1w");
    expect(meanings("def f(x = a) { x = a }")).to.equal("1 1w");
    expect(meanings("x = x = a def x(y = a) { }")).to.equal("1 1w 1w");
  });

  it("goes by keys, and writes to a name that is not visible yet", () => {
    const pass = having(function (table) {
      return table.exit(snake.assignment, (node) => this.assign(node.fields.name, { after: node }));
    });
    pass.keyOf = (name) => name.toLowerCase();
    expect(meanings("x = a def f(y = a) { X = x = x x }", pass)).to.equal("1 2 2w 1 2");
  });

  it("renames the writes too, which are no use of a name", () => {
    const names = new SnakeNames().run(Snake.parse("x = a x = a"));
    expect(names.unused.map(({ name }) => name)).to.eql(["x"]);
    expect(names.rename(names.declarations[0], "y").map(({ offset }) => offset)).to.eql([0, 6]);
  });
});

describe("rename across lexer modes", () => {
  it("refuses a keyword of any mode that the name stands in", () => {
    const rename = (text, name) => {
      const names = new SnakeNames().run(Snake.parse(text));
      return names.rename(names.declarations[0], name);
    };
    for (const text of ["x = a <x>", "<x> x = a", "<x> x = a <x>"]) {
      expect(() => rename(text, "while"), text).to.throw("not a valid name");
      expect(rename(text, "whiles")).to.have.length(text.match(/x/g).length);
    }
  });
});
