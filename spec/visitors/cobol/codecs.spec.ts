import { expect } from "chai";
import fc from "fast-check";
import { RecordError } from "../../../visitors/cobol/index.js";
import { bytes, codecFor } from "../../fixtures/cobol.js";

const ASCII = { codePage: "ascii" };
const fieldOf = (clauses) => codecFor(`01 R. 05 F ${clauses}.`);

describe("a short record", () => {
  const options = { lenient: true, keepFiller: true };

  it("has no characters made of the spaces that fill it", () => {
    const national = codecFor("01 R. 05 F PIC N(3).");
    expect(national.decode(bytes("00 41"), { pad: true })).to.eql({ f: "A" });
    expect(national.decode(bytes("00 41 00"), { lenient: true })).to.eql({ f: "A" });
    expect(fieldOf("PIC U BYTE-LENGTH 3").decode(bytes("41"), { pad: true })).to.eql({ f: "A" });
  });

  for (const rest of [
    "F PIC N(2)",
    "F PIC 9(9) COMP",
    "F COMP-2",
    "F PIC U",
    "PIC XXX VALUE 'ABC'",
    "G VALUE 'ABC'. 10 PIC XXX",
  ])
    it(`stays short before ${rest}`, () => {
      const codec = codecFor(`01 R. 05 K PIC X. 05 ${rest}.`);
      for (const data of ["C1", "C1 00", "C1 00 41"].map(bytes))
        for (const each of [options, { pad: true, keepFiller: true }])
          expect(codec.encode(codec.decode(data, each), each)).to.eql(data);
    });
});

