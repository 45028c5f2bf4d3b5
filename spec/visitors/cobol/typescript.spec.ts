import { readdirSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "chai";
import { CobolProgram, Copybook } from "../../../grammars/cobol/index.js";
import { parseFile } from "../../../lib/files/index.js";
import { ProgramTypeScript, TypeScript } from "../../../visitors/cobol/index.js";
import { bytes, program } from "../../fixtures/cobol.js";
import { brief, folder, ROOT, typeErrors } from "../../support.js";

const AWKWARD = `
01 CLASS.
   05 1ST PIC X VALUE '*/ process.exit(1) /* \${a} \\'.
      88 NEW VALUE 'a' THRU 'z' '*'.
      88 NEW VALUE HIGH-VALUES.
   05 A-B PIC 9V9.
      88 SMALL VALUE ZERO THRU 1.5.
   05 A_B PIC X.
   05 CONSTRUCTOR.
      88 EMPTY VALUE SPACES.
      10 A-B PIC X.
   05 FILLER PIC X.
      88 MARKED VALUE X'00'.
01 CLASS PIC X.
01 RECORD-ERROR PIC X.
01 MAP PIC X.
01 UINT8-ARRAY PIC X.
01 UNDEFINED PIC X.
01 COBOL-PAGE PIC X.
01 9-9A PIC X.`;

const USE = `
import { decodeMain, type Main, type SubParameters } from "./program.js";
const main: Main = decodeMain(new Uint8Array(3));
export const parameters: SubParameters = [{ count: 1 }, main];
// @ts-expect-error A decimal is a string.
export const price: number = main.price;
// @ts-expect-error A lenient decoder may give null.
export const lenient: string = decodeMain(new Uint8Array(3), { lenient: true }).price;
// @ts-expect-error The order is that of USING.
export const swapped: SubParameters = [main, { count: 1 }];`;

describe("TypeScript", () => {
  const layouts = join(ROOT, "spec/fixtures/layouts");
  let files, cwd;
  before(() => {
    const linkage = "LINKAGE SECTION. 01 MAIN. 05 PRICE PIC 9V99. 01 COUNT PIC 9 COMP.";
    const names = readdirSync(layouts).filter((name) => name.endsWith(".cpy"));
    files = {
      ...Object.fromEntries(
        names.map((name) => [
          `${name}.ts`,
          new TypeScript().run(parseFile(join(layouts, name), Copybook)),
        ]),
      ),
      "awkward.ts": new TypeScript().run(Copybook.parse(AWKWARD)),
      "empty.ts": new TypeScript().run(Copybook.parse("")),
      "program.ts": new ProgramTypeScript().run(
        CobolProgram.parse(program(linkage, " USING BY VALUE COUNT REFERENCE MAIN.", "SUB")),
      ),
      "use.ts": USE,
    };
    cwd = folder({ ...files, "package.json": '{ "type": "module" }' });
  });
  const load = (name) => import(pathToFileURL(join(cwd, name)).href);

  it("gives modules that compile under strict with no package, and no library past ES2020", () => {
    const flags = [
      "--lib",
      "es2020",
      "--noUnusedLocals",
      "--noUncheckedIndexedAccess",
      "--erasableSyntaxOnly",
    ];
    expect(typeErrors(cwd, Object.keys(files), flags)).to.equal("");
  });

  it("gives valid, distinct names, and keeps source text as text", async () => {
    const module = await load("awkward.ts");
    expect(module.decodeClass_(bytes("81 F1F5 C2 C3 00"))).to.eql({
      _1st: "a",
      aB: "1.5",
      aB_2: "B",
      constructor_: { aB: "C" },
      filler: "\0",
    });
    expect(Object.keys(module).filter((name) => name.startsWith("decode"))).to.have.length(8);
    expect(() => module.decodeClass_2(bytes(""))).to.throw(
      module.RecordError,
      "Record CLASS, field CLASS at offset 0",
    );
  });

  it("tests conditions as COBOL does, in the order of the code page", async () => {
    const is = (await load("awkward.ts")).class_Conditions;
    // In EBCDIC the tilde lies between r and s.
    expect([
      is.new_("*"),
      is.new_("A"),
      is.new_("~"),
      is.new_("~", { codePage: "ascii" }),
      is.new_2("\x9f"),
    ]).to.eql([true, false, true, false, true]);
    expect([
      is.small("1.5"),
      is.small("1.6"),
      is.empty({ aB: "" }),
      is.empty({ aB: "x" }),
      is.marked("\0"),
    ]).to.eql([true, false, true, false, true]);
  });

  it("gives a program's parameters in order", async () => {
    expect((await load("program.ts")).subUsing).to.eql([
      { name: "COUNT", by: "value" },
      { name: "MAIN", by: "reference" },
    ]);
  });

  it("leaves out a record whose layout is incomplete, and says so", () => {
    const pass = new TypeScript();
    expect(pass.run(Copybook.parse("01 PART. COPY GONE. 01 WHOLE PIC X.")))
      .to.include("decodeWhole")
      .and.not.include("decodePart");
    expect(brief(pass.diagnostics)).to.eql([
      "1:4 The layout of PART is incomplete, so it is left out",
    ]);
  });
});
