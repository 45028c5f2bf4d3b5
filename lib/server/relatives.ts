// A file does not know which others import or include it. This finds them.
import { readdir } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Analysis } from "./analysis.js";
import { keyOf, type Document } from "./places.js";
import { wordsByFile } from "./words.js";
import type { Workspace } from "./workspace.js";

/**
 * The analyses that have a file in common with `start`, itself first. They are sought among the open
 * documents and the files of the editor's folders. To save time, one is parsed only if its text has
 * one of `hints` or the name of one of those files.
 */
export async function relativesOf(
  start: Analysis,
  hints: readonly string[],
  workspace: Workspace,
  stopIfCancelled: () => void,
): Promise<Analysis[]> {
  const shared = await filesOf(start);
  const stems = [...shared].map((key) => basename(key, extname(key)));
  const sought = [...hints, ...stems].map((each) => each.toLowerCase());
  const found = [start];
  for await (const document of candidates(start.document, workspace)) {
    await nextTurn();
    stopIfCancelled();
    const text = document.text.toLowerCase();
    if (document.key === start.document.key || !sought.some((it) => text.includes(it))) continue;
    const analysis = workspace.analysisOf(document);
    // A file of `start` that reads no other can add nothing, and may make no sense by itself.
    const reached = [...(await filesOf(analysis))].filter((key) => key !== document.key);
    if (reached.some((key) => shared.has(key))) found.push(analysis);
  }
  return found;
}

async function filesOf(analysis: Analysis): Promise<Set<string>> {
  const roots = await analysis.roots();
  return new Set(roots.flatMap((root) => [...wordsByFile(root).keys()]));
}

async function* candidates(start: Document, workspace: Workspace): AsyncGenerator<Document> {
  const { tools, all } = workspace;
  yield* all.filter((document) => !workspace.hostOf(document));
  const isSource = (name: string): boolean =>
    tools.language.extensions ? tools.owns(name) : extname(name) === extname(start.name);
  const folders = new Set(workspace.folders);
  for (const folder of folders) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) folders.add(path);
      else if (entry.isFile() && isSource(entry.name) && !workspace.opened(keyOf(path))) {
        const document = workspace.fromDisk(path);
        if (document) yield document;
      }
    }
  }
}
