import { expect } from "chai";
import { IbmCobol } from "../../../grammars/cobol/ibm/index.js";
import { IbmTypeScript, Interfaces } from "../../../visitors/cobol/index.js";
import { CASES, subprogram } from "../../fixtures/interfaces.js";
import { brief, project, typeErrors } from "../../support.js";

const parse = (text) => IbmCobol.parse(text, { format: "free" });

function used({ items }) {
  return items
    .flatMap(({ name, access }) => (access === "none" ? [] : `${name} ${access}`))
    .join(", ");
}

function withLinkage(linkage, procedure) {
  return parse(
    `PROGRAM-ID. P. DATA DIVISION. LINKAGE SECTION. ${linkage} PROCEDURE DIVISION ${procedure}`,
  );
}

describe("Interfaces", function () {
  this.timeout(60_000);

  for (const each of CASES)
    it(each.procedure, () =>
      expect(used(new Interfaces().run(parse(subprogram(each, "P")))[0])).to.equal(each.expected),
    );

  const UNCOMPILED = {
    "EXEC CICS LINK PROGRAM(X) COMMAREA(Y) RESP(Z) END-EXEC": "X read, Y unknown, Z written",
    "EXEC CICS RESP(Z) NOHANDLE LINK PROGRAM(X) COMMAREA(Y) END-EXEC":
      "X read, Y unknown, Z written",
    "ACCEPT X WITH CONTROL KEY IN Y": "X both, Y both",
    "ACCEPT X AT 0101 WITH UPDATE CURSOR Y DISPLAY 'A' LINE Z": "X both, Y both, Z read",
    "SET LENGTH OF X TO LENGTH OF Y": "X both",
    "EXEC CICS READ FILE(X) INTO(Y) LENGTH(Z) END-EXEC": "X read, Y written, Z both",
    "EXEC CICS RETURN COMMAREA(X) LENGTH(LENGTH OF Y) END-EXEC": "X read",
    "EXEC CICS ASSIGN USERID(X) END-EXEC": "X written",
    "EXEC CICS INQUIRE TASK(X) END-EXEC": "X both",
    "EXEC CICS ADDRESS COMMAREA(P) END-EXEC": "X unknown, Y unknown, Z unknown",
    "EXEC SQL SELECT A INTO :X :Y FROM T WHERE B = :DFHCOMMAREA.Z END-EXEC":
      "X written, Y written, Z read",
    "EXEC SQL INSERT INTO T VALUES (:X) END-EXEC": "X read",
    "EXEC SQL SET :X = :Y END-EXEC": "X written, Y read",
    "EXEC SQL CALL P (:X) END-EXEC": "X unknown",
    "EXEC DLI GU INTO (X) END-EXEC": "X unknown",
    "READ F INTO X KEY Y WRITE R FROM Z": "X written, Y read, Z read",
    "JSON GENERATE X FROM Y COUNT Z": "X written, Y read, Z written",
    "JSON PARSE X INTO Y NAME Z IS 'z'": "X read, Y written",
    "SEARCH T VARYING X WHEN Y = 1 EXIT": "X both, Y read",
    "MOVE FUNCTION MINE (X) TO Y": "X unknown, Y written",
    "INVOKE SELF 'm' USING BY VALUE X RETURNING Y": "X read, Y written",
  };
  for (const [statement, expected] of Object.entries(UNCOMPILED)) {
    it(statement, () => {
      const tree = withLinkage(
        "01 DFHCOMMAREA. 05 X PIC X. 05 Y PIC X. 05 Z PIC X.",
        `. ${statement}.`,
      );
      expect(used(new Interfaces().run(tree)[0])).to.equal(expected);
    });
  }

  it("lists the named items of the parameters in source order, for each entry point", () => {
    const linkage = "01 A PIC X. 01 B. 05 FILLER PIC X. 05 C PIC X. 01 D PIC X.";
    expect(
      new Interfaces().run(withLinkage(linkage, "USING B A. ENTRY 'E' USING D. MOVE A TO D.")),
    ).to.eql([
      {
        program: "P",
        items: [
          { name: "A", access: "read" },
          { name: "C", access: "none" },
        ],
      },
      { program: "E", items: [{ name: "D", access: "written" }] },
    ]);
  });

  it("counts what a nested program does with a GLOBAL parameter", () => {
    const nested = "PROGRAM-ID. INNER. PROCEDURE DIVISION. MOVE 0 TO Y.";
    const tree = withLinkage("01 R GLOBAL. 05 X PIC 9. 05 Y PIC 9.", `USING R. ${nested}`);
    expect(new Interfaces().run(tree).map(used)).to.eql(["Y written", ""]);
  });

  it("keeps the columns of an unbounded table apart", () => {
    const tree = withLinkage(
      "01 R. 05 N PIC 9. 05 ROW OCCURS 1 TO UNBOUNDED DEPENDING N. 10 X PIC X. 10 Y PIC X.",
      "USING R. MOVE 'A' TO X (N).",
    );
    expect(used(new Interfaces().run(tree)[0])).to.equal("N read, X written");
  });

  it("knows that the counter of an unbounded table moves the items after it", () => {
    const tree = withLinkage(
      "01 R. 05 N PIC 9. 05 T PIC X OCCURS 1 TO UNBOUNDED DEPENDING N. 05 Z PIC X.",
      "USING R. DISPLAY Z MOVE 1 TO N.",
    );
    expect(used(new Interfaces().run(tree)[0])).to.equal("N both, Z both");
  });

  it("takes an item of dynamic length, and the setting of that", () => {
    const tree = withLinkage(
      "01 D PIC X DYNAMIC LENGTH LIMIT IS 9. 01 N PIC 9.",
      "USING D N. SET LENGTH OF D TO N.",
    );
    expect(used(new Interfaces().run(tree)[0])).to.equal("D both, N read");
  });

  it("keeps the columns of a large table apart", () => {
    const linkage =
      "01 R. 05 T OCCURS 999999. 10 X PIC X. 10 U OCCURS 9999. 15 Y PIC X. 15 Z PIC X.";
    expect(
      used(new Interfaces().run(withLinkage(linkage, "USING R. MOVE 1 TO Y (I J)."))[0]),
    ).to.equal("Y written");
  });

  const GAPS = [
    ["01 R. 05 X PIC X.", "USING R. COPY ABSENT.", "X unknown", /member is missing/],
    ["01 R. 05 X PIC X. COPY ABSENT.", "USING R. MOVE 1 TO Y.", "X unknown", /may add items to R/],
    ["01 R. COPY ABSENT. 05 X PIC X. 05 Y PIC X.", "USING R. MOVE 1 TO Y.", "Y written", /may add/],
    ["COPY ABSENT.", "USING R. GOBACK.", "", /R is not a record of this source/],
  ];
  for (const [linkage, procedure, expected, warning] of GAPS) {
    it(`says what a missing member hides in ${linkage} ${procedure}`, () => {
      const pass = new Interfaces();
      expect(used(pass.run(withLinkage(linkage, procedure))[0])).to.equal(expected);
      expect(brief(pass.diagnostics).join()).to.match(warning);
    });
  }
});

describe("IbmTypeScript", function () {
  this.timeout(60_000);

  it("gives types with just what a program may read, and may change", () => {
    const tree = withLinkage(
      "01 R. 05 X PIC X. 05 T OCCURS 2. 10 Y PIC 9. 10 Z PIC 9. 01 N PIC 9 COMP. 01 P-INPUT PIC X.",
      "USING R BY VALUE N. ADD 1 TO N MOVE X TO Y (1).",
    );
    const cwd = project({
      "p.ts": new IbmTypeScript().run(tree),
      "use.ts": `import type { P_2Input, P_2Output, PParameters } from "./p.js";
        export const input: P_2Input = { r: { x: "A" }, n: { n: 1 } };
        export const output: P_2Output = { r: { t: [{ y: 1 }] } };
        export type Count = PParameters["length"];
        // @ts-expect-error Z is never changed.
        export const more: P_2Output = { r: { t: [{ y: 1, z: 1 }] } };
        // @ts-expect-error X is read.
        export const less: P_2Input = { r: {}, n: { n: 1 } };`,
    });
    expect(typeErrors(cwd, ["use.ts"])).to.have.length(0);
  });
});
