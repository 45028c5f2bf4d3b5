import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { CODE_PAGES } from "./code-pages.js";

/** In an order in which each class is defined before it is used. */
const FILES = [
  "types",
  "bytes",
  "text",
  "numbers",
  "floats",
  "decode",
  "encode",
  "filler",
  "shortcut",
  "records",
];

/** JSON in ASCII, so that no editor or tool can take a character of it for anything else. */
export function literal(value: unknown): string {
  const json = JSON.stringify(value, (_, member: unknown) =>
    member === false ? undefined : member,
  );
  return json.replace(
    /[^ -~]/g,
    (each) => `\\u${each.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** The codec as text for a generated module, which then depends on no package or version. */
export function runtimeSource(): string {
  const manifest = createRequire(import.meta.url).resolve("chevrotain-passes/package.json");
  const sources = FILES.map((name) =>
    readFileSync(manifest.replace(/package\.json$/, `visitors/cobol/runtime/${name}.ts`), "utf8")
      .replaceAll("\r\n", "\n")
      .replace(/^import [^;]*;\n|^\/\/.*\n|^ *\/\/ oxlint.*\n/gm, "")
      .replace(/^export (?!interface CodecOptions|class RecordError)/gm, "")
      .trim(),
  );
  const pages = Object.entries(CODE_PAGES).map(
    ([name, page]) => `  "${name}": ${literal(page)},\n`,
  );
  return `${sources.join("\n\n")}\n\nconst cobolCodePages: CobolCodePages = {\n${pages.join("")}};`;
}

/**
 * The globals that the codec uses, and a few more names that format 1 keeps free. The list is fixed,
 * so that a record's functions keep their names when the codec changes.
 */
const KEPT_FREE = (
  "Array BigInt Choose DataView Error Give Map Math Number Object Readonly Record String Try " +
  "Uint8Array X byteLength decodeURIComponent"
).split(" ");

/** The names that a module with this codec cannot give to anything else. */
export function namesTakenBy(runtime: string): string[] {
  const declared = runtime.matchAll(/^(?:export )?(?:class|const|function|interface|type) (\w+)/gm);
  return [...KEPT_FREE, ...Array.from(declared, ([, name]) => name)];
}
