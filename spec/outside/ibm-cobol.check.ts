// Needs GnuCOBOL 3.1 (Debian's gnucobol3): npm run test:ibm-cobol
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { IbmCobol } from "../../grammars/cobol/ibm/index.js";
import { GnuCobolLayout, IbmLint, Interfaces } from "../../visitors/cobol/index.js";
import { program } from "../fixtures/cobol.js";
import {
  CALLEE,
  CASES,
  randomCase,
  subprogram,
  TOLERATED,
  EXTENDED,
} from "../fixtures/interfaces.js";
import { folder, ROOT } from "../support.js";

/** Each program is called with each of these in its parameter. */
const FILLINGS = ["1", "2", "21"].map((digits) => digits.repeat(20).slice(0, 20));

function cobc(source, flags) {
  const cwd = folder();
  writeFileSync(join(cwd, "main.cob"), `${source}\n`);
  execFileSync("cobc", [...flags, "-std=ibm", "-w", "main.cob"], { cwd, timeout: 600_000 });
  return cwd;
}

function lintErrors(tree) {
  const lint = new IbmLint();
  lint.run(tree);
  return lint.diagnostics.filter(({ severity }) => severity === "error");
}

/** For each source, the offsets of the bytes that some run has changed. */
function changedBytes(sources) {
  const calls = sources.flatMap((_, at) =>
    FILLINGS.map((text) => `MOVE '${text}' TO BYTES CALL 'P${at}' USING BYTES DISPLAY BYTES`),
  );
  const main = `PROGRAM-ID. MAIN. DATA DIVISION. WORKING-STORAGE SECTION. 01 BYTES PIC X(20).
    PROCEDURE DIVISION.\n${calls.join("\n")}\nSTOP RUN. END PROGRAM MAIN.`;
  const cwd = cobc([main, CALLEE, ...sources].join("\n"), ["-x", "-free"]);
  const lines = execFileSync(join(cwd, "main"), { cwd, encoding: "latin1" }).split("\n");
  expect(lines).to.have.length(calls.length + 1);
  return sources.map(() => {
    const results = lines.splice(0, FILLINGS.length);
    const offsets = Array.from({ length: 20 }, (_, at) => at);
    return new Set(
      offsets.filter((at) => FILLINGS.some((text, run) => text[at] !== results[run][at])),
    );
  });
}

/** Each elementary item under one of a layout, with the offset of every byte of its occurrences. */
function bytesOf({ name, offset, length, occurs, children }, outer = [0]) {
  const upTo = (count) => Array.from({ length: count }, (_, at) => at);
  const shifts = outer.flatMap((shift) => upTo(occurs?.max ?? 1).map((at) => shift + at * length));
  if (children.length > 0) return children.flatMap((child) => bytesOf(child, shifts));
  return [
    { name, bytes: shifts.flatMap((shift) => upTo(length).map((at) => offset + shift + at)) },
  ];
}

/** Checks some programs, and counts the items that a run has changed and those called unwritten. */
function check(cases) {
  const sources = cases.map((each, at) => subprogram(each, `P${at}`));
  const counts = { changed: 0, unwritten: 0 };
  changedBytes(sources).forEach((changed, at) => {
    const tree = IbmCobol.parse(sources[at], { format: "free" });
    expect(lintErrors(tree), sources[at]).to.eql([]);
    const [{ items }] = new Interfaces(new GnuCobolLayout()).run(tree);
    const record = new GnuCobolLayout().run(tree).find(({ name }) => name === "R");
    for (const { name, bytes } of bytesOf(record).filter((each) => each.name !== "FILLER")) {
      const { access } = items.find((item) => item.name === name);
      const [isChanged, isUnwritten] = [
        bytes.some((byte) => changed.has(byte)),
        /read|none/.test(access),
      ];
      expect(isChanged && isUnwritten, `${name} is changed by\n${sources[at]}`).to.equal(false);
      counts.changed += Number(isChanged);
      counts.unwritten += Number(isUnwritten);
    }
  });
  return counts;
}

describe("no item that a compiled program changes is called unwritten", function () {
  this.timeout(0);

  it("in the programs of the tests", () => expect(check(CASES).changed).to.be.above(CASES.length));

  it("in random programs", () => {
    const numRuns = Number(process.env.RUNS ?? 150);
    const counts = check(fc.sample(randomCase, { seed: Number(process.env.SEED ?? 1), numRuns }));
    console.log(counts);
    expect(Math.min(counts.changed, counts.unwritten)).to.be.above(numRuns);
  });
});

describe("lint gives no error for what cobc -std=ibm compiles", function () {
  this.timeout(0);

  for (const data of TOLERATED) {
    it(data, () => {
      const source = program(`WORKING-STORAGE SECTION. ${data}`, ". GOBACK.");
      cobc(source, ["-fsyntax-only", "-free"]);
      expect(lintErrors(IbmCobol.parse(source, { format: "free" }))).to.eql([]);
    });
  }

  it("syntax beyond COBOL 85", () => {
    for (const source of EXTENDED) {
      cobc(source, ["-fsyntax-only", "-free"]);
      expect(lintErrors(IbmCobol.parse(source, { format: "free" })), source).to.eql([]);
    }
  });

  it("the sample", () => {
    const include = join(ROOT, "grammars/cobol/samples");
    const source = readFileSync(join(include, "pricing.cbl"), "utf8");
    cobc(source, ["-fsyntax-only", "-I", include, "-ffold-copy=lower"]);
    expect(lintErrors(IbmCobol.parse(source, { include: [include] }))).to.eql([]);
  });
});
