import { spawnSync } from "node:child_process";
import { closeSync, mkdtempSync, openSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Copybook } from "chevrotain-passes/grammars/cobol";
import { Codecs } from "chevrotain-passes/visitors/cobol";
import { seeded } from "./random.mjs";

const BIN = fileURLToPath(new URL("../../dist/visitors/bin.js", import.meta.url));

/** Each with a way to make up a value. Five rounds of them make 35 fields and 300 bytes. */
const KINDS = [
  ["X(24)", (below) => `NAME ${below(1e9)} STREET`],
  ["X(10)", (below) => String(below(1e8))],
  ["X(2)", () => "AB"],
  ["9(8)", (below) => below(1e8)],
  ["S9(5)V99", (below) => (below(1e7) / 100).toFixed(2)],
  ["S9(7)V99 COMP-3", (below) => (-below(1e9) / 100).toFixed(2)],
  ["S9(9) COMP", (below) => below(1e9)],
];

/** Times the whole of `decode` and of `encode`, from the start of the process, on a file of `count` records. */
export function decodeRate(count) {
  const fields = Array.from({ length: 35 }, (_, at) => KINDS[at % KINDS.length]);
  const source = `01 R.\n${fields.map(([picture], at) => `05 FIELD-${at} PIC ${picture}.\n`).join("")}`;
  const [codec] = new Codecs().run(Copybook.parse(source));
  const below = seeded(5);
  const record = () =>
    codec.encode(Object.fromEntries(fields.map(([, make], at) => [`field${at}`, make(below)])));
  const block = Buffer.concat(Array.from({ length: 1000 }, record));
  const cwd = mkdtempSync(join(tmpdir(), "decode-"));
  try {
    writeFileSync(join(cwd, "r.cpy"), source);
    for (let done = 0; done < count; done += 1000)
      writeFileSync(join(cwd, "r.dat"), block, { flag: "a" });
    const rateOf = (command, input, output) => {
      const started = performance.now();
      const file = output ? openSync(join(cwd, output), "w") : "ignore";
      // The small heap shows that memory does not grow with the file.
      const { status } = spawnSync(
        process.execPath,
        ["--max-old-space-size=64", BIN, command, "r.cpy", input],
        { cwd, stdio: ["ignore", file, "inherit"] },
      );
      if (output) closeSync(file);
      if (status !== 0) throw new Error(`${command} failed`);
      return (count * codec.length) / 1000 / (performance.now() - started);
    };
    rateOf("decode", "r.dat", "r.jsonl");
    return {
      length: codec.length,
      rate: rateOf("decode", "r.dat"),
      encodeRate: rateOf("encode", "r.jsonl"),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
