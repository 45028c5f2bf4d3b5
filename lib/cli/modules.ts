import { existsSync } from "node:fs";
import { createRequire, register } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DefinitionError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";

/** What a module exports, by name. */
export type Exports = Readonly<Record<string, unknown>>;

const require = createRequire(import.meta.url);

let readsTypeScript: Promise<void> | undefined;

/**
 * Makes a `.ts` file an ES module whatever its package.json says. As CommonJS it would get its own
 * copies of Chevrotain and of the toolkit, whose classes the command line would not know.
 */
const AS_ES_MODULES = String.raw`
  export async function resolve(specifier, context, next) {
    const resolved = await next(specifier, context);
    return /\.tsx?(?:$|\?)/.test(resolved.url) ? { ...resolved, format: "module" } : resolved;
  }`;

/**
 * Lets an ES module import a `.cts` file, through an ES module that requires it. Node's own way
 * gives the file a `require` that cannot load the toolkit. The compiler lists the names that a file
 * exports at the end of its output.
 */
const THROUGH_REQUIRE = String.raw`
  import { readFileSync } from "node:fs";
  import { createRequire } from "node:module";
  import { fileURLToPath } from "node:url";
  async function compile(source) {
    const tsx = createRequire(${JSON.stringify(import.meta.url)}).resolve("tsx");
    const options = { loader: "ts", format: "cjs", platform: "node", minifyWhitespace: true };
    return createRequire(tsx)("esbuild").transformSync(source, options).code;
  }
  export async function load(url, context, next) {
    const loaded = await next(url, context);
    if (!/\.cts(?:$|\?)/.test(url)) return loaded;
    // Where Node has synchronous hooks, the compiler's come after this one, which then gets the file as written.
    const source = String(loaded.source ?? readFileSync(new URL(url)));
    const compiled = /\b0 ?&& ?\(module\.exports/.test(source) ? source : await compile(source);
    const [, list = ""] = /\b0 ?&& ?\(module\.exports ?= ?\{([^}]*)\}/.exec(compiled) ?? [];
    const exported = list.split(",").filter(Boolean).map((item) =>
      item.includes("...") ? "export * from " + /".*"/.exec(item) : "export const {" + item + "} = $all",
    );
    const wrapper = [
      'import { createRequire as $createRequire } from "node:module"',
      "const $all = $createRequire(import.meta.url)(" + JSON.stringify(fileURLToPath(url)) + ")",
      "export default $all",
      ...exported,
    ].join(";");
    return { format: "module", source: wrapper };
  }`;

function registerHooks(source: string): void {
  register(`data:text/javascript,${encodeURIComponent(source)}`);
}

async function enableTypeScript(): Promise<void> {
  registerHooks(AS_ES_MODULES);
  (await import("tsx/esm/api")).register();
  registerHooks(THROUGH_REQUIRE);
  // For `require`, tsx would also turn JavaScript modules into CommonJS, with the same effect.
  const { extensions } = require;
  const native = extensions[".js"];
  (await import("tsx/cjs/api")).register();
  Object.assign(extensions, { ".cts": extensions[".ts"], ".js": native, ".mjs": native });
}

/** Runs a user's JavaScript or TypeScript file, either of which may import the other kind. */
export async function importModule(path: string): Promise<Exports> {
  if (!existsSync(path)) throw new DefinitionError(`There is no module ${path}.`);
  await (readsTypeScript ??= enableTypeScript());
  try {
    return /\.c[jt]s$/.test(path) ? asExports(require(resolve(path))) : await importFile(path);
  } catch (cause) {
    throw new DefinitionError(`Cannot load ${path}: ${messageOf(cause)}${adviceOn(cause, path)}`, {
      cause,
    });
  }
}

/** Runs a module as Node itself would, without the time that it takes to enable TypeScript. */
export async function importFile(path: string): Promise<Exports> {
  return (await import(pathToFileURL(resolve(path)).href)) as Exports;
}

/** A CommonJS module's `module.exports` is its default export, unless it was compiled from one. */
function asExports(value: unknown): Exports {
  if (typeof value !== "object" || value === null) return { default: value };
  return "__esModule" in value ? { ...value } : { default: value, ...value };
}

function adviceOn(cause: unknown, path: string): string {
  if (cause instanceof SyntaxError && path.endsWith("js"))
    return `\nFor the line, run: node ${path}`;
  return /Cannot find module '[^']*\.nodes\b/.test(messageOf(cause))
    ? "\nThe types command writes that file. Run it on a module that has the grammar and no pass."
    : "";
}
