import Ajv from "ajv";
import { expect } from "chai";
import fc from "fast-check";
import { Copybook } from "../../../grammars/cobol/index.js";
import { JsonSchema } from "../../../visitors/cobol/index.js";
import { codecFor } from "../../fixtures/cobol.js";

const validatorFor = (source) =>
  new Ajv({ strict: true }).compile(new JsonSchema().run(Copybook.parse(source)));

describe("JsonSchema", () => {
  const source =
    "01 R. 05 N PIC 9. 05 T PIC XX. 05 P REDEFINES T PIC S9V99 COMP-3. 05 L PIC S99 OCCURS 1 TO 2 DEPENDING ON N.";
  const good = { n: 1, t: "ab", p: "-1.50", l: [-99] };

  it("accepts a decoded record", () => {
    expect([validatorFor(source)(good), validatorFor(source)({ n: 1, t: "", l: [0] })]).to.eql([
      true,
      true,
    ]);
  });

  for (const change of [
    { n: 10 },
    { n: -1 },
    { n: undefined },
    { t: "abc" },
    { p: 1.5 },
    { p: "10.00" },
    { p: "1.5" },
    { l: [] },
    { l: [100] },
    { more: 1 },
  ]) {
    it(`refuses ${JSON.stringify(change)}`, () =>
      expect(validatorFor(source)({ ...good, ...change })).to.equal(false));
  }

  it("accepts whatever bytes decode to", () => {
    const wide =
      "01 R. 05 A PIC S9 COMP. 05 B PIC 9(3)V99 COMP. 05 C PIC S9(18) COMP-5. 05 D PIC VPP9 COMP. 05 E PIC 9PP COMP. 05 F COMP-1. 05 G PIC N. 05 H PIC G DISPLAY-1.";
    const [codec, validate] = [codecFor(wide), validatorFor(wide)];
    fc.assert(
      fc.property(fc.uint8Array({ minLength: codec.length, maxLength: codec.length }), (data) =>
        validate(codec.decode(data)),
      ),
      { seed: 1 },
    );
  });

  it("takes any one of several records", () => {
    const validate = validatorFor("01 A PIC X. 01 A PIC 9.");
    expect([{ a: "x" }, { a: 1 }, { a: true }].map((each) => validate(each))).to.eql([
      true,
      true,
      false,
    ]);
  });
});
