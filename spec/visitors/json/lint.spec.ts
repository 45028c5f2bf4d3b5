import { Json, Json5 } from "../../../grammars/json/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { Json5Lint, JsonLint } from "../../../visitors/json/index.js";
import { thorough } from "../support.js";

describe("JsonLint", () => {
  const suite = thorough(
    passSuite({
      grammar: Json,
      pass: JsonLint,
      cases: [
        {
          input: '{"a": {"a": 1}, "\\u0061": 2}',
          diagnostics: ['1:17 warning: Duplicate key "a", first at 1:2'],
        },
        {
          input: "[0.1, 1.50, -0, 1e23, 100e-2, 9007199254740992, 18446744073709551616, 0e999]",
          diagnostics: [],
        },
        {
          input: "9007199254740993",
          diagnostics: ["1:1 warning: This number loses precision: it is read as 9007199254740992"],
        },
        {
          input: "[1e400, 1e-400, 0.12345678901234567890]",
          diagnostics: [/Infinity$/, /as 0$/, /0.12345678901234568$/],
        },
      ],
    }),
  );

  describe("Json5Lint", () => {
    const cases = [
      {
        input: "{a: 0x20000000000001, 'a': NaN, b: +.5}",
        diagnostics: [/^1:5 .*precision/, /^1:23 .*Duplicate/],
      },
    ];
    thorough(suite.extend({ grammar: Json5, pass: Json5Lint, cases }));
  });
});
