import { expect } from "chai";
import { precedence } from "../../lib/index.js";
import { Gated, notGenerated } from "../fixtures/gated-words.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES } from "../support.js";

describe("a generated rule between two that run their own code", () => {
  it("stands in the stack of rules that a gate can ask for", () => {
    const stacks = [];
    const note = (parser) => stacks.push(parser.getHumanReadableRuleStack()) > 0;
    class Asking extends Gated {
      root() {
        this.SUBRULE(this.list);
        this.CONSUME(Equals);
        this.SUBRULE(this.item);
      }
      list() {
        this.ONE_OF(this.item);
      }
      item() {
        this.OPTION({ GATE: () => note(this), DEF: () => this.CONSUME(Word) });
      }
    }
    expect(notGenerated(Asking)).to.eql(["item"]);
    for (const engine of ENGINES) {
      Asking.parse("a = b", { engine });
      expect(stacks.splice(0)).to.eql([
        ["Asking.root", "Asking.list", "Asking.item"],
        ["Asking.root", "Asking.item"],
      ]);
    }
  });

  it("leaves nothing behind when an error passes through it and is caught", () => {
    let stack;
    class Catching extends Gated {
      static operators = precedence({ left: [Equals] });
      root() {
        this.MANY(() => this.SUBRULE(this.safe));
        this.ACTION(() => (stack = this.getHumanReadableRuleStack()));
      }
      safe() {
        this.CONSUME(Comma);
        try {
          this.SUBRULE(this.sum);
        } catch (error) {
          if (!(error instanceof RangeError)) throw error;
        }
      }
      sum() {
        this.OPERATORS(this.item);
      }
      item() {
        const word = this.CONSUME(Word);
        this.OPTION(() => [this.CONSUME(Digits), this.SUBRULE(this.sum), this.CONSUME1(Digits)]);
        this.ACTION(() => {
          if (word.image === "bad") throw new RangeError("bad");
        });
      }
    }
    expect(notGenerated(Catching)).not.to.include("sum");
    for (const engine of ENGINES) {
      const { safe } = Catching.parse(", a = bad".repeat(5), { engine, maxDepth: 3 }).fields;
      expect(safe.map(({ fields }) => fields.sum)).to.eql(Array(5).fill(undefined));
      expect(stack).to.eql(["Catching.root"]);
    }
  });
});
