import { expect } from "chai";
import { EOF, MismatchedTokenException } from "chevrotain";
import { Json } from "../../grammars/json/index.js";
import { errorRule, extendTokens, Grammar } from "../../lib/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { Blocks, Digits, Lines, marks, Name, words } from "../fixtures/keywords.js";
import { brief, errorsOf, thrownBy, token } from "../support.js";

const recovered = (text, grammar = Blocks, options = {}) =>
  grammar.parse(text, { recover: true, ...options });
const errorsIn = (...args) => brief(recovered(...args).source.diagnostics);
const kindsIn = (tree) => tree.fields.statements.map(({ rule }) => rule.name).join(" ");

function fixed(text, grammar = Blocks) {
  const [edit] = thrownBy(() => grammar.parse(text)).diagnostics[0].fixes?.[0].edits ?? [];
  return edit && text.slice(0, edit.offset) + edit.text + text.slice(edit.offset + edit.length);
}

describe("one mistake", () => {
  // Each has its message, and the text after its fix if the mistake leaves no doubt.
  const cases = [
    ["if a b = 1; end", '1:6 Expected "then", but found "b"', "if a then b = 1; end"],
    ["if a then b = 1 end", '1:17 Expected ";", but found "end"', "if a then b = 1; end"],
    [
      "if a then\nb = (1 + 2;\nend",
      '2:11 Expected ")" to close the "(" of line 2, but found ";"',
      "if a then\nb = (1 + 2);\nend",
    ],
    [
      "if a thn b = 1; end",
      '1:6 Expected an operator or "then", but found "thn". Did you mean "then"?',
      "if a then b = 1; end",
    ],
    [
      "fi a + b * (c + d + e) then end",
      '1:1 "fi" is not a keyword. Did you mean "if"?',
      "if a + b * (c + d + e) then end",
    ],
    ["IF a then end", '1:1 "IF" is not a keyword. Did you mean "if"?', "if a then end"],
    ["if a then then end", '1:11 Expected a statement, "else" or "end", but found "then"'],
    ["if then end", '1:4 Expected an expression, but found "then"'],
    ["if a + then end", '1:8 Expected an expression, but found "then"'],
    ["if a then b = 1 ?? 2; end", '1:17 Expected an operator or ";", but found "?"'],
    ["if a then b = 1 2 3 4 (5; 6) 7 = ; end", '1:17 Expected an operator or ";", but found "2"'],
    ["if a < b < c then end", '1:10 "<" cannot be chained with "<"'],
  ];
  for (const [text, error, mended] of cases) {
    it(`is one error in ${JSON.stringify(text)}, and leaves the statements around it`, () => {
      const tree = recovered(`${text}\nc = 2; return c;`);
      expect([brief(tree.source.diagnostics), errorsOf(Blocks, text)]).to.eql([[error], [error]]);
      expect(kindsIn(tree)).to.equal("condition assignment result");
      expect(fixed(text)).to.equal(mended);
    });
  }

  it("names a missing closer, with its opener as a related place", () => {
    const [{ message, related, expected }] = recovered("a = 1;\nif a then\n  if b then end\n")
      .source.diagnostics;
    expect(message).to.equal(
      'Expected "end" to close the "if" of line 2, but found the end of the input',
    );
    expect(related.map(({ line, column, length }) => [line, column, length])).to.eql([[2, 1, 2]]);
    expect(expected).to.have.members([
      Name,
      words.if,
      words.function,
      words.return,
      words.else,
      words.end,
    ]);
  });

  it("gives a diagnostic that can be sent to a worker, whatever the tokens hold", () => {
    class Custom extends Blocks {
      static tokens = extendTokens(Blocks.tokens, {
        replace: [[Digits, token("Any", () => null, { line_breaks: false })]],
      });
    }
    const { diagnostics } = recovered("a = ;", Custom).source;
    expect(structuredClone(diagnostics)).to.eql(diagnostics);
  });

  it("finds the opener in a calling rule", () => {
    expect(errorsIn("\nfunction f(a)\n return a;")[0]).to.include(
      '"end" to close the "function" of line 2',
    );
  });

  it("at the end of the input has all that is open closed", () => {
    const text = "function f() if a then b = g((1";
    expect([errorsIn(text).length, kindsIn(recovered(text))]).to.eql([1, "definition"]);
    expect(fixed('[{"a": [1', Json)).to.equal('[{"a": [1]}]');
  });

  it("is a surplus closer if nothing else fits", () =>
    expect(fixed("a = 1; end b = 2;")).to.equal("a = 1;  b = 2;"));

  it("is no surplus keyword that would change the meaning", () => {
    expect([fixed("if a then else if b = 1; end"), fixed("if a then then end")]).to.eql([
      undefined,
      undefined,
    ]);
  });

  it("is the unfinished line before a keyword that starts a line", () => {
    expect(kindsIn(recovered("a = 1; b =\nreturn c;"))).to.equal("assignment assignment result");
  });

  it("has no fix at the end for a closer that the layout puts earlier", () => {
    expect(fixed("if a then\n  b = 1;\nc = 2;")).to.equal(undefined);
    expect(fixed("if a then\n  b = 1;")).to.equal("if a then\n  b = 1; end");
  });

  it("may be a comment that is never closed", () =>
    expect(errorsIn("a = 1; /* b")[0]).to.include("but found an unclosed comment"));

  it("is not also a chain of operators", () => {
    expect(errorsIn("a = b < < c;")).to.eql(['1:9 Expected an expression, but found "<"']);
  });

  it("is a quote that is lost, though it turns the rest of its line inside out", () => {
    const text = '[\n["a, "b", "c"],\n1]';
    expect(errorsIn(text, Json)).to.eql([
      '2:7 Expected "," or "]", but found "b". A quote on this line is not closed',
    ]);
    expect(fixed(text, Json)).to.equal(undefined);
  });

  it("does not hide one in the next line", () => {
    expect(errorsIn("a = ;\nb 2;\nc = (3;\nd = 4").map((error) => error.split(" ")[0])).to.eql([
      "1:5",
      "2:3",
      "3:7",
      "4:6",
    ]);
  });
});

