import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { IbmCobol } from "../../../grammars/cobol/ibm/index.js";
import { CobolProgram, Copybook } from "../../../grammars/cobol/index.js";
import { checkPass, tokensOf } from "../../../lib/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { CobolNames } from "../../../visitors/cobol/cobol-names.js";
import * as passes from "../../../visitors/cobol/index.js";
import { program } from "../../fixtures/cobol.js";
import { EXTENDED, TOLERATED } from "../../fixtures/interfaces.js";
import { ROOT } from "../../support.js";

const { IbmLint, IbmNames } = passes;
const FREE = { format: "free" };
const include = [join(ROOT, "grammars/cobol/samples")];
const sample = (name) => readFileSync(join(include[0], `${name}.cbl`), "utf8");

/** The text after a new name has been given to the declaration at the mark ^. */
function renamed(marked, grammar = IbmCobol, Pass = IbmNames) {
  const text = marked.replace("^", "");
  const tree = grammar.parse(text, FREE);
  const target = tokensOf(tree).find(({ startOffset }) => startOffset === marked.indexOf("^"));
  const edits = new Pass().run(tree).rename(target, "NEW");
  return edits.reduceRight(
    (all, { offset, length }) => `${all.slice(0, offset)}NEW${all.slice(offset + length)}`,
    text,
  );
}

/** Each name with ! after it must be renamed with the one at ^, and no other. */
function renames(title, marked, ...rest) {
  it(title, () =>
    expect(renamed(marked.replaceAll("!", ""), ...rest)).to.equal(
      marked.replace(/\^?[\w-]+!/g, "NEW"),
    ),
  );
}

describe("the names of COBOL", function () {
  this.timeout(60_000);

  renames(
    "in a copybook, a clause looks in its own record first",
    "01 Q. 05 N PIC 9. 01 R. 05 ^N! PIC 9. 05 M REDEFINES N! PIC X. 05 T PIC X OCCURS 2 DEPENDING N!. 66 O RENAMES N!.",
    Copybook,
    CobolNames,
  );
  renames(
    "in the calls of CobolProgram",
    program("01 ^A! PIC X.", ". CALL 'P' USING ADDRESS OF a! FUNCTION A."),
    CobolProgram,
    CobolNames,
  );
  renames(
    "a qualifier may skip levels, and FILLER is none",
    program(
      "01 G. 05 FILLER. 10 H. 15 ^A! PIC X. 01 K. 05 A PIC X.",
      ". MOVE A! OF G TO A IN K A! OF H OF G.",
    ),
  );
  renames(
    "a condition",
    program(
      "01 G. 05 A PIC X. 88 ^C! VALUE 'C'. 05 B PIC X. 88 C VALUE 'C'.",
      ". IF C! OF A OR C OF B EXIT.",
    ),
  );
  renames(
    "an item in EXEC blocks",
    program(
      "01 G. 05 ^A! PIC X.",
      ". EXEC CICS X A(A!) END-EXEC EXEC SQL SET :G.A! = A END-EXEC EXEC DLI GU INTO(A!) END-EXEC.",
    ),
  );
  renames(
    "a paragraph of the same section comes first",
    program(
      "01 P PIC X.",
      ". S SECTION. ^P!. PERFORM P!. T SECTION. P. GO TO P P! OF S DEPENDING P.",
    ),
  );
  renames(
    "a paragraph that CICS or SQL jumps to",
    program(
      "",
      ". ^P!. EXEC CICS HANDLE CONDITION ERROR(P!) END-EXEC EXEC SQL WHENEVER SQLERROR GO TO :P! END-EXEC.",
    ),
  );
  const FILES = `PROGRAM-ID. P. ENVIRONMENT DIVISION. FILE-CONTROL. SELECT %F ASSIGN TO F STATUS %S.
    DATA DIVISION. FILE SECTION. FD ^%F. 01 R PIC X. WORKING-STORAGE SECTION. 01 ^%S PIC XX.
    PROCEDURE DIVISION. READ %F MOVE R OF %F TO %S.`;
  renames("a file", FILES.replace(/%F/g, "F!").replace(/\^?%S/g, "S"));
  renames("a file's status", FILES.replace(/%S/g, "S!").replace(/\^?%F/g, "F"));
  const NESTED = `${program("01 G GLOBAL. 05 ^A! PIC X.", ". CALL 'I' USING A!.", "OUTER")}
    ${program("", ". CALL 'X' USING A! OF G.", "INNER")} END PROGRAM INNER.
    ${program("01 A PIC X.", ". CALL 'X' USING A.", "HIDER")} END PROGRAM HIDER. END PROGRAM OUTER.
    ${program("", ". CALL 'X' USING A.", "LATER")}`;
  renames("a GLOBAL item, in nested programs only", NESTED);
  renames("the same for CobolProgram", NESTED, CobolProgram, CobolNames);

  it("takes a word for a name where it has no other meaning", () => {
    const text = program("01 NAME PIC X.", ". JSON PARSE NAME INTO B NAME B 'b'.");
    const names = new IbmNames().run(IbmCobol.parse(text, FREE));
    expect(names.referencesTo(names.declarations[0])).to.have.length(1);
  });

  it("knows which uses write", () => {
    const names = new IbmNames().run(
      IbmCobol.parse(program("01 A PIC 9.", ". MOVE 1 TO A ADD 1 TO A."), FREE),
    );
    expect(names.referencesTo(names.declarations[0]).map((each) => names.isWrite(each))).to.eql([
      true,
      false,
    ]);
  });

  it("are found whichever word of a sample is missing", () => {
    for (const text of ["inquiry", "pricing"].map(sample)) {
      for (const { index, 0: word } of [...text.matchAll(/[\w-]+|[.():]/g)].filter(
        (_, at) => at % 3 === 0,
      )) {
        const broken =
          text.slice(0, index) + " ".repeat(word.length) + text.slice(index + word.length);
        const { declarations } = new IbmNames().run(
          IbmCobol.parse(broken, { include, recover: true }),
        );
        expect(declarations.length, broken).to.be.above(4);
      }
    }
  });
});

