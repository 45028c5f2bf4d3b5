import { CobolProgram } from "../../../grammars/cobol/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { Calls } from "../../../visitors/cobol/index.js";
import { program } from "../../fixtures/cobol.js";

const observe = (_, calls) =>
  calls.map(({ caller, program: callee, dynamic, arguments: args, returning }) =>
    [
      caller,
      dynamic ? `[${callee}]` : callee,
      ...args.map(({ text, by }) => `${by} ${text}`),
      ...(returning ? [returning] : []),
    ].join(", "),
  );

describe("Calls", () => {
  const table = {
    "CALL 'A' USING X, y of z MOVE X TO Y": ["MAIN, A, reference X, reference Y OF Z"],
    "CALL P (I) USING BY CONTENT X 'l' LENGTH OF X VALUE 1 BY REFERENCE T (I, 2) (1:3) RETURNING R":
      [
        "MAIN, [P(I)], content X, content 'l', content LENGTH OF X, value 1, reference T(I 2)(1:3), R",
      ],
    'IF X CALL "A" USING X ELSE CALL "B" USING Y ON EXCEPTION CALL "C" END-CALL END-IF': [
      "MAIN, A, reference X",
      "MAIN, B, reference Y",
      "MAIN, C",
    ],
    "CALL 'A' USING X DISPLAY 'CALL B' EXEC SQL CALL C END-EXEC": ["MAIN, A, reference X"],
    "CALL 'A' USING VALUE 1,2 GIVING R READY TRACE": ["MAIN, A, value 1, value 2, R"],
    "CALL STATIC 'A' USING X CALL WINAPI P USING H'1F' CALL STATIC USING X": [
      "MAIN, A, reference X",
      "MAIN, [P], reference H'1F'",
      "MAIN, [STATIC], reference X",
    ],
    "CALL 'A' USING X COMMIT CALL 'B' USING VALUE SIZE 4 Y UNLOCK F": [
      "MAIN, A, reference X",
      "MAIN, B, value Y",
    ],
    [`GOBACK.\n${program("77 SEND PIC X.", ". CALL 'A' USING X SEND", "INNER")}`]: [
      "INNER, A, reference X, reference SEND",
    ],
    [`GOBACK.\n${program("", ". CALL 'A'", "INNER")}`]: ["INNER, A"],
  };
  const cases = Object.entries(table).map(([name, result]) => ({
    name,
    input: program("", `.\n${name}.`),
    result,
  }));
  passSuite({ grammar: CobolProgram, pass: Calls, observe, cases }).register(it);
});
