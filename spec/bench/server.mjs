// Measures the language server from outside, as an editor sees it.
//   node --import tsx spec/bench/server.mjs
import { Lox } from "chevrotain-passes/grammars/lox";
import { Editor } from "../server/client.ts";
import { project } from "../support.ts";

const EDITS = 1000;

/** The server for Lox, which tells the size of its heap when it is asked for a hover. */
const SERVER = `
  import { serve } from "chevrotain-passes/server";
  import { loxLanguage } from "chevrotain-passes/visitors/lox";
  const hover = () => (gc(), gc(), String(process.memoryUsage().heapUsed));
  serve({ ...loxLanguage, editor: { ...loxLanguage.editor, hover } });`;

/** Twenty lines with a class, a closure and a loop. */
const part = (n) => `// Part ${n}.
class Account${n} {
  init(owner, balance) {
    this.owner = owner;
    this.balance = balance;
  }
}

fun total${n}(limit) {
  var sum = 0;
  fun add(amount) {
    sum = sum + amount * 2;
  }
  for (var i = 0; i < limit; i = i + 1) {
    if (i > 3 and sum < 100) add(i);
  }
  return Account${n}("owner", sum).balance;
}

print total${n}(${n});
`;

const text = Array.from({ length: 100 }, (_, n) => part(n)).join("");
const median = (list) => list.toSorted((a, b) => a - b)[list.length >> 1];

function parseTime() {
  const started = performance.now();
  for (let round = 0; round < 10; round++) Lox.parse(text);
  return (performance.now() - started) / 10;
}

const editor = await Editor.start("", {
  cwd: project({ "server.js": SERVER }),
  script: ["--expose-gc", "server.js"],
});
await editor.put("a.lox", text.replace("class", "¦class"));
if ((await editor.diagnostics()).length > 0) throw new Error("The text should be clean");

/** Changes the last character of the line `var sum = 0;` in one part, and waits for the diagnostics. */
async function edit(index, isMistake) {
  const line = 20 * ((index * 37) % 100) + 9;
  const range = { start: { line, character: 13 }, end: { line, character: 14 } };
  const version = ++editor.documents.get("a.lox").version;
  const started = performance.now();
  await editor.notify("didChange", {
    textDocument: { uri: editor.uri("a.lox"), version },
    contentChanges: [{ range, text: isMistake ? " " : ";" }],
  });
  const { length } = await editor.diagnostics();
  if (length !== Number(isMistake)) throw new Error(`An edit gave ${length} diagnostics`);
  return performance.now() - started;
}

const [latencies, parses, heaps] = [[], [], []];
// The first 100 edits warm the code up.
for (let index = -50; index < EDITS / 2; index++) {
  if (index === 0) heaps.push((await editor.ask("hover")).contents.value);
  const latency = await edit(index + 50, true);
  await edit(index + 50, false);
  const parse = index % 5 === 0 ? parseTime() : undefined;
  if (index >= 0) latencies.push(latency);
  if (index >= 0 && parse) parses.push(parse);
}
heaps.push((await editor.ask("hover")).contents.value);
await editor.stop();

const [latency, parse] = [median(latencies), median(parses)];
const [before, after] = heaps.map((bytes) => (bytes / 1e6).toFixed(1));
console.log(
  `server: from a mistake in 2,000 lines of Lox to its diagnostic, ${(latency / parse).toFixed(1)}x ` +
    `a clean parse (at most 25x): ${latency.toFixed(1)} ms against ${parse.toFixed(2)} ms`,
);
console.log(`server: the heap is ${before} MB before ${EDITS} edits, and ${after} MB after them`);
