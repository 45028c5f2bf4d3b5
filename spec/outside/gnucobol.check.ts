// Needs GnuCOBOL 3.1 (Debian's gnucobol3) and iconv: npm run test:gnucobol
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import fc from "fast-check";
import { Copybook } from "../../grammars/cobol/index.js";
import { CobcLayout, GnuCobolLayout, Layout, TypeScript } from "../../visitors/cobol/index.js";
import { codecFor, rowsOf } from "../fixtures/cobol.js";
import { randomCopybook } from "../fixtures/random-copybook.js";
import { REACHES } from "../fixtures/reach.js";
import { cli, folder } from "../support.js";

function compileAndRun(cwd, lines, dialect = "ibm") {
  writeFileSync(
    join(cwd, "main.cob"),
    ["IDENTIFICATION DIVISION. PROGRAM-ID. MAIN.", ...lines, "STOP RUN.\n"].join("\n"),
  );
  execFileSync("cobc", ["-x", "-free", `-std=${dialect}`, "-w", "main.cob"], { cwd });
  return execFileSync(join(cwd, "main"), { cwd, encoding: "latin1" });
}

/** The layout that a running program sees, from the addresses of its items. */
function measured({ source, items }, dialect) {
  const output = compileAndRun(
    folder(),
    [
      "DATA DIVISION. WORKING-STORAGE SECTION.",
      // At run time GnuCOBOL 3.1 adds up a variable record wrongly, so tables are fixed at their maximum.
      source.replace(/1 TO (\d) DEPENDING ON \w+/g, "$1"),
      "01 AT-ITEM POINTER. 01 ITEM-NO REDEFINES AT-ITEM PIC 9(18) COMP-5.",
      "01 AT-BASE POINTER. 01 BASE-NO REDEFINES AT-BASE PIC 9(18) COMP-5.",
      "01 DISTANCE PIC 9(9). 01 EXTENT PIC 9(9).",
      "PROCEDURE DIVISION.",

      ...items.flatMap(({ name, record, tables }) => {
        const reference = tables > 0 ? `${name} (${"1 ".repeat(tables)})` : name;
        return [
          `SET AT-BASE TO ADDRESS OF ${record} SET AT-ITEM TO ADDRESS OF ${reference}`,
          `COMPUTE DISTANCE = ITEM-NO - BASE-NO MOVE LENGTH OF ${reference} TO EXTENT`,
          `DISPLAY '${name} ' DISTANCE ' ' EXTENT`,
        ];
      }),
    ],
    dialect,
  );
  return output
    .trim()
    .split("\n")
    .map((line) => line.replace(/ 0+(?=\d)/g, " "));
}

describe("random copybooks", function () {
  this.timeout(0);
  const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 8) };

  for (const [Pass, everything, dialect] of [
    [GnuCobolLayout, true],
    [CobcLayout, true, "default"],
    [Layout, false],
  ]) {
    it(`${Pass.name} matches GnuCOBOL ${everything ? "in all" : "where the two compilers agree"}`, () => {
      for (const copybook of fc.sample(randomCopybook(everything), settings)) {
        const expected = measured(copybook, dialect);
        expect(expected.length).to.be.above(100);
        expect(rowsOf(new Pass().run(Copybook.parse(copybook.source)))).to.eql(expected);
      }
    });
  }
});

