// What the benchmark prints. A row's `cell(of, size)` works out one number. It gets each
// measurement from `of(contender, size, figure)`, where the figures are those of measure.mjs.

export const SIZES = { "300B": 300, "20KB": 20_000, "1MB": 1_000_000 };

const [SMALL, MEDIUM, LARGE] = Object.values(SIZES);
const ALL = [SMALL, MEDIUM, LARGE];

/** Plain Chevrotain gets the better of its times with and without V8's pretenuring. */
function best(of, name, size, figure) {
  const flags = [undefined, "--no-allocation-site-pretenuring"];
  return Math.min(...flags.map((flag) => of(`chevrotain ${name}`, size, figure, flag)));
}

/** A row of speeds, with the least that each size should reach. */
function speed(key, title, floors, at = `toolkit ${key}`, rival = "cst") {
  return {
    key,
    title,
    sizes: ALL,
    least: (size, workload) => (floors[workload] ?? floors.all)[ALL.indexOf(size)],
    cell: (of, size) => best(of, rival, size) / of(at, size),
  };
}

function limit(key, title, most, sizes, cell) {
  return { key, title, sizes, most, cell };
}

const parseTime = (name) => (of, size) => of(`toolkit ${name}`, size) / of("toolkit parsing", size);

/** Figures are for each character, so their ratio is scaled back. */
const growth = (name, figure) => (of, size) =>
  (10 * of(`toolkit ${name}`, 10 * size, figure)) / of(`toolkit ${name}`, size, figure);

function time(key, title, at, more = {}) {
  const [module, name] = at.split(" ");
  const cell = (of, size) => (module === "chevrotain" ? best(of, name, size) : of(at, size));
  return { key, title, sizes: ALL, cell, ...more };
}

export const TABLES = {
  speed: {
    title: "Speed of parse and pass, against Chevrotain's CST and visitor",
    rows: [
      speed("ours", "No gates", { all: [1.5, 2.2, 3], copybook: [1.5, 2.2, 2.5] }),
      speed("fresh", "A new pass each time", { all: [1] }),
      speed("gated", "With the gate", { all: [1, 1.5, 2] }, "toolkit gated", "gated"),
      speed("forced", "Forced onto Chevrotain's engine", { all: [0.8, 0.8, 1] }),
      speed(
        "ported",
        "`toCst` and the old visitor",
        { all: [undefined, 0.8] },
        "chevrotain ported",
      ),
    ],
  },
  limits: {
    title: "Cost",
    rows: [
      limit(
        "unreached",
        "Parse with a gate that is never reached",
        1.2,
        [MEDIUM],
        parseTime("unreached"),
      ),
      limit(
        "unbounded",
        "Parse with `unbounded` on an LL(k) grammar",
        1.2,
        [MEDIUM],
        parseTime("unbounded"),
      ),
      limit(
        "walker",
        "A Walker with one handler, against the parse",
        0.4,
        [MEDIUM, LARGE],
        (of, size) => of("toolkit walker", size, "alone") / of("toolkit parsing", size),
      ),
      limit(
        "retained",
        "Retained tree, against Chevrotain's",
        0.3,
        [LARGE],
        (of, size) => of("toolkit ours", size, "retained") / of("chevrotain cst", size, "retained"),
      ),
      limit("growth", "Time for ten times the input", 13, [LARGE], growth("ours", "total")),
      limit("growth", "Memory for ten times the input", 11, [LARGE], growth("ours", "retained")),
      limit(
        "invalid",
        "Time for ten times the invalid input, with `unbounded`",
        13,
        [MEDIUM, LARGE],
        growth("invalid", "total"),
      ),
      limit(
        "invalid",
        "Memory for ten times the invalid input, with `unbounded`",
        11,
        [MEDIUM, LARGE],
        growth("invalid", "retained"),
      ),
      limit(
        "first",
        "Import and first parse, against Chevrotain's",
        1.5,
        [SMALL],
        (of, size) => of("toolkit ours", size, "first") / of("chevrotain cst", size, "first"),
      ),
    ],
  },
  passes: {
    title: "Speed of passes",
    rows: [
      {
        key: "deep",
        title: "A pass five subclasses deep, against Chevrotain's visitor",
        sizes: [LARGE],
        least: () => 1,
        cell: (of, size) => of("chevrotain cst", size, "alone") / of("toolkit deep", size, "alone"),
      },
      {
        key: "five",
        title: "One parse and five passes, against five embedded-action parses",
        sizes: [MEDIUM, LARGE],
        cell: (of, size) => (5 * best(of, "embedded", size)) / of("toolkit ours", size, "five"),
      },
    ],
  },
  peers: {
    title: "Parse and pass, ms for each MB",
    format: (value) => value.toFixed(0),
    rows: [
      time("ours", "This toolkit", "toolkit ours"),
      time("bare", "The same, with the peers' source reader", "toolkit bare", { only: "copybook" }),
      time("cst", "Chevrotain, CST and visitor", "chevrotain cst"),
      time("embedded", "Chevrotain, embedded actions", "chevrotain embedded"),
      time("peggy", "Peggy", "peers peggy"),
      time("ohm", "Ohm", "peers ohm"),
      time("native", "`JSON.parse`", "peers native", { only: "json" }),
    ],
  },
};
