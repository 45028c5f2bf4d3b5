import { expect } from "chai";
import { CobolProgram } from "../../../grammars/cobol/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { callGraph, Calls } from "../../../visitors/cobol/index.js";
import { program } from "../../fixtures/cobol.js";
import { cli, folder } from "../../support.js";

const observe = (_, calls) =>
  calls.map(({ caller, program: callee, dynamic, arguments: args, returning, command, channel }) =>
    [
      caller,
      dynamic ? `[${callee}]` : callee,
      ...args.map(({ text, by }) => `${by} ${text}`),
      ...[returning, command, channel].filter(Boolean),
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
    "EXEC CICS LINK PROGRAM('A ') LENGTH(LENGTH OF X) COMMAREA(x of y (I)) END-EXEC CALL 'B'": [
      "MAIN, A, reference X OF Y(I), LINK",
      "MAIN, B",
    ],
    "EXEC CICS SYSEIB XCTL PROGRAM('A') END-EXEC": ["MAIN, A, XCTL"],
    "EXEC CICS RESP (LINK) NOHANDLE XCTL PROGRAM('A') END-EXEC": ["MAIN, A, XCTL"],
    "exec cics xctl *> why\n channel('c') program ( WS#NEXT ) end-exec": [
      "MAIN, [WS#NEXT], XCTL, 'c'",
    ],
    "EXECUTE CICS LINK PROGRAM('A') END-EXEC CALL 'B' USING X EXECUTE CICS XCTL\n PROGRAM(C) END-EXEC":
      ["MAIN, A, LINK", "MAIN, B, reference X", "MAIN, [C], XCTL"],
    "EXEC CICS INQUIRE PROGRAM('A') END-EXEC EXEC DLI LINK PROGRAM('A') END-EXEC": [],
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

describe("the calls command", () => {
  const cwd = folder({
    "a.cbl": program(
      "77 NEXT-ONE PIC X VALUE 'C'.",
      ". CALL 'B' CALL 'B' EXEC CICS XCTL PROGRAM(NEXT-ONE) END-EXEC.",
      "A",
    ),
    "idle.cbl": program("", ". EXEC CICS LINK ACQPROCESS END-EXEC.", "IDLE"),
    "bad.cbl": "PROGRAM-ID.",
  });

  it("prints one graph of many files, and says what it has left out", () => {
    const { status, stdout, stderr } = cli("calls a.cbl bad.cbl idle.cbl --graph mermaid", { cwd });
    expect(stdout.trim().split(/\n */)).to.eql([
      "flowchart LR",
      'n0["A"]',
      'n1["IDLE"]',
      'n2["B"]',
      'n3(["NEXT-ONE"])',
      'n4["C"]',
      "n0 --> n2",
      "n0 -->|XCTL| n3",
      "n3 -.->|VALUE| n4",
    ]);
    expect(stderr).to.match(/bad.cbl:1:\d+: error[^]*warning: This LINK names no PROGRAM/);
    expect(status).to.equal(1);
  });

  it("keeps a program's name as text", () => {
    const calls = new Calls().run(CobolProgram.parse(program("", `. CALL 'a"]<b>\\'.`)));
    expect(callGraph(calls, "dot")).to.include(String.raw`"MAIN" -> "a\"]<b>\\";`);
    expect(callGraph(calls, "mermaid")).to.include('n1["a#34;#93;#60;b#62;#92;"]');
  });
});

describe("a call graph", () => {
  const text = program("77 NXT PIC X(8) VALUE 'MENU'.", ". CALL NXT.");

  it("has the VALUE of a dynamic call's item with no more than the calls", () => {
    const calls = new Calls().run(CobolProgram.parse(text));
    expect(callGraph(calls, "dot")).to.include('"item 1" -> "MENU" [label="VALUE", style=dashed];');
  });

  it("is drawn of the programs in a folder", () => {
    const cwd = folder({ "a.cbl": text, "notes.txt": "No program" });
    const { status, stdout } = cli("calls . --graph mermaid", { cwd });
    expect([status, stdout.includes("n1 -.->|VALUE| n2")]).to.eql([0, true]);
  });
});
