import { Calc, Scientific } from "../../../grammars/calc/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { Ast, ScientificAst } from "../../../visitors/calc/index.js";
import { thorough } from "../support.js";

const one = { kind: "number", value: 1 };
const x = { kind: "variable", name: "x" };

describe("Ast", () => {
  const suite = thorough(
    passSuite({
      grammar: Calc,
      pass: Ast,
      cases: [
        { input: "x = (1)", result: [{ kind: "assignment", name: "x", value: one }] },
        {
          input: "-x + 1",
          result: [
            {
              kind: "print",
              value: {
                kind: "binary",
                operator: "+",
                left: { kind: "unary", operator: "-", operand: x },
                right: one,
              },
            },
          ],
        },
      ],
    }),
  );

  describe("in Scientific", () => {
    const cases = [
      {
        input: "f(x, 1)",
        result: [{ kind: "print", value: { kind: "call", name: "f", args: [x, one] } }],
      },
    ];
    thorough(suite.extend({ grammar: Scientific, pass: ScientificAst, cases }));
  });
});