describe("IbmLint", function () {
  this.timeout(60_000);
  const DATA = "01 G. 05 A PIC X. 88 C VALUE 'C'. 01 H. 05 A PIC X OCCURS 2 INDEXED I.";
  const cases = Object.entries({
    "MOVE A OF G TO A OF H (I) RETURN-CODE. IF C OR EIBCALEN OF DFHEIBLK = 0 EXIT.": [],
    "MOVE A TO B.": [/error: A is ambiguous: 2 items fit/, /error: B is not defined$/],
    "IF C OF H OR G MY-CLASS EXIT.": [/C OF H is not defined/, /MY-CLASS is not defined/],
    "OPEN INPUT F DISP. DISPLAY B 'A'.": [/F is not defined/, /B is not defined/],
    "DECLARATIVES. D SECTION. USE EXCEPTION CONDITION EC-BOUNDS. END DECLARATIVES.": [],
    "OPEN INPUT F. PERFORM G.": [/F is not defined/, /G is not defined/],
    "GO TO P. S SECTION. P. T SECTION. P.": [/P is ambiguous: 2 procedures fit/],
    "EXEC SQL FETCH K INTO :G.B END-EXEC.": [/B OF G is not defined/],
    "\n>>DEFINE CONSTANT K AS 1\nDISPLAY K.": [],
    "COPY ABSENT. PERFORM P PERFORM P.": [
      /ABSENT was not found/,
      /warning: P is not defined in this source/,
    ],
  }).map(([text, diagnostics]) => ({
    name: text,
    input: program(DATA, `. ${text}`),
    diagnostics,
    options: FREE,
  }));
  const special = `PROGRAM-ID. P. ENVIRONMENT DIVISION. SPECIAL-NAMES. C01 IS NEW-PAGE UPSI-0 SW ON STATUS IS LIT
    CLASS HEX '0' THRU '9' SYMBOLIC BELL IS 8. REPOSITORY. FUNCTION ALL INTRINSIC.
    DATA DIVISION. WORKING-STORAGE SECTION. 01 A PIC X. PROCEDURE DIVISION.
    IF LIT AND A HEX SET SW TO OFF WRITE A FROM BELL AFTER NEW-PAGE MOVE UPPER-CASE (A) TO A.`;
  cases.push({ name: "SPECIAL-NAMES", input: special, diagnostics: [], options: FREE });
  const constants = `PROGRAM-ID. P. ENVIRONMENT DIVISION. SPECIAL-NAMES. SYMBOLIC CONSTANT K IS 1 T IS 'a' U 'b'.
    PROCEDURE DIVISION. DISPLAY K T U.`;
  cases.push({ name: "SYMBOLIC CONSTANT", input: constants, diagnostics: [], options: FREE });
  passSuite({ grammar: IbmCobol, pass: IbmLint, cases }).register(it);

  it("takes a group for one whose items are in a missing member", () => {
    const lint = new IbmLint();
    lint.run(IbmCobol.parse(program("01 OPTIONS-AREA. COPY CMQGMOV."), FREE));
    expect(lint.diagnostics).to.eql([]);
  });

  it("finds nothing wrong with syntax beyond COBOL 85", () => {
    for (const source of EXTENDED) {
      const lint = new IbmLint();
      lint.run(IbmCobol.parse(source, FREE));
      expect(lint.diagnostics, source).to.eql([]);
    }
  });

  it("gives an error for what GnuCOBOL refuses, though it is near to what that lets pass", () => {
    for (const data of [
      "01 A VALUE 'abc'.",
      "01 G. 05 A PIC X OCCURS 5 TO 0.",
      "01 A PIC VPV.",
      "01 A PIC P(0).",
    ]) {
      const lint = new IbmLint();
      lint.run(IbmCobol.parse(program(data), FREE));
      expect(
        lint.diagnostics.map(({ severity }) => severity),
        data,
      ).to.include("error");
    }
  });

  it("only warns of what GnuCOBOL lets pass", () => {
    for (const data of TOLERATED) {
      const lint = new IbmLint();
      lint.run(IbmCobol.parse(program(data), FREE));
      expect([...new Set(lint.diagnostics.map(({ severity }) => severity))], data).to.eql([
        "warning",
      ]);
    }
  });
});

describe("the passes of CobolProgram", function () {
  this.timeout(60_000);

  for (const name of ["Layout", "JsonSchema", "ProgramTypeScript", "ProgramLint", "Calls"]) {
    it(`${name} gives the same for IbmCobol`, () => {
      expect(checkPass(new passes[name](), IbmCobol)).to.eql([]);
      const faulty = program("", ". CALL A USING B LENGTH OF C RETURNING D MOVE E TO F.");
      for (const text of [faulty, ...["billing", "inquiry", "pricing"].map(sample)]) {
        const [base, dialect] = [CobolProgram, IbmCobol].map((grammar) => {
          const pass = new passes[name]();
          return [
            pass.run(grammar.parse(text, { include })),
            pass.diagnostics.map(({ message }) => message),
          ];
        });
        expect(dialect).to.eql(base);
      }
    });
  }
});
