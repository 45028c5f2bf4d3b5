import { expect } from "chai";
import { cli, folder } from "../../support.js";

describe("signs outside EBCDIC", function () {
  this.timeout(60_000);
  const cwd = folder({
    "r.cpy": "01 R. 05 A PIC S9(3). 05 B PIC S9(3).",
    punched: "19{20}\n",
    zoned: "19020p\n",
  });
  const run = (words, input?) => cli(`${words} --framing lines --code-page ascii`, { cwd, input });

  it("get a warning if encode would write them otherwise", () => {
    expect(run("decode r.cpy punched").stderr).to.match(/warning: .*--ascii-sign overpunch/);
    expect(run("decode r.cpy zoned --ascii-sign overpunch").stderr).to.include("--ascii-sign zone");
    expect(run("decode r.cpy punched --ascii-sign overpunch").stderr).to.equal("");
  });

  it("keep their convention in a changed record with $filler", () => {
    const record = JSON.parse(run("decode r.cpy punched --keep-filler").stdout);
    const changed = JSON.stringify({ ...record, a: -125 });
    expect(run("encode r.cpy -", changed).stdout).to.equal("12N20}\n");
  });
});
