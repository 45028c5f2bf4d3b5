// A file does not know which others import or include it. This finds them.
import { readdir, stat } from "node:fs/promises";
import { basename, extname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Analysis } from "./analysis.js";
import { keyOf, type Document } from "./places.js";
import { wordsByFile, wordsIn } from "./words.js";
import type { Workspace } from "./workspace.js";

export interface Relatives {
  readonly found: readonly Analysis[];
  /** The files that seem to use the name too, but in which it cannot be resolved, as after a broken import. */
  readonly unknown: readonly Document[];
}

/**
 * The analyses that have a file in common with `start`, itself first. They are sought among the open
 * documents and the files of the editor's folders. To save time, one is parsed only if its text has
 * one of `hints` or the name of one of those files. The first hint is the name that is sought.
 */
export async function relativesOf(
  start: Analysis,
  hints: readonly string[],
  workspace: Workspace,
  stopIfCancelled: () => void,
): Promise<Relatives> {
  const shared = await filesOf(start);
  const stems = [...shared].map((key) => basename(key, extname(key)));
  const sought = [...hints, ...stems].map((each) => each.toLowerCase());
  const found = [start];
  const unknown: Document[] = [];
  for await (const document of candidates(start.document, workspace)) {
    await nextTurn();
    stopIfCancelled();
    const text = document.text.toLowerCase();
    if (document.key === start.document.key || !sought.some((it) => text.includes(it))) continue;
    const analysis = workspace.analysisOf(document);
    // A file of `start` that reads no other can add nothing, and may make no sense by itself.
    const reached = [...(await filesOf(analysis))].filter((key) => key !== document.key);
    if (reached.some((key) => shared.has(key))) found.push(analysis);
    if (shared.has(document.key) || !hasWord(text, hints[0])) continue;
    const isNear =
      [...analysis.reads.keys()].some((key) => shared.has(key)) ||
      stems.some((stem) => hasWord(text, stem));
    if (await mayHideUse(analysis, hints[0], isNear, found.at(-1) === analysis))
      unknown.push(document);
  }
  return { found, unknown };
}

/**
 * Whether a fault in a file may keep a use of the name from being seen. A file `isNear` if it reads or
 * mentions one of those that are sought, and `isFound` if its names reach one.
 */
async function mayHideUse(
  analysis: Analysis,
  name: string,
  isNear: boolean,
  isFound: boolean,
): Promise<boolean> {
  const names = await analysis.names();
  const { reads, tools, diagnostics } = analysis;
  // An import that cannot be read may be meant for any file. A preprocessor only warns of one.
  const lacksImport =
    [...reads.values()].some(({ file }) => file === undefined) ||
    (tools.language.grammar.preprocess !== undefined &&
      diagnostics.some(({ severity }) => severity === "warning"));
  if (names === undefined) return isFound || (tools.names !== undefined && (isNear || lacksImport));
  if (isFound || !(lacksImport || (isNear && analysis.hasSyntaxErrors))) return false;
  return wordsIn(analysis.tree, analysis.document.key).some(
    ({ token, node }) =>
      node && token.image.toLowerCase() === name.toLowerCase() && !names.declarationOf(token),
  );
}

/** Whether a text has a word in any case, other than as a part of a longer one. */
function hasWord(text: string, word: string): boolean {
  const literal = word.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
  return new RegExp(`(?<!\\w)${literal}(?!\\w)`, "i").test(text);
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
  const seen = new Set(all.map(({ key }) => key));
  for (const folder of folders) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      const path = join(folder, entry.name);
      if (entry.name.startsWith(".") || entry.name === "node_modules") continue;
      if (entry.isDirectory()) folders.add(path);
      else if (isSource(entry.name) && !seen.has(keyOf(path))) {
        seen.add(keyOf(path));
        // This follows a link, and keeps out a named pipe, whose reading would never end.
        const isFile = (await stat(path).catch(() => undefined))?.isFile();
        const document = isFile && workspace.fromDisk(path);
        if (document) yield document;
      }
    }
  }
}
