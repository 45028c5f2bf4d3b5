import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { Json, Json5, Jsonc } from "../../grammars/json/index.js";
import { Rewriter } from "../../lib/index.js";
import { calcLanguage, Evaluate, Fold, scientificLanguage } from "../../visitors/calc/index.js";
import {
  json5Language,
  jsoncLanguage,
  jsonLanguage,
  JsonValue,
  Json5Value,
} from "../../visitors/json/index.js";
import { passOf } from "../fixtures/settings.js";
import { BIN, ENGINES, errorsOf, node } from "../support.js";
import { runEveryPass } from "../fixtures/languages.js";

const nested = (open, inner, close, depth = 250) =>
  open.repeat(depth) + inner + close.repeat(depth);

describe("limits", () => {
  for (const engine of ENGINES) {
    it(`250 nested brackets work in every pass (${engine ?? "specialised"})`, () => {
      const inputs = [
        ...[calcLanguage, scientificLanguage].map((language) => [
          language,
          nested("(1 + ", "1", ")"),
        ]),
        [scientificLanguage, nested("abs(", "1", ")")],
        ...[jsonLanguage, jsoncLanguage, json5Language].flatMap((language) => [
          [language, nested("[", "1", "]")],
          [language, nested('{"a":', "1", "}")],
        ]),
        [json5Language, nested("{a:", "1", "}")],
      ];
      for (const [language, text] of inputs)
        expect(runEveryPass(language, language.grammar.parse(text, { engine }))).to.eql([]);
    });

    it(`deeper nesting is a located error, after which the grammar works (${engine ?? "specialised"})`, () => {
      expect(errorsOf(Json, "[[[[1]]]]", { engine, maxDepth: 2 })).to.eql([
        "1:3 The input is nested too deeply: more than 2 levels (limit maxDepth)",
      ]);
      expect(
        errorsOf(Calc, nested("(", "1", ")", 100_000), { engine, maxDepth: Infinity })[0],
      ).to.match(/nested too deeply for the JavaScript stack/);
      expect(Calc.parse("(1)", { engine }).text).to.equal("(1)");
    });
  }

  it("a million open brackets get a diagnostic under a 512 MB heap", () => {
    for (const [language, bracket] of [
      ["json5 value", "["],
      ["scientific evaluate", "("],
    ]) {
      const { status, stderr } = node(
        ["--max-old-space-size=512", BIN, "run", ...language.split(" "), "-"],
        { input: bracket.repeat(1e6) },
      );
      expect([status, stderr]).to.satisfy(
        ([code, text]) => code === 1 && /^<stdin>:1:\d+: error: .*limit maxDepth/.test(text),
        stderr,
      );
    }
  });

  it("a sum of 100,000 terms works", () => {
    const tree = Calc.parse(Array(100_000).fill("1").join(" + "));
    expect([new Evaluate(() => {}).run(tree), new Fold().run(tree)]).to.eql([[100_000], "100000"]);
  });

  it("100,000 edits can each build on the one inside", () => {
    const wrap = passOf(Rewriter, (table, self) =>
      table.exit(calc.expression.infix, (node) => self.replace(node, `(${self.textOf(node)})`)),
    );
    const output = wrap.run(Calc.parse(`1${" + 1".repeat(100_000)}`));
    expect(output === `${"(".repeat(100_000)}1${" + 1)".repeat(100_000)}`).to.equal(true);
  });

  it("an array of a million items works", () => {
    expect(new JsonValue().run(Json.parse(`[${"1,".repeat(999_999)}1]`))).to.have.length(1e6);
  });

  it("a string or a comment of 5 MB works, even if it is all escapes", () => {
    const long = "x".repeat(5e6);
    expect(new JsonValue().run(Jsonc.parse(`/*${long}*/"${long}"//${long}`))).to.have.length(5e6);
    expect(new JsonValue().run(Json.parse(`"${"\\n".repeat(2.5e6)}"`))).to.have.length(2.5e6);
    expect(new Json5Value().run(Json5.parse(`'${"\\n".repeat(2.5e6)}'`))).to.have.length(2.5e6);
  });

  it("the length of the input and its tokens can be limited", () => {
    expect(errorsOf(Json, "[1, 2]", { maxInputLength: 5 })[0]).to.include("limit maxInputLength");
    expect(errorsOf(Json, "[1, 2]", { maxTokens: 3 })).to.eql([
      "1:5 The input has more than 3 tokens (limit maxTokens)",
    ]);
  });
});
