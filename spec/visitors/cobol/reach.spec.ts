import { expect } from "chai";
import { IbmCobol } from "../../../grammars/cobol/ibm/index.js";
import { Interfaces } from "../../../visitors/cobol/index.js";
import { REACHES } from "../../fixtures/reach.js";

const itemsOf = (text) => new Interfaces().run(IbmCobol.parse(text, { format: "free" }))[0].items;

describe("Interfaces, beyond the item that is named", function () {
  this.timeout(60_000);

  for (const { procedure, text, changed } of REACHES)
    it(procedure, () => {
      const written = itemsOf(text).filter(({ access }) => access !== "none" && access !== "read");
      expect(written.map(({ name }) => name).join(" ")).to.equal(changed);
    });

  // The accesses of X, Y and Z follow IBM's descriptions of the commands and statements.
  const UNCOMPILED = {
    "CICS LINK PROGRAM('A') COMMAREA(X) LENGTH(2)": "unknown unknown none",
    "CICS READ FILE('A') INTO(X) LENGTH(LENGTH OF MI)": "written written none",
    "CICS WRITEQ TS QUEUE('A') FROM(Y) LENGTH(2)": "none read read",
    "CICS DUMP TRANSACTION DUMPCODE('A') DUMPID(X)": "written none none",
    "CICS ADDRESS SET(P) USING(X)": "unknown none none",
    "CICS RECEIVE MAP('M') FROM(Z)": "written written read",
    "SQL EXECUTE S USING :X": "both none none",
    "SQL EXECUTE IMMEDIATE :X": "read none none",
    "SQL SET :X = :Y, :Z = 1": "written read written",
    "SQL SET (:X, :Y) = (:Z, 1)": "written written read",
    "SQL SET :X = CASE WHEN :Y = 1 THEN :Z END": "written read read",
    "SQL FETCH C INTO X, :Y": "written written none",
    "SQL SELECT A, B INTO :X(1), :Y FROM T WHERE A = :Z": "written written read",
  };
  for (const [block, expected] of Object.entries(UNCOMPILED))
    it(block, () => {
      const items = itemsOf(`PROGRAM-ID. P. DATA DIVISION. LINKAGE SECTION.
        01 DFHCOMMAREA. 02 MI. 05 X PIC X. 05 Y PIC X. 02 Z PIC X.
        PROCEDURE DIVISION. EXEC ${block} END-EXEC.`);
      expect(items.map(({ access }) => access).join(" ")).to.equal(expected);
    });

  for (const linkage of ["01 R. 02 SQLCA. 05 SQLERRMC PIC X.", "01 R. 02 SQLCODE PIC S9(9) COMP."])
    it(`lets SQL write to ${linkage}`, () => {
      const items = itemsOf(`PROGRAM-ID. P. DATA DIVISION. LINKAGE SECTION. ${linkage}
        PROCEDURE DIVISION USING R. EXEC SQL COMMIT END-EXEC.`);
      expect(items[0].access).to.equal("written");
    });

  it("takes EXECUTE CICS for EXEC CICS", () => {
    const items = itemsOf(`PROGRAM-ID. P. DATA DIVISION. LINKAGE SECTION. 01 DFHCOMMAREA PIC X.
      PROCEDURE DIVISION. EXECUTE CICS ASSIGN USERID(DFHCOMMAREA) END-EXEC.`);
    expect(items[0].access).to.equal("written");
  });

  it("lets a nested program take the address of the COMMAREA", () => {
    const items = itemsOf(`PROGRAM-ID. P. DATA DIVISION. LINKAGE SECTION. 01 DFHCOMMAREA PIC X.
      PROCEDURE DIVISION. CALL 'Q'. PROGRAM-ID. Q. PROCEDURE DIVISION.
      EXEC CICS ADDRESS COMMAREA(PT) END-EXEC. END PROGRAM Q. END PROGRAM P.`);
    expect(items[0].access).to.equal("unknown");
  });
});
