import { join } from "node:path";
import { expect } from "chai";
import { Calc } from "../../grammars/calc/index.js";
import { CobolProgram, Copybook } from "../../grammars/cobol/index.js";
import { Json, Json5 } from "../../grammars/json/index.js";
import { codePage, parseFile } from "../../lib/files/index.js";
import { ParseError } from "../../lib/index.js";
import { CalcFormat } from "../../visitors/calc/index.js";
import { Calls, Layout } from "../../visitors/cobol/index.js";
import { Json5Format, JsonValue } from "../../visitors/json/index.js";
import { bytes, fixed, program } from "../fixtures/cobol.js";
import { brief, folder, thrownBy } from "../support.js";

const saved = (content) => join(folder({ "a file.txt": content }), "a file.txt");

const SAVINGS = {
  "a byte order mark": (text) => `\ufeff${text}`,
  "UTF-16LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "UTF-16LE with no mark": (text) => Buffer.from(text, "utf16le"),
  "UTF-16BE with no mark": (text) => Buffer.from(text, "utf16le").swap16(),
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  "mixed line ends": (text) => text.replace("\n", "\r").replace(/\n$/, "\r\n"),
  "no final newline": (text) => text.trimEnd(),
  "blank lines and trailing spaces": (text) => `\n${text.replaceAll("\n", "  \n\n")}`,
  "a final Ctrl-Z": (text) => `${text}\x1a`,
  "Windows-1252": (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
};

describe("parseFile", () => {
  const languages = [
    [Calc, (tree) => new CalcFormat().run(tree), "# é€\nx = 1\nx\n"],
    [Json, (tree) => new JsonValue().run(tree), '[\n"é€"\n]\n'],
    [Json5, (tree) => new Json5Format().run(tree), "// é€\n{a: 1 // b\n}\n"],
    [Copybook, (tree) => new Layout().run(tree), fixed("* é€", " 01 A PIC", "-    TURE X.")],
    [
      CobolProgram,
      (tree) => new Calls().run(tree)[0].arguments,
      program("", ".\nCALL 'A' USING 'é€'."),
    ],
  ];
  for (const [name, save] of Object.entries(SAVINGS)) {
    it(`gives the clean file's result with ${name}`, () => {
      for (const [grammar, run, text] of languages)
        expect(run(parseFile(saved(save(text)), grammar))).to.eql(run(grammar.parse(text)));
    });
  }

  it("warns where it reads Windows-1252, and refuses that if UTF-8 was named", () => {
    const path = saved(Buffer.from('[\n "caf\xe9"]', "latin1"));
    expect(brief(parseFile(path, Json).source.diagnostics)[0]).to.match(
      /^2:6 .*read as Windows-1252.*encoding option/,
    );
    expect(() => parseFile(path, Json, { encoding: "utf-8" })).to.throw(
      ParseError,
      "not valid utf-8",
    );
    expect(() => parseFile(path, Json, { encoding: "klingon" })).to.throw(
      'Unknown encoding "klingon"',
    );
  });

  it("reads EBCDIC if it is told to, and says so if not", () => {
    const path = saved(bytes("F0F1 40 C1 15 D7C9C3 40 E7 4B 25"));
    expect(new Layout().run(parseFile(path, Copybook, { encoding: "IBM-037" }))[0]).to.include({
      name: "A",
      length: 1,
    });
    expect(() => parseFile(path, Copybook)).to.throw(/looks like EBCDIC.*encoding option/);
    expect([codePage("cp1047")[0xad], codePage("500")[0x4a], codePage("utf-8")]).to.eql([
      "[",
      "[",
      undefined,
    ]);
  });

  const faults = {
    "The file is empty": () => saved(""),
    "There is no such file": () => join(folder(), "none"),
    "This is a folder, not a file": () => folder(),
    "The file is binary, not text": () =>
      saved(bytes("89504E470D0A1A0A0000000D49484452000000100000001008")),
    "The file is UTF-32. Save it as UTF-8": () => saved(bytes("FFFE0000 31000000")),
    "The file is longer than 10 characters (limit maxInputLength)": () => saved("1".repeat(100)),
  };
  for (const [message, make] of Object.entries(faults)) {
    it(message, () => {
      const path = make();
      expect(
        thrownBy(() => parseFile(path, Json, { maxInputLength: 10, recover: true })).message,
      ).to.equal(`${path}: error: ${message}`);
    });
  }

  it("warns of an empty file that the grammar allows", () => {
    expect(brief(parseFile(saved(""), Calc).source.diagnostics)).to.eql(["1:1 The file is empty"]);
  });
});
