import { expect } from "chai";
import { precedence } from "../../lib/index.js";
import { contentsOf, Gated, loose, strict } from "../fixtures/gated-words.js";
import { Comma, Digits, Equals } from "../fixtures/settings.js";
import { ENGINES } from "../support.js";

describe("a name from around a class, which changes and changes back in one parse", () => {
  const wrappers = {
    "an action": (use) =>
      class extends Gated {
        root() {
          this.SUBRULE(this.item);
          this.ACTION(() => use("strict"));
          this.SUBRULE1(this.item);
          this.ACTION(() => use("loose"));
        }
      },
    "a helper": (use) =>
      class extends Gated {
        root() {
          this.SUBRULE(this.item);
          this.ACTION(() => this._use("strict"));
          this.SUBRULE1(this.item);
          this.ACTION(() => this._use("loose"));
        }
        _use(name) {
          use(name);
        }
      },
    "a gate that is given by its name": (use) => {
      const Strictly = () => (use("strict"), true);
      const Loosely = () => (use("loose"), false);
      return class extends Gated {
        root() {
          this.SUBRULE(this.item);
          this.OPTION({ GATE: Strictly, DEF: () => this.SUBRULE1(this.item) });
          this.OPTION1({ GATE: Loosely, DEF: () => this.CONSUME(Digits) });
        }
      };
    },
  };
  for (const [what, grammarFor] of Object.entries(wrappers)) {
    it(`follows ${what}, which has it changed and changed back`, () => {
      let Content = Gated.prototype.loose;
      class Switching extends grammarFor((name) => (Content = Gated.prototype[name])) {
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      }
      for (const engine of ENGINES)
        expect(contentsOf(Switching.parse("a b", { engine }))).to.eql(["loose", "strict"]);
    });
  }

  /** A dialect that reads two items, and calls its helper `_switch` after each. */
  class Twice extends Gated {
    root() {
      this.SUBRULE(this.item);
      this.ACTION(() => this._switch(strict));
      this.SUBRULE1(this.item);
      this.ACTION(() => this._switch(loose));
    }
  }
  const switchers = {
    "another name for its object"() {
      const Settings = { Content: loose };
      return class extends Twice {
        settings = Settings;
        _switch(rule) {
          this.settings.Content = rule;
        }
        item() {
          this.SUBRULE(Settings.Content, { LABEL: "content" });
        }
      };
    },
    "what its getter reads"() {
      const state = { count: 0 };
      const Rules = {
        get Content() {
          return state.count % 2 === 1 ? strict : loose;
        },
      };
      return class extends Twice {
        _switch() {
          state.count++;
        }
        item() {
          this.SUBRULE(Rules.Content, { LABEL: "content" });
        }
      };
    },
    destructuring() {
      let [Content, Other] = [loose, strict];
      return class extends Twice {
        _switch() {
          [Content, Other] = [Other, Content];
        }
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      };
    },
    "a setter of the class"() {
      let Content = loose;
      const use = (rule) => (Content = rule);
      return class extends Twice {
        set mode(rule) {
          use(rule);
        }
        _switch(rule) {
          this.mode = rule;
        }
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      };
    },
    "a private setter beside its getter"() {
      let Content = loose;
      const use = (rule) => (Content = rule);
      return class extends Twice {
        get #mode() {
          return Content;
        }
        set #mode(rule) {
          use(rule);
        }
        _switch(rule) {
          if (this.#mode !== rule) this.#mode = rule;
        }
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      };
    },
    "the constructor of another class"() {
      let Content = loose;
      class Toggle {
        was = Content;
        constructor() {
          Content = Content === loose ? strict : loose;
        }
      }
      return class extends Twice {
        _switch() {
          this.toggle = new Toggle();
        }
        item() {
          this.SUBRULE(Content, { LABEL: "content" });
        }
      };
    },
    "a field of an instance that other code knows"() {
      const known = {};
      const Rules = {
        get Content() {
          return known.parser.rule;
        },
      };
      return class extends Twice {
        rule = loose;
        constructor() {
          super();
          known.parser = this;
        }
        _switch(rule) {
          this.rule = rule;
        }
        item() {
          this.SUBRULE(Rules.Content, { LABEL: "content" });
        }
      };
    },
    "a function, though it is named like a token beside it"() {
      const mode = { comma: loose };
      const use = (rule) => (mode.comma = rule);
      return class extends Twice {
        _switch(rule) {
          use(rule);
        }
        item() {
          this.SUBRULE(mode.comma, { LABEL: "content" });
          this.OPTION(() => this.CONSUME(Comma));
        }
      };
    },
  };
  for (const [what, grammarFor] of Object.entries(switchers)) {
    it(`follows a change through ${what}`, () => {
      const Class = grammarFor();
      for (const engine of ENGINES)
        expect(contentsOf(Class.parse("a b", { engine }))).to.eql(["loose", "strict"]);
    });
  }

  it("is read anew where it names an operand", () => {
    const mode = { operand: loose };
    const use = (rule) => (mode.operand = rule);
    class Operating extends Twice {
      _switch(rule) {
        use(rule);
      }
      item() {
        this.OPERATORS(mode.operand, precedence({ left: [Equals] }));
      }
    }
    for (const engine of ENGINES) {
      const [first, { fields }] = Operating.parse("a b = c", { engine }).fields.item;
      const names = [first, fields.left, fields.right].map(({ rule }) => rule.name);
      expect(names).to.eql(["loose", "strict", "strict"]);
    }
  });
});
