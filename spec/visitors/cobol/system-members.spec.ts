import { expect } from "chai";
import { IbmCobol } from "../../../grammars/cobol/ibm/index.js";
import { IbmLint } from "../../../visitors/cobol/index.js";
import { program } from "../../fixtures/cobol.js";

describe("IbmLint, where members are missing", () => {
  const faults = (data) => {
    const lint = new IbmLint();
    lint.run(IbmCobol.parse(program(data, ". DISPLAY DFHENTER SQLCODE TYPO."), { format: "free" }));
    return lint.diagnostics.map(({ severity, message }) => `${severity} ${message.split(" ")[0]}`);
  };

  it("lets only the names of the system's members pass", () => {
    expect(faults("COPY DFHAID.")).to.eql(["error SQLCODE", "error TYPO"]);
    expect(faults("COPY DFHBMSCA. EXEC SQL INCLUDE SQLCA END-EXEC.")).to.eql(["error TYPO"]);
  });

  it("only warns of the rest if any other member is missing", () => {
    expect(faults("COPY DFHAID. COPY OURS.")).to.eql(["warning SQLCODE", "warning TYPO"]);
  });
});
