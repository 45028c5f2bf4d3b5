import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { listOf } from "../diagnostics/wording.js";
import { fileError } from "../files/decode.js";
import { readError } from "../files/read.js";
import type { Input } from "./input.js";

export function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory();
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}

/** The FILE arguments, each folder replaced by its files. A terminal shows how far the call has got. */
export function* filesOf(input: Input, paths: readonly string[]): Generator<string> {
  const files = paths.flatMap((path) => (isFolder(path) ? filesIn(input, path) : [path]));
  let shownAt = 0;
  for (const [done, file] of files.entries()) {
    if (files.length > 1 && Date.now() - shownAt >= 100) {
      shownAt = Date.now();
      input.terminal.progress(`${done + 1}/${files.length} ${file}`);
    }
    yield file;
  }
  input.terminal.progress(undefined);
}

/** Links are not followed, so that nothing outside the folder is written. */
function filesIn(input: Input, top: string): string[] {
  const endings = (input.language.extensions ?? []).map((each) => each.replace(/^\.?/, "."));
  if (endings.length === 0) {
    const advice = "For its files to be read, the language must list its extensions";
    input.reportFault(fileError(top, `This is a folder, not a file. ${advice}`));
    return [];
  }
  const files: string[] = [];
  const folders = [top];
  for (const folder of folders) {
    try {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        const name = entry.name.toLowerCase();
        if (entry.isDirectory() && !name.startsWith(".") && name !== "node_modules")
          folders.push(join(folder, entry.name));
        else if (entry.isFile() && endings.some((each) => name.endsWith(each.toLowerCase())))
          files.push(join(folder, entry.name));
      }
    } catch (error) {
      input.reportFault(readError(folder, error));
    }
  }
  if (files.length === 0)
    input.reportFault(fileError(top, `The folder has no ${listOf(endings)} file`));
  return files.sort();
}
