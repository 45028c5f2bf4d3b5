import { expect } from "chai";
import fc from "fast-check";
import { Copybook } from "../../../grammars/cobol/index.js";
import { copybookLanguage } from "../../../visitors/cobol/index.js";
import { bytes } from "../../fixtures/cobol.js";
import { randomCopybook } from "../../fixtures/random-copybook.js";

/** Runs a command in this process, with its input in chunks of an awkward size. */
async function run(command, copybook, input, flags = {}) {
  const [output, messages, data] = [[], [], Buffer.from(input)];
  const { isTTY } = process.stdout;
  process.stdout.isTTY = false;
  try {
    await copybookLanguage.commands[command].run({
      args: ["r.cpy", "data"],
      flags,
      parse: async () => Copybook.parse(copybook),
      async *read() {
        for (let at = 0; at < data.length; at += 1021) yield data.subarray(at, at + 1021);
      },
      write: async (part) => void output.push(Buffer.from(part)),
      report: ({ severity = "error", message }) => messages.push(`${severity}: ${message}`),
    });
  } finally {
    process.stdout.isTTY = isTTY;
  }
  return { output: Buffer.concat(output), messages };
}

async function decode(copybook, input, flags?) {
  const { output, messages } = await run("decode", copybook, input, flags);
  return {
    records: String(output)
      .split("\n")
      .slice(0, -1)
      .map((line) => JSON.parse(line)),
    messages,
  };
}

const encode = (copybook, records, flags?) =>
  run("encode", copybook, records.map((record) => JSON.stringify(record)).join("\n"), flags);
const refusal = (promise) =>
  promise.then(
    () => "nothing was refused",
    ({ message }) => message,
  );

const BAG = "01 R. 05 N PIC 9. 05 T PIC X OCCURS 0 TO 3 DEPENDING ON N.";
const BAGS = [
  { n: 1, t: ["A"] },
  { n: 2, t: ["B", "C"] },
];
const PAIR = "01 R. 05 K PIC XX. 05 V PIC X(3).";
const LINES = { framing: "lines", codePage: "ascii" };

