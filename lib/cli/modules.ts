import { existsSync } from "node:fs";
import { register } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { DefinitionError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";

export type Exports = Readonly<Record<string, unknown>>;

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

async function enableTypeScript(): Promise<void> {
  register(`data:text/javascript,${encodeURIComponent(AS_ES_MODULES)}`);
  (await import("tsx/esm/api")).register();
}

/** Imports a JavaScript or TypeScript file. */
export async function importModule(path: string): Promise<Exports> {
  if (!existsSync(path)) throw new DefinitionError(`There is no module ${path}.`);
  if (/\.[cm]?tsx?$/.test(path)) await (readsTypeScript ??= enableTypeScript());
  try {
    return (await import(pathToFileURL(resolve(path)).href)) as Exports;
  } catch (cause) {
    throw new DefinitionError(`Cannot load ${path}: ${messageOf(cause)}${adviceOn(cause, path)}`, {
      cause,
    });
  }
}

function adviceOn(cause: unknown, path: string): string {
  if (cause instanceof SyntaxError && path.endsWith("js"))
    return `\nFor the line, run: node ${path}`;
  return /Cannot find module '[^']*\.nodes\b/.test(messageOf(cause))
    ? "\nThe types command writes that file. Run it on a module that has the grammar and no pass."
    : "";
}
