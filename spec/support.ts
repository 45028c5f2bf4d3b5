import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "chai";
import { createToken } from "chevrotain";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));
export const BIN = join(ROOT, "dist/visitors/bin.js");
export const ENGINES = [undefined, "chevrotain"] as const;

export function token(name, pattern, more = {}) {
  return createToken({ name, pattern, ...more });
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return expect.fail("Nothing was thrown.");
}

export function brief(diagnostics) {
  return diagnostics.map(({ line, column, message }) => `${line}:${column} ${message}`);
}

export function errorsOf(grammar, text, options = {}) {
  const error = thrownBy(() => grammar.parse(text, options));
  if (error.name !== "ParseError") throw error;
  return brief(error.diagnostics);
}

const folders = [];
process.on("exit", () => folders.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** A temporary folder with these files. */
export function folder(files = {}) {
  const path = mkdtempSync(join(tmpdir(), "passes é "));
  folders.push(path);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(path, name)), { recursive: true });
    writeFileSync(join(path, name), content as string);
  }
  return path;
}

/** A folder in which the built package and its peers resolve, as in a user's project. */
export function project(files = {}) {
  const path = folder({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(path, "node_modules/@types"), { recursive: true });
  mkdirSync(join(path, "node_modules/.bin"));
  symlinkSync(ROOT, join(path, "node_modules/chevrotain-passes"));
  symlinkSync(BIN, join(path, "node_modules/.bin/chevrotain-passes"));
  for (const name of ["mocha", "tsx"])
    symlinkSync(join(ROOT, "node_modules/.bin", name), join(path, "node_modules/.bin", name));
  for (const name of ["chevrotain", "tsx", "chai", "java-parser", "@types/node", "@types/mocha"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(path, "node_modules", name));
  }
  return path;
}

export function node(args, options = {}) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: ROOT,
    encoding: "utf8",
    maxBuffer: 1 << 28,
    ...options,
  });
  return { status, stdout, stderr };
}

export function cli(args, options = {}) {
  return node([BIN, ...(typeof args === "string" ? args.split(" ") : args)], options);
}

/** What the type checker says of some files under `strict`. Empty if they compile. */
export function typeErrors(cwd, files, flags = []) {
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  const common = [
    "--ignoreConfig",
    "--noEmit",
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
  ];
  const { stdout, stderr } = node([tsc, ...common, ...flags, ...files], { cwd });
  return stdout + stderr;
}
