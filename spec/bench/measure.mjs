// Measures one figure of one contender, in a process of its own, and prints JSON.
//   node --expose-gc measure.mjs WORKLOAD MODULE CONTENDER SIZE FIGURE [cpu]
const [workload, module, name, size, figure, clock] = process.argv.slice(2);
const { input } = await import(`./${workload}/input.mjs`);
// A flat string, as from a file.
const text = Buffer.from(input(Number(size))).toString();

function cpuTime() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

const now = clock === "cpu" ? cpuTime : () => performance.now();

const started = now();
const exported = await import(`./${workload}/${module}.mjs`);
const { parse, pass, check = (value) => value } = await (exported.default ?? exported)[name]();
const whole = () => (pass ? pass(parse(text)) : parse(text));
let result = whole();
const first = now() - started;

const { createHash } = await import("node:crypto");
const digest = createHash("sha1")
  .update(JSON.stringify(check(result)))
  .digest("hex");
result = undefined;

/** Times are in milliseconds for each million characters, so that sizes can be compared. */
const FIGURES = {
  first: () => first,
  total: () => timeOf(whole),
  five: () =>
    timeOf(() => {
      const tree = parse(text);
      for (let count = 0; count < 5; count++) pass(tree);
    }),
  alone() {
    const tree = parse(text);
    return timeOf(() => pass(tree));
  },
  retained() {
    const before = used();
    const tree = parse(text);
    pass?.(tree);
    const bytes = used() - before;
    // This use keeps the tree alive until it has been measured.
    return tree && bytes / text.length;
  },
};

console.log(JSON.stringify({ digest, value: await FIGURES[figure]() }));

function used() {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** The mean, because a median would leave out the collections that fall in only some repeats. */
async function timeOf(action) {
  const { Bench } = await import("tinybench");
  const slow = first > 2000;
  const bench = new Bench({
    now,
    time: 800,
    iterations: first > 6000 ? 1 : slow ? 3 : 7,
    warmup: !slow,
    warmupTime: 600,
    warmupIterations: 2,
    throws: true,
  });
  // A short text is done many times between two readings of the clock.
  const repeats = Math.ceil(20_000 / text.length);
  const batch = () => {
    for (let count = 0; count < repeats; count++) action();
  };
  const [task] = bench.add("", batch, { async: false }).runSync();
  return (1e6 * task.result.latency.mean) / repeats / text.length;
}