describe("framing", () => {
  // Descriptor words are as in z/OS DFSMS Using Data Sets.
  const files = [
    [{}, "F1C14040 F2C2C340"],
    [{ recordLength: "5" }, "F1C1404040 F2C2C34040", "--record-length 5"],
    [{ framing: "variable" }, "F1C1 F2C2C3", "--framing variable"],
    [{ framing: "lines" }, "F1C1 15 F2C2C3 15", "--framing lines"],
    [{ ...LINES, lineEnd: "crlf" }, "3141 0D0A 324243 0D0A", "--framing lines --code-page ascii"],
    [{ codePage: "ascii" }, "31412020 32424320", "--code-page ascii"],
    [{ rdw: true }, "00060000 F1C1 00070000 F2C2C3", "--framing rdw"],
    [
      { rdw: true, lengthExcludesHeader: true },
      "00020000 F1C1 00030000 F2C2C3",
      "--framing rdw --length-excludes-header",
    ],
    [
      { rdw: true, lengthLittleEndian: true },
      "06000000 F1C1 07000000 F2C2C3",
      "--framing rdw --length-little-endian",
    ],
    [{ framing: "bdw" }, "00110000 00060000 F1C1 00070000 F2C2C3", "--framing bdw"],
  ];
  for (const [flags, hex, advice] of files) {
    it(`${JSON.stringify(flags)} is ${hex}`, async () => {
      expect(await decode(BAG, bytes(hex), flags)).to.eql({ records: BAGS, messages: [] });
      expect(await encode(BAG, BAGS, flags)).to.eql({
        output: Buffer.from(bytes(hex)),
        messages: [],
      });
      const many = await decode(BAG, bytes(hex.repeat(5000)), flags);
      expect(JSON.stringify(many)).to.equal(
        JSON.stringify({ records: Array(5000).fill(BAGS).flat(), messages: [] }),
      );
    });

    if (advice) {
      it(`is advised with ${advice}`, async () => {
        for (const count of [4, 5000]) {
          const { messages } = await decode(BAG, bytes(hex.repeat(count)), { maxDiagnostics: 1 });
          expect(messages[0]).to.match(new RegExp(`Try ${advice}(,|$)`));
        }
      });
    }
  }

  it("stops before it prints nonsense, unless it is forced", async () => {
    const file = bytes("00110000 00060000 F1C1 00070000 F2C2C3");
    const text = "01 R PIC X(13).";
    expect(await decode(text, file, { rdw: true })).to.eql({
      records: [],
      messages: [
        "error: The file looks as if it has blocks, each with a block descriptor word (BDW). Try --framing bdw, or --force to read it as it is",
      ],
    });
    expect((await decode(text, file, { rdw: true, force: true })).records).to.have.length(1);
  });

  it("leaves alone a layout that has room for a line end or a descriptor word", async () => {
    const cases = [
      ["01 R. 05 K PIC XX. 05 E PIC X.", "AA\nBB\n", { codePage: "ascii" }],
      ["01 R PIC XX.", "AA\nBB\n", { codePage: "ascii", recordLength: "3" }],
      [
        "01 R. 05 LL PIC 9(4) COMP. 05 ZZ PIC 9(4) COMP. 05 K PIC X.",
        bytes("00050000C1 00050000C2"),
      ],
    ];
    for (const [copybook, file, flags] of cases)
      expect((await decode(copybook, file, flags)).messages).to.eql([]);
  });

  it("does not take low-values for descriptor words", async () => {
    const { records } = await decode(`${PAIR} 05 N PIC 999.`, Buffer.alloc(16), { lenient: true });
    expect(records).to.have.length(2);
  });

  it("says that a file is UTF-16", async () =>
    expect(
      (await decode(PAIR, Buffer.from("\ufeffAAone\n", "utf16le"), LINES)).messages[0],
    ).to.include("looks like UTF-16"));

  it("names the compiler whose layout fits", async () => {
    const { messages } = await decode(
      "01 R. 05 A PIC 99 COMP. 05 B PIC X.",
      bytes("07D2 07D2 07D2"),
    );
    expect(messages[0]).to.match(/^warning: .* Try --compiler cobc$/);
  });

  it("takes either kind of descriptor word with GnuCOBOL's layout", async () => {
    for (const hex of ["00020000 F1C1 00030000 F2C2C3", "00060000 F1C1 00070000 F2C2C3"])
      expect(await decode(BAG, bytes(hex), { rdw: true, compiler: "gnucobol" })).to.eql({
        records: BAGS,
        messages: [],
      });
  });

  it("fills short lines, and warns of blank ones and of data after a layout", async () => {
    expect(await decode(PAIR, "\ufeffAAo\r\nBBtwo  \n\nCCsixty\x1a", LINES)).to.eql({
      records: [
        { k: "AA", v: "o" },
        { k: "BB", v: "two" },
        { k: "", v: "" },
        { k: "CC", v: "six" },
      ],
      messages: [
        "warning: A blank line is read as spaces in 1 of 4 records. In record 3, at byte 16",
        "warning: Data after the 5 bytes of R is left out in 1 of 4 records. In record 4, at byte 17: there are 7 bytes",
      ],
    });
  });

  it("starts a new block when one is full", async () => {
    const { output } = await encode(BAG, BAGS, { framing: "bdw", blockSize: "16" });
    expect(output).to.eql(Buffer.from(bytes("000A0000 00060000 F1C1 000B0000 00070000 F2C2C3")));
  });

  const broken = [
    [{ framing: "variable" }, "F1C1 4BC2", "The length of the record at byte 2 is unknown"],
    [{ framing: "variable" }, "F1C1 F2C2", "The file ends inside the record that starts at byte 2"],
    [{ framing: "bdw" }, "00100000 00060000 F1C1", "The file ends inside a block, at byte 10"],
    [
      { framing: "bdw" },
      "000C0000 00060000 F1C1 00060000 F1C1",
      "The record at byte 10 goes past the end of its block",
    ],
    [{ rdw: true }, "00060000 F1C1 00060100 F1C1", "a segment of a spanned record"],
  ];
  for (const [flags, hex, message] of broken) {
    it(`keeps what came before: ${message}`, async () => {
      const { records, messages } = await decode(BAG, bytes(hex), flags);
      expect(records).to.eql([BAGS[0]]);
      expect(messages.at(-1)).to.include(message);
    });
  }
});

