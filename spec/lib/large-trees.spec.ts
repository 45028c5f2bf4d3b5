// Large trees are built by code of their own. The law of the engines runs that on random grammars.
import { expect } from "chai";
import { Json } from "../../grammars/json/index.js";
import { toCst, tokensOf } from "../../lib/index.js";
import { JsonValue } from "../../visitors/json/index.js";
import { ENGINES } from "../support.js";

const range = (length) => Array.from({ length }, (_, at) => at);

describe("a tree of more than 200,000 tokens", () => {
  const lists = [...range(11), 63, 64, 65].map(range);
  const text = JSON.stringify(range(400).map((id) => ({ id, lists })));

  for (const engine of ENGINES) {
    it(`has every token and value of its text, on the ${engine ?? "default"} engine`, () => {
      const tree = Json.parse(text, { engine });
      const tokens = tokensOf(tree);
      expect(tokens.length).to.be.above(200_000);
      expect(tokens.map(({ image }) => image).join("")).to.equal(text);
      expect(JSON.stringify(new JsonValue().run(tree))).to.equal(text);
    });
  }

  it("keeps its own text while later ones are parsed", () => {
    const texts = [text, text.replaceAll("1", "7")];
    const trees = texts.map((each) => Json.parse(each));
    expect(trees.map((tree) => JSON.stringify(new JsonValue().run(tree)))).to.eql(texts);
  });

  it("has the CST that its parts have by themselves", () => {
    const tree = Json.parse(text);
    const last = tree.fields.value.fields.content.fields.items.at(-1);
    const items = toCst(tree).children.value[0].children.content[0].children.items;
    expect(text.length).to.be.above(200_000);
    expect(items).to.have.length(400);
    expect(items.at(-1)).to.eql(toCst(last));
  });
});
