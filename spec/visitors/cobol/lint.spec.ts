import { CobolProgram, Copybook } from "../../../grammars/cobol/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { CobolLint, ProgramLint } from "../../../visitors/cobol/index.js";
import { program } from "../../fixtures/cobol.js";

const casesOf = (table) =>
  Object.entries(table).map(([input, diagnostics]) => ({ input, diagnostics }));

describe("CobolLint", () => {
  const cases = casesOf({
    "01 R. 05 N PIC 9 VALUE 9. 88 F VALUE 1,2. 05 D PIC S9V9 VALUE -1,5. 05 T PIC XX VALUE ALL '-' OCCURS 2 DEPENDING N OF R.":
      [],
    "01 R. 05 T PIC X OCCURS 2 DEPENDING ON N.": ["1:40 warning: N is not defined in this source"],
    "01 R. 05 A. 10 N PIC 9. 05 B. 10 N PIC 9. 05 T PIC X OCCURS 2 DEPENDING ON N.": [
      /^1:76 error: N is ambiguous/,
    ],
    "01 R. 05 N PIC X. 05 T OCCURS 2 DEPENDING N ASCENDING N. 10 K PIC X.": [
      /must be a whole number/,
      /error: N is not defined/,
    ],
    "01 R. 05 A PIC X. 05 B PIC X. 66 C RENAMES B THRU A. 66 D RENAMES E.": [
      /A must end after B/,
      /error: E is not defined/,
    ],
    "01 R. 05 A PIC X. 05 B REDEFINES A PIC X OCCURS 2.": [
      "1:34 warning: B has 2 bytes, larger than the 1 of A, which it redefines",
    ],
    "01 A PIC X. 01 B REDEFINES A PIC XX. 01 C REDEFINES D PIC X.": [/warning: D is not defined/],
    "01 A PIC XX VALUE 'abc'. 01 B PIC X VALUE X'0102'. 01 C PIC X VALUE 1.": [
      /it is 3 long/,
      /it is 2 long/,
      /not numeric/,
    ],
    "01 A PIC 99 VALUE 100. 01 B PIC 9 VALUE -1. 01 C PIC 9V9 VALUE 1.25. 01 D PIC 9 VALUE SPACE.":
      [/too large/, /no sign/, /to the right/, /is numeric/],
    "01 A PIC X. 88 B VALUE 'a' THRU 'zz'.": [/does not fit A/],
    "01 R. 05 A PIC X. 05 B PIC X. 66 C RENAMES A THRU B. 88 D VALUE 'ab'.": [],
    "01 A PIC U BYTE-LENGTH 4 VALUE U'abc'. 01 B PIC U VALUE U'\\u00e9'.": [],
    "01 A PIC 999 BLANK WHEN ZERO VALUE '000'. 01 B PIC 9 BLANK ZERO VALUE SPACE.": [],
    "01 R. 05 N BINARY-LONG. 05 T PIC X OCCURS 2 DEPENDING N. 01 B PIC X BASED.": [],
    "01 R. 05 A PIC X BASED.": [/needs level 01 or 77/],
    "01 A PIC S9(4) COMP VALUE 32767.": [/too large for the field, unless TRUNC is BIN/],
    "CBL TRUNC(BIN)\n01 A PIC S9(4) COMP VALUE 32767. 01 B PIC S9(4) COMP VALUE 32768.": [
      /does not fit B/,
    ],
    "01 A PIC 9 PIC X.": ["1:12 error: The entry has this clause already"],
    "01 A PIC 9 SIGN LEADING. 01 B PIC S9 COMP SIGN LEADING.": [
      /no S in its picture/,
      /does not go with USAGE BINARY/,
    ],
    "01 A PIC 9 JUST. 01 B PIC X BLANK ZERO. 01 C PIC S9 BLANK ZERO.": [
      /JUSTIFIED/,
      /only for numbers/,
      /S or \*/,
    ],
    "01 R COMP. 05 A PIC 9 COMP-3 EXTERNAL.": [/in a group with USAGE BINARY/, /needs level 01/],
    "01 A PIC X OCCURS 1 TO 2. 01 B PIC 9 COMP-1.": [
      /takes no PICTURE/,
      /level 01 and 77 may not/,
      /no DEPENDING ON/,
    ],
    "01 A PIC 9 VALUE 1 2. 88 B PIC X.": [/several values/, /takes a VALUE and no other clause/],
  });
  passSuite({ grammar: Copybook, pass: CobolLint, cases }).register(it);
});

describe("ProgramLint", () => {
  const data = "WORKING-STORAGE SECTION. 77 N PIC 9. 01 R. 05 T PIC X OCCURS 2 DEPENDING ON N.";
  const cases = casesOf({
    [program(data, " USING R. CALL 'X' USING ADDRESS OF R T (1) OMITTED.")]: [],
    [program("LINKAGE SECTION. 01 R. 05 T PIC X OCCURS 9 DEPENDING ON EIBCALEN.")]: [],
    [program(`${data} 78 K VALUE 1.`, " USING OPTIONAL R. CALL STATIC 'X' USING K COMMIT.")]: [],
    [program(data, ". CALL 'X' USING Q.")]: [/^5:36 error: Q is not defined/],
    [program(data) +
    program("LINKAGE SECTION. 01 S. 05 U PIC X OCCURS 2 DEPENDING ON N.", ".", "OTHER")]: [
      /error: N is not defined/,
    ],
    [program(data, ". CALL P USING LENGTH OF Q RETURNING S.")]: [
      /P is not/,
      /Q is not/,
      /S is not/,
    ],
    [program(
      "FILE SECTION. FD F. 01 R. 05 T PIC X OCCURS 2 INDEXED I.",
      ". CALL 'X' USING F R OF F VALUE I.",
    )]: [],
    [program("WORKING-STORAGE SECTION. 01 N GLOBAL PIC 9.") +
    program("LINKAGE SECTION. 01 S. 05 U PIC X OCCURS 2 DEPENDING N.", ".", "INNER")]: [],
    [program(`${data} COPY GONE.`, ". CALL 'X' USING Q.")]: [
      /not found/,
      /warning: Q is not defined/,
    ],
  });
  passSuite({ grammar: CobolProgram, pass: ProgramLint, cases }).register(it);
});
