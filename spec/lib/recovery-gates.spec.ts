// Repairs are planned as if every gate were open. These are mistakes at gates that are not.
import { expect } from "chai";
import { Grammar } from "../../lib/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { ENGINES, thrownBy, token } from "../support.js";

const [Table, Not, Exists, Primary, Begin, Semi] = [
  "TABLE",
  "NOT",
  "EXISTS",
  "PRIMARY",
  "BEGIN",
  ";",
].map((text) => token(text, text));
const Word = token("Word", /[a-z]+/);

/** `if`, `key` and `end` are words that only a gate knows. */
class Tables extends Grammar {
  static tokens = [Table, Not, Exists, Primary, Begin, Semi, Word];
  static whitespace = /\s+/;
  root() {
    this.MANY(() =>
      this.OR([{ ALT: () => this.SUBRULE(this.table) }, { ALT: () => this.SUBRULE(this.block) }]),
    );
  }
  table() {
    this.CONSUME(Table);
    this.OPTION({
      GATE: () => this.LA(1).image === "if",
      DEF: () => [Word, Not, Exists].map((type) => this.CONSUME(type)),
    });
    this.CONSUME1(Word, { LABEL: "name" });
    this.OPTION1(() => {
      this.CONSUME(Primary);
      this.OR([{ GATE: () => this.LA(1).image === "key", ALT: () => this.CONSUME2(Word) }]);
    });
    this.CONSUME(Semi);
  }
  block() {
    this.CONSUME(Begin);
    this.MANY(() => this.CONSUME(Not));
    this.OR([{ GATE: () => this.LA(1).image === "end", ALT: () => this.CONSUME(Word) }]);
  }
}

describe("a mistake at a closed gate", () => {
  /** Each has a caret before the first token that no sentence can have. */
  const mistakes = [
    "TABLE a PRIMARY ^kye;",
    "TABLE a PRIMARY ^;",
    "TABLE a ^NOT EXISTS;",
    "TABLE a ^NOT;",
    "BEGIN NOT ^edn",
    `BEGIN ${"NOT ".repeat(100)}^edn`,
  ];
  const good = "TABLE if NOT EXISTS b PRIMARY key;";
  const kept = "table(TABLE if NOT EXISTS b PRIMARY key ;)";

  it("leaves the earlier mistakes reported where the whole input is given up", () => {
    class Script extends Tables {
      root() {
        this.MANY(() => this.SUBRULE(this.table));
        this.OR([{ GATE: () => this.LA(1).image === "end", ALT: () => this.CONSUME(Word) }]);
      }
    }
    const text = "TABLE a; TABLE TABLE b; TABLE c; edn";
    const { diagnostics } = Script.parse(text, { recover: true }).source;
    expect(diagnostics.map(({ offset }) => offset)).to.eql([15, text.indexOf("edn")]);
  });

  for (const marked of mistakes) {
    const bad = marked.replace("^", "");
    const place = marked.indexOf("^");

    it(`is found where it is: ${marked.slice(0, 30)}`, () => {
      for (const engine of ENGINES) {
        const { diagnostics } = thrownBy(() => Tables.parse(`${bad} ${good}`, { engine }));
        expect(diagnostics.map(({ offset }) => offset)).to.eql([place]);
      }
    });

    it(`costs no other statement: ${marked.slice(0, 30)}`, () => {
      const round = `${bad} ${good}\n`;
      for (const engine of ENGINES) {
        const tree = Tables.parse(round.repeat(20), { engine, recover: true });
        const offsets = Array.from({ length: 20 }, (_, at) => at * round.length + place);
        expect(tree.source.diagnostics.map(({ offset }) => offset)).to.eql(offsets);
        expect(treeNotation(tree).split(kept)).to.have.length(21);
      }
    });
  }
});

