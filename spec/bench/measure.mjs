// Measures one contender on one workload, in a process of its own, and prints JSON.
//   node --expose-gc measure.mjs WORKLOAD MODULE CONTENDER SIZE [first]
const [workload, module, name, size, mode] = process.argv.slice(2);
const { input } = await import(`./${workload}/input.mjs`);
// A flat string, as from a file.
const text = Buffer.from(input(Number(size))).toString();

const started = performance.now();
const { parse, pass } = await (await import(`./${workload}/${module}.mjs`))[name]();
const whole = () => (pass ? pass(parse(text)) : parse(text));
let result = whole();
const first = performance.now() - started;

const { createHash } = await import("node:crypto");
const digest = createHash("sha1").update(JSON.stringify(result)).digest("hex");
result = undefined;
console.log(JSON.stringify({ digest, first, ...(mode !== "first" && (await steadyState())) }));

function used() {
  gc();
  gc();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

function retainedBy(make) {
  const before = used();
  const kept = make();
  return { bytes: used() - before, kept };
}

/** The mean, because a median would leave out the collections that fall in only some repeats. */
async function timeOf(action) {
  const { Bench } = await import("tinybench");
  const slow = first > 2000;
  const bench = new Bench({
    time: 1500,
    iterations: first > 6000 ? 1 : slow ? 3 : 11,
    warmup: !slow,
    warmupTime: 300,
    warmupIterations: 3,
    throws: true,
  });
  const [task] = bench.add("", action, { async: false }).runSync();
  return task.result.latency.mean;
}

async function steadyState() {
  const total = await timeOf(whole);
  if (!pass) return { total };
  const fivePasses = (tree) => [1, 2, 3, 4, 5].forEach(() => pass(tree));
  const five =
    name === "specialised" && text.length < 2e6
      ? await timeOf(() => fivePasses(parse(text)))
      : undefined;
  const { bytes, kept } = retainedBy(() => {
    const tree = parse(text);
    pass(tree);
    return tree;
  });
  const alone = await timeOf(() => pass(kept));
  return { total, five, retained: bytes, alone };
}
