import { expect } from "chai";
import { CobolProgram, Copybook } from "../../grammars/cobol/index.js";
import { tokensOf } from "../../lib/index.js";
import { fixed } from "../fixtures/cobol.js";
import { brief, errorsOf, folder } from "../support.js";

const words = (text, options?, grammar = Copybook) =>
  tokensOf(grammar.parse(text, options))
    .map(({ image }) => image)
    .join(" ");

describe("conditional compilation", () => {
  const define = { N: 3, OS: "linux" };
  const conditions = {
    "N = 3": true,
    "N NOT EQUAL TO 3": false,
    "N IS GREATER THAN OR EQUAL TO 3": true,
    "N<3": false,
    "N + 2 * 2 = 7": true,
    "OS = 'linux' AND (N > 5 OR NOT N <> 3)": true,
    "OTHER IS NOT DEFINED *> a comment": true,
    "OTHER DEFINED AND OTHER = 1": false,
  };
  for (const [condition, holds] of Object.entries(conditions)) {
    it(`${condition} is ${holds}`, () => {
      const text = `>>IF ${condition}\n01 Y.\n>>ELSE\n01 N.\n>>END-IF`;
      expect(words(text, { define })).to.equal(holds ? "01 Y ." : "01 N .");
      expect(Copybook.parse(text, { define }).source.diagnostics).to.eql([]);
    });
  }

  const chosen = [
    [
      ">>DEFINE A AS 2",
      ">>IF A = 1",
      "01 X.",
      ">>ELIF A = 2",
      "01 Y.",
      ">>ELSE",
      "01 Z.",
      ">>END-IF",
    ],
    [">>IF N = 0", ">>IF N = 3", "01 X.", ">>ELSE", "isn't COBOL", ">>END-IF", ">>END-IF", "01 Y."],
    [
      ">>EVALUATE N",
      ">>WHEN 1",
      "01 X.",
      ">>WHEN 2 THRU 4",
      "01 Y.",
      ">>WHEN OTHER",
      "01 Z.",
      ">>END-EVALUATE",
    ],
    [">>DEFINE N AS OFF", ">>IF N DEFINED", "COPY GONE.", ">>END-IF", "01 Y."],
    ["CBL DEFINE(A=1)", ">>DEFINE A AS PARAMETER", ">>IF A = 1", "01 Y.", ">>END-IF"],
    ['$SET CONSTANT A "a"', '$IF A = "b"', "01 X.", "$ELSE", "01 Y.", "$END"],
    ["COPY FLAGS.", ">>IF FROM-MEMBER = 1", "01 Y.", ">>END-IF"],
  ];
  const include = [folder({ "flags.cpy": ">>DEFINE FROM-MEMBER AS 1" })];
  for (const lines of chosen) {
    it(lines.join(" | "), () => {
      for (const text of [lines.join("\n"), fixed(...lines.map((line) => ` ${line}`))])
        expect(words(text, { define, include })).to.equal("01 Y .");
    });
  }

  it("lets $IF test a level 78", () =>
    expect(words("78 A VALUE 1.\n$IF A = 1\n01 Y.\n$END")).to.equal("78 A VALUE 1 . 01 Y ."));

  it("warns of a variable that has no value", () => {
    expect(brief(Copybook.parse(">>IF V < 32\n01 A PIC X.\n>>END-IF").source.diagnostics)).to.eql([
      "1:1 V has no value, so its test is false. Give it with -D V=VALUE, or the option define",
    ]);
  });

  it("locates a directive that is malformed or has no partner", () => {
    expect(errorsOf(Copybook, ">>ELSE\n>>IF 1 = = 2")).to.eql([
      "1:1 This ELSE directive belongs to no IF",
      "2:1 Expected a condition, such as A = 1 or A IS DEFINED",
      "2:1 This IF directive has no END-IF",
    ]);
  });
});

describe("debugging lines", () => {
  const source = (name, ...computer) =>
    fixed(
      ` PROGRAM-ID. ${name}.`,
      " ENVIRONMENT DIVISION.",
      ...computer,
      " DATA DIVISION.",
      `D01 IN-${name}.`,
      " PROCEDURE DIVISION.",
      ` END PROGRAM ${name}.`,
    );
  const itemsIn = (text, options?) => words(text, options, CobolProgram).match(/IN-\w+/g);
  const mode = [" SOURCE-COMPUTER. Z WITH DEBUGGING", "     MODE."];

  it("are code WITH DEBUGGING MODE, until that program ends", () =>
    expect(itemsIn(source("A", ...mode) + source("B"))).to.eql(["IN-A"]));

  it("are code if a member or an option says so", () => {
    const include = [folder({ "mode.cpy": fixed(...mode) })];
    expect(itemsIn(source("A", " COPY MODE."), { include })).to.eql(["IN-A"]);
    expect([words(">>D 01 A."), words(">>D 01 A.", { debugging: true })]).to.eql(["", "01 A ."]);
  });
});

describe("constants", () => {
  // The numbers are those that GnuCOBOL 3.1.2 prints.
  const values = {
    "78 K VALUE 2 + 3 * 4.": "20",
    "01 K CONSTANT AS 2 + 3 * 4.": "14",
    "78 A VALUE 20. 78 K VALUE (A - 1) / 3.": "6",
    "78 K VALUE H'10'.": "16",
    "78 K VALUE 'a' & \"b\".": '"ab"',
    ">>DEFINE CONSTANT K AS 3\n": "3",
    "78 K VALUE DFHRESP(NOTFND).": "13",
  };
  for (const [definition, value] of Object.entries(values)) {
    it(`${definition.trim()} gives ${value}`, () =>
      expect(words(`${definition} 01 R VALUE K.`).split("01 R ")[1]).to.equal(`VALUE ${value} .`));
  }

  it("stand only for values, and keep the place of their name", () => {
    const text =
      "78 X VALUE 2. 01 R. 05 A PIC X(X) OCCURS 1 TO X DEPENDING X. 88 B VALUE 1 X THRU X.";
    expect(words(text)).to.include("PIC X(2) OCCURS 1 TO 2 DEPENDING X . 88 B VALUE 1 2 THRU 2 .");
    expect(tokensOf(Copybook.parse(text)).at(-2)).to.include({ image: "2", text: "X" });
  });

  it("are refused if they cannot be worked out, or grow without end", () => {
    const doubling = Array.from({ length: 40 }, (_, n) => `78 K${n + 1} VALUE K${n} & K${n}.`);
    for (const text of [
      "78 K VALUE 1 / 0.",
      "78 K VALUE (1.",
      `78 K0 VALUE 'a'. ${doubling.join("\n")}`,
    ])
      expect(errorsOf(Copybook, text)[0]).to.include(
        "Expected literals joined by &, or arithmetic",
      );
  });
});
