import type { DocumentSymbol, SymbolInformation } from "vscode-languageserver";
import { entryOf } from "../names/resolution.js";
import type { Declaration } from "../names/types.js";
import type { Node } from "../tree/types.js";
import { kindOf } from "./kinds.js";
import { rangeOf } from "./places.js";
import { extentsOf, spanOver } from "./structure.js";
import type { Word } from "./words.js";
import type { View } from "./workspace.js";

interface Entry {
  readonly declaration: Declaration;
  readonly word: Word;
  readonly start: number;
  end: number;
}

/** The declarations of a document. Each is below the one whose node or whose members hold it. */
export async function documentSymbols(view: View): Promise<DocumentSymbol[]> {
  const top: DocumentSymbol[] = [];
  const open: { end: number; children: DocumentSymbol[] }[] = [];
  for (const { declaration, word, start, end } of await entriesOf(view)) {
    while (open.length > 0 && open[open.length - 1].end < end) open.pop();
    const children: DocumentSymbol[] = [];
    (open.at(-1)?.children ?? top).push({
      name: declaration.name,
      detail: declaration.kind,
      kind: kindOf(declaration).symbol,
      range: rangeOf({ file: view.document, offset: start, length: end - start }),
      selectionRange: rangeOf(word),
      children,
    });
    open.push({ end, children });
  }
  return top;
}

/** The same as one list, for a client that cannot nest symbols. */
export function flatten(
  symbols: readonly DocumentSymbol[],
  uri: string,
  containerName?: string,
): SymbolInformation[] {
  return symbols.flatMap(({ name, kind, range, children = [] }) => [
    { name, kind, location: { uri, range }, containerName },
    ...flatten(children, uri, name),
  ]);
}

/** In source order, and the wider first. */
async function entriesOf({ analysis, words }: View): Promise<Entry[]> {
  const declarations = (await analysis.names())?.declarations ?? [];
  const byToken = new Map(declarations.map((each) => [each.token, each]));
  const byNode = new Map<Node | undefined, Declaration[]>();
  for (const each of declarations) if (each.token) entryOf(byNode, each.node, () => []).push(each);
  const extents = extentsOf(words);
  const entries = words.flatMap((word, index): Entry[] => {
    const declaration = byToken.get(word.token);
    const isRepeated = words[index - 1]?.offset === word.offset;
    if (declaration === undefined || isRepeated || declaration.name.trim() === "") return [];
    // A node that declares several names, such as a list of parameters, belongs to none of them.
    const isAlone = byNode.get(declaration.node)?.length === 1 && !isInList(declaration);
    const node = isAlone ? ownNodeOf(declaration) : undefined;
    const extent = node?.parent && extents.get(node);
    const { offset, length } = extent ? spanOver(extent) : word;
    return [{ declaration, word, start: offset, end: offset + length }];
  });
  // Members can stand after the node of their owner, as the items of a COBOL group do.
  const owners = new Map(entries.map((entry) => [entry.declaration.members, entry]));
  for (const { declaration, start, end } of entries.toReversed()) {
    const owner = declaration.scope?.parent && owners.get(declaration.scope);
    if (owner && owner.start <= start) owner.end = Math.max(owner.end, end);
  }
  return entries.sort((a, b) => a.start - b.start || b.end - a.end);
}

/** Whether a name stands in a list in brackets, as a parameter does. */
export function isInList({ node, token }: Declaration): boolean {
  const holdsIt = (field: unknown): boolean => Array.isArray(field) && field.includes(token);
  return (
    node !== undefined && /^[([{|<]/.test(node.text) && Object.values(node.fields).some(holdsIt)
  );
}

/** The node that holds a declaration's name, or the one around it if that node is only the name. */
export function ownNodeOf({ node, scope }: Declaration): Node | undefined {
  let own = node;
  while (own?.parent?.parent && own.parent !== scope && own.text === node?.children[0].text)
    own = own.parent;
  return own;
}
