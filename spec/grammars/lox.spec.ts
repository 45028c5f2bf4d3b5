import { expect } from "chai";
import { Arrows, FullLox, Lists, Lox } from "../../grammars/lox/index.js";
import { sentences, treeNotation } from "../../lib/testing/index.js";
import { errorsOf } from "../support.js";

describe("Lox", () => {
  it("binds calls and properties tightest, and assigns from the right", () =>
    expect(treeNotation(Lox.parse("a = orchid = -b.c();"))).to.equal(
      "root(expressionStatement(expression(variable(a) = expression(variable(orchid) = " +
        'expression(- expression(expression(variable(b) property(. c)) arguments("(" ")"))))) ;))',
    ));

  it("says what is wrong in its own terms", () => {
    expect(errorsOf(Lox, "print;")).to.eql(['1:6 Expected an expression, but found ";"']);
    expect(errorsOf(Lox, 'print "a;')).to.eql(["1:7 This string is not closed"]);
  });

  it("has dialects that do not know each other", () => {
    const accepts = (text) =>
      [Lox, Arrows, Lists, FullLox].filter(
        (grammar) => grammar.parse(text, { recover: true }).source.diagnostics.length === 0,
      );
    expect(accepts("(a) => a;")).to.eql([Arrows, FullLox]);
    expect(accepts("[a][0];")).to.eql([Lists, FullLox]);
    expect(accepts("(a) => [a];")).to.eql([FullLox]);
  });

  it("has the same trees in the combined dialect", () => {
    for (const text of sentences(Lox, { count: 100 })) {
      const [ours, theirs] = [Lox, FullLox].map((it) =>
        treeNotation(it.parse(text), { full: true }),
      );
      expect(theirs).to.equal(ours);
    }
  });
});
