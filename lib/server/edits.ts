import {
  LSPErrorCodes,
  ResponseError,
  type ClientCapabilities,
  type TextEdit,
  type WorkspaceEdit,
} from "vscode-languageserver";
import type { SourceText } from "../diagnostics/lines.js";
import { entryOf } from "../names/resolution.js";
import { rangeOf } from "./places.js";
import type { Workspace } from "./workspace.js";

/** A new text for a stretch of a file. `file` is the text that the offsets were found in. */
export interface Change {
  readonly file: SourceText | undefined;
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/** An error for the user to read: the request was understood, but cannot be carried out. */
export function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

/** The changes as one edit, or the reason why they cannot all be made. */
export function workspaceEdit(
  changes: readonly Change[],
  workspace: Workspace,
  client: ClientCapabilities,
): WorkspaceEdit | ResponseError {
  const byUri = new Map<string, TextEdit[]>();
  for (const { file, offset, length, text } of changes) {
    const uri = workspace.uriOf(file?.name);
    if (file === undefined || uri === undefined)
      return refusal("This would change a text that is in no file");
    if ((workspace.get(uri) ?? file).text !== file.text)
      return refusal(`The editor's text of ${file.name} is not the one that was read. Save it`);
    entryOf(byUri, uri, () => []).push({ range: rangeOf({ file, offset, length }), newText: text });
  }
  if (!client.workspace?.workspaceEdit?.documentChanges)
    return { changes: Object.fromEntries(byUri) };
  return {
    documentChanges: [...byUri].map(([uri, edits]) => ({
      textDocument: { uri, version: workspace.get(uri)?.version ?? null },
      edits,
    })),
  };
}
