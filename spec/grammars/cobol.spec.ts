import { join } from "node:path";
import { expect } from "chai";
import { CobolProgram, Copybook } from "../../grammars/cobol/index.js";
import { parseFile } from "../../lib/files/index.js";
import { tokensOf } from "../../lib/index.js";
import { Layout } from "../../visitors/cobol/index.js";
import { fixed, program, rowsOf } from "../fixtures/cobol.js";
import { brief, errorsOf, folder } from "../support.js";

const wordsOf = (tree) =>
  tokensOf(tree)
    .map(({ image }) => image)
    .join(" ");
const words = (text, options?) => wordsOf(Copybook.parse(text, options));
const past72 = (line, rest) => line.padEnd(72) + rest;

describe("COBOL source", () => {
  const expected = "01 A . 05 B PIC X(2) COMP .";
  const formats = {
    "fixed, with only an identification area": [
      past72("       01 A.", "00000100"),
      past72("           05 B PIC X(2) COMP.", "00000200"),
    ],
    "fixed, with a level in column 7 and sequence numbers": [
      past72("00010001 A.", "NAME0001"),
      "000200   05 B PIC X(2) COMP.",
    ],
    "fixed, with text after column 80": [
      past72("       01 A.", "12345678 old"),
      "           05 B PIC X(2) COMP.",
    ],
    "free, indented like fixed, with a clause past column 72": [
      "       01 A.",
      past72("           05 B PIC X(2)", "COMP."),
    ],
    "free, with column 7 blank": ["    01 A.", "    05 B PIC X(2) COMP."],
    "free, with a level that ends in column 7": ["01 A.", "     05 B PIC X(2) COMP."],
    "sequence numbers and long lines": [
      "000100 01 A.",
      past72("000200     05 B PIC X(2)", "     COMP."),
    ],
    "tabs, with fixed comments": [
      "      * it's a comment",
      "\t01 A.",
      "\t\t\t\t\t\t\t\t05 B PIC X(2) COMP.",
    ],
    "a floating comment in the margin": [
      "       01 A.",
      "    *> 05 OLD PIC X.",
      "           05 B PIC X(2) COMP.",
    ],
    "free, with a comment that looks like an entry": [
      "01 A.",
      "*      05 OLD PIC X.",
      "       05 B PIC X(2) COMP.",
    ],
    "fixed, with a debugging line behind a change mark": [
      "       01 A.",
      "CHG001D05 OLD PIC X.",
      "           05 B PIC X(2) COMP.",
    ],
    "a directive that switches to free": [
      "       >>SOURCE FORMAT IS FREE",
      "01 A.",
      "05 B PIC X(2) COMP.",
    ],
    "cards with no line ends": [
      ["000100 01 A.", "000200     05 B PIC X(2) COMP."].map((line) => line.padEnd(80)).join(""),
    ],
  };
  for (const [name, lines] of Object.entries(formats)) {
    it(`is detected: ${name}`, () =>
      expect(words(lines.join(lines.length > 1 ? "\n" : ""))).to.equal(expected));
  }

  it("can be forced into either format", () => {
    const text = past72("       01 A PIC 9", "COMP\n       .");
    expect([words(text, { format: "fixed" }), words(text, { format: "free" })]).to.eql([
      "01 A PIC 9 .",
      "01 A PIC 9 COMP .",
    ]);
  });

  it("warns where text past column 72 would make sense either way", () => {
    const { source } = Copybook.parse(past72("       01 A PIC 9", "COMP\n       ."));
    expect(brief(source.diagnostics)[0]).to.include("1:73 The text past column 72 is ignored");
  });

  it("takes a word that starts with D in column 7 as code", () => {
    expect(words(fixed("01 A PIC S9", "DISPLAY LEADING."))).to.equal(
      "01 A PIC S9 DISPLAY LEADING .",
    );
  });

  it("tells a decimal comma from a separator", () => {
    expect(words("01 A PIC 9. 88 B VALUE 1 THRU 2,4 THRU 5 1,5 THRU -,5.")).to.include(
      "1 THRU 2 4 THRU 5 1,5 THRU -,5",
    );
  });

  it("keeps characters beyond Latin-1 on numbered lines", () => {
    const text = "000100 01 A PIC N(2) VALUE N'€😀'.\n000200 01 B PIC X VALUE 'é'.\n";
    expect(words(text)).to.equal("01 A PIC N(2) VALUE N'€😀' . 01 B PIC X VALUE 'é' .");
  });

  it("continues a line over one that has only a digit past column 72", () => {
    const lines = ["000100 01 CUST", past72("000200", "1"), "000300-    OMER PIC X.", ""];
    expect(words(lines.join("\n"), { format: "fixed" })).to.equal("01 CUSTOMER PIC X .");
  });

  it("finds a COPY whose word is continued on the next card", () => {
    const cards = ["000100 CO", "000200-    PY ITEM."].map((line) => line.padEnd(80)).join("");
    const include = [folder({ "ITEM.cpy": "       01 A PIC X.\n" })];
    expect(words(cards, { include })).to.equal("01 A PIC X .");
  });

  it("pads a continued literal to column 72", () => {
    expect(
      tokensOf(Copybook.parse(fixed(" 01 A PIC X(50) VALUE 'B", "-    'C'."))).at(-2).image,
    ).to.equal(`'B${" ".repeat(42)}C'`);
  });

  it("has locations in the file as written, and keeps its comments", () => {
    const tree = Copybook.parse(fixed(" 01 LONG-NA", "* note", "-    ME PIC X."));
    const [, name, picture] = tokensOf(tree);
    expect(name.location).to.include({ startLine: 1, startColumn: 11, endLine: 3, endColumn: 13 });
    expect([name.image, picture.startLine, picture.startColumn]).to.eql(["LONG-NAME", 3, 15]);
    expect(tree.source.comments.map(({ text, startLine }) => [text, startLine])).to.eql([
      [" note", 2],
    ]);
  });

  it("points at a missing period", () => {
    expect(errorsOf(Copybook, fixed(" 01 A PIC X", " 01 B PIC X."))[0]).to.match(
      /^2:8 Expected "\.", /,
    );
  });
});

