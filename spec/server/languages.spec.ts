import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { folder } from "../support.js";
import { Editor, rejectionOf, short, withEditor } from "./client.js";

const messages = (diagnostics) =>
  diagnostics.map(({ range, message }) => `${short(range)} ${message}`);

const source = (...lines) => lines.map((line) => `       ${line}\n`).join("");

describe("the language server, for the calculator", () => {
  it("lints, renames and formats, and never evaluates", () =>
    withEditor("scientific", {}, async (editor) => {
      await editor.put("a.calc", "x=6*7 # c\n\nx=¦x+y\nsqrt(x)\n1/0\n");
      expect(messages(await editor.diagnostics())).to.eql(["2:4-2:5 Undefined name 'y'"]);
      expect(editor.applied(await editor.ask("rename", { newName: "z" }))).to.eql({
        "a.calc": "z=6*7 # c\n\nz=z+y\nsqrt(z)\n1/0\n",
      });
      expect(await editor.completions()).to.have.members(["x", "-", "("]);
      expect(await editor.formatted()).to.equal("x = 6 * 7  # c\nx = x + y\nsqrt(x)\n1 / 0\n");
      expect([editor.logs, editor.stderr]).to.eql([[], ""]);
    }));
});

describe("the language server, for the JSON family", () => {
  it("offers only what the language has passes for", () =>
    withEditor("json", {}, async (editor) => {
      expect(editor.capabilities).to.include({ documentFormattingProvider: true });
      expect(editor.capabilities).to.not.have.any.keys("renameProvider", "hoverProvider");
      await editor.put("a.json", '{"a": 1, "a": t¦');
      expect(await editor.completions()).to.have.members(["{", "[", "true", "false", "null"]);
      expect(await editor.formatted()).to.equal('{"a": 1, "a": t');
      await editor.put("a.json", '{"a": 1, "a": [1 2]}');
      expect((await editor.diagnostics()).map(({ severity }) => severity)).to.eql([1, 2]);
      expect(editor.logs).to.eql([]);
    }));

  for (const language of ["jsonc", "json5"]) {
    it(`formats ${language} with the editor's indentation, and keeps trailing commas`, () =>
      withEditor(language, {}, async (editor) => {
        await editor.put("a", '{"a":[1,], // c\r\n}');
        expect(await editor.formatted({ tabSize: 8, insertSpaces: false })).to.equal(
          '{\r\n\t"a": [\r\n\t\t1,\r\n\t], // c\r\n}\r\n',
        );
      }));
  }

  for (const flag of ["--max-input-length", "--max-tokens", "--max-depth"]) {
    it(`gives one diagnostic past ${flag}`, () =>
      withEditor(`json ${flag} 5`, {}, async (editor) => {
        await editor.put("a.json", "[[[[[[[[¦1 1]]]]]]]]");
        expect(messages(await editor.diagnostics()).join("\n")).to.match(/^.*\(limit max\w+\)$/);
        expect(await editor.ask("completion")).to.be.an("array");
        await editor.put("a.json", "[1]");
        expect(await editor.diagnostics()).to.eql([]);
      }));
  }
});

describe("the language server, for COBOL", () => {
  const PROGRAM = source(
    "IDENTIFICATION DIVISION.",
    "PROGRAM-ID. A.",
    "DATA DIVISION.",
    "WORKING-STORAGE SECTION.",
    "01 TOP-ITEM.",
    "COPY PART.",
  );
  const [GOOD, BAD] = [source("05 A PIC X."), source("05 A PIC X.", "05 B PIC X PIC X.")];
  const FAULT = ["1:18-1:23 The entry has this clause already"];
  const serve = (member, use) =>
    withEditor("cobol -I copy", { cwd: folder({ "copy/PART.cpy": member }) }, async (editor) => {
      await editor.put("a.cbl", PROGRAM);
      expect(await editor.diagnostics()).to.eql([]);
      const faults = async (count) =>
        messages(await editor.diagnostics("copy/PART.cpy", ({ length }) => length === count));
      await use(editor, faults);
      expect(editor.logs).to.eql([]);
    });

  it("shows a member's fault in the member, until the program is closed", () =>
    serve(BAD, async (editor, faults) => {
      expect(await faults(1)).to.eql(FAULT);
      await editor.close("a.cbl");
      await faults(0);
    }));

  it("prefers an open member to the disk, until it is closed", () =>
    serve(GOOD, async (editor, faults) => {
      await editor.put("copy/PART.cpy");
      await faults(0);
      await editor.put("copy/PART.cpy", BAD);
      expect(await faults(1)).to.eql(FAULT);
      await editor.close("copy/PART.cpy");
      await faults(0);
    }));

  it("reads a member again when the editor says that the disk has changed", () =>
    serve(GOOD, async (editor, faults) => {
      writeFileSync(join(editor.cwd, "copy/PART.cpy"), BAD);
      await editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes: [] });
      expect(await faults(1)).to.eql(FAULT);
    }));

  it("reads a member that no open program copies as a copybook", () =>
    withEditor("cobol", {}, async (editor) => {
      await editor.put("PART.cpy", BAD);
      expect(messages(await editor.diagnostics())).to.eql(FAULT);
    }));

  it("refuses a rename in a member that a program with no pass for names uses", () =>
    withEditor(
      "cobol",
      { cwd: folder({ "PART.cpy": "", "a.cbl": `${PROGRAM}${source("66 B RENAMES ITEM.")}` }) },
      async (editor) => {
        await editor.put("PART.cpy", source("05 ¦ITEM PIC X."));
        const { message } = await rejectionOf(editor.ask("rename", { newName: "OTHER-ITEM" }));
        expect(message).to.match(/a\.cbl may use "ITEM" too/);
      },
    ));

  it("folds and colours the lines of comment", () =>
    withEditor("copybook", {}, async (editor) => {
      await editor.put("a.cpy", `000100* One\n000200* Two\n${source("01 A PIC X.")}`);
      expect(await editor.ask("foldingRange")).to.eql([
        { startLine: 0, endLine: 1, kind: "comment" },
      ]);
      expect(await editor.colours()).to.include("Two comment");
    }));

  it("knows each spelling of a keyword, and completes it in the case that is typed", () =>
    withEditor("copybook", {}, async (editor) => {
      await editor.put("a.cpy", source("01 A PIC 9 co¦"));
      expect(await editor.completions()).to.include.members(["comp-3", "computational", "value"]);
      await editor.put("a.cpy", source("01 A PIC X VALUE 'B'."));
      expect(await editor.colours()).to.include.members(["01 number", "PIC keyword", "'B' string"]);
    }));
});

