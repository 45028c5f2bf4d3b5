import { expect } from "chai";
import { CobolProgram } from "../../../grammars/cobol/index.js";
import { Calls } from "../../../visitors/cobol/index.js";

describe("a call whose name is no plain literal", () => {
  for (const name of ["X'4142'", "'A' & 'B'"]) {
    it(`is a warning, and is not listed under a wrong name: ${name}`, () => {
      const calls = new Calls();
      const text = `PROGRAM-ID. P. PROCEDURE DIVISION. CALL ${name}. CALL 'C'.`;
      expect(
        calls.run(CobolProgram.parse(text, { format: "free" })).map(({ program }) => program),
      ).to.eql(["C"]);
      expect(calls.diagnostics.map(({ column }) => column)).to.eql([text.indexOf(name) + 1]);
    });
  }
});