describe("COPY", () => {
  const include = [
    folder({
      "part.CPY": fixed("     05 :P:-ID PIC X(3).", "     05 OLD-NO PIC 9 VALUE 1."),
      "Outer.cbl": "01 TOP.\nCOPY 'part.cpy' REPLACING ==:P:== BY ==IN==.",
      "twice.cpy": "01 A. COPY PART OF LIB REPLACING OTHER BY A-1.",
      "lib/part": "05 OTHER PIC X.",
      "ping.cpy": "COPY PONG.",
      "pong.cpy": "COPY PING.",
      "bad.cpy": "\n  05 A PIC X OCCURS.",
      ...Object.fromEntries(
        Array.from({ length: 40 }, (_, n) => [`b${n}.cpy`, `COPY B${n + 1}. COPY B${n + 1}.`]),
      ),
      "b40.cpy": "",
    }),
  ];
  const copies = {
    "COPY PART.": "05 :P:-ID PIC X(3) . 05 OLD-NO PIC 9 VALUE 1 .",
    "copy part replacing ==:p:== by ==NEW== old-no by N 1 by 2.":
      "05 NEW-ID PIC X(3) . 05 N PIC 9 VALUE 2 .",
    "COPY PART REPLACING LEADING ==OLD== BY ==N== TRAILING ==-ID== BY ====.":
      "05 :P: PIC X(3) . 05 N-NO PIC 9 VALUE 1 .",
    "COPY PART REPLACING ==PIC  9 VALUE 1== BY ==COMP-1== ==(3)== BY ==(4)==.":
      "05 :P:-ID PIC X(4) . 05 OLD-NO COMP-1 .",
    "COPY OUTER REPLACING IN-ID BY X.": "01 TOP . 05 X PIC X(3) . 05 OLD-NO PIC 9 VALUE 1 .",
    "COPY TWICE REPLACING LEADING ==A== BY ==B==.": "01 B . 05 A-1 PIC X .",
    "COPY PART OF LIB.": "05 OTHER PIC X .",
    "01 A PIC X(9) VALUE 'COPY X.'. *> COPY Y.": "01 A PIC X(9) VALUE 'COPY X.' .",
    "REPLACE ==A== BY ==B==. 01 A PIC X. REPLACE OFF. 01 A PIC X.": "01 B PIC X . 01 A PIC X .",
    "EXEC SQL INCLUDE OUTER END-EXEC.":
      "EXEC SQL INCLUDE OUTER END-EXEC . 01 TOP . 05 IN-ID PIC X(3) . 05 OLD-NO PIC 9 VALUE 1 .",
  };
  for (const [text, expected] of Object.entries(copies))
    it(text, () => expect(words(text, { include })).to.equal(expected));

  it("looks beside the file, and locates what is wrong in the member", () => {
    expect(wordsOf(parseFile(join(include[0], "Outer.cbl"), Copybook))).to.include("IN-ID");
    expect(() => Copybook.parse("01 R. COPY BAD.", { include })).to.throw(
      `${join(include[0], "bad.cpy")}:2:20: error`,
    );
  });

  it("reads a member with the format and the division of its place in mind", () => {
    const members = [folder({ "calls.cpy": "  CALL 'A'\n          * 2" })];
    const tree = CobolProgram.parse(program("", ". COPY CALLS. EXEC CICS ISSUE COPY END-EXEC"), {
      include: members,
    });
    expect(wordsOf(tree)).to.include("CALL 'A' * 2 EXEC CICS ISSUE COPY END-EXEC");
  });

  it("leaves out the identification area of a member that holds parts of entries", () => {
    const cards = (...lines) =>
      lines.map((line, at) => past72(`       ${line}`, `CARD000${at}`)).join("\n");
    const members = [folder({ "part.cpy": cards("    A PIC 9.", "77  B PIC 9 VALUE") })];
    expect(words(cards("77  COPY PART.", "    4."), { include: members })).to.equal(
      "77 A PIC 9 . 77 B PIC 9 VALUE 4 .",
    );
  });

  it("finds nothing outside its folders", () => {
    const { source } = Copybook.parse("COPY '../part.CPY'.", {
      include: [join(include[0], "lib")],
    });
    expect(brief(source.diagnostics)[0]).to.include(
      "1:1 The COPY member ../part.CPY was not found",
    );
  });

  it("refuses a cycle, and growth past the limit", () => {
    expect(errorsOf(Copybook, "COPY PING.", { include })).to.eql([
      "1:1 This COPY is part of a cycle: ping.cpy copies pong.cpy copies ping.cpy",
    ]);
    expect(errorsOf(Copybook, "COPY B0.", { include, maxCopyLength: 100_000 })[0]).to.include(
      "limit maxCopyLength",
    );
  });
});

