import { existsSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import { Grammar } from "../grammar/grammar.js";
import type { Imported } from "../typegen/node-types.js";
import { importModule } from "./modules.js";

const IMPORT = /(?:^|;)\s*(?:import|export)\b(?!\s+type\b)[^;"'`]*?\bfrom\s*["']([^"']+)["']/gm;
const REQUIRE = /^(?:const|import)\b[^;=]*=\s*require\(["']([^"']+)["']\)/gm;

const COMMENT_OR_LITERAL =
  /\/\/.*|\/\*[^]*?\*\/|`(?:\\[^]|[^\\`])*`|(["'])(?:\\.|(?!\1)[^\\\n])*\1|\/(?<=[(,:=]\s*\/)(?:\\.|\[(?:\\.|[^\\\]\n])*\]|[^\\/[\n])+\//g;

/** What a module's text imports. Each of these will be run, so comments and templates do not count. */
function specifiersIn(source: string): string[] {
  const code = source.replace(COMMENT_OR_LITERAL, (text, quote) => (quote ? text : " "));
  return [...code.matchAll(IMPORT), ...code.matchAll(REQUIRE)].map(([, specifier]) => specifier);
}

/** The modules that a file reaches through its own project, each after those that it imports. */
export async function importGraph(path: string, seen = new Set([path])): Promise<Imported[]> {
  const exports = await importModule(path);
  const reached: Imported[] = [];
  const source = exports.Grammar === Grammar ? "" : readFileSync(path, "utf8");
  for (const specifier of specifiersIn(source)) {
    const isOwn = specifier.startsWith(".");
    const target = isOwn
      ? ownFile(resolve(dirname(path), specifier))
      : packageFile(path, specifier);
    if (target === undefined || seen.has(target)) continue;
    seen.add(target);
    if (isOwn) reached.push(...(await importGraph(target, seen)));
    else
      reached.push({
        path: target,
        exports: await importModule(target),
        packageSpecifier: specifier,
      });
  }
  return [...reached, { path, exports }];
}

function ownFile(path: string): string | undefined {
  const candidates = [
    path.replace(/\.([cm]?)js$/, ".$1ts"),
    path,
    `${path}.ts`,
    resolve(path, "index.ts"),
  ];
  return candidates.find(
    (each) => /\.[cm]?[jt]s$/.test(each) && existsSync(each) && statSync(each).isFile(),
  );
}

function packageFile(importer: string, specifier: string): string | undefined {
  try {
    const path = createRequire(importer).resolve(specifier);
    return /\.m?js$/.test(path) ? path : undefined;
  } catch {
    // Its grammars, if it has any, then get their types in the file that is being written.
    return undefined;
  }
}
