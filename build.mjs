// Writes dist/. The JavaScript is bundled because loading a hundred small modules would take longer
// than Chevrotain's whole start. All entry points share their chunks, so each class exists once.
import { execFileSync } from "node:child_process";
import { readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build } from "esbuild";

const { exports, bin } = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = [...Object.values(exports), ...Object.values(bin)]
  .filter((path) => path.endsWith(".js"))
  .map((path) => path.replace(/^(\.\/)?dist\//, "").replace(/\.js$/, ".ts"));

rmSync("dist", { recursive: true, force: true });
const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
execFileSync(process.execPath, [join(typescript, "bin/tsc"), "--emitDeclarationOnly"], {
  stdio: "inherit",
});
await build({
  entryPoints,
  outbase: ".",
  outdir: "dist",
  chunkNames: "chunks/[hash]",
  bundle: true,
  splitting: true,
  format: "esm",
  target: "node20.19",
  platform: "neutral",
  packages: "external",
  external: ["node:*"],
});
