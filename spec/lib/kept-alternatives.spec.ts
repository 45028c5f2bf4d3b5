import { expect } from "chai";
import { Lexer } from "chevrotain";
import { Grammar } from "../../lib/index.js";
import { analysisOf } from "../../lib/parse/analysis.js";
import { Digits, Word } from "../fixtures/settings.js";
import { ENGINES, token } from "../support.js";

class Items extends Grammar {
  static tokens = [token("Space", /\s+/, { group: Lexer.SKIPPED }), Word, Digits];
  root() {
    this.MANY(() => this.SUBRULE(this.item, { LABEL: "items" }));
  }
  item() {
    this.SUBRULE(this.name);
  }
  keyword() {
    this.CONSUME(Word);
  }
  name() {
    this.CONSUME(Word);
  }
}

const isKept = (Class) =>
  analysisOf(Class).model.definitions.some(({ isFixedChoice }) => isFixedChoice);

/** The rule that each word of a text is read by, which must be the same on every engine. */
function expectKinds(Class, text, kinds) {
  for (const engine of ENGINES) {
    const { items } = Class.parse(text, { engine }).fields;
    expect(items.map(({ fields }) => fields.content.rule.name).join(" ")).to.equal(kinds);
  }
}

describe("a rule that is one OR with a gate", () => {
  class Twice extends Items {
    left = 2;
    item() {
      const options = { LABEL: "content" };
      this.OR([
        {
          GATE: () => this.LA(1).image === "go" && this.left-- > 0,
          ALT: () => this.SUBRULE(this.keyword, options),
        },
        { ALT: () => this.SUBRULE(this.name, options) },
      ]);
    }
  }

  it("keeps its alternatives, and asks its gates each time", () => {
    expect(isKept(Twice)).to.equal(true);
    expectKinds(Twice, "a go b go go", "name keyword name keyword name");
  });

  it("keeps them for one parse only", () => {
    expectKinds(Twice, "go go go", "keyword keyword name");
    expectKinds(Twice, "go go go", "keyword keyword name");
  });

  it("reports a token that fits none of the kept alternatives", () => {
    class Pair extends Twice {
      root() {
        this.SUBRULE(this.item);
        this.SUBRULE1(this.item);
      }
    }
    expect(() => Pair.parse("a 1")).to.throw(/1:3.*Expected.*Word/s);
  });

  it("gives each call its own variables", () => {
    class Local extends Items {
      item() {
        const asked = [];
        this.OR([
          {
            GATE: () => asked.push(1) === 1,
            ALT: () => this.SUBRULE(this.keyword, { LABEL: "content" }),
          },
          { ALT: () => this.SUBRULE(this.name, { LABEL: "content" }) },
        ]);
      }
    }
    expectKinds(Local, "a b", "keyword keyword");
  });

  it("gives each call its own options, if a gate writes to them", () => {
    class Marking extends Items {
      item() {
        const options = { LABEL: "content" };
        this.OR([
          {
            GATE: () => !options.seen && (options.seen = true),
            ALT: () => this.SUBRULE(this.keyword, options),
          },
          { ALT: () => this.SUBRULE(this.name, options) },
        ]);
      }
    }
    expectKinds(Marking, "a b", "keyword keyword");
  });

  it("gives each call its own arguments", () => {
    class Told extends Items {
      root() {
        this.SUBRULE(this.item, { LABEL: "items", ARGS: [true] });
        this.SUBRULE1(this.item, { LABEL: "items", ARGS: [false] });
      }
      item() {
        this.OR([
          { GATE: () => arguments[0], ALT: () => this.SUBRULE(this.keyword, { LABEL: "content" }) },
          { ALT: () => this.SUBRULE(this.name, { LABEL: "content" }) },
        ]);
      }
    }
    expectKinds(Told, "a b", "keyword name");
  });

  it("reads a gate from its variable each time", () => {
    const shut = () => false;
    let gate;
    const open = () => {
      gate = shut;
      return true;
    };
    class Swapped extends Items {
      root() {
        this.ACTION(() => (gate = open));
        super.root();
      }
      item() {
        this.OR([
          { GATE: gate, ALT: () => this.SUBRULE(this.keyword, { LABEL: "content" }) },
          { ALT: () => this.SUBRULE(this.name, { LABEL: "content" }) },
        ]);
      }
    }
    gate = open;
    expectKinds(Swapped, "a b", "keyword name");
  });
});
