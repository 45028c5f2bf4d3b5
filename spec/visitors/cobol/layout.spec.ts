import { readdirSync, readFileSync } from "node:fs";
import { expect } from "chai";
import { CobolProgram, Copybook } from "../../../grammars/cobol/index.js";
import { parseFile } from "../../../lib/files/index.js";
import { checkPass } from "../../../lib/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { GnuCobolLayout, Layout, layoutTable } from "../../../visitors/cobol/index.js";
import { rowsOf } from "../../fixtures/cobol.js";

const FOLDER = new URL("../../fixtures/layouts/", import.meta.url);
const observe = (_, items) => rowsOf(items).join(", ");
const missing = /warning: The COPY member \w+ was not found/;

describe("Layout", () => {
  // Each table is GnuCOBOL's for the copybook of the same name. IBM's rules give the same.
  for (const name of readdirSync(FOLDER).filter((each) => each.endsWith(".cpy"))) {
    it(name, () => {
      const expected = readFileSync(new URL(name.replace(".cpy", ".tsv"), FOLDER), "utf8")
        .trim()
        .replaceAll("\t", " ")
        .split("\n");
      expect(rowsOf(new Layout().run(parseFile(new URL(name, FOLDER), Copybook)))).to.eql(expected);
      expect(
        rowsOf(
          new GnuCobolLayout().run(Copybook.parse(readFileSync(new URL(name, FOLDER), "utf8"))),
        ),
      ).to.eql(expected);
    });
  }

  // The source, then what IBM's Language Reference implies, then what GnuCOBOL 3.1.2 gives.
  const differences = [
    ["01 A PIC 99 COMP-5. 01 B POINTER.", "A 0 2, B 0 4", "A 0 1, B 0 8"],
    ["01 R. 05 A PIC X. 05 B PIC 9(18) COMP SYNC.", "R 0 12, A 0 1, B 4 8", "R 0 16, A 0 1, B 8 8"],
    ["01 R SYNC. 05 A PIC X. 05 B PIC 9 COMP.", "R 0 4, A 0 1, B 2 2", "R 0 3, A 0 1, B 1 2"],
    [
      "01 R. 05 A PIC X(7). 05 G. 10 B PIC S9(6) COMP SYNC.",
      "R 0 12, A 0 7, G 8 4, B 8 4",
      "R 0 12, A 0 7, G 7 5, B 8 4",
    ],
    [
      "01 R. 05 G OCCURS 2. 10 A PIC 9 COMP SYNC. 10 B PIC X.",
      "R 0 8, G 0 4, A 0 2, B 2 1",
      "R 0 8, G 0 4, A 0 2, B 3 1",
    ],
    [
      "01 R. 05 G. 10 H. 15 A PIC X(3). 05 B PIC S9(9) COMP SYNC.",
      "R 0 8, G 0 4, H 0 4, A 0 3, B 4 4",
      "R 0 8, G 0 3, H 0 3, A 0 3, B 4 4",
    ],
    ["01 A PIC 9(3) NATIONAL. 01 B PIC NBN.", "A 0 6, B 0 6", "A 0 3, B 0 5"],
    ["01 A PIC +9.99E+99. 01 B PIC 9(3)V99 BLANK WHEN ZERO.", "A 0 9, B 0 5", "A 0 8, B 0 6"],
  ];
  const suite = passSuite({
    grammar: Copybook,
    pass: Layout,
    observe,
    cases: differences.map(([input, result]) => ({ input, result })),
  });

  suite
    .extend({
      cases: [
        {
          name: "the table with slack in IBM's Language Reference",
          input:
            "01 R. 05 C PIC X. 05 T OCCURS 10. 10 A PIC X. 10 P PIC S9(4)V99 COMP SYNC. 10 H PIC S9(3) COMP SYNC. 10 N PIC X(5).",
          result: "R 0 161, C 0 1, T 1 16, A 1 1, P 4 4, H 8 2, N 10 5",
        },
        {
          input: "01 R GROUP-USAGE NATIONAL. 05 A PIC N. 05 B PIC S9 SIGN LEADING SEPARATE.",
          result: "R 0 6, A 0 2, B 2 4",
        },
        {
          input:
            "01 A PIC U(3). 01 B PIC U BYTE-LENGTH 5. 01 C FUNCTION-POINTER. 01 D PROCEDURE-POINTER.",
          result: "A 0 12, B 0 5, C 0 4, D 0 8",
        },
        {
          input: "01 R. 05 A PIC X. 05 B REDEFINES A PIC XX. 05 C PIC X.",
          result: "R 0 3, A 0 1, B 0 2, C 2 1",
        },
        {
          input: "01 R. 05 A OCCURS 1000000. 10 B PIC X(999999999).",
          result: "R 0 999999999000000, A 0 999999999, B 0 999999999",
        },
        {
          input: "01 R. 05 A OCCURS 999999999. 10 B PIC X(999999999).",
          result: "R null null, A null null, B null null",
          diagnostics: [/too large/],
        },
        {
          input: "01 R. 05 A PIC X. 05 B PIC 9S. 05 C PIC X.",
          result: "R 0 null, A 0 1, B 1 null, C null 1",
          diagnostics: ["1:28 error: 9S is not a valid picture"],
        },
        {
          input: "01 R. 05 A PIC X COMP-3. 05 B. 05 C PIC 9(19) COMP.",
          diagnostics: [/does not go with/, /needs a PICTURE/, /more than 18 digits/],
        },
        {
          input: "01 R. 05 A PIC X. 05 B PIC X. 05 C REDEFINES A PIC X.",
          diagnostics: [/^1:46 error: C redefines A, which is not the item right before it/],
        },
        { input: "01 R. 05 A PIC X. 50 B PIC X.", diagnostics: [/50 is not a level number/] },
        {
          input: "01 R. 05 A PIC X. COPY GONE. 05 B PIC X. 01 S PIC X.",
          result: "R 0 null, A 0 1, B null 1, S 0 1",
          diagnostics: [missing],
        },
        {
          input: "01 R. COPY GONE. 01 S PIC X. COPY GONE. 01 T COPY GONE.",
          result: "R 0 null, S 0 1, T 0 null",
          diagnostics: [missing, missing, missing],
        },
        {
          input: "01 R. 05 A PIC X. COPY DFHAID. 01 S PIC X.",
          result: "R 0 1, A 0 1, S 0 1",
          diagnostics: [missing],
        },
        {
          input: "01 S PIC X. COPY GONE. 05 A PIC X.",
          result: "S 0 1, A null 1",
          diagnostics: [missing],
        },
        {
          input: "01 R. 05 A PIC X OCCURS. 05 B PIC X.",
          options: { recover: true },
          diagnostics: [/Expected a number/, /No layout can be trusted/],
        },
      ],
    })
    .register(it);

  describe("GnuCobolLayout", () => {
    const cases = differences.map(([input, , result]) => ({ input, result }));
    suite
      .extend({ pass: GnuCobolLayout, cases, except: cases.map(({ input }) => input) })
      .register(it);
  });

  it("has a table to read, with level 66 entries", () => {
    const items = new Layout().run(
      Copybook.parse(
        "01 R. 05 A PIC S9 COMP-3 OCCURS 2. 05 B PIC X. 05 C PIC X. 66 D RENAMES B THRU C.",
      ),
    );
    expect(layoutTable(items).split("\n")).to.eql([
      "Item    Offset  Length  Description",
      "01 R         0       4",
      "  05 A       0       1  S9 PACKED-DECIMAL OCCURS 2",
      "  05 B       2       1  X",
      "  05 C       3       1  X",
      "  66 D       2       2",
      "",
    ]);
  });

  it("places what stands before an unbounded table, and nothing after it", () => {
    const text =
      "01 R. 05 UNBOUNDED PIC 9. 05 T PIC XX OCCURS 1 TO UNBOUNDED DEPENDING UNBOUNDED. 05 Z PIC X.";
    expect(
      layoutTable(new Layout().run(Copybook.parse(text)))
        .split("\n")
        .slice(1, -1),
    ).to.eql([
      "01 R                 0       ?  (incomplete)",
      "  05 UNBOUNDED       0       1  9",
      "  05 T               1       2  XX OCCURS 1 TO UNBOUNDED DEPENDING ON UNBOUNDED",
      "  05 Z               ?       1  X (incomplete)",
    ]);
    const uncounted = Copybook.parse("01 R. 05 T PIC X OCCURS UNBOUNDED.");
    expect(layoutTable(new Layout().run(uncounted))).to.include("OCCURS UNBOUNDED");
  });

  it("fits both grammars", () => {
    expect([Copybook, CobolProgram].flatMap((grammar) => checkPass(new Layout(), grammar))).to.eql(
      [],
    );
  });
});
