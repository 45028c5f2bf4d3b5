import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { Evaluate, ScientificEvaluate } from "../../../visitors/calc/index.js";
import { printing, thorough } from "../support.js";

// The values are Python's.
const suite = passSuite({
  grammar: Calc,
  ...printing(Evaluate),
  cases: [
    { input: "-2 ** 2\n2 ** 3 ** 2\n2 ** -1 * 4\n(-2) ** 2", result: ["-4", "512", "2", "4"] },
    { input: "1 - 2 - 3\n8 / 4 / 2\n1 + 2 * 3\n--1", result: ["-4", "1", "7", "1"] },
    { input: ".5 + 1. + 1e2", result: ["101.5"] },
    { input: "\n# a\nx = 2 # b\r\n\rx = x * x\nx", result: ["4"] },
    { input: "", result: [] },
    {
      input: "constructor + 1",
      result: ["1"],
      diagnostics: ["1:1 warning: Undefined name 'constructor'"],
    },
    { input: "1\n2 / (1 - 1)", diagnostics: ["2:3 error: Division by zero"] },
    { input: "0 ** -1", diagnostics: ["1:3 error: Division by zero"] },
  ],
});

describe("Evaluate", () => void thorough(suite));

describe("ScientificEvaluate", () => {
  const cases = [
    { input: "7 % 3\n-7 % 3\n7 % -3\n1 + 7 % 4 * 2", result: ["1", "2", "-2", "7"] },
    { input: "sqrt = 16\nsqrt(sqrt) + max(1, 2 + 3)", result: ["9"] },
    { input: "1 % 0", diagnostics: ["1:3 error: Division by zero"] },
    { input: "toString(1)", diagnostics: ["1:1 error: Unknown function 'toString'"] },
    { input: "sqrt(1, 2)", diagnostics: ["1:1 error: sqrt takes 1 argument, not 2"] },
  ];
  thorough(suite.extend({ grammar: Scientific, ...printing(ScientificEvaluate), cases }));
});
