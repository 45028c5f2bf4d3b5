// Prints the tables of docs/performance.md. `npm run bench -- --help` says how to run a part.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";
import { Argument, Command, Option } from "commander";
import { buildSync } from "esbuild";
import { decodeRate } from "./decode.mjs";
import { SIZES, TABLES } from "./tables.mjs";

const WORKLOADS = ["json", "calc", "statements", "copybook"];
const ROWS = [...new Set(Object.values(TABLES).flatMap(({ rows }) => rows.map(({ key }) => key)))];

const command = new Command("npm run bench --")
  .addArgument(
    new Argument("[parts...]", "workloads and tables").choices([
      ...WORKLOADS,
      ...Object.keys(TABLES),
      "decode",
      "recovery",
      "server",
    ]),
  )
  .addOption(new Option("--size <sizes...>", "only these sizes").choices(Object.keys(SIZES)))
  .addOption(new Option("--row <rows...>", "only these rows").choices(ROWS))
  .addOption(
    new Option("--rounds <count>", "how often each process runs")
      .env("ROUNDS")
      .default(1)
      .argParser(Number),
  )
  .option("--cpu", "count processor time, for a busy machine")
  .option("--ohm", "measure Ohm too, which takes minutes")
  .parse();
const options = command.opts();
if (!(options.rounds >= 1)) command.error("error: --rounds needs a number, 1 or more");

/** Those of `names` that the command line has, or all if it has none. */
function chosen(names) {
  const given = names.filter((name) => command.args.includes(name));
  return given.length > 0 ? given : names;
}

/** Contenders that give another kind of result than the workload's. Those of one kind must agree. */
const KINDS = {
  parsing: "text",
  unreached: "text",
  unbounded: "text",
  invalid: "invalid",
  walker: "count",
};
const digests = new Map();

function measure({ workload, at, size, figure, flag }) {
  const script = fileURLToPath(new URL("measure.mjs", import.meta.url));
  const [module, name] = at.split(" ");
  const flags = ["--expose-gc", "--max-old-space-size=8192", ...(flag ? [flag] : [])];
  const args = [workload, module, name, String(size), figure, options.cpu ? "cpu" : "wall"];
  const output = execFileSync(process.execPath, [...flags, script, ...args], { encoding: "utf8" });
  const { digest, value } = JSON.parse(output);
  const key = `${workload} ${size} ${KINDS[name] ?? "value"}`;
  if (digest !== (digests.get(key) ?? digest))
    throw new Error(`${at} gives another result for ${key}`);
  digests.set(key, digest);
  return value;
}

const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1];

/** The measurements of one workload. Each is made once, however many cells use it. */
class Measurements {
  jobs = new Map();

  constructor(workload) {
    this.workload = workload;
  }

  /** Before `run` it only notes what is wanted. */
  of = (at, size, figure = "total", flag) => {
    const key = [at, size, figure, flag].join();
    if (!this.jobs.has(key))
      this.jobs.set(key, { workload: this.workload, at, size, figure, flag, samples: [] });
    return median(this.jobs.get(key).samples);
  };

  /** The jobs take turns, so that a slow spell of the machine is shared. */
  run() {
    // A start is short and noisy, and the peers are only there for comparison.
    const roundsOf = ({ at, figure }) =>
      figure === "first"
        ? 5 * options.rounds
        : figure === "retained" || at.startsWith("peers")
          ? 1
          : options.rounds;
    for (let round = 0; round < 5 * options.rounds; round++) {
      for (const job of this.jobs.values())
        if (round < roundsOf(job)) job.samples.push(measure(job));
    }
  }
}

/** The lines of a table that the command line asks for: each a row at one size. */
function linesOf({ rows }) {
  const isWanted = ({ key }) => options.row?.includes(key) ?? (key !== "ohm" || options.ohm);
  const sizes = Object.entries(SIZES).filter(([name]) => options.size?.includes(name) ?? true);
  return rows
    .filter(isWanted)
    .flatMap((row) =>
      sizes
        .filter(([, size]) => row.sizes.includes(size))
        .map(([name, size]) => ({ row, name, size })),
    );
}

function cellOf({ row, size }, { workload, of }, format = (value) => `${value.toFixed(2)}x`) {
  if ((row.only ?? workload) !== workload) return "";
  const value = row.cell(of, size);
  const least = row.least?.(size, workload);
  if (value < least) return `${format(value)}, under ${least}x`;
  return value > row.most ? `${format(value)}, over ${row.most}x` : format(value);
}

function print(table, measured) {
  const head = [table.title, "Size", ...measured.map(({ workload }) => workload)];
  const rows = linesOf(table).map((line, at, lines) => [
    lines[at - 1]?.row === line.row ? "" : line.row.title,
    line.name.replace(/\d+/, "$& "),
    ...measured.map((each) => cellOf(line, each, table.format)),
  ]);
  if (rows.length === 0) return;
  for (const row of [head, head.map(() => "---"), ...rows]) console.log(`| ${row.join(" | ")} |`);
  console.log();
}

// Plain Chevrotain lexes copybooks with the bundled tokens, without loading the toolkit for them.
buildSync({
  entryPoints: ["grammars/cobol/tokens.ts"],
  outfile: "spec/bench/copybook/tokens.built.mjs",
});

console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}\n`);
/** Parts that are no table of workloads. Each runs if it is named, or if nothing is. */
const EXTRAS = ["decode", "recovery", "server"];
const wants = (extra) =>
  command.args.includes(extra) || !(command.args.length > 0 || options.row || options.size);
const isOnlyExtras = command.args.length > 0 && command.args.every((part) => EXTRAS.includes(part));
const tables = isOnlyExtras ? [] : chosen(Object.keys(TABLES)).map((name) => TABLES[name]);
const measured = chosen(WORKLOADS).map((workload) => new Measurements(workload));
for (const measurements of measured) {
  for (const line of tables.flatMap(linesOf)) cellOf(line, measurements, String);
  measurements.run();
}
for (const table of tables) print(table, measured);

if (wants("recovery"))
  execFileSync(process.execPath, ["spec/bench/recovery.mjs"], { stdio: "inherit" });

if (wants("server"))
  execFileSync(process.execPath, ["--import", "tsx", "spec/bench/server.mjs"], {
    stdio: "inherit",
  });

if (wants("decode")) {
  const runs = Array.from({ length: options.rounds }, () => decodeRate(300_000));
  const rate = median(runs.map((each) => each.rate));
  console.log(
    `decode: ${rate.toFixed(1)} MB/s on records of ${runs[0].length} bytes (at least 10)`,
  );
  console.log(`encode: ${median(runs.map((each) => each.encodeRate)).toFixed(1)} MB/s`);
}
