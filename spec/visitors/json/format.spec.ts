import { deepStrictEqual } from "node:assert";
import { expect } from "chai";
import fc from "fast-check";
import JSON5 from "json5";
import { Json, Json5, Jsonc } from "../../../grammars/json/index.js";
import { tokensOf } from "../../../lib/index.js";
import { passSuite, sentences } from "../../../lib/testing/index.js";
import { Json5Format, JsonFormat } from "../../../visitors/json/index.js";
import { attempt } from "../../fixtures/json-texts.js";
import { thorough } from "../support.js";

describe("JsonFormat", () => {
  const suite = thorough(
    passSuite({
      grammar: Jsonc,
      pass: JsonFormat,
      cases: [
        {
          input: '{"a":[1.0,{},[ ],],}',
          result: '{\n  "a": [\n    1.0,\n    {},\n    []\n  ]\n}\n',
        },
        {
          input:
            '// top\r\n{ // open\n"a" /*k*/ : 1, // one\n\n// own\n/* lead */ "b": [/*none*/] } // end',
          result:
            '// top\n{ // open\n  "a": /*k*/ 1, // one\n  // own\n  /* lead */ "b": [ /*none*/\n  ]\n} // end\n',
        },
      ],
    }),
  );

  describe("Json5Format", () => {
    thorough(
      suite.extend({
        grammar: Json5,
        pass: Json5Format,
        cases: [{ input: "{a:'b\\\nc'}", result: "{\n  a: 'b\\\nc'\n}\n" }],
      }),
    );
  });

  it("lays JSON out as JSON.stringify does", () => {
    const property = fc.property(
      fc.jsonValue(),
      (value) =>
        new JsonFormat().run(Json.parse(JSON.stringify(value))) ===
        `${JSON.stringify(value, null, 2)}\n`,
    );
    fc.assert(property, { seed: 1 });
  });

  it("keeps the value and every comment wherever it stands, and is stable", () => {
    const format = (text) => new Json5Format().run(Json5.parse(text));
    const comments = (text) => Json5.parse(text).source.comments.map(({ image }) => image);
    const gaps = fc.array(
      fc.constantFrom("", "\n", "/*a*/", "//b\n", "\n/*c\nd*/", "\n//e*/\n/*f*/"),
      { minLength: 7, maxLength: 7 },
    );
    const property = fc.property(fc.constantFrom(...sentences(Json5)), gaps, (sentence, fills) => {
      const text =
        fills[0] +
        tokensOf(Json5.parse(sentence))
          .map(({ image }, at) => image + fills[at % 7])
          .join("");
      deepStrictEqual(
        attempt(() => JSON5.parse(format(text))),
        attempt(() => JSON5.parse(text)),
      );
      expect(comments(format(text))).to.eql(comments(text));
      expect(format(format(text))).to.equal(format(text));
    });
    fc.assert(property, { seed: 1, numRuns: 400 });
  });
});
