// Writes dist/. The JavaScript is bundled because loading a hundred small modules would take longer
// than Chevrotain's whole start. All entry points share their chunks, so each class exists once.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = [...Object.values(exports), ...Object.values(bin)]
  .filter((path) => path.endsWith(".js"))
  .map((path) => path.replace(/^(\.\/)?dist\//, "").replace(/\.js$/, ".ts"));

rmSync("dist", { recursive: true, force: true });
const folderOf = (name) => dirname(createRequire(import.meta.url).resolve(`${name}/package.json`));
const [typescript, prettier, codec] = ["typescript", "prettier", "@jridgewell/sourcemap-codec"].map(
  folderOf,
);
const allstar = resolve(dirname(fileURLToPath(import.meta.resolve("chevrotain-allstar"))), "..");
const lodash = dirname(createRequire(join(allstar, "lib/index.js")).resolve("lodash-es"));
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "--emitDeclarationOnly"], {
  stdio: "inherit",
});
const { metafile } = await build({
  entryPoints,
  outbase: ".",
  outdir: "dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  metafile: true,
  format: "esm",
  target: "node20.19",
  platform: "neutral",
  packages: "external",
  external: ["node:*"],
  // The formatter needs this one module of Prettier, which users should not have to install whole.
  // ALL(*) comes as some 150 files, and loading them would take longer than most parses.
  // Source maps need one function of their codec, and finding its package would slow every start.
  alias: {
    "prettier/doc": join(prettier, "doc.mjs"),
    "chevrotain-allstar": join(allstar, "lib/index.js"),
    "lodash-es": lodash,
    "@jridgewell/sourcemap-codec": join(codec, "dist/sourcemap-codec.mjs"),
  },
  plugins: [fewChunks()],
  // The imports that this plugin adds are there to shape the chunks, and are rightly left out.
  logOverride: { "ignored-bare-import": "silent" },
});
dropEmptyChunks();
writeFileSync("dist/LICENSE-prettier.md", licencesOfPrettierDoc());
writeFileSync(
  "dist/LICENSE-chevrotain-allstar.md",
  [
    "# chevrotain-allstar\n\nThis package holds a copy of it, and of the parts of lodash-es that it uses.\n",
    ...[allstar, lodash].map((folder) => readFileSync(join(folder, "LICENSE"), "utf8")),
  ].join("\n"),
);
writeFileSync(
  "dist/LICENSE-sourcemap-codec.md",
  `# @jridgewell/sourcemap-codec\n\nThis package holds a copy of its encoder.\n\n${readFileSync(join(codec, "LICENSE"), "utf8")}`,
);

/**
 * esbuild makes a chunk for each set of entry points that share code, and Node takes a millisecond or
 * two to load any file. So every entry point imports the main one, and those of the folders around it,
 * whose code is then one chunk each.
 */
function fewChunks() {
  const entries = entryPoints.map((path) => resolve(path));
  const main = resolve("lib/index.ts");
  const outerOf = (path) =>
    entries.filter(
      (other) =>
        other !== path &&
        (other === main ||
          (basename(other) === "index.ts" && path.startsWith(dirname(other) + sep))),
    );
  return {
    name: "few chunks",
    setup({ onLoad, onResolve }) {
      onResolve({ filter: /^entry \d+$/ }, ({ path }) => ({ path: entries[path.split(" ")[1]] }));
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        if (!entries.includes(path)) return undefined;
        const imports = outerOf(path).map((other) => `import "entry ${entries.indexOf(other)}";`);
        return { contents: [readFileSync(path, "utf8"), ...imports].join("\n"), loader: "ts" };
      });
    },
  };
}

/** A module that only re-exports can become a chunk with no code, which Node would load all the same. */
function dropEmptyChunks() {
  const outputs = Object.entries(metafile.outputs);
  const empty = outputs.filter(([, { bytes }]) => bytes === 0).map(([path]) => path);
  for (const [path, { imports }] of outputs) {
    if (!imports.some((each) => empty.includes(each.path))) continue;
    const isKept = (line) => !empty.some((chunk) => line.endsWith(`/${basename(chunk)}";`));
    writeFileSync(path, readFileSync(path, "utf8").split("\n").filter(isKept).join("\n"));
  }
  for (const path of empty) rmSync(path);
}

/** Prettier's own licence, and those of the packages that it has bundled into that module. */
function licencesOfPrettierDoc() {
  const read = (name) => readFileSync(join(prettier, name), "utf8");
  const notices = read("THIRD-PARTY-NOTICES.md").split(/^(?=## )/m);
  const bundled = new Set(read("doc.mjs").match(/(?<=^\/\/ node_modules\/)(?:@[^/]+\/)?[^/]+/gm));
  const inner = [...bundled].map((name) => {
    const notice = notices.find((each) => each.startsWith(`## ${name}@`));
    if (notice === undefined) throw new Error(`Prettier has no licence notice for ${name}.`);
    return notice;
  });
  const title = "# prettier/doc\n\nThis package holds a copy of that module of Prettier.\n";
  return [title, read("LICENSE"), ...inner].join("\n");
}
