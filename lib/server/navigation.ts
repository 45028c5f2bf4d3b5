// From a name to its declaration and its uses.
import {
  DocumentHighlightKind,
  type DocumentHighlight,
  type Location,
} from "vscode-languageserver";
import type { Declaration, Names } from "../names/types.js";
import { distinct } from "./diagnostics.js";
import { rangeOf, writtenAt } from "./places.js";
import { wordsAt, type Word } from "./words.js";
import type { View, Workspace } from "./workspace.js";

export interface NameAt {
  readonly word: Word;
  readonly declaration: Declaration;
  readonly names: Names;
}

/** The name that a cursor touches, if it has one meaning. */
export async function nameAt({ analysis, words }: View, at: number): Promise<NameAt | undefined> {
  const names = await analysis.names();
  for (const word of wordsAt(words, at)) {
    const declaration = names?.declarationOf(word.token);
    if (names && declaration) return { word, declaration, names };
  }
  return undefined;
}

/** An ambiguous name leads to each declaration that it fits, and an implicit one to its node. */
export async function definition(
  view: View,
  at: number,
  workspace: Workspace,
): Promise<Location[]> {
  const named = await nameAt(view, at);
  const names = await view.analysis.names();
  const found = named
    ? [named.declaration]
    : wordsAt(view.words, at).flatMap(({ token }) => names?.candidatesOf(token) ?? []);
  return distinct(
    found.flatMap(({ token, node }) => {
      if (token) return workspace.locate(writtenAt(token));
      return node ? workspace.locate({ ...writtenAt(node), length: 0 }) : [];
    }),
  );
}

export async function highlights(view: View, at: number): Promise<DocumentHighlight[]> {
  const named = await nameAt(view, at);
  if (named === undefined) return [];
  const { declaration, names } = named;
  const tokens = new Set([declaration.token, ...names.referencesTo(declaration)]);
  return distinct(
    view.words
      .filter(({ token }) => tokens.has(token))
      .map((word) => {
        const writes = word.token === declaration.token || names.isWrite(word.token);
        const kind = writes ? DocumentHighlightKind.Write : DocumentHighlightKind.Read;
        return { range: rangeOf(word), kind };
      }),
  );
}
