import { expect } from "chai";
import { DefinitionError, expectedAt } from "../../lib/index.js";
import { Blocks } from "../fixtures/keywords.js";
import { Outline } from "../fixtures/outline.js";

describe("expectedAt", () => {
  const at = (marked, grammar = Blocks) => {
    const { tokens, labels, offset } = expectedAt(
      grammar,
      marked.replace("|", ""),
      marked.indexOf("|"),
    );
    return {
      tokens: tokens
        .map(({ name, PATTERN }) => (typeof PATTERN === "string" ? PATTERN : name))
        .sort()
        .join(" "),
      labels,
      offset,
    };
  };

  it("gives the tokens and the labels", () => {
    expect(at("a = |")).to.eql({
      tokens: "( Digits Name true",
      labels: ["an expression"],
      offset: 4,
    });
    expect(at("|").tokens).to.equal("EOF Name function if return");
    expect(at("if a then end |) ) )").labels).to.eql(["a statement"]);
  });

  it("is for the word that is being typed", () => {
    expect(at("if a th| end")).to.eql({ tokens: "( * + < then", labels: [], offset: 5 });
  });

  it("sees through mistakes before the offset", () => {
    expect(at("fi a then b = ? ; c 1; |").tokens).to.equal("Name else end function if return");
  });

  it("gives nothing in a comment", () => expect(at("a = # so|me\n1;").tokens).to.equal(""));

  it("knows of indentation", () => expect(at("a:\n  |", Outline).tokens).to.equal("Word"));

  it("refuses an offset outside the text", () =>
    expect(() => expectedAt(Blocks, "a", 2)).to.throw(DefinitionError));
});
