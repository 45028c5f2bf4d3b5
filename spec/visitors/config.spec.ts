import { Config } from "../../grammars/config/config.js";
import { passSuite } from "../../lib/testing/index.js";
import { ConfigFormat, ConfigLint, ConfigValue } from "../../visitors/config/passes.js";

const input = "let letter=2 # two\nsize:letter**3\ndata: <{a:[1,], // one\n a:'>'}>";

describe("ConfigValue", () => {
  const cases = [
    { input, result: { size: 8, data: { a: ">" } } },
    {
      input: "a: b\nc: 1 / 0",
      diagnostics: ["1:4 warning: Undefined name 'b'", "2:6 error: Division by zero"],
    },
  ];
  passSuite({ grammar: Config, pass: ConfigValue, cases }).register(it);
});

describe("ConfigFormat", () => {
  const cases = [
    {
      input,
      result:
        "let letter = 2  # two\nsize: letter ** 3\ndata: <{\n  a: [\n    1\n  ], // one\n  a: '>'\n}>\n",
    },
    { input: "a: <1 // b\n>", result: "a: <1 // b\n>\n" },
  ];
  passSuite({ grammar: Config, pass: ConfigFormat, cases }).register(it);
});

describe("ConfigLint", () => {
  const cases = [
    {
      input: `${input}\nlet idle = 1`,
      diagnostics: [/^4:2 warning: Duplicate key/, /^5:5 warning: Unused name 'idle'/],
    },
  ];
  passSuite({ grammar: Config, pass: ConfigLint, cases }).register(it);
});
