// What a Formatter does with line ends that are content, by docs/formatting.md.
import { expect } from "chai";
import { Formatter } from "../../lib/format/index.js";
import { rulesOf } from "../../lib/index.js";
import { grammar } from "../fixtures/samples.js";
import { passOf } from "../fixtures/settings.js";
import { token } from "../support.js";

describe("a Formatter of templates", () => {
  it("keeps a text that is only white space and line ends", () => {
    const [Hole, Text] = [token("Hole", "$"), token("Text", /[^$]+/)];
    const Template = grammar({ tokens: [Hole, Text], whitespace: undefined }, ($) =>
      [Hole, Text, Hole].forEach((type, at) => $.consume(at, type, { LABEL: "all" })),
    );
    const pass = passOf(Formatter, (table) =>
      table.on(rulesOf(Template).root, (_, { all }) => all),
    );
    const text = "$ \n\n\n$";
    expect(pass.run(Template.parse(text))).to.equal(text);
  });
});