describe("a recovered tree", () => {
  it("has an empty token for a missing mark, and an empty error node beside it", () => {
    const [statement] = recovered("a = 1 # note\nb = 2;").fields.statements;
    const { semicolon } = statement.fields;
    expect([
      semicolon.isInsertedInRecovery,
      semicolon.image,
      semicolon.tokenType,
      semicolon.startOffset,
    ]).to.eql([true, "", marks[";"], 5]);
    expect(
      statement.children.filter((child) => child.is?.(errorRule)).map(({ text }) => text),
    ).to.eql([""]);
    expect(statement.text).to.equal("a = 1");
  });

  it("keeps a misspelt keyword as an error node beside the one that was meant", () => {
    const [statement] = recovered("retrun 1;").fields.statements;
    expect([
      statement.text,
      statement.fields.return.isInsertedInRecovery,
      statement.children[0].text,
    ]).to.eql(["retrun 1;", true, "retrun"]);
  });

  it("makes up no name and no literal", () => {
    const shown = (text) => treeNotation(recovered(text).fields.statements[0]);
    expect(shown("a = 1 + ;")).to.equal("assignment(a = expression(number(1) + error()) ;)");
    expect(shown("function (a) end")).to.equal('error(function body("(" a ")" root() end))');
    expect(treeNotation(recovered("[tru]", Json))).to.equal("value(array([ error(tru) ]))");
  });

  it("has each part inside its parent, also where a node starts with a made-up token", () => {
    const [, statement] = recovered("a = 1;\n\n  b then end").fields.statements;
    expect([statement.text, statement.fields.if.startOffset]).to.eql(["b then end", 10]);
    expect(statement.fields.expression.parent).to.equal(statement);
  });

  it("is mended at the bottom of a chain of any length", () => {
    const tree = recovered(`a = + 1${" + 1".repeat(50_000)} + ;`);
    expect([tree.source.diagnostics.length, kindsIn(tree)]).to.eql([2, "assignment"]);
  });

  it("has thousands of errors, each in its place", () => {
    const { source, fields } = recovered("a = 1\n".repeat(3000), Blocks, {
      maxDiagnostics: Infinity,
    });
    expect([
      source.diagnostics.length,
      source.diagnostics[2000].line,
      fields.statements.length,
    ]).to.eql([3000, 2002, 3000]);
  });

  it("is given up for brackets without end, after an error too", () => {
    expect(
      errorsOf(Blocks, `a = ; b = ${"(".repeat(100_000)}`, { recover: true }).at(-1),
    ).to.include("limit maxDepth");
  });
});

