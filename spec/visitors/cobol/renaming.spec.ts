import { expect } from "chai";
import { IbmCobol } from "../../../grammars/cobol/ibm/index.js";
import { IbmNames } from "../../../visitors/cobol/index.js";
import { program } from "../../fixtures/cobol.js";
import { folder } from "../../support.js";

const FREE = { format: "free" };

/** Checks that a rename is refused for a reason, or else let through. */
function check(text, name, newName, reason?, options: object = FREE) {
  const names = new IbmNames().run(IbmCobol.parse(text, options));
  const declaration = names.declarations.find((it) => it.name === name);
  const rename = () => names.rename(declaration, newName);
  if (reason) expect(rename).to.throw(reason);
  else expect(rename()[0].text).to.equal(newName);
}

describe("a rename in COBOL is refused, or let through,", function () {
  this.timeout(60_000);
  const DATA = `01 S. 05 G. 10 QTY PIC 9. 05 OWN PIC 9. 01 T. 05 G. 10 QTY PIC 9. 05 SUM-1 PIC 9.
      01 X PIC X EXTERNAL. 01 M-AREA PIC X. 01 MAPO PIC X.`;
  const CORRESPONDING = "MOVE CORRESPONDING S TO T";
  for (const [statement, name, newName, reason] of [
    [CORRESPONDING, "QTY", "AMOUNT", /CORRESPONDING of line 6/],
    [CORRESPONDING, "OWN", "SUM-1", /CORRESPONDING/],
    ["ADD CORR S TO T", "SUM-1", "OWN", /CORRESPONDING/],
    [CORRESPONDING, "OWN", "MINE"],
    [CORRESPONDING, "S", "SRC"],
    [CORRESPONDING, "QTY", "qty"],
    ["JSON GENERATE M-AREA FROM S", "OWN", "own", /in a document/],
    ["JSON GENERATE M-AREA FROM S", "M-AREA", "TEXT-AREA"],
    ["EXEC CICS SEND MAP('MAP') END-EXEC", "MAPO", "MAP-AREA", /uses MAPO/],
    ["MOVE CORR S TO ELSEWHERE", "OWN", "MINE", /CORRESPONDING/],
    ["EXEC DLI GU SEGMENT(OWN) END-EXEC", "OWN", "MINE", /EXEC of line 6/],
    ["WRITE S AFTER C01", "OWN", "C01", /C01 has another meaning/],
    ["EXEC SQL SELECT MINE INTO :OWN FROM T END-EXEC", "OWN", "MINE"],
    ["DISPLAY DEBUG-NAME", "P", "Q", /DEBUG-NAME/],
    ["GOBACK", "OWN", "SUM-1"],
    ["GOBACK", "OWN", "OBJECT", /reserves OBJECT/],
    ["GOBACK", "X", "Y", /EXTERNAL/],
    ["GOBACK", "OWN", "OWN-", /hyphen/],
    ["GOBACK", "OWN", "O".repeat(31), /30 characters/],
    ["GOBACK", "OWN", "TALLY", /gives TALLY a meaning/],
    ["GOBACK", "OWN", "p", /already has the paragraph P/],
  ]) {
    it(`from ${name} to ${newName}, with ${statement}`, () =>
      check(program(DATA, `. P. ${statement}.`), name, newName, reason));
  }

  const withFile = (select, entry = "") => `PROGRAM-ID. A. ENVIRONMENT DIVISION.
    SPECIAL-NAMES. SYSERR IS ERRS. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ${select}.
    DATA DIVISION. FILE SECTION. FD F ${entry}. 01 R PIC X.
    PROCEDURE DIVISION. DISPLAY R UPON SYSOUT.`;
  for (const [select, entry, name, newName, reason] of [
    ["ASSIGN TO R", "", "R", "S", /finds its file by that name/],
    ["ASSIGN TO DISK", "", "F", "G", /finds its file by that name/],
    ["ASSIGN TO DISK LINE SEQUENTIAL", "", "F", "G", /finds its file by that name/],
    ["ASSIGN TO DD1", "", "R", "DD1", /DD1 has another meaning/],
    ["ASSIGN TO DD1", "", "F", "DD1"],
    ["ASSIGN USING R", "", "R", "S"],
    ["ASSIGN TO DD1", "IS *> shared\n EXTERNAL", "F", "G", /EXTERNAL/],
    ["ASSIGN TO DD1", "", "ERRS", "SYSOUT", /SYSOUT has another meaning/],
  ]) {
    it(`from ${name} to ${newName}, with ${select}`, () =>
      check(withFile(select, entry), name, newName, reason));
  }

  it("where a constant has given way to its value", () => {
    for (const use of ["01 A PIC X(LEN).", "01 G. 05 A PIC X OCCURS LEN.", "78 B VALUE LEN + 1."])
      check(program(`78 LEN VALUE 3. ${use}`), "LEN", "SIZE-1", /before the program is compiled/);
    check(program("78 LEN VALUE 3. 01 A PIC X(3)."), "LEN", "SIZE-1");
  });

  it("where REPLACE would take the new name", () =>
    check(program("REPLACE ==B== BY ==C==. 01 A PIC X."), "A", "B", /read differently/));

  it("where CORRESPONDING has a gap or a syntax error", () => {
    const text = program("01 G. 05 A PIC X. 01 H. COPY GONE.", ". MOVE CORR G TO H.");
    check(text, "A", "B", /CORRESPONDING/);
    const broken = program("01 G. 05 A PIC X. 01 H. 05 A PIC X.", ". MOVE CORR G H.");
    check(broken, "A", "B", /syntax error may hide/, { ...FREE, recover: true });
  });

  it("where a shorter name would shift the columns of a member", () => {
    const entry = "       01 LONG-NAME PIC X(70)";
    const include = [
      folder({
        "NUMBERED.cpy": `${`${entry}.`.padEnd(72)}00000100\n`,
        "GOESON.cpy": `${entry} VALUE 'A\n      -    'B'.\n`,
        "PLAIN.cpy": `${entry}.\n`,
      }),
    ];
    const cases = { NUMBERED: /would become code/, GOESON: /leaves open/, PLAIN: undefined };
    for (const [member, reason] of Object.entries(cases))
      check(program(`COPY ${member}.`), "LONG-NAME", "N", reason, { include });
  });
});