describe("records", () => {
  // Each field with its clauses, the literal that COBOL moves to it, and the value that this means.
  const fields = [
    ["PIC X(8)", "'Ab c'", "Ab c"],
    ["PIC X(5) JUST", "'xy'", "xy"],
    ["PIC 9(5)", "42", 42],
    ["PIC S9(3)V99", "-123.4", "-123.40"],
    ["PIC S9(3) SIGN LEADING", "-7", -7],
    ["PIC S9(3)", "7", 7],
    ["PIC S99 SIGN LEADING SEPARATE", "-5", -5],
    ["PIC S9V9 SIGN TRAILING SEPARATE", "2.5", "2.5"],
    ["PIC 99PP", "1200", 1200],
    ["PIC 9(3) BLANK WHEN ZERO", "0", 0],
    ["PIC $$9.99CR", "-3.5", " $3.50CR"],
    ["PIC S9(7)V99 COMP-3", "-1234567.89", "-1234567.89"],
    ["PIC 9(4) COMP-3", "1234", 1234],
    [
      "PIC S9(28)V999 COMP-3",
      "1234567890123456789012345678.901",
      "1234567890123456789012345678.901",
    ],
    ["PIC S9(4) COMP", "-9999", -9999],
    ["PIC 9(7)V99 COMP SYNC", "1234567.89", "1234567.89"],
    ["PIC S9(18) COMP", "-123456789012345678", "-123456789012345678"],
    ["PIC 9(4) COMP-5", "65535", 65535],
    ["PIC S9(9) COMP-5", "-2", -2],
    ["COMP-1", "1.5", 1.5],
    ["COMP-2", "-1024.25", -1024.25],
  ];
  const source = [
    "01 SAMPLE.",
    ...fields.map(([clauses], at) => `05 F${at} ${clauses}.`),
    "05 PAIR OCCURS 2. 10 TAG PIC X. 10 AMOUNT PIC S9(3) COMP-3.",
    "05 USED PIC 9. 05 EXTRA PIC XX OCCURS 0 TO 4 DEPENDING ON USED.",
  ].join("\n");
  const more = [
    ["TAG (1)", "'p'"],
    ["AMOUNT (1)", "-1"],
    ["TAG (2)", "'q'"],
    ["AMOUNT (2)", "999"],
    ["USED", "2"],
    ["EXTRA (1)", "'ab'"],
    ["EXTRA (2)", "'c'"],
  ];
  const record = {
    ...Object.fromEntries(fields.map(([, , value], at) => [`f${at}`, value])),
    pair: [
      { tag: "p", amount: -1 },
      { tag: "q", amount: 999 },
    ],
    used: 2,
    extra: ["ab", "c"],
  };
  const options = { codePage: "ascii" };
  const moves = [...fields.map(([, literal], at) => [`F${at}`, literal]), ...more];
  const header = [
    "ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT IO ASSIGN TO './records.dat'.",
    "DATA DIVISION. FILE SECTION. FD IO.",
    source,
    "PROCEDURE DIVISION.",
  ];
  const cwd = folder({ "sample.mts": new TypeScript().run(Copybook.parse(source)) });
  const generated = () => import(pathToFileURL(join(cwd, "sample.mts")).href);

  it("that GnuCOBOL writes are decoded, and encoded again byte for byte", async () => {
    const { decodeSample, encodeSample } = await generated();
    compileAndRun(cwd, [
      ...header,
      "OPEN OUTPUT IO MOVE 4 TO USED MOVE SPACES TO SAMPLE",
      ...moves.map(([name, literal]) => `MOVE ${literal} TO ${name}`),
      "WRITE SAMPLE CLOSE IO",
    ]);
    // GnuCOBOL puts four bytes of length before a record of variable length.
    const written = Uint8Array.from(readFileSync(join(cwd, "records.dat")).subarray(4));
    expect(decodeSample(written, options)).to.eql(record);
    expect(encodeSample(record, options)).to.eql(written);
  });

  it("that are encoded are read by GnuCOBOL, field by field", async () => {
    const encoded = (await generated()).encodeSample({ ...record, f2: 43 }, options);
    writeFileSync(
      join(cwd, "records.dat"),
      Uint8Array.from([encoded.length >> 8, encoded.length & 255, 0, 0, ...encoded]),
    );
    const asCompared = { F1: "'   xy'", F9: "SPACES", F10: "' $3.50CR'" };
    const checks = moves.map(
      ([name, literal]) =>
        `IF ${name} NOT = ${asCompared[name] ?? literal} DISPLAY '${name}' END-IF`,
    );
    // One field was changed, which shows that a difference is noticed.
    expect(
      compileAndRun(cwd, [...header, "OPEN INPUT IO READ IO", ...checks, "CLOSE IO"]),
    ).to.equal("F2\n");
  });
});