describe("a mistake in a statement that a gate has chosen", () => {
  const [Open, Close, Dot, Equals] = ["{", "}", ".", "="].map((text) => token(text, text));
  const Name = token("Name", /[a-z]+/, { label: "a name" });

  /** Every statement starts with two names, and only a gate knows the first. */
  class Schema extends Grammar {
    static tokens = [Open, Close, Dot, Equals, Semi, Name];
    static whitespace = /\s+/;
    root() {
      this.MANY(() => this.SUBRULE(this.statement, { LABEL: "statements" }));
    }
    statement() {
      this.OR([
        { GATE: () => this.LA(1).image === "use", ALT: () => this.SUBRULE(this.use) },
        { GATE: () => this.LA(1).image === "set", ALT: () => this.SUBRULE(this.setting) },
        { GATE: () => this.LA(1).image === "group", ALT: () => this.SUBRULE(this.group) },
        { ALT: () => this.CONSUME(Semi) },
      ]);
    }
    use() {
      this.CONSUME(Name);
      this.AT_LEAST_ONE_SEP({ SEP: Dot, DEF: () => this.CONSUME1(Name) });
      this.CONSUME(Semi);
    }
    setting() {
      this.CONSUME(Name);
      this.CONSUME1(Name);
      this.CONSUME(Equals);
      this.CONSUME2(Name);
      this.CONSUME(Semi);
    }
    group() {
      this.CONSUME(Name);
      this.CONSUME1(Name);
      this.CONSUME(Open);
      this.MANY(() => this.SUBRULE(this.statement));
      this.CONSUME(Close);
    }
  }
  const errorsIn = (Class, text, options) =>
    Class.parse(text, { ...options, recover: true }).source.diagnostics.map(
      ({ column, message }) => `${column}: ${message}`,
    );

  const mistakes = {
    "group a use b; }": '9: Expected "{", but found "use"',
    "group { use b; }": '7: Expected a name, but found "{"',
    "use a b;": '7: Expected "." or ";", but found "b"',
    "set a; use b;": '6: Expected "=", but found ";"',
    "group a { use b = c; }": '17: Expected "." or ";", but found "="',
    "grop a { }": '1: Expected ";" or another word, but found "grop"',
  };
  for (const [text, error] of Object.entries(mistakes)) {
    it(`is placed and worded by that statement's rule in ${text}`, () => {
      for (const engine of ENGINES) expect(errorsIn(Schema, text, { engine })).to.eql([error]);
      expect(thrownBy(() => Schema.parse(text)).message).to.include(error.split(": ")[1]);
    });
  }

  it("keeps every statement of a file with many", () => {
    const text = "group a use b; } set c = d; use e f;\n".repeat(30);
    const { fields, source } = Schema.parse(text, { recover: true });
    expect(source.diagnostics.map(({ column }) => column)).to.eql(
      Array.from({ length: 30 }, () => [9, 35]).flat(),
    );
    expect(fields.statements).to.have.length(90);
  });

  it("says so if there are too many to find them all", () => {
    const text = "grop a { use b; set c = d; } use e;\n".repeat(500);
    const options = { recover: true, maxDiagnostics: 1000 };
    const { diagnostics } = Schema.parse(text, options).source;
    expect(diagnostics.at(-1).message).to.include("the rest of the input is skipped");
    expect(diagnostics.at(-1).line).to.equal(diagnostics.at(-2).line);
  }).timeout(20_000);

  it("is worded by the rule's label where no gate takes the word", () => {
    class Labelled extends Schema {
      static ruleLabels = { statement: "a statement" };
    }
    expect(errorsIn(Labelled, "grop a { }")).to.eql(['1: Expected a statement, but found "grop"']);
  });

  it("is worded by ERR_MSG, also where the statement is optional", () => {
    class Worded extends Schema {
      statement() {
        const DEF = [{ GATE: () => this.LA(1).image === "use", ALT: () => this.SUBRULE(this.use) }];
        this.OR({ DEF, ERR_MSG: '"use"' });
      }
    }
    expect(errorsIn(Worded, "use a; uze b;")).to.eql(['8: Expected "use", but found "uze"']);
  });
});