describe("--when", () => {
  const TWO =
    "01 HEAD. 05 KIND PIC X. 05 DAY PIC XX. 01 BODY. 05 KIND PIC X. 05 QTY PIC 9(4) COMP. 05 PIC X.";
  const records = [
    { kind: "H", day: "12" },
    { kind: "L", qty: 5 },
  ];

  it("chooses a record, in both directions", async () => {
    const flags = { when: ["kind=H:head"], record: "BODY", framing: "variable" };
    const file = Buffer.from(bytes("C8F1F2 D3000540"));
    expect(await decode(TWO, file, flags)).to.eql({ records, messages: [] });
    expect(await encode(TWO, records, flags)).to.eql({ output: file, messages: [] });
    expect((await encode(TWO, [{ kind: "H", qty: 5 }], flags)).messages[0]).to.include(
      "agrees with --when",
    );
  });

  it("reports a record that no rule chooses", async () => {
    const { messages } = await decode(TWO, bytes("C8F1F2 E7F1F2"), { when: ["KIND=X'C8':HEAD"] });
    expect(messages).to.eql([
      "error: In record 2, at byte 3. No --when chooses a record for it. Name one for such cases with --record",
    ]);
  });

  it("chooses an alternative for each occurrence, by a field after it, behind a variable table", async () => {
    const copybook = `${BAG} 05 E OCCURS 2. 10 A PIC X. 10 B REDEFINES A PIC 9. 10 K PIC 99.`;
    const { records: found } = await decode(copybook, bytes("F0 F7F0F1 F7F0F2"), {
      framing: "variable",
      when: ["K=2:B"],
    });
    expect(found).to.eql([
      {
        n: 0,
        t: [],
        e: [
          { a: "7", k: 1 },
          { b: 7, k: 2 },
        ],
      },
    ]);
  });

  const refused = {
    "KIND:HEAD": "--when takes FIELD=VALUE:NAME",
    "KIND=H:DAY": "--when names DAY, which is no record",
    "SORT=H:HEAD": "SORT is not in HEAD",
    "KIND=HH:HEAD": "KIND cannot hold that value",
  };
  for (const [rule, message] of Object.entries(refused)) {
    it(`refuses ${rule}`, async () =>
      expect(await refusal(decode(TWO, "", { when: [rule], record: "HEAD" }))).to.include(message));
  }
});

describe("dirty data", () => {
  it("is null and counted with --lenient", async () => {
    const copybook = "01 R. 05 K PIC X. 05 D PIC 99. 05 P PIC S9 COMP-3.";
    const { records, messages } = await decode(copybook, bytes("C14040 1C C2F1F2 00 C340F1 2D"), {
      lenient: true,
    });
    expect(records).to.eql([
      { k: "A", d: null, p: 1 },
      { k: "B", d: 12, p: null },
      { k: "C", d: null, p: -2 },
    ]);
    expect(messages.map((message) => message.split(". ")[0])).to.eql([
      "warning: D is blank, invalid or cut short in 2 of 3 records",
      "warning: P is blank, invalid or cut short in 1 of 3 records",
    ]);
  });

  it("gives what there is of a short record, and no part of a number", async () => {
    const copybook = `${PAIR} 05 B PIC 9(4) COMP.`;
    const file = bytes("00070000 C1C1D6 000A0000 C1C1D6D5C500");
    expect((await decode(copybook, file, { rdw: true, lenient: true })).records).to.eql([
      { k: "AA", v: "O", b: null },
      { k: "AA", v: "ONE", b: null },
    ]);
    expect(await decode(PAIR, file.subarray(0, 7), { rdw: true, pad: true })).to.eql({
      records: [{ k: "AA", v: "O" }],
      messages: [],
    });
  });

  it("has low-values trimmed on request", async () =>
    expect((await decode(PAIR, bytes("0000 C10040"), { trimLowValues: true })).records).to.eql([
      { k: "", v: "A" },
    ]));
});