describe("data files", () => {
  const copybook = [
    "78 MOST VALUE 3.",
    "01 R. 05 A PIC 99 COMP. 05 B BINARY-SHORT. 05 C PIC XXX COMP-X. 05 D PIC 9(3) COMP-6.",
    "05 E FLOAT-LONG. 05 N PIC 9. 05 T PIC X OCCURS 1 TO MOST DEPENDING ON N.",
  ].join("\n");
  const moves = "MOVE 7 TO A MOVE -2 TO B MOVE 70000 TO C MOVE 123 TO D MOVE 1.5 TO E";
  const head = { a: 7, b: -2, c: 70000, d: 123, e: 1.5 };
  const varying = [
    `${moves} MOVE 1 TO N MOVE 'x' TO T (1) WRITE R MOVE 2 TO N MOVE 'y' TO T (2) WRITE R`,
    [
      { ...head, n: 1, t: ["x"] },
      { ...head, n: 2, t: ["x", "y"] },
    ],
  ];
  const files = [
    ["default", "", "--compiler cobc --rdw", copybook, ...varying],
    ["ibm", "", "--compiler gnucobol --rdw", copybook, ...varying],
    [
      "default",
      "LINE SEQUENTIAL",
      "--framing lines",
      "01 R. 05 A PIC S99. 05 B PIC X(5).",
      "MOVE -12 TO A MOVE 'ab' TO B WRITE R MOVE SPACES TO B WRITE R",
      [
        { a: -12, b: "ab" },
        { a: -12, b: "" },
      ],
    ],
    [
      "ibm",
      "",
      "--compiler gnucobol",
      "01 R. 05 N PIC 9. 05 T PIC X OCCURS 1 TO 3 DEPENDING ON N. 05 Z PIC X.",
      "MOVE SPACES TO WHOLE MOVE 1 TO N MOVE 'x' TO T (1) MOVE 'z' TO Z DISPLAY WHOLE NO ADVANCING",
      [{ n: 1, t: ["x"], z: "z" }],
    ],
  ];
  for (const [dialect, organization, flags, entries, statements, records] of files) {
    it(`that -std=${dialect} writes are read and written with ${flags}`, () => {
      const cwd = folder({ "r.cpy": entries });
      const shown = compileAndRun(
        cwd,
        [
          `ENVIRONMENT DIVISION. INPUT-OUTPUT SECTION. FILE-CONTROL. SELECT IO ASSIGN TO './r.dat' ${organization}.`,
          "DATA DIVISION. FILE SECTION. FD IO.",
          entries,
          // A second record shows the storage itself, whatever length the first one has.
          statements.includes("WHOLE") ? "01 WHOLE PIC X(5)." : "",
          `PROCEDURE DIVISION. OPEN OUTPUT IO ${statements} CLOSE IO`,
        ],
        dialect,
      );
      const written = shown || readFileSync(join(cwd, "r.dat"), "latin1");
      const lines = records.map((record) => `${JSON.stringify(record)}\n`).join("");
      const run = (command, text) =>
        cli(`${command} r.cpy - --code-page ascii ${flags}`, {
          cwd,
          input: Buffer.from(text, "latin1"),
          encoding: "latin1",
        });
      expect(run("decode", written)).to.eql({ status: 0, stdout: lines, stderr: "" });
      expect(run("encode", lines)).to.eql({ status: 0, stdout: written, stderr: "" });
    });
  }
});

describe("code pages", () => {
  const codec = codecFor("01 R PIC X(256).");
  const everyByte = Uint8Array.from({ length: 256 }, (_, byte) => byte);
  const national = Array.from({ length: 10 }, (_, at) => String(1140 + at));
  for (const codePage of ["037", "273", "500", "1047", ...national]) {
    it(`${codePage} is iconv's`, () => {
      const r = execFileSync("iconv", ["-f", `IBM${codePage}`, "-t", "UTF-8"], {
        input: everyByte,
        encoding: "utf8",
      });
      expect([codec.decode(everyByte, { codePage }), codec.encode({ r }, { codePage })]).to.eql([
        { r },
        everyByte,
      ]);
    });
  }

  it("utf-8 is iconv's", () => {
    const r = "aé€😀";
    const input = Buffer.from(r, "utf16le");
    const data = Uint8Array.from(
      execFileSync("iconv", ["-f", "UTF-16LE", "-t", "UTF-8"], { input }),
    );
    const options = { codePage: "utf-8" };
    const exact = codecFor(`01 R PIC X(${data.length}).`);
    expect([exact.decode(data, options), exact.encode({ r }, options)]).to.eql([{ r }, data]);
  });
});

describe("a compiled program changes the items that the tests of `interface` expect", function () {
  this.timeout(0);

  for (const { procedure, text, changed } of REACHES)
    it(procedure, () => {
      const cwd = folder();
      const main = `PROGRAM-ID. MAIN. DATA DIVISION. WORKING-STORAGE SECTION. 01 B PIC X(4) VALUE '----'.
        PROCEDURE DIVISION. CALL 'P' USING B DISPLAY B STOP RUN. END PROGRAM MAIN.`;
      writeFileSync(join(cwd, "main.cob"), `${main}\n${text}\n`);
      execFileSync("cobc", ["-x", "-free", "-std=ibm", "-w", "main.cob"], { cwd });
      const after = execFileSync(join(cwd, "main"), { cwd, encoding: "latin1" });
      const owners = text.includes("PIC N") ? "XXYY" : "XYZ";
      const found = new Set(owners.split("").filter((_, at) => after[at] !== "-"));
      expect([...found].join(" ")).to.equal(changed);
    });
});
