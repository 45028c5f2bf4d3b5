import { expect } from "chai";
import { bytes } from "../../fixtures/cobol.js";
import { cli, folder } from "../../support.js";

describe("the decode command", () => {
  const cwd = folder({
    "r.cpy": "01 R. 05 N PIC 9. 05 T PIC X OCCURS 0 TO 2 DEPENDING ON N.",
    "two.cpy": "01 A PIC X. 01 B PIC 9.",
    "huge.cpy": "01 A PIC X(999999999).",
  });
  const decode = (args, hex) => cli(`decode ${args}`, { cwd, input: bytes(hex) });

  it("prints fixed-length records as JSON Lines", () => {
    expect(decode("r.cpy -", "F1C140 F2C1C2")).to.eql({
      status: 0,
      stdout: '{"n":1,"t":["A"]}\n{"n":2,"t":["A","B"]}\n',
      stderr: "",
    });
  });

  it("reads records behind descriptor words, across chunks", () => {
    const { stdout } = decode(
      "r.cpy - --rdw --code-page ascii",
      "00050000 30 00060000 3141".repeat(20_000),
    );
    expect(stdout).to.equal('{"n":0,"t":[]}\n{"n":1,"t":["A"]}\n'.repeat(20_000));
  });

  it("reports a bad record and a short one, and goes on", () => {
    const { status, stdout, stderr } = decode("r.cpy -", "4B4040 F04040 F2C1");
    expect([status, stdout]).to.eql([1, '{"n":0,"t":[]}\n']);
    expect(stderr).to.match(
      /In record 1, at byte 0. Record R, field N at offset 0.*\n.*In record 3, at byte 6. Record R, field T at offset 2/,
    );
  });

  it("stops at bytes that are no descriptor word", () => {
    expect(decode("r.cpy - --rdw", "00050000 F0 F1F2F3F4").stderr).to.include(
      "X'F1F2F3F4' at byte 5 is not a record descriptor word",
    );
  });

  it("asks which record, and skips padding if it is told the length", () => {
    expect(decode("two.cpy -", "F1")).to.include({
      status: 2,
      stderr: "error: Choose a record with --record: A, B.\n",
    });
    expect(decode("two.cpy - --record b --record-length 2", "F125 F225").stdout).to.equal(
      '{"b":1}\n{"b":2}\n',
    );
  });

  it("refuses a record over the limit", () =>
    expect(decode("huge.cpy -", "").stderr).to.include("limit maxRecordSize"));
});
