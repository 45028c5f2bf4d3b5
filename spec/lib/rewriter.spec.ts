import { TraceMap, originalPositionFor } from "@jridgewell/trace-mapping";
import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { json, Json5 } from "../../grammars/json/index.js";
import { PassError, Rewriter } from "../../lib/index.js";
import { passOf } from "../fixtures/settings.js";

describe("Rewriter", () => {
  const rewrite = (text, add) => passOf(Rewriter, add).run(Calc.parse(text));

  it("returns the input exactly if it makes no edit", () => {
    const text = " a =1 # é\r\n\r\n\t2  ";
    expect(rewrite(text, (table) => table)).to.equal(text);
  });

  it("replaces, removes and inserts, and nests insertions as their nodes nest", () => {
    const output = rewrite("-a+b*c # d", (table, self) =>
      table
        .exit(
          calc.expression.infix,
          (node) => (self.insertBefore(node, "["), self.insertAfter(node, "]")),
        )
        .enter(
          calc.variable,
          (node) => (self.replace(node, node.text.toUpperCase()), self.insertAfter(node, "'")),
        )
        .enter(calc.expression.prefix, ({ fields }) => self.remove(fields.operator)),
    );
    expect(output).to.equal("[A'+[B'*C']] # d");
  });

  it("builds an outer edit on the rewritten text inside it", () => {
    const output = rewrite("x = 1 ** 2 ** ( 3 )", (table, self) =>
      table
        .enter(calc.number, (node) => self.insertAfter(node, "n"))
        .exit(calc.expression.infix, (node) =>
          self.replace(
            node,
            `pow(${self.textOf(node.fields.left)}, ${self.textOf(node.fields.right)})`,
          ),
        ),
    );
    expect(output).to.equal("x = pow(1n, pow(2n, ( 3n )))");
  });

  for (const phase of ["enter", "exit"]) {
    it(`names both edits of a conflict (outer edit on ${phase})`, () => {
      const add = (table, self) =>
        table
          .enter(calc.number, (node) => self.replace(node, "0"))
          [phase](calc.group, (node) => self.remove(node));
      expect(() => rewrite("a + (12)", add)).to.throw(
        PassError,
        /(?=.*replacing "12" at 1:6 with "0")(?=.*removing "\(12\)" at 1:5)/,
      );
    });
  }

  it("gives an insertion between two parts to just one of them", () => {
    const joining = (insert) =>
      rewrite("1+2", (table, self) =>
        table
          .enter(calc.number, (node) => insert(self, node))
          .exit(calc.expression.infix, (node) =>
            self.replace(node, node.children.map((each) => `[${self.textOf(each)}]`).join("")),
          ),
      );
    const at = (offsetOf) => (self, node) => self.replaceRange(offsetOf(node), offsetOf(node), "0");
    expect(joining(at(({ location }) => location.endOffset + 1))).to.equal("[10][+][20]");
    expect(joining(at(({ location }) => location.startOffset))).to.equal("[01][+][02]");
    expect(joining((self, node) => self.insertAfter(node, "0"))).to.equal("[10][+][20]");
    expect(joining((self, node) => self.insertBefore(node, "0"))).to.equal("[01][+][02]");
  });

  it("refuses an insertion into text that is replaced, in either order", () => {
    const edits = [
      (self) => self.replaceRange(0, 9, "X"),
      (self, { fields }) => self.insertBefore(fields.value, "("),
    ];
    for (const order of [edits, edits.toReversed()]) {
      const add = (table, self) =>
        table.enter(calc.assignment, (node) => order.forEach((edit) => edit(self, node)));
      expect(() => rewrite("y = a + b + c", add)).to.throw("Two edits conflict");
    }
  });

  it("refuses an edit that is made after the text is put together", () => {
    class Late extends Rewriter {
      afterRun(root) {
        const text = super.afterRun(root);
        this.insertAfter(root, "!");
        return text;
      }
    }
    expect(() => new Late().run(Calc.parse("1"))).to.throw("comes too late");
  });

  it("edits one text together with the Rewriters that it includes", () => {
    const inner = passOf(Rewriter, (table, self) =>
      table.enter(calc.number, (node) => self.replace(node, "0")),
    );
    expect(
      rewrite("a + 1", (table, self) =>
        table.include(inner).enter(calc.variable, (node) => self.replace(node, "b")),
      ),
    ).to.equal("b + 0");
  });

  it("gives a source map", () => {
    const pass = passOf(Rewriter, (table, self) =>
      table.enter(calc.number, (node) => self.replace(node, "\n\n1000")),
    );
    expect(pass.run(Calc.parse("1 + abc", { file: "f" }))).to.equal("\n\n1000 + abc");
    expect(originalPositionFor(new TraceMap(pass.sourceMap()), { line: 3, column: 7 })).to.include({
      source: "f",
      line: 1,
      column: 4,
    });
  });

  it("maps copied and new text back across any line ends and after emoji", () => {
    const pass = passOf(Rewriter, (table, self) =>
      table.enter(json.value, (node) => node.text === "1" && self.replace(node, "one\r\ntwo")),
    );
    const output = pass.run(Json5.parse("{a: 1,\r'😀': 1, b: 2,\r\n c: 3}"));
    expect(output).to.equal("{a: one\r\ntwo,\r'😀': one\r\ntwo, b: 2,\r\n c: 3}");
    const map = new TraceMap(pass.sourceMap());
    const back = (line, column) => {
      const found = originalPositionFor(map, { line, column });
      return [found.line, found.column];
    };
    // prettier-ignore
    expect([back(1, 1), back(1, 4), back(2, 0), back(2, 3), back(3, 6), back(4, 5), back(5, 4)])
      .to.eql([[1, 1], [1, 4], [1, 4], [1, 5], [2, 6], [2, 9], [3, 4]]);
  });
});
