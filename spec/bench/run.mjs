// npm run bench [-- WORKLOAD...]. Prints the tables of docs/performance.md.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { decodeRate } from "./decode.mjs";

const SIZE = 1_000_000;
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const chosen =
  process.argv.length > 2
    ? process.argv.slice(2)
    : ["json", "calc", "statements", "copybook", "decode"];

/** Those with one round are only there for comparison. */
const CONTENDERS = [
  { key: "ours", title: "This toolkit", at: "toolkit specialised" },
  { key: "deep", title: "The same, its pass five subclasses deep", at: "toolkit deep" },
  {
    key: "bare",
    title: "The same, with the peers' source reader",
    at: "toolkit bare",
    only: "copybook",
  },
  { key: "fallback", title: "This toolkit on Chevrotain's engine", at: "toolkit fallback" },
  { key: "cst", title: "Chevrotain, CST and visitor", at: "chevrotain cst" },
  { key: "embedded", title: "Chevrotain, embedded actions", at: "chevrotain embedded" },
  { key: "peggy", title: "Peggy", at: "peers peggy", rounds: 1 },
  { key: "ohm", title: "Ohm", at: "peers ohm", rounds: 1 },
  { key: "native", title: "`JSON.parse`", at: "peers native", rounds: 1, only: "json" },
];

const digests = new Map();

function measure(workload, at, size, mode = "steady") {
  const script = fileURLToPath(new URL("measure.mjs", import.meta.url));
  const args = [
    "--expose-gc",
    "--max-old-space-size=8192",
    script,
    workload,
    ...at.split(" "),
    String(size),
    mode,
  ];
  const { digest, ...figures } = JSON.parse(
    execFileSync(process.execPath, args, { encoding: "utf8" }),
  );
  const key = `${workload} ${size}`;
  if (digest !== (digests.get(key) ?? digest))
    throw new Error(`${at} gives another result for ${key}`);
  digests.set(key, digest);
  return figures;
}

/** Takes turns among the runs, so that a slow spell of the machine is shared, and gives medians. */
function medians(runs, rounds) {
  const samples = runs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, run] of runs.entries())
      if (round < (run.rounds ?? rounds)) samples[index].push(run.measure());
  }
  const middle = (list, name) =>
    list.map((each) => each[name]).sort((a, b) => a - b)[list.length >> 1];
  return samples.map((list) =>
    Object.fromEntries(Object.keys(list[0]).map((name) => [name, middle(list, name)])),
  );
}

function table(head, rows) {
  console.log(
    `${[head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n")}\n`,
  );
}

const ms = (time) => time?.toFixed(0) ?? "";
const times = (a, b) => `${(a / b).toFixed(2)}x`;

function compare(workload) {
  const contenders = CONTENDERS.filter(({ only = workload }) => only === workload);
  const steady = medians(
    [
      ...contenders.map(({ at, rounds }) => ({
        rounds,
        measure: () => measure(workload, at, SIZE),
      })),
      { measure: () => measure(workload, "toolkit specialised", 10 * SIZE) },
    ],
    ROUNDS,
  );
  const { ours, deep, fallback, cst, embedded } = Object.fromEntries(
    contenders.map(({ key }, index) => [key, steady[index]]),
  );
  const large = steady.at(-1);
  const starts = ["toolkit specialised", "chevrotain cst"].map((at) => ({
    measure: () => measure(workload, at, 200, "first"),
  }));
  const [ourStart, theirStart] = medians(starts, 5 * ROUNDS);
  table(
    [
      `${workload}, 1 MB`,
      "Parse and pass, ms",
      "Speed against CST",
      "Pass alone, ms",
      "Retained, MB",
    ],
    contenders.map(({ title }, index) => {
      const { total, alone, retained } = steady[index];
      return [
        title,
        ms(total),
        times(cst.total, total),
        ms(alone),
        retained ? (retained / 1e6).toFixed(0) : "no tree",
      ];
    }),
  );
  return {
    "Speed of parse and pass, against CST and visitor (at least 2x)": times(cst.total, ours.total),
    "Retained tree (at most 0.55x)": times(ours.retained, cst.retained),
    "Speed of a pass alone, five subclasses deep (at least 1x)": times(cst.alone, deep.alone),
    "Time on Chevrotain's engine (at most 1.25x)": times(fallback.total, cst.total),
    "Time for ten times the input (at most 13x)": times(large.total, ours.total),
    "Memory for ten times the input (at most 11x)": times(large.retained, ours.retained),
    "Time to import and parse a short text (at most 1.5x)": times(ourStart.first, theirStart.first),
    "Speed of one parse and five passes, against five embedded-action parses": times(
      5 * embedded.total,
      ours.five,
    ),
  };
}

// Plain Chevrotain lexes copybooks with the bundled tokens, without loading the toolkit for them.
buildSync({
  entryPoints: ["grammars/cobol/tokens.ts"],
  outfile: "spec/bench/copybook/tokens.built.mjs",
});

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
const workloads = chosen.filter((name) => name !== "decode");
const ratios = workloads.map(compare);
if (ratios.length > 0)
  table(
    ["Ratio", ...workloads],
    Object.keys(ratios[0]).map((name) => [name, ...ratios.map((each) => each[name])]),
  );
if (chosen.includes("decode")) {
  const [{ length, rate }] = medians([{ measure: () => decodeRate(300_000) }], ROUNDS);
  console.log(`decode: ${rate.toFixed(1)} MB/s on records of ${length} bytes (at least 10)`);
}
