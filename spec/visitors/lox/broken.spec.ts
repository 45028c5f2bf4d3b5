import { expect } from "chai";
import { checkPass, tokensOf } from "../../../lib/index.js";
import { sentences } from "../../../lib/testing/index.js";
import { fullLoxLanguage, loxLanguage } from "../../../visitors/lox/index.js";
import { runEveryPass } from "../../fixtures/languages.js";
import { compiled, interpreted } from "./support.js";

for (const language of [loxLanguage, fullLoxLanguage]) {
  const { grammar, passes } = language;

  describe(`the passes of ${grammar.name}`, () => {
    it("fit the grammar", () => {
      for (const setup of Object.values(passes))
        expect(checkPass(setup.create?.({}) ?? new setup(), grammar)).to.eql([]);
    });

    it("take trees with error nodes, and run none of them", () => {
      const trees = sentences(grammar, { count: 40 })
        .flatMap((text) =>
          [...tokensOf(grammar.parse(text))].map(({ startOffset, endOffset }, at) => {
            const [stray, rest] = [["", "?", "{", "class"][at % 4], text.slice(endOffset + 1)];
            return `print 1; ${text.slice(0, startOffset)} ${stray} ${at % 7 === 6 ? "" : rest}`;
          }),
        )
        .map((text) => grammar.parse(text, { recover: true }))
        .filter(({ source }) => source.diagnostics.length > 0);
      expect(trees.length).to.be.above(100);
      for (const tree of trees) {
        expect(runEveryPass(language, tree), tree.source.text).to.eql([]);
        for (const { printed, error } of [interpreted(language, tree), compiled(language, tree)])
          expect([printed, typeof error], tree.source.text).to.eql([[], "string"]);
      }
    });
  });
}
