import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { fileDiagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { HEADER, nodeTypeFiles } from "../typegen/node-types.js";
import { importGraph } from "./import-graph.js";
import type { Terminal } from "./terminal.js";

/** The `types` command. */
export async function types(
  terminal: Terminal,
  modules: readonly string[],
  check: boolean,
): Promise<void> {
  const seen = new Set<string>();
  for (const module of modules) {
    for (const { path, text, releasedText } of nodeTypeFiles(
      module,
      await importGraph(resolve(module)),
    )) {
      if (seen.has(path)) continue;
      seen.add(path);
      const shown = relative(".", path);
      const present = existsSync(path)
        ? readFileSync(path, "utf8").replaceAll("\r\n", "\n")
        : undefined;
      if (present === text || (check && present === releasedText)) continue;
      if (check) {
        const message = `The file is ${present === undefined ? "missing" : "stale"}. Run: chevrotain-passes types ${module}`;
        terminal.report([fileDiagnostic(shown, "error", message)]);
      } else if (present && !present.includes(HEADER.slice(0, HEADER.indexOf(",")))) {
        throw new DefinitionError(
          `${shown} was not generated, so it is left as it is. Move it away.`,
        );
      } else {
        writeFileSync(path, text);
        terminal.line(`Wrote ${shown}`);
      }
    }
  }
}
