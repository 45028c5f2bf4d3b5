import { Json, Json5 } from "../../../grammars/json/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { Json5Value, JsonValue } from "../../../visitors/json/index.js";
import { thorough } from "../support.js";

const asJsonParse = (input) => ({ input, result: JSON.parse(input) });

describe("JsonValue", () => {
  const texts = [
    '{"a": [1.5e3, -0, true, false, null], "a\\u0000": {}}',
    '"\\b\\/\\ud83d\\ude00\\\\n"',
    '{"__proto__": {"x": 1}, "b": 1, "b": 2}',
  ];
  const suite = thorough(
    passSuite({ grammar: Json, pass: JsonValue, cases: texts.map(asJsonParse) }),
  );

  describe("on a JSON5 tree", () => {
    suite
      .extend({
        grammar: Json5,
        cases: [
          {
            input: "[0x10]",
            diagnostics: [/^1:2 error: JsonValue has no handler for Json5.scalar/],
          },
        ],
      })
      .register(it);
  });

  describe("Json5Value", () => {
    const cases = [
      {
        input: "{a: -0x10, 'b': +.5, null: 5., \\u0063: [NaN, -Infinity],}",
        result: { a: -16, b: 0.5, null: 5, c: [NaN, -Infinity] },
      },
      { input: "'a\\\r\nb\\x41\\0\\q\\''", result: "abA\0q'" },
      { input: "{__proto__: 1}", result: JSON.parse('{"__proto__": 1}') },
    ];
    thorough(suite.extend({ grammar: Json5, pass: Json5Value, cases }));
  });
});
