// Needs GnuCOBOL 3.1 (Debian's gnucobol3) and iconv: npm run test:gnucobol
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import fc from "fast-check";
import { Copybook } from "../../grammars/cobol/index.js";
import { codePage } from "../../lib/files/index.js";
import { GnuCobolLayout, Layout, TypeScript } from "../../visitors/cobol/index.js";
import { rowsOf } from "../fixtures/cobol.js";
import { randomCopybook } from "../fixtures/random-copybook.js";
import { folder } from "../support.js";

function compileAndRun(cwd, lines) {
  writeFileSync(
    join(cwd, "main.cob"),
    ["IDENTIFICATION DIVISION. PROGRAM-ID. MAIN.", ...lines, "STOP RUN.\n"].join("\n"),
  );
  execFileSync("cobc", ["-x", "-free", "-std=ibm", "-w", "main.cob"], { cwd });
  return execFileSync(join(cwd, "main"), { cwd, encoding: "latin1" });
}

/** The layout that a running program sees, from the addresses of its items. */
function measured({ source, items }) {
  const output = compileAndRun(folder(), [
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
  ]);
  return output
    .trim()
    .split("\n")
    .map((line) => line.replace(/ 0+(?=\d)/g, " "));
}

describe("random copybooks", function () {
  this.timeout(0);
  const settings = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 8) };

  for (const [Pass, everything] of [
    [GnuCobolLayout, true],
    [Layout, false],
  ]) {
    it(`${Pass.name} matches GnuCOBOL ${everything ? "in all" : "where the two compilers agree"}`, () => {
      for (const copybook of fc.sample(randomCopybook(everything), settings)) {
        const expected = measured(copybook);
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

describe("code pages", () => {
  for (const name of ["037", "273", "500", "1047", "1140"]) {
    it(`${name} is iconv's`, () => {
      const input = Uint8Array.from({ length: 256 }, (_, byte) => byte);
      expect(codePage(name)).to.equal(
        execFileSync("iconv", ["-f", `IBM${name}`, "-t", "UTF-8"], { input, encoding: "utf8" }),
      );
    });
  }
});
