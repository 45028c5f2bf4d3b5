import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import JSON5 from "json5";
import { Json5 } from "../../../grammars/json/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { ToJson } from "../../../visitors/json/index.js";
import { attempt, SETTINGS, texts } from "../../fixtures/json-texts.js";
import { thorough } from "../support.js";

describe("ToJson", () => {
  thorough(
    passSuite({
      grammar: Json5,
      pass: ToJson,
      cases: [
        { before: '{ "a" :\t[1.0E+2 ] }\r\n', after: '{ "a" :\t[1.0E+2 ] }\r\n' },
        {
          before: "{ // a\n  b: 'c\"', /* d\n */ e: [.5, +5., -0xFFFFFFFFFFFFFFFFF,],\n}",
          after: '{ \n  "b": "c\\"", \n "e": [0.5, 5, -295147905179352825855]\n}',
        },
        { before: "\ufeff[\u00a0'\u00a0']\v", after: ' [ "\u00a0"] ' },
        { input: "[1,\n -Infinity]", diagnostics: ["2:2 error: JSON cannot hold -Infinity"] },
        { input: "{NaN: NaN}", diagnostics: ["1:7 error: JSON cannot hold NaN"] },
      ],
    }),
  );

  it("gives JSON with the value that the json5 package reads", () => {
    const property = fc.property(texts, (text) => {
      const expected = attempt(() => JSON5.parse(text), "SyntaxError");
      fc.pre(expected !== undefined && !/NaN|Infinity/.test(text));
      deepStrictEqual(JSON.parse(new ToJson().run(Json5.parse(text))), expected.value);
    });
    fc.assert(property, { ...SETTINGS, numRuns: SETTINGS.numRuns / 3 });
  });
});
