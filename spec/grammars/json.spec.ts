import { deepStrictEqual } from "node:assert";
import { expect } from "chai";
import fc from "fast-check";
import JSON5 from "json5";
import { Json, json, Json5, json5, Jsonc, jsonc } from "../../grammars/json/index.js";
import { Json5Value, JsonValue } from "../../visitors/json/index.js";
import { attempt, SETTINGS, texts } from "../fixtures/json-texts.js";
import { errorsOf } from "../support.js";

describe("the JSON family", () => {
  for (const [grammar, Pass, oracle] of [
    [Json, JsonValue, JSON],
    [Json5, Json5Value, JSON5],
  ]) {
    it(`${grammar.name} agrees with its reference on what is accepted, what is refused, and the value`, () => {
      const counts = [0, 0];
      const property = fc.property(texts, (text) => {
        const expected = attempt(() => oracle.parse(text), "SyntaxError");
        deepStrictEqual(
          attempt(() => new Pass().run(grammar.parse(text)), "ParseError"),
          expected,
        );
        counts[expected ? 0 : 1]++;
      });
      fc.assert(property, SETTINGS);
      expect(Math.min(...counts)).to.be.above(SETTINGS.numRuns / 10);
    });
  }

  it("writes no rule twice", () => {
    expect({ ...jsonc }).to.eql({ ...json });
    expect(Object.keys(json).filter((name) => json5[name] !== json[name])).to.eql([
      "value",
      "member",
    ]);
  });

  it("gives Jsonc comments and trailing commas, and nothing else", () => {
    expect(new JsonValue().run(Jsonc.parse('//a\n{"a":/*b*/[1,],}'))).to.eql({ a: [1] });
    for (const text of ["[,]", "[1,,]", "{a:1}", "'a'", "+1", "\v1"])
      expect(errorsOf(Jsonc, text)).to.have.length(1);
    expect(errorsOf(Json, "[1,]")).to.have.length(1);
  });

  it("says what is wrong with a string or a comment", () => {
    expect(
      [
        errorsOf(Json, '["a\\x"]'),
        errorsOf(Json, '["a\tb"]'),
        errorsOf(Json5, "['a\n']"),
        errorsOf(Jsonc, "1 /* a"),
        errorsOf(Json, "1 // a"),
      ].flat(),
    ).to.eql([
      "1:4 This is not a valid escape. Write a backslash as \\\\",
      "1:4 Write this control character as \\t",
      "1:2 This string is not closed",
      "1:3 This comment is not closed",
      "1:3 JSON has no comments. JSONC and JSON5 do",
    ]);
  });
});
