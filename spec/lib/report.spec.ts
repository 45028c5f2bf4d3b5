import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { formatDiagnostic, ParseError, tokensOf, Walker } from "../../lib/index.js";
import { thrownBy } from "../support.js";

/** The diagnostic that `report` makes of the tokens and the root of a tree. */
function reported(tree, report) {
  class Reporter extends Walker {
    handlers() {
      return super.handlers().enter(calc.root, (root) => {
        const [where, options] = report(tokensOf(root), root);
        this.reportWarning(where, "Look", options);
      });
    }
  }
  const pass = new Reporter();
  pass.run(tree);
  return pass.diagnostics[0];
}

describe("a diagnostic of a pass", () => {
  const tree = Calc.parse("ab = 1\nab = 22", { file: "f" });

  it("ends at its last character", () => {
    const diagnostic = reported(tree, (_, root) => [root]);
    expect(diagnostic).to.include({ offset: 0, length: 14, endLine: 2, endColumn: 7 });
    expect(diagnostic).not.to.have.any.keys("code", "related", "fixes", "expected");
  });

  it("has its related places printed under it, in whichever file they are", () => {
    const [other] = tokensOf(Calc.parse("  7", { file: "g" }));
    const related = [
      { offset: 0, length: 2, message: "First" },
      { at: other, message: "Far" },
    ];
    const diagnostic = reported(tree, (tokens) => [tokens[4], { code: "twice", related }]);
    expect(diagnostic.code).to.equal("twice");
    expect(diagnostic.related[1]).to.include({ file: "g", offset: 2, length: 1, endColumn: 3 });
    expect(formatDiagnostic(diagnostic).split("\n")).to.eql([
      "f:2:1: warning: Look",
      "  2 | ab = 22",
      "    | ^^",
      "f:1:1: note: First",
      "  1 | ab = 1",
      "    | ^^",
      "g:1:3: note: Far",
      "  1 |   7",
      "    |   ^",
    ]);
  });

  const fixAt = (tokens, at, ...more) => [
    tokens[0],
    { fixes: [{ title: "Mend", edits: [{ at, text: "x" }, ...more] }] },
  ];

  it("has edits with offsets, and with a file only where there is one", () => {
    const more = [
      { offset: 3, text: "y" },
      { file: "g", offset: 90, length: 1, text: "" },
    ];
    expect(reported(tree, (tokens) => fixAt(tokens, tokens[4], ...more)).fixes[0].edits).to.eql([
      { file: "f", offset: 7, length: 2, text: "x" },
      { file: "f", offset: 3, length: 0, text: "y" },
      { file: "g", offset: 90, length: 1, text: "" },
    ]);
    expect(reported(Calc.parse("1"), (tokens) => fixAt(tokens, tokens[0])).fixes).to.eql([
      { title: "Mend", edits: [{ offset: 0, length: 1, text: "x" }] },
    ]);
  });

  it("edits the files as they were written, and offers no edit that spans two", () => {
    class Including extends Calc {
      static preprocess(file) {
        return [
          { file, offset: 3, length: 2, text: file.text.slice(3) },
          { file: { name: "inc", text: "## 5" }, offset: 3, length: 1, text: "5" },
        ];
      }
    }
    const joined = Including.parse("## 1+", { file: "f" });
    const { fixes } = reported(joined, (tokens) =>
      fixAt(tokens, tokens[2], { at: tokens[1], text: "-" }),
    );
    expect(fixes[0].edits).to.eql([
      { file: "inc", offset: 3, length: 1, text: "x" },
      { file: "f", offset: 4, length: 1, text: "-" },
    ]);
    expect(reported(joined, (tokens, root) => fixAt(tokens, root))).not.to.have.property("fixes");
  });

  const mistakes = {
    'no option "fix"': { fix: {} },
    "options must be an object": "code",
    "related places must be an array": { related: {} },
    "message of a related place must be a string": { related: [{ offset: 0 }] },
    "offset is 14 and the length is 1": { related: [{ offset: 14, length: 1, message: "" }] },
    "not the file of its diagnostic": { related: [{ file: "g", offset: 0, message: "" }] },
    "needs a node or a token": { fixes: [{ title: "", edits: [{ at: undefined, text: "" }] }] },
  };
  for (const [message, options] of Object.entries(mistakes)) {
    it(`says: ${message}`, () =>
      expect(() => reported(tree, (_, root) => [root, options])).to.throw(message));
  }
});

describe("a diagnostic", () => {
  it("of the parser has the extent of what was found", () => {
    const [diagnostic] = thrownBy(() => Calc.parse("1 234")).diagnostics;
    expect(diagnostic).to.include({ column: 3, length: 3, endLine: 1, endColumn: 5 });
  });

  it("can be made by a program, without an extent", () => {
    const made = { severity: "error", message: "No", line: 1, column: 1, offset: 0, excerpt: "" };
    expect(new ParseError([made]).message).to.equal("<input>: error: No");
  });
});
