// The uses of a name in every file that has any, and a new name for them all.
import type { Location, Range } from "vscode-languageserver";
import type { Span } from "../diagnostics/diagnostic.js";
import { quote } from "../diagnostics/wording.js";
import { RenameError } from "../names/rename.js";
import { firstChanged } from "../names/reread.js";
import type { Declaration, NameEdit, Names } from "../names/types.js";
import { tokensOf } from "../tree/traverse.js";
import type { Analysis } from "./analysis.js";
import { distinct } from "./diagnostics.js";
import { refusal, type Change } from "./edits.js";
import { nameAt, type NameAt } from "./navigation.js";
import { keyOf, rangeOf, writtenAt } from "./places.js";
import { relativesOf } from "./relatives.js";
import { wordsIn, type Word } from "./words.js";
import type { View, Workspace } from "./workspace.js";

/** A request about the name at an offset. */
export interface Search {
  readonly view: View;
  readonly at: number;
  readonly workspace: Workspace;
  stopIfCancelled(this: void): void;
}

export async function references(search: Search, withDeclaration: boolean): Promise<Location[]> {
  const { view, at, workspace, stopIfCancelled } = search;
  const named = await nameAt(view, at);
  if (named === undefined) return [];
  const { token, name } = named.declaration;
  const declared = token && writtenAt(token);
  const found = token && withDeclaration ? [token] : [];
  const add = (names: Names, declaration: Declaration): void => {
    for (const each of names.referencesTo(declaration)) found.push(each);
  };
  add(named.names, named.declaration);
  const relatives =
    declared && (await relativesOf(view.analysis, [name], workspace, stopIfCancelled));
  for (const { name: file } of relatives?.unknown ?? [])
    workspace.log("Some references may be missing", `The names in ${file} cannot be resolved`);
  for (const analysis of relatives?.found ?? [view.analysis]) {
    for (const { names, declaration } of await meaningsIn(analysis, declared ? [declared] : []))
      add(names, declaration);
  }
  return distinct(found.flatMap((each) => workspace.locate(writtenAt(each))));
}

export async function prepareRename({ view, at }: Search): Promise<Range | null> {
  const named = await nameAt(view, at);
  if (named && named.declaration.token === undefined)
    throw refusal(`${quote(named.declaration.name)} is not declared in the source`);
  return named ? rangeOf(named.word) : null;
}

/**
 * Each file that shares a changed place must agree to the new name, and adds its own changes. Those may
 * be shared with yet another, as when two programs each declare a name that one included text uses.
 */
export async function rename(search: Search, newName: string): Promise<Change[]> {
  const { view, at, workspace, stopIfCancelled } = search;
  const named = await nameAt(view, at);
  if (named === undefined) throw refusal("There is no name here whose declaration is known");
  const changes = new Map<string, Change & Span>();
  const done = new Set<Declaration>();
  const apply = async (analysis: Analysis, { names, declaration }: NameAt): Promise<void> => {
    if (done.has(declaration)) return;
    done.add(declaration);
    const roots = await analysis.roots();
    for (const edit of editsOf(names, declaration, newName)) {
      const key = keyOf(edit.file ?? "");
      const file = roots.flatMap((root) => wordsIn(root, key).at(0)?.file ?? []).at(0);
      if (file === undefined) throw refusal("This would change a text that is in no file");
      changes.set(`${edit.offset} ${key}`, { ...edit, file });
    }
  };
  await apply(view.analysis, named);
  const hints = [named.declaration.name, newName];
  const { found: relatives, unknown } = await relativesOf(
    view.analysis,
    hints,
    workspace,
    stopIfCancelled,
  );
  if (unknown.length > 0) {
    throw refusal(
      `${unknown[0].name} may use ${quote(hints[0])} too, but its names cannot be resolved. It has a mistake, lacks an import, or is in a language with no pass for names`,
    );
  }
  for (let size = 0; size < done.size;) {
    size = done.size;
    for (const analysis of relatives)
      for (const each of await meaningsIn(analysis, [...changes.values()]))
        await apply(analysis, each);
  }
  for (const analysis of relatives) checkGuesses(analysis, named.word.token.image, changes);
  if (workspace.tools.language.grammar.preprocess) {
    const texts = textsAfter([...changes.values()]);
    for (const analysis of relatives) checkReading(analysis, analysis.withTexts(texts), newName);
  }
  return [...changes.values()];
}

/**
 * What stands beside a syntax error has the meaning that recovery has guessed: `a a` may be read as
 * `a.a`. A name there that would be left as it is may well be a use.
 */
function checkGuesses(
  { diagnostics, tree }: Analysis,
  name: string,
  changes: ReadonlyMap<string, Change>,
): void {
  for (const { severity, file = "", offset, line } of diagnostics) {
    if (severity !== "error") continue;
    const key = keyOf(file);
    const words = wordsIn(tree, key).filter(({ node }) => node);
    const beside = [
      words.findLast((it) => it.offset < offset),
      words.find((it) => it.offset >= offset),
    ];
    if (beside.some((it) => it?.token.image === name && !changes.has(`${it.offset} ${key}`)))
      throw refusal(`A syntax error hides what ${quote(name)} at ${file}:${line} means`);
  }
}

/** The new text of each file, by its key. */
function textsAfter(changes: readonly (Change & Span)[]): Map<string, string> {
  const texts = new Map<string, string>();
  for (const { file, offset, length, text } of changes.toSorted((a, b) => b.offset - a.offset)) {
    const key = keyOf(file.name ?? "");
    const old = texts.get(key) ?? file.text;
    texts.set(key, old.slice(0, offset) + text + old.slice(offset + length));
  }
  return texts;
}

/** A preprocessor may replace the new name, or drop what it has pushed past the last column. */
function checkReading(before: Analysis, after: Analysis, newName: string): void {
  const [was, is] = [before, after].map(({ tree }) => (tree ? tokensOf(tree) : []));
  const token = firstChanged(was, is, newName);
  if (token === undefined) return;
  const { file, startLine } = token.location;
  throw refusal(
    `With ${quote(newName)}, the text at ${file}:${startLine} would be read differently`,
  );
}

function editsOf(names: Names, declaration: Declaration, newName: string): NameEdit[] {
  try {
    return names.rename(declaration, newName);
  } catch (error) {
    throw error instanceof RenameError ? refusal(error.message) : error;
  }
}

/** What the words at some places mean to an analysis, which has tokens of its own for them. */
async function meaningsIn(analysis: Analysis, places: readonly Span[]): Promise<NameAt[]> {
  const [names, roots] = [await analysis.names(), await analysis.roots()];
  const offsets = new Map<string | undefined, Set<number>>();
  for (const { file, offset } of places)
    offsets.set(file.name, (offsets.get(file.name) ?? new Set<number>()).add(offset));
  const words = [...offsets].flatMap(([name = "", wanted]): Word[] =>
    roots.flatMap((root) => wordsIn(root, keyOf(name)).filter(({ offset }) => wanted.has(offset))),
  );
  return words.flatMap((word) => {
    const declaration = names?.declarationOf(word.token);
    return names && declaration ? [{ word, declaration, names }] : [];
  });
}