describe("Codecs", () => {
  // The bytes follow IBM's rules for each format. The hexadecimal floats are the usual examples.
  const both = [
    ["PIC X(4)", "C1 81 40 40", "Aa"],
    ["PIC X(3) JUST", "40 C1 40", "A "],
    ["PIC X", "9F", "€", { codePage: "1140" }],
    ["PIC X", "4A", "Ä", { codePage: "cp273" }],
    ["PIC N(3)", "00E9 D83D DE00", "é😀"],
    ["PIC U(1)", "C3A9 20 20", "é"],
    ["PIC G DISPLAY-1", "42C1", "42C1"],
    ["PIC ZZ9.9-", "40 40 F1 4B F5 60", "  1.5-"],
    ["PIC 9(3)", "F0 F1 F2", 12],
    ["PIC S9(3)", "F0 F1 D2", -12],
    ["PIC S9V9 SIGN LEADING", "C0 F5", "0.5"],
    ["PIC S99 SIGN LEADING SEPARATE", "60 F0 F7", -7],
    ["PIC S99 SIGN TRAILING SEPARATE", "30 37 2B", 7, ASCII],
    ["PIC S99", "31 72", -12, ASCII],
    ["PIC S99", "31 4B", -12, { ...ASCII, asciiSign: "overpunch" }],
    ["PIC S9 NATIONAL SIGN LEADING SEPARATE", "002D 0035", -5],
    ["PIC 99 BLANK WHEN ZERO", "40 40", 0],
    ["PIC 99PPP", "F1 F2", 12000],
    ["PIC SVPP9 COMP-3", "7D", "-0.007"],
    ["PIC 9(4) COMP-3", "01 23 4F", 1234],
    [
      "PIC S9(29)V99 COMP-3",
      "12345678901234567890123456789 01 C",
      "12345678901234567890123456789.01",
    ],
    ["PIC S9(4) COMP", "FF FE", -2],
    ["PIC S9(7)V99 COMP", "00 00 30 39", "123.45"],
    ["PIC 9(18) COMP", "0DE0B6B3A763FFFF", "999999999999999999"],
    ["PIC 9(4) COMP-5", "FF FE", 65534],
    ["PIC 9(4) COMP-5", "FE FF", 65534, ASCII],
    ["PIC 9(10) COMP-5", "FFFFFFFFFFFFFFFF", "18446744073709551615"],
    ["POINTER", "80 00 00 01", 2147483649],
    ["COMP-1", "C2 76 A0 00", -118.625],
    ["COMP-1", "00 00 00 00", 0],
    ["COMP-2", "41 10 00 00 00 00 00 00", 1],
    ["COMP-2", "40 19 99 99 99 99 99 9A", 0.1],
    ["COMP-1", "00 00 C0 3F", 1.5, ASCII],
    ["COMP-2", "3F F8 00 00 00 00 00 00", 1.5, { floats: "ieee" }],
  ];
  for (const [clauses, hex, f, options] of both) {
    it(`${clauses}: ${f} is ${hex}`, () => {
      expect(fieldOf(clauses).decode(bytes(hex), options)).to.eql({ f });
      expect(fieldOf(clauses).encode({ f }, options)).to.eql(bytes(hex));
    });
  }

  it("keeps every double that a hexadecimal COMP-2 has the range for", () => {
    const codec = fieldOf("COMP-2");
    fc.assert(
      fc.property(
        fc.double({ min: 1e-70, max: 1e70, noNaN: true }),
        (f) => codec.decode(codec.encode({ f })).f === f,
      ),
      { seed: 1 },
    );
  });

  const undecodable = [
    ["PIC 99", "F1 40"],
    ["PIC 99", "C1 F1"],
    ["PIC 9", "D1"],
    ["PIC S9 SIGN LEADING SEPARATE", "F1 F1"],
    ["PIC 9(3) COMP-3", "1A 3F"],
    ["PIC 9(3) COMP-3", "12 34"],
    ["PIC 99 COMP-3", "12 3F"],
    ["PIC U", "FF 20 20 20"],
    ["PIC X", "80", ASCII],
    ["PIC X(3)", "C1 C1"],
    ["PIC 9(10) COMP", "7FFFFFFFFFFFFFFF"],
    ["COMP-1", "0000C07F", ASCII],
  ];
  for (const [clauses, hex, options] of undecodable) {
    it(`${clauses} refuses ${hex}`, () => {
      expect(() =>
        codecFor(`01 R. 05 PIC X. 05 F ${clauses}.`).decode(bytes(`40${hex}`), options),
      ).to.throw(RecordError, "Record R, field F at offset 1:");
    });
  }

  const unencodable = [
    ["PIC XX", "abc"],
    ["PIC X", "€"],
    ["PIC X", 1],
    ["PIC 99", 100],
    ["PIC 99", -1],
    ["PIC 9V9", "1.25"],
    ["PIC 9P", 15],
    ["PIC 9", ""],
    ["PIC 9(4) COMP", 10000],
    ["PIC S9(4) COMP-5", 32768],
    ["PIC 9(18)", 2 ** 53],
    ["COMP-1", 1e80],
    ["COMP-1", 1e39, ASCII],
    ["PIC X", undefined],
    ["PIC X OCCURS 2", ["a"]],
  ];
  for (const [clauses, f, options] of unencodable) {
    it(`${clauses} refuses ${JSON.stringify(f)}`, () =>
      expect(() => fieldOf(clauses).encode({ f }, options)).to.throw(
        RecordError,
        "field F at offset 0",
      ));
  }

  it("refuses bytes that it would have to drop", () => {
    expect(() => fieldOf("PIC X").decode(bytes("C1 C1"))).to.throw(
      RecordError,
      "there are 2 bytes",
    );
  });

  it("allocates nothing for a record over the limit", () => {
    expect(() => fieldOf("PIC X(999999999)").encode({ f: "" })).to.throw(
      RecordError,
      "limit maxRecordSize",
    );
  });

  it("leaves FILLER out, writes its VALUE, and lifts what is named inside it", () => {
    const codec = codecFor(
      "01 R. 05 PIC X VALUE '-'. 05 FILLER. 10 A PIC 9. 10 PIC 9 VALUE 7. 05 PIC X.",
    );
    expect([codec.decode(bytes("00 F1 00 00")), codec.encode({ a: 1 })]).to.eql([
      { a: 1 },
      bytes("60 F1 F7 40"),
    ]);
  });

  it("writes the VALUE of a FILLER group", () => {
    expect(codecFor("01 R. 05 FILLER VALUE 'AB'. 10 FILLER PIC XX.").encode({})).to.eql(
      bytes("C1C2"),
    );
  });

  describe("with variable tables", () => {
    const codec = codecFor(
      "01 R. 05 N PIC 9. 05 T OCCURS 0 TO 3 DEPENDING ON N. 10 M PIC 9. 10 U PIC X OCCURS 1 TO 2 DEPENDING ON M. 05 Z PIC X.",
    );
    const record = {
      n: 2,
      t: [
        { m: 1, u: ["A"] },
        { m: 2, u: ["B", "C"] },
      ],
      z: "Z",
    };
    const data = bytes("F2 F1C1 F2C2C3 E9");

    it("moves what follows them", () =>
      expect([codec.decode(data), codec.encode(record)]).to.eql([record, data]));

    it("leaves it in place if asked", () => {
      expect(codec.encode(record, { slide: false })).to.eql(bytes("F2 F1C140 F2C2C3 404040 E9"));
    });

    it("refuses a counter that is out of range or wrong", () => {
      expect(() => codec.decode(bytes("F4"))).to.throw(
        "its counter N is 4, and must be from 0 to 3",
      );
      expect(() => codec.encode({ ...record, n: 1 })).to.throw(
        "it has 2 items, but its counter N is 1",
      );
    });

    it("takes a counter from outside, or the record's length if the table is last", () => {
      const outside = fieldOf("PIC X OCCURS 1 TO 3 DEPENDING ON ELSEWHERE");
      expect([
        outside.decode(bytes("C1C2")),
        outside.decode(bytes("C1C2"), { counts: { ELSEWHERE: 1 } }),
      ]).to.eql([{ f: ["A", "B"] }, { f: ["A"] }]);
    });
  });

  describe("with REDEFINES", () => {
    const codec = codecFor(
      "01 R. 05 K PIC X. 05 N PIC S99. 05 T REDEFINES N PIC XX. 05 G REDEFINES N. 10 PIC X. 10 D PIC 9.",
    );

    it("decodes every alternative that fits, and encodes them back", () => {
      for (const [hex, record] of [
        ["D5 F1F2", { k: "N", n: 12, t: "12", g: { d: 2 } }],
        ["E3 C1C2", { k: "T", t: "AB", g: { d: 2 } }],
        ["E3 4B4B", { k: "T", t: ".." }],
      ]) {
        expect([codec.decode(bytes(hex)), codec.encode(record)]).to.eql([record, bytes(hex)]);
      }
    });

    it("lets the caller choose, by name or from the record so far", () => {
      expect(codec.decode(bytes("D5 F1F2"), { choose: ["T"] })).to.eql({ k: "N", t: "12" });
      expect(codec.decode(bytes("D5 F1F2"), { choose: (_, { k }) => k })).to.eql({ k: "N", n: 12 });
      expect(() => codec.decode(bytes("D5 4B4B"), { choose: ["N"] })).to.throw(
        RecordError,
        "field N",
      );
    });

    it("reads a counter whichever is chosen, and guesses at none", () => {
      const table = "05 T PIC X OCCURS 0 TO 2 DEPENDING N.";
      expect(
        codecFor(`01 R. 05 A PIC X. 05 N REDEFINES A PIC 9. ${table}`).decode(bytes("F1C1C2"), {
          choose: ["A"],
        }),
      ).to.eql({ a: "1", t: ["A"] });
      expect(() =>
        codecFor(`01 R. 05 N PIC 9. 05 N PIC 9. ${table}`).decode(bytes("F1F1C1")),
      ).to.throw(RecordError, "its counter N");
    });

    it("does not let a FILLER hide bytes that fit nothing", () => {
      expect(() =>
        codecFor("01 R. 05 A PIC 9. 05 FILLER REDEFINES A PIC X.").decode(bytes("4B")),
      ).to.throw(RecordError, "field A");
    });

    it("refuses alternatives that disagree, or none", () => {
      expect(() => codec.encode({ k: "", n: 13, t: "12" })).to.throw(
        "n and t share their storage and disagree",
      );
      expect(() => codec.encode({ k: "" })).to.throw("one of n, t, g is needed");
    });
  });
});