describe("recovery with gates", () => {
  it("finds the errors that only a gate sees, among the others", () => {
    const text = "a = 1 b = 2\nc = \nif d then e = 3 f = 4\nend";
    expect(errorsIn(text, Lines)).to.eql([
      '1:7 Expected ";", but found "b"',
      '3:1 Expected an expression, but found "if"',
      '3:17 Expected ";", but found "f"',
    ]);
    expect(kindsIn(recovered(text, Lines))).to.equal("assignment assignment assignment condition");
  });

  it("tries another repair where the grammar's code refuses one, or throws at it", () => {
    for (const refusal of [
      (parser) => parser.OR([{ GATE: () => parser.LA(0).image !== "", ALT: () => {} }]),
      (parser) => parser.ACTION(() => parser.LA(0).image[0].length),
    ]) {
      class Picky extends Blocks {
        variable() {
          this.CONSUME(Name);
          refusal(this);
        }
      }
      const tree = recovered("a = ; b = 2;", Picky);
      expect([tree.source.diagnostics.length, kindsIn(tree)]).to.eql([1, "assignment assignment"]);
    }
  });

  it("reports an error that a rule throws in its own words, once", () => {
    class Reserved extends Blocks {
      variable() {
        const name = this.CONSUME(Name);
        this.ACTION(() => {
          if (name.image === "goto")
            throw this.SAVE_ERROR(new MismatchedTokenException("Reserved word", name, name));
        });
      }
    }
    const tree = recovered("a = goto + 1; b = 2;", Reserved);
    expect([brief(tree.source.diagnostics), kindsIn(tree)]).to.eql([
      ["1:5 Reserved word"],
      "assignment assignment",
    ]);
  });

  it("loses no token where no repair gets past a gate", () => {
    class Shut extends Grammar {
      static tokens = [Digits];
      static whitespace = / /;
      root() {
        this.OR([{ GATE: () => false, ALT: () => this.MANY(() => this.CONSUME(Digits)) }]);
      }
    }
    const tree = recovered("1 2 3", Shut);
    expect([tree.text, tree.is(errorRule), tree.source.diagnostics.length]).to.eql([
      "1 2 3",
      true,
      1,
    ]);
  });

  it("finds no error in what a rule skips by itself", () => {
    const At = token("At", "@");
    class Pragmas extends Blocks {
      static tokens = extendTokens(Blocks.tokens, { add: [At] });
      statement() {
        this.ONE_OF(this.pragma, super.statement);
      }
      pragma() {
        this.CONSUME(At);
        this.ACTION(() => {
          while (![marks[";"], EOF].includes(this.LA(1).tokenType)) this.SKIP_TOKEN();
        });
        this.CONSUME(marks[";"]);
      }
    }
    const errors = errorsIn("@ ) 1 ;\na = ;\n@ + + ;\nb = ;\n@ ( ;\nc = ;", Pragmas);
    expect(errors.map((error) => error.split(" ")[0])).to.eql(["2:5", "4:5", "6:5"]);
  });
});
