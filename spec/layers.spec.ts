import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect } from "chai";
import { ROOT } from "./support.js";

/** The folders of lib. Each imports only from the rows before its own, types included. */
const ROWS = [
  ["diagnostics", "codegen"],
  ["rule"],
  ["tree"],
  ["model"],
  ["lex"],
  ["parse"],
  ["grammar"],
  ["pass"],
  ["names", "format", "adopt", "lookahead"],
  ["files", "testing", "typegen", "explain", "language"],
  ["server"],
  ["cli"],
];

const TOP = ["lib", "grammars", "visitors"];

/** The executable is the one file outside lib that uses more than the entry points. */
const EXECUTABLE = "visitors/bin.ts imports lib/cli/main.ts";

const ENTRY_POINTS = Object.values(
  JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).exports,
).map((path) => path.replace("./dist/", "").replace(/\.js$/, ".ts"));

/** For each file, those that it imports, exports from or augments. */
function graphOf(sources) {
  const mention = /\b(?:from|import|declare module)\s*\(?\s*["'](\.\.?\/[^"']+)["']/g;
  const targetsOf = (path, text) =>
    [...text.matchAll(mention)].map(([, specifier]) =>
      posix.join(posix.dirname(path), specifier).replace(/\.js$/, ".ts"),
    );
  return new Map(Object.entries(sources).map(([path, text]) => [path, targetsOf(path, text)]));
}

function rowOf(path) {
  if (path === "lib/index.ts") return ROWS.length;
  return ROWS.findIndex((row) => row.includes(path.split("/")[1]));
}

function isAllowed(from, to) {
  const [[top, folder], [toTop, toFolder]] = [from.split("/"), to.split("/")];
  if (top === "lib") return toTop === "lib" && (folder === toFolder || rowOf(to) < rowOf(from));
  if (toTop === "lib") return ENTRY_POINTS.includes(to) || `${from} imports ${to}` === EXECUTABLE;
  return TOP.includes(toTop) && TOP.indexOf(toTop) <= TOP.indexOf(top);
}

function faultsOfOrder(graph) {
  return [...graph].flatMap(([from, targets]) =>
    from.startsWith("lib/") && rowOf(from) < 0
      ? [`${from} is in no layer`]
      : targets.filter((to) => !isAllowed(from, to)).map((to) => `${from} imports ${to}`),
  );
}

function cyclesOf(graph) {
  const done = new Set();
  const cyclesFrom = (file, path) => {
    if (path.includes(file)) return [[...path.slice(path.indexOf(file)), file].join(" -> ")];
    if (done.has(file)) return [];
    done.add(file);
    return [...new Set(graph.get(file))].flatMap((to) => cyclesFrom(to, [...path, file]));
  };
  return [...graph.keys()].flatMap((file) => cyclesFrom(file, []));
}

describe("the layers", () => {
  const paths = TOP.flatMap((top) =>
    readdirSync(join(ROOT, top), { recursive: true })
      .filter((name) => name.endsWith(".ts"))
      .map((name) => `${top}/${name.replaceAll("\\", "/")}`),
  );
  const graph = graphOf(
    Object.fromEntries(paths.map((path) => [path, readFileSync(join(ROOT, path), "utf8")])),
  );

  it("are read whole", () => {
    const targets = [...graph.values()].flat();
    expect(targets.length).to.be.above(500);
    expect(targets.filter((path) => !graph.has(path))).to.eql([]);
  });

  it("import only from those before them", () => expect(faultsOfOrder(graph)).to.eql([]));

  it("have no cycle of files", () => expect(cyclesOf(graph)).to.eql([]));
});

describe("the check of the layers", () => {
  const faults = {
    "a later row": ["lib/tree/a.ts", 'import { b } from "../pass/b.js";'],
    "the same row": ["lib/typegen/a.ts", 'import { b } from "../files/b.js";'],
    "a type": ["lib/rule/a.ts", 'import type {\n  B,\n} from "../tree/b.js";'],
    "a type in place": ["lib/rule/a.ts", 'type A = import("../tree/b.js").B;'],
    "an export": ["lib/parse/deep/a.ts", 'export * from "../../grammar/b.js";'],
    "an import for its effect": ["lib/lex/a.ts", 'import "../parse/b.js";'],
    "lib's own index": ["lib/cli/a.ts", 'import { b } from "../index.js";'],
    "an unknown folder": ["lib/utils/a.ts", ""],
    "a language in lib": ["lib/cli/a.ts", 'import { b } from "../../grammars/calc/index.js";'],
    "a pass in a grammar": ["grammars/x/a.ts", 'import { b } from "../../visitors/x/b.js";'],
    "an internal in a pass": ["visitors/x/a.ts", 'import { b } from "../../lib/pass/b.js";'],
  };
  for (const [name, [path, text]] of Object.entries(faults)) {
    it(`finds ${name}`, () => expect(faultsOfOrder(graphOf({ [path]: text }))).to.have.length(1));
  }

  it("finds a cycle through a type", () => {
    const graph = graphOf({
      "lib/lex/a.ts": 'import { b } from "./b.js";',
      "lib/lex/b.ts": 'import type { A } from "./a.js";',
    });
    expect(cyclesOf(graph)).to.eql(["lib/lex/a.ts -> lib/lex/b.ts -> lib/lex/a.ts"]);
  });
});
