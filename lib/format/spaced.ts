import { layoutTokens } from "../model/token-types.js";
import { isToken } from "../tree/guards.js";
import type { Node } from "../tree/types.js";
import { indent, type Doc } from "./doc.js";
import { AsWritten, BETWEEN } from "./draft.js";

/**
 * The document of a node that has no handler: its children with a space between them. Where
 * indentation has a meaning, the children in a block are indented.
 */
export function spaced({ fields, children }: Node, values: Readonly<Record<string, unknown>>): Doc {
  const docs = new Map<unknown, Doc>();
  for (const [name, field] of Object.entries(fields)) {
    const value = values[name] as Doc;
    if (!Array.isArray(field)) docs.set(field, value);
    else for (const [at, part] of field.entries()) docs.set(part, (value as Doc[])[at]);
  }
  const all: Doc[] = [];
  const blocks: Doc[][] = [];
  for (const child of children) {
    const doc = docs.get(child);
    const parts = blocks.at(-1) ?? all;
    const nesting = isToken(child) ? layoutTokens.get(child.tokenType) : undefined;
    if (nesting === 1) {
      const block: Doc[] = [];
      parts.push(indent(block));
      blocks.push(block);
    } else if (nesting === -1) {
      blocks.pop();
    } else if (!isEmpty(doc)) {
      parts.push(all.length === 0 ? "" : BETWEEN, doc);
    }
  }
  return all;
}

function isEmpty(doc: Doc): boolean {
  if (doc instanceof AsWritten) return doc.node.text === "";
  if (Array.isArray(doc)) return doc.length === 0;
  return (isToken(doc) ? doc.image : (doc ?? "")) === "";
}
