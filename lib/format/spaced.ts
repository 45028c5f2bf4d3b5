import { isToken } from "../tree/guards.js";
import type { Node, Token } from "../tree/types.js";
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
  const blocks: { parts: Doc[]; column: number }[] = [];
  for (const child of children) {
    const doc = docs.get(child);
    if (isToken(child) && opensBlock(child)) {
      const block = { parts: [], column: child.startColumn };
      (blocks.at(-1)?.parts ?? all).push(indent(block.parts));
      blocks.push(block);
    } else if (!isEmpty(doc)) {
      while (blocks.length > 0 && child.location.startColumn < blocks[blocks.length - 1].column)
        blocks.pop();
      (blocks.at(-1)?.parts ?? all).push(all.length === 0 ? "" : BETWEEN, doc);
    }
  }
  return all;
}

/** Whether a token source has put in this token at the end of a line's indentation. */
function opensBlock(token: Token): boolean {
  if (token.image !== "" || token.isInsertedInRecovery) return false;
  const { startOffset, startColumn, source } = token;
  return (
    startColumn > 1 && source.text.slice(startOffset - startColumn + 1, startOffset).trim() === ""
  );
}

function isEmpty(doc: Doc): boolean {
  if (doc instanceof AsWritten) return doc.node.text === "";
  if (Array.isArray(doc)) return doc.length === 0;
  return (isToken(doc) ? doc.image : (doc ?? "")) === "";
}