describe("the language server, for the names of IBM COBOL", () => {
  const program = (...statements) =>
    source(
      "IDENTIFICATION DIVISION.",
      "PROGRAM-ID. A.",
      "DATA DIVISION.",
      "WORKING-STORAGE SECTION.",
      "01 TALLIES.",
      "   05 SEEN PIC 9.",
      "01 SALE.",
      "COPY PART.",
      "PROCEDURE DIVISION.",
      "FIRST-STEP.",
      ...statements.map((statement) => `    ${statement}`),
    );
  const MEMBER = "      * In cents.\n" + source("05 PRICE PIC 9(5).");
  let editor;
  before(async () => {
    const files = { "PART.cpy": MEMBER, "a.cbl": "", "b.cbl": program("DISPLAY price.") };
    editor = await Editor.start("ibm-cobol", { cwd: folder(files) });
    await editor.put("a.cbl", program("MOVE 1 TO ¦PRICE OF SALE."));
  });
  after(() => editor.stop());
  afterEach(() => expect(editor.logs).to.eql([]));

  it("leads into a member, and shows what is declared there", async () => {
    expect(await editor.diagnostics()).to.eql([]);
    expect(editor.places(await editor.ask("definition"))).to.eql(["PART.cpy 1:10-1:15"]);
    expect((await editor.ask("hover")).contents.value).to.equal(
      "```\n* In cents.\n05 PRICE PIC 9(5).\n```",
    );
  });

  it("puts an item below its group in the outline", async () => {
    const flat = (symbols) => symbols.flatMap((each) => [each, ...flat(each.children)]);
    const group = flat(await editor.ask("documentSymbol")).find(({ name }) => name === "TALLIES");
    expect(group.children.map(({ name }) => name)).to.eql(["SEEN"]);
  });

  it("completes the names of the kind that a statement takes", async () => {
    await editor.put("a.cbl", program("MOVE 1 TO ¦"));
    expect(await editor.completions())
      .to.include("PRICE")
      .and.not.include("FIRST-STEP");
    await editor.put("a.cbl", program("GO TO F¦"));
    expect(await editor.completions())
      .to.include("FIRST-STEP")
      .and.not.include("PRICE")
      .and.not.include("NOHANDLE");
  });

  it("renames from an unsaved member, in each program that copies it", async () => {
    await editor.put("a.cbl", program("MOVE 1 TO PRICE OF SALE."));
    await editor.put("PART.cpy", `\n${MEMBER.replace("PRICE", "¦PRICE")}`);
    expect(editor.applied(await editor.ask("rename", { newName: "COST" }))).to.eql({
      "PART.cpy": `\n${MEMBER.replace("PRICE", "COST")}`,
      "a.cbl": program("MOVE 1 TO COST OF SALE."),
      "b.cbl": program("DISPLAY COST."),
    });
  });

  it("refuses a rename that a program may see, whose member is not found", () => {
    const files = { "PART.cpy": MEMBER, "a.cbl": "", "far/b.cbl": program("DISPLAY price.") };
    return withEditor("ibm-cobol", { cwd: folder(files) }, async (own) => {
      await own.put("a.cbl", program("DISPLAY ¦PRICE."));
      const { message } = await rejectionOf(own.ask("rename", { newName: "COST" }));
      expect(message).to.match(/b\.cbl may use "PRICE" too/);
    });
  });

  it("refuses a name that would push code past the last column", async () => {
    await editor.put("a.cbl", program(`DISPLAY ¦SEEN ${"12345".padStart(47)}.`));
    expect(await editor.diagnostics()).to.eql([]);
    const { message } = await rejectionOf(editor.ask("rename", { newName: "SEEN-SO-FAR" }));
    expect(message).to.match(/would go past column 72/);
  });

  it("refuses a name that the preprocessor would replace", async () => {
    await editor.put("a.cbl", program("REPLACE ==MET== BY ==1==.", "DISPLAY ¦SEEN."));
    const { message } = await rejectionOf(editor.ask("rename", { newName: "MET" }));
    expect(message).to.match(/read differently/);
  });

  it("shows a syntax error, and not that the lint has refused the tree", async () => {
    await editor.put("a.cbl", program("MOVE 1 TO."));
    expect((await editor.diagnostics()).map(({ message }) => message)).to.eql([
      'Expected an identifier, but found "."',
    ]);
  });
});
