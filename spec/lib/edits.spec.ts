import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { Grammar, Rewriter, rulesOf } from "../../lib/index.js";
import { Digits, passOf, Word } from "../fixtures/settings.js";

/** The text after some edits at the root. They must give the same in the opposite order. */
function edited(tree, edits) {
  const [forwards, backwards] = [edits, edits.toReversed()].map((order) =>
    passOf(Rewriter, (table, self) =>
      table.enter(tree.rule, (node) => {
        if (node === tree) for (const [method, ...args] of order) self[method](...args);
      }),
    ).run(tree),
  );
  expect(backwards).to.equal(forwards);
  return forwards;
}

const around = (part, [open, close]) => [
  ["insertBefore", part, open],
  ["insertAfter", part, close],
];

describe("edits at one offset", () => {
  const sum = Calc.parse("1+2", { rule: calc.expression });
  const { left, operator, right } = sum.fields;

  it("nest as their parts do", () => {
    const edits = [
      around(sum, "()"),
      around(left, "[]"),
      around(operator, "<>"),
      around(right, "{}"),
    ];
    expect(edited(sum, edits.flat())).to.equal("([1]<+>{2})");
  });

  it("nest also where a part has the same text as the one that holds it", () => {
    const choice = Calc.parse("1", { rule: calc.operand });
    const [number] = choice.children;
    const edits = [around(choice, "()"), around(number, "[]"), around(number.fields.digits, "<>")];
    expect(edited(choice, edits.flat())).to.equal("([<1>])");
  });

  it("nest around nodes that matched nothing, too", () => {
    class Gaps extends Grammar {
      static tokens = [Word, Digits];
      root() {
        this.SUBRULE(this.gap, { LABEL: "first" });
        this.SUBRULE1(this.gap, { LABEL: "second" });
        this.CONSUME(Word);
      }
      gap() {
        this.OPTION(() => this.CONSUME(Digits));
      }
    }
    const tree = Gaps.parse("a", { rule: rulesOf(Gaps).root });
    const { first, second } = tree.fields;
    const edits = [around(tree, "()"), around(first, "[]"), around(second, "{}")].flat();
    expect(edited(tree, [...edits, ["replace", first, "1"]])).to.equal("([1]{}a)");
  });

  it("count once if they are the same replacement", () =>
    expect(
      edited(sum, [
        ["replace", left, "3"],
        ["replace", left, "3"],
      ]),
    ).to.equal("3+2"));

  it("conflict if one is about a part of what the other replaces", () =>
    expect(() =>
      edited(sum, [
        ["insertBefore", left, "-"],
        ["replace", sum, "3"],
      ]),
    ).to.throw("conflict"));

  it("go to the first neighbour that reads them, if they are at neither's node", () => {
    const pass = passOf(Rewriter, (table, self) =>
      table.enter(calc.expression.infix, (node) => {
        self.replaceRange(1, 1, "0");
        self.replace(node, node.children.map((each) => `[${self.textOf(each)}]`).join(""));
      }),
    );
    expect(pass.run(sum)).to.equal("[10][+][2]");
  });
});

describe("an edit", () => {
  it("is refused for a node of another tree", () =>
    expect(() => edited(Calc.parse("1"), [["remove", Calc.parse("1")]])).to.throw(
      "not in the file",
    ));

  it("leaves no source map if afterRun then fails", () => {
    class Failing extends Rewriter {
      afterRun(root) {
        this.failAt(root, super.afterRun(root));
      }
    }
    const pass = new Failing();
    expect(() => pass.run(Calc.parse("1"))).to.throw("error: 1");
    expect(() => pass.sourceMap()).to.throw("needs a run");
  });
});