describe("a mistake near a gate that the lookahead does not see", () => {
  const [Digits, Minus, Equals, Bang] = [/\d+/, "-", "=", "!"].map((pattern, at) =>
    token(["Digits", "Minus", "Equals", "Bang"][at], pattern),
  );
  class Base extends Grammar {
    static tokens = [Begin, Semi, Word, Digits, Minus, Equals, Bang];
    static whitespace = /\s+/;
    _word(word) {
      this.OR9([{ GATE: () => this.LA(1).image === word, ALT: () => this.CONSUME9(Word) }]);
    }
  }
  const columnsIn = (Class, text) =>
    Class.parse(text, { recover: true }).source.diagnostics.map(({ column }) => column);

  it("is not blamed on a token that an alternative without a gate takes", () => {
    class Statement extends Base {
      root() {
        this.OR([
          { ALT: () => this.SUBRULE(this.print) },
          { ALT: () => this.SUBRULE(this.assign) },
        ]);
      }
      print() {
        this._word("print");
        this.CONSUME(Digits);
      }
      assign() {
        for (const type of [Word, Equals, Digits]) this.CONSUME(type);
      }
    }
    expect(columnsIn(Statement, "x ! 1")).to.eql([3]);
  });

  it("is reported once, although tokens can be made up before it without end", () => {
    class Sorted extends Base {
      root() {
        this.AT_LEAST_ONE_SEP({ SEP: Minus, DEF: () => this.CONSUME(Digits) });
        this.OPTION({ GATE: () => this.LA(1).image === "desc", DEF: () => this._word("desc") });
        this.CONSUME(Semi);
      }
    }
    expect(columnsIn(Sorted, "1 dsc")).to.eql([3]);
  });

  it("is reported once where the rest is given up", () => {
    class Blocks extends Base {
      root() {
        this.MANY(() => {
          this.CONSUME(Begin);
          this.CONSUME(Semi);
          this._word("end");
          this.CONSUME1(Semi);
        });
      }
    }
    const columns = columnsIn(Blocks, "BEGIN ! ; = ;");
    expect(columns[0]).to.equal(7);
    expect(columns).to.eql([...new Set(columns)]);
  });
});

describe("a mistake that has itself closed a gate", () => {
  const [Open, Close, Arrow, Equals] = ["(", ")", "=>", "="].map((text) => token(text, text));
  class Calls extends Grammar {
    static tokens = [Open, Close, Arrow, Equals, Semi, Word];
    static whitespace = /\s+/;
    root() {
      this.MANY(() => {
        this.SUBRULE(this.item, { LABEL: "items" });
        this.CONSUME(Semi);
      });
    }
    item() {
      this.OR([
        { GATE: this.BACKTRACK(this.lambda), ALT: () => this.SUBRULE(this.lambda) },
        { ALT: () => this.SUBRULE(this.group) },
        { GATE: () => this.LA(2).tokenType === Open, ALT: () => this.SUBRULE(this.call) },
      ]);
    }
    lambda() {
      this.SUBRULE(this.group);
      for (const type of [Arrow, Word, Equals]) this.CONSUME(type);
      this.CONSUME1(Word);
    }
    group() {
      for (const type of [Open, Word, Close]) this.CONSUME(type);
    }
    call() {
      this.CONSUME(Word);
      this.SUBRULE(this.group);
    }
  }

  for (const [line, column] of [
    ["(a) => b c;", 10],
    ["f a);", 3],
  ]) {
    it(`is sought behind that gate in ${line}`, () => {
      const { source, fields } = Calls.parse(`${line}\n`.repeat(80), { recover: true });
      expect(source.diagnostics.map((each) => each.column)).to.eql(Array(80).fill(column));
      expect(fields.items).to.have.length(80);
    });
  }
});