describe("CobolProgram", () => {
  const source = fixed(
    "CBL APOST",
    " ID DIVISION.",
    " PROGRAM-ID. 'Mixed' INITIAL.",
    " AUTHOR. THE TEAM'S COPY DESK,",
    "     WHO CALL OFTEN.",
    " ENVIRONMENT DIVISION.",
    " INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT F ASSIGN TO DD1.",
    " DATA DIVISION.",
    " FILE SECTION.",
    " FD F RECORDING MODE IS F RECORD CONTAINS 2 CHARACTERS.",
    " 01 IN-FILE PIC XX.",
    " WORKING-STORAGE SECTION.",
    "     EXEC SQL DECLARE C CURSOR FOR SELECT A.B FROM T END-EXEC.",
    " 77 DATA-WORD PIC 9.",
    " LOCAL-STORAGE SECTION.",
    " 01 LOCAL PIC X.",
    " LINKAGE SECTION.",
    " 01 LINKED PIC X(3).",
    " PROCEDURE DIVISION USING LINKED.",
    " MAIN SECTION.",
    "     COMPUTE DATA-WORD = (1 + 2)",
    "         * 3",
    "     EXEC CICS CALL 'X' END-EXEC",
    "     MOVE LINKED(1:2) TO IN-FILE.",
    " END PROGRAM 'Mixed'.",
  );

  it("reads every section, on which the copybook passes run", () => {
    expect(rowsOf(new Layout().run(CobolProgram.parse(source)))).to.eql([
      "IN-FILE 0 2",
      "DATA-WORD 0 1",
      "LOCAL 0 1",
      "LINKED 0 3",
    ]);
  });

  it("keeps other statements and EXEC blocks as plain tokens", () => {
    expect(wordsOf(CobolProgram.parse(source))).to.include(
      "( 1 + 2 ) * 3 EXEC CICS CALL 'X' END-EXEC MOVE LINKED ( 1 : 2 ) TO",
    );
  });

  it("ends a comment entry only at area A, unless the program has no header there", () => {
    const start = [
      " PROGRAM-ID. P.",
      " REMARKS. SEE THE",
      "     DATA DIVISION.",
      "-    IT'S LONG.",
    ];
    expect(wordsOf(CobolProgram.parse(fixed(...start, " PROCEDURE DIVISION.")))).to.equal(
      "PROGRAM-ID . P . PROCEDURE DIVISION .",
    );
    expect(
      wordsOf(CobolProgram.parse(fixed(...start.slice(0, 2), "     PROCEDURE DIVISION."))),
    ).to.include("PROCEDURE DIVISION");
  });

  it("reads nested programs", () => {
    const text = `${program("", ". GOBACK.")}${program("", ". GOBACK. END PROGRAM INNER. END PROGRAM MAIN.", "INNER")}`;
    expect(CobolProgram.parse(text).fields.programs).to.have.length(2);
  });
});
