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
