import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { CobolProgram, Copybook } from "../../../grammars/cobol/index.js";
import {
  Calls,
  CobcLayout,
  Codecs,
  GnuCobolLayout,
  Layout,
  TypeScript,
} from "../../../visitors/cobol/index.js";
import { bytes, codecFor, rowsOf } from "../../fixtures/cobol.js";
import { brief, cli, folder } from "../../support.js";

const source = (options, names, data, statements = "", name = "P") =>
  `${options}\nPROGRAM-ID. ${name}.\nENVIRONMENT DIVISION. CONFIGURATION SECTION. ${names}\n` +
  `DATA DIVISION. WORKING-STORAGE SECTION. ${data}\nPROCEDURE DIVISION. ${statements}\n`;
const parsed = (...parts) => CobolProgram.parse(source(...parts));
const rows = (tree, layout = new Layout()) => rowsOf(layout.run(tree)).join(", ");

async function conditionsOf(tree) {
  const path = join(folder({ "r.mts": new TypeScript().run(tree) }), "r.mts");
  return (await import(pathToFileURL(path).href)).rConditions;
}

describe("settings", () => {
  // Compiler options, SPECIAL-NAMES, the same as a flag, entries, and the layout by IBM's manuals.
  const layouts = [
    [
      "CBL LP(64)",
      "",
      "--lp 64",
      "01 R. 05 A PIC X. 05 P POINTER SYNC. 05 I INDEX. 05 Q POINTER-32.",
      "R 0 28, A 0 1, P 8 8, I 16 8, Q 24 4",
    ],
    [
      "",
      "CURRENCY SIGN IS 'EUR' WITH PICTURE SYMBOL '$'.",
      "--currency EUR=$",
      "01 R PIC $$9.99.",
      "R 0 8",
    ],
    [
      "",
      "CURRENCY 'W' CURRENCY 'kr' PICTURE SYMBOL 'k'.",
      "--currency W --currency kr=k",
      "01 A PIC WW9. 01 B PIC k9.",
      "A 0 3, B 0 3",
    ],
    ["PROCESS XREF,CURR('¢')", "", "--currency ¢", "01 R PIC ¢99.", "R 0 3"],
    ["", "NUMERIC SIGN IS TRAILING SEPARATE.", "--separate-sign", "01 R PIC S99.", "R 0 3"],
  ];
  for (const [options, names, flags, data, expected] of layouts) {
    it(`${options}${names} is honoured, and so is ${flags}`, () => {
      expect(rows(parsed(options, `SPECIAL-NAMES. ${names}`, data))).to.equal(expected);
      const { stdout } = cli(`run copybook layout - --json ${flags}`, { input: data });
      expect(rowsOf(JSON.parse(stdout)).join(", ")).to.equal(expected);
    });
  }

  it("hold in nested programs, and not in the next", () => {
    const item = (name) => `01 ${name} PIC $9.`;
    const text =
      source("", "CURRENCY 'EUR' PICTURE SYMBOL '$'.", item("A")) +
      source("", "", item("B"), "END PROGRAM Q.\nEND PROGRAM P.", "Q") +
      source("CBL LP(64)", "", `${item("C")} 01 D POINTER.`);
    expect(rows(CobolProgram.parse(text))).to.equal("A 0 4, B 0 4, C 0 2, D 0 8");
  });

  it("are not taken from a comment", () =>
    expect(rows(Copybook.parse('*>{"lp":64}\n*> CBL LP(64)\n01 P POINTER.'))).to.equal("P 0 4"));

  it("tell a decimal comma from one between values", async () => {
    const data = "01 R PIC 9V9. 88 HALF VALUE ,5. 88 MORE VALUE 1,5.";
    const call = "CALL 'S' USING CONTENT 1,5.";
    const trees = ["DECIMAL-POINT IS COMMA.", ""].map((names) => parsed("", names, data, call));
    const [comma, point] = await Promise.all(trees.map(conditionsOf));
    const truths = (is) => [is.half("0.5"), is.half("5"), is.more("1.5"), is.more("5")];
    expect([truths(comma), truths(point)]).to.eql([
      [true, false, true, false],
      [false, true, false, true],
    ]);
    expect(trees.map((tree) => new Calls().run(tree)[0].arguments.map(({ text }) => text))).to.eql([
      ["1,5"],
      ["1", "5"],
    ]);
  });

  const values = [
    ["CBL NSYMBOL(DBCS)", "01 R PIC N.", "42C1", { r: "42C1" }],
    ["CBL TRUNC(BIN)", "01 R PIC S9(4) COMP.", "7530", { r: 30000 }],
    ["CBL APOST", "01 R. 05 PIC X VALUE QUOTE.", "7D", {}],
    ["CBL CODEPAGE(1141)", "01 R PIC X.", "4A", { r: "Ä" }],
  ];
  for (const [options, data, hex, record] of values) {
    it(`${options} changes what the bytes mean`, () => {
      const [codec] = new Codecs().run(parsed(options, "", data));
      expect([codec.decode(bytes(hex)), codec.encode(record)]).to.eql([record, bytes(hex)]);
    });
  }

  it("take the sign's place from Micro Focus's SIGN, or refuse it", () => {
    const rowsWith = (option) => rows(parsed(`$SET ${option}`, "", "01 R PIC S9."));
    expect(['SIGN"SEPARATE"', 'SIGN"EBCDIC"'].map(rowsWith)).to.eql(["R 0 2", "R 0 1"]);
    expect(() => rowsWith('SIGN"LEADING"')).to.throw("The option SIGN(LEADING)");
    expect(() => rowsWith('ALIGN"2"')).to.throw("The option ALIGN(2)");
  });

  it("are refused by name, by the passes that they would mislead", () => {
    expect(() => rows(parsed("$SET NOIBMCOMP", "", "01 R PIC 9 COMP."))).to.throw(
      "The option NOIBMCOMP",
    );
    const tree = parsed("CBL BINARY(NATIVE)", "", "01 R PIC 9 COMP.");
    expect(rows(tree)).to.equal("R 0 2");
    expect(() => new Codecs().run(tree)).to.throw("The option BINARY(NATIVE)");
    const pass = new TypeScript();
    pass.run(
      parsed(
        "",
        "OBJECT-COMPUTER. Z PROGRAM COLLATING SEQUENCE IS ODD.",
        "01 R PIC X. 88 L VALUE 'A' THRU 'Z'.",
      ),
    );
    expect(brief(pass.diagnostics)[0]).to.include(
      "PROGRAM COLLATING SEQUENCE ODD is not supported",
    );
  });
});