describe("encode", () => {
  it("reports each bad line, and goes on", async () => {
    const lines = [
      '{"k":"A","v":"x"',
      "[]",
      "",
      '{"k":"A","v":"x","w":1}',
      '{"k":null,"v":""}',
      '{"k":"\\n","v":""}',
      '{"k":"A","v":"","$filler":{"9":"00"}}',
      '{"k":"B","v":"y"}\r',
    ];
    const { output, messages } = await run("encode", PAIR, lines.join("\n"), LINES);
    expect(String(output)).to.equal("B y\n");
    const expected = [
      /line 1\./,
      /line 2.*JSON object/,
      /line 4.*property "w"/,
      /line 5.*lenient/,
      /line 6.*end its line/,
      /line 7.*\$filler/,
    ];
    expect(messages).to.have.length(expected.length);
    expected.forEach((pattern, at) => expect(messages[at]).to.match(pattern));
  });

  it("writes an edited field anew, and keeps the rest", async () => {
    const copybook = "01 R. 05 A PIC S99. 05 PIC XX. 05 B PIC S99.";
    const { records } = await decode(copybook, bytes("F1F2 0001 F3F4"), { keepFiller: true });
    expect((await encode(copybook, [{ ...records[0], a: -56 }])).output).to.eql(
      Buffer.from(bytes("F5D6 0001 F3F4")),
    );
  });

  it("gives back unusual framing after --keep-filler", async () => {
    const files = [
      [Buffer.from("\ufeff1A\r\n2BC  \n0     x\n1D\n\x1a"), LINES],
      [Buffer.from("1A\r2BC"), LINES],
      [bytes("8000000A 00000006 F1C1 00100000 00060000 F1C1 00060000 F000"), { framing: "bdw" }],
    ];
    for (const [file, framing] of files) {
      const { records } = await decode(BAG, file, { ...framing, keepFiller: true });
      expect(await encode(BAG, records, framing)).to.eql({
        output: Buffer.from(file),
        messages: [],
      });
    }
  });

  it("gives back any bytes of any layout after --keep-filler --lenient", async () => {
    const likely = fc.constantFrom(
      0,
      0x40,
      0x20,
      0x31,
      0xf0,
      0xf1,
      0xf2,
      0xc1,
      0xd0,
      0x0d,
      0x1c,
      0x1f,
      0x80,
      0xff,
    );
    const [{ source }] = fc.sample(randomCopybook(true), {
      seed: Number(process.env.SEED ?? 1),
      numRuns: 1,
    });
    const copybooks = source.split(/\n(?=01 )/);
    const noises = fc.sample(fc.array(likely, { minLength: 211, maxLength: 211 }), {
      seed: 1,
      numRuns: copybooks.length,
    });
    for (const [at, copybook] of copybooks.entries()) {
      const flags = {
        keepFiller: true,
        lenient: true,
        force: true,
        recordLength: "4000",
        trimLowValues: at % 2 === 0,
        codePage: ["037", "utf-8", "1252"][at % 3],
      };
      const file = Buffer.alloc(20_000, Uint8Array.from(noises[at]));
      const { records } = await decode(copybook, file, flags);
      const { output, messages } = await encode(copybook, records, flags);
      expect([messages, output.equals(file)], copybook).to.eql([[], true]);
    }
  });
});
