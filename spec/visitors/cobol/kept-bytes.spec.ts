import { expect } from "chai";
import { CODE_PAGES } from "../../../visitors/cobol/code-pages.js";
import { RecordError } from "../../../visitors/cobol/index.js";
import { codecFor } from "../../fixtures/cobol.js";

/** Decodes and encodes a record, and says whether it was valid. */
function comesBack(codec, data, options) {
  let values;
  try {
    values = codec.decode(data, { ...options, keepFiller: true });
  } catch (error) {
    if (error instanceof RecordError) return false;
    throw error;
  }
  const again = Buffer.from(codec.encode(values, options));
  if (!again.equals(data)) expect(again, JSON.stringify([options, values])).to.eql(data);
  return true;
}

describe("keepFiller, on one record after another of a fixed layout", () => {
  const settings = [
    { codePage: "037" },
    { codePage: "latin1" },
    { codePage: "latin1", asciiSign: "overpunch" },
    { codePage: "latin1", nativeOrder: "big", trimLowValues: true },
  ];
  const fields = [
    "99",
    "S99",
    "S9V9 LEADING",
    "S9 LEADING SEPARATE",
    "99 BLANK ZERO",
    "S99PP",
    "999 COMP-3",
    "S99 COMP-3",
    "9(4) COMP-6",
    "S99 COMP",
    "9(4) COMP-5",
  ];
  for (const clauses of fields) {
    it(`gives back every spelling of PIC ${clauses}`, () => {
      const codec = codecFor(`01 R. 05 PIC S9 VALUE -1. 05 F PIC ${clauses}. 05 PIC X.`);
      const usual = settings.flatMap((options) =>
        [0, clauses.endsWith("PP") ? 100 : 1].map((f) => [options, codec.encode({ f }, options)]),
      );
      let valid = 0;
      for (const [options, record] of usual) {
        for (let byte = 0; byte < 256; byte++) {
          for (const at of [0, 1, 2]) {
            const data = Buffer.from(record).fill(byte, at, at + 1);
            if (comesBack(codec, data, options) && at > 0) valid++;
          }
        }
      }
      expect(valid).to.be.above(2 * usual.length);
    });
  }

  it("gives back every character of every code page, in tables with FILLER", () => {
    const codec = codecFor("01 R. 05 T OCCURS 2. 10 A PIC X OCCURS 2. 10 PIC X. 05 B PIC XX JUST.");
    for (const codePage of Object.keys(CODE_PAGES)) {
      const bytes = Array.from({ length: 256 }, (_, byte) => byte);
      const valid = bytes.filter((byte) => comesBack(codec, Buffer.alloc(8, byte), { codePage }));
      expect(valid.length, codePage).to.be.at.least(128);
    }
  });

  it("keeps short, long and invalid records apart from the usual ones", () => {
    const codec = codecFor("01 R. 05 A PIC 99. 05 PIC XX VALUE 'ab'.");
    const options = { codePage: "ascii", lenient: true, pad: true };
    for (const text of ["1", "12a", "12ab", "12  ", "??ab", "34abcd", "12", "56ab"])
      expect(comesBack(codec, Buffer.from(text), options), text).to.equal(true);
  });
});