describe("entries for GnuCOBOL and Micro Focus", () => {
  // The bytes are those that GnuCOBOL 3.1.2 stores on a little-endian machine.
  const fields = [
    ["BINARY-CHAR", "FE", -2],
    ["BINARY-SHORT UNSIGNED", "FE FF", 65534],
    ["USAGE SIGNED-INT", "02 01 00 00", 258],
    ["BINARY-DOUBLE", "FF FF FF FF FF FF FF FF", "-1"],
    ["FLOAT-SHORT", "00 00 C0 3F", 1.5],
    ["PIC XXX COMP-X", "00 01 02", 258],
    ["PIC 99 COMP-X", "FF", 255],
    ["PIC S9(4) COMP-X", "FF FE", -2],
    ["PIC XX COMP-5", "02 01", 258],
    ["PIC 9(3) COMP-6", "01 23", 123],
    ["PIC S9(3) COMP-6", "12 3D", -123],
    ["PIC X OCCURS 1 INDEXED BY I COMP-X", "07", [7]],
  ];
  for (const [clauses, hex, f] of fields) {
    it(`${clauses}: ${f} is ${hex}`, () => {
      const codec = codecFor(`01 R. 05 F ${clauses}.`);
      const options = { codePage: "ascii" };
      expect([codec.decode(bytes(hex), options), codec.encode({ f }, options)]).to.eql([
        { f },
        bytes(hex),
      ]);
    });
  }

  it("leave their words free to be names", () => {
    const text =
      "01 BASED. 05 DOUBLE PIC 9. 05 COMP-X PIC X OCCURS 2 DEPENDING DOUBLE INDEXED FLOAT.";
    expect(rows(Copybook.parse(text))).to.equal("BASED 0 3, DOUBLE 0 1, COMP-X 1 1");
  });

  it("have no length with ANY LENGTH", () =>
    expect(rows(Copybook.parse("01 A PIC X ANY LENGTH. 01 B PIC XX BASED."))).to.equal(
      "A 0 null, B 0 2",
    ));

  it("may have constants that depend on the layout", () => {
    const tree = Copybook.parse(
      "01 A. 05 P PROGRAM-POINTER. 78 N VALUE NEXT. 78 L VALUE LENGTH OF A + 1. 01 B PIC X(L). 01 C. 05 D PIC X OCCURS N.",
    );
    expect([rows(tree), rows(tree, new GnuCobolLayout())]).to.eql([
      "A 0 4, P 0 4, B 0 5, C 0 4, D 0 1",
      "A 0 8, P 0 8, B 0 9, C 0 8, D 0 1",
    ]);
    const layout = new Layout();
    layout.run(Copybook.parse("78 L VALUE LENGTH OF A. 01 A PIC X(L)."));
    expect(brief(layout.diagnostics)).to.eql([
      "1:34 X(L) does not give a whole number from the items before it",
    ]);
  });

  it("have a condition left out, with a warning, if its value is unknown", () => {
    const pass = new TypeScript();
    expect(pass.run(Copybook.parse("01 R PIC 9. 88 UP VALUE DFHVALUE(OPEN)."))).not.to.include(
      "rConditions",
    );
    expect(brief(pass.diagnostics)).to.eql([
      "1:19 This VALUE cannot be worked out, so it is left out",
    ]);
  });

  it("are stored as the chosen configuration of GnuCOBOL does", () => {
    const tree = Copybook.parse(
      "01 R. 05 N PIC 9 COMP. 05 T PIC X OCCURS 1 TO 2 DEPENDING N. 05 Z PIC X.",
    );
    const encoded = (layout) => new Codecs(layout).run(tree)[0].encode({ n: 1, t: ["A"], z: "B" });
    expect([new Layout(), new GnuCobolLayout(), new CobcLayout()].map(encoded)).to.eql(
      ["0001 C1 C2", "0001 C140 C2", "01 C140 C2"].map(bytes),
    );
  });
});
