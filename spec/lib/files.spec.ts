import { join } from "node:path";
import { expect } from "chai";
import { Calc } from "../../grammars/calc/index.js";
import { CobolProgram, Copybook } from "../../grammars/cobol/index.js";
import { Json, Json5 } from "../../grammars/json/index.js";
import { codePage, parseFile, readSource } from "../../lib/files/index.js";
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

  it("has the national EBCDIC pages with the euro sign", () => {
    // These are what iconv gives for the bytes 4A and 5A, from IBM1141 to IBM1149.
    const expected = ["ÄÜ", "#€", "§€", "°é", "[]", "$!", "°§", "[]", "ÞÆ"];
    const pages = expected.map((_, at) => codePage(`cp${1141 + at}`));
    expect(pages.map((page) => page[0x4a] + page[0x5a])).to.eql(expected);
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

// The labels and the characters are those of the WHATWG Encoding Standard and its indexes.
describe("the encoding option", () => {
  const read = (hex, encoding) => readSource(saved(bytes(hex)), { encoding }).text;
  const encodings = [
    [
      "windows-1252 ansi_x3.4-1968 ascii cp1252 cp819 csisolatin1 ibm819 iso-8859-1 iso-ir-100 " +
        "iso8859-1 iso88591 iso_8859-1 iso_8859-1:1987 l1 latin1 us-ascii x-cp1252",
      "80 9F E9 81",
      "€Ÿé\x81",
    ],
    ["utf-8 utf8 unicode-1-1-utf-8 unicode11utf8 x-unicode20utf8", "E282AC", "€"],
    ["utf-16le utf-16 ucs-2 unicode csunicode unicodefeff iso-10646-ucs-2", "2D4E 8765", "中文"],
    ["utf-16be unicodefffe", "4E2D 6587", "中文"],
    ["windows-1254 latin5 l5 iso-8859-9", "80 F0", "€ğ"],
    ["koi8-u koi8-ru", "AE BE C1", "ўЎа"],
    ["ibm866 866 cp866 csibm866", "80 7F 81 1A", "А\x7fБ"],
    ["windows-1255 cp1255 x-cp1255", "E5 CA", "ו\u05ba"],
    ["iso-8859-16", "A4 AA DE FF", "€ȘȚÿ"],
    ["x-user-defined", "41 80 FF", "A\uf780\uf7ff"],
    ["gbk gb2312 chinese x-gbk gb18030", "D6D0 A2E3 81308130", "中€\x80"],
    ["shift_jis sjis ms932 windows-31j", "82A0 7F 82A0 1A", "あ\x7fあ"],
    ["big5 big5-hkscs cn-big5", "A4A4 F9FE", "中\uffed"],
    ["euc-kr korean windows-949", "B0A1", "가"],
  ];
  for (const [list, hex, text] of encodings) {
    const labels = list.split(" ").flatMap((label) => [label, ` ${label.toUpperCase()}\n`]);
    it(`gives one text for every label of ${labels[0]}`, () => {
      for (const label of labels) expect(read(hex, label), label).to.equal(text);
    });
  }

  it("takes the byte order from the file where the label names none", () =>
    expect(["utf-16", "ucs-2"].map((label) => read("0061 0062", label))).to.eql(["ab", "ab"]));

  it("refuses bytes that have no character", () => {
    const cases = { "windows-874": "DB", "windows-1253": "AA", gbk: "FF", "euc-jp": "80" };
    for (const [label, hex] of Object.entries(cases))
      expect(() => read(`61 ${hex}`, label), label).to.throw(ParseError, `not valid ${label}`);
  });

  it("gives the right character or an error for the extensions that Node may lack", () => {
    for (const [label, hex, text] of [
      ["euc-kr", "8C63", "똠"],
      ["big5", "8740", "䏰"],
    ]) {
      try {
        expect(read(hex, label)).to.equal(text);
      } catch (error) {
        expect(error.message).to.include("characters that Node cannot read");
      }
    }
  });

  it("leaves Latin-1 and ASCII what they are as code pages of data", () =>
    expect([codePage("latin1")[0x80], codePage("ascii").length]).to.eql(["\x80", 128]));
});
