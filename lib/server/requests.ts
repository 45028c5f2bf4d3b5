// Says which features the server has, and leads each request to its own.
import {
  CodeActionKind,
  CompletionTriggerKind,
  LSPErrorCodes,
  MarkupKind,
  ResponseError,
  TextDocumentSyncKind,
  type CancellationToken,
  type ClientCapabilities,
  type Connection,
  type ServerCapabilities,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageserver";
import { messageOf } from "../diagnostics/wording.js";
import { complete, triggersOf } from "./completion.js";
import { letMessagesIn } from "./connection.js";
import { quickFixes } from "./diagnostics.js";
import { refusal, workspaceEdit } from "./edits.js";
import { format } from "./formatting.js";
import { hover } from "./hover.js";
import { definition, highlights } from "./navigation.js";
import { offsetAt } from "./places.js";
import { prepareRename, references, rename, type Search } from "./rename.js";
import { LEGEND, semanticTokens } from "./semantic-tokens.js";
import { foldingRanges, selectionRanges } from "./structure.js";
import { documentSymbols, flatten } from "./symbols.js";
import type { Tools } from "./tools.js";
import type { View, Workspace } from "./workspace.js";

/** Only what the language has passes for. A client must first say that it knows some of the options. */
export function capabilitiesOf(tools: Tools, client: ClientCapabilities): ServerCapabilities {
  const { rename: renaming, codeAction } = client.textDocument ?? {};
  const hasNames = tools.names !== undefined;
  return {
    textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
    completionProvider: { triggerCharacters: triggersOf(tools) },
    semanticTokensProvider: { legend: LEGEND, full: true },
    foldingRangeProvider: true,
    selectionRangeProvider: true,
    // A quick fix is an edit, which a client that only takes commands could not apply.
    codeActionProvider: codeAction?.codeActionLiteralSupport
      ? { codeActionKinds: [CodeActionKind.QuickFix] }
      : false,
    ...(hasNames && {
      definitionProvider: true,
      referencesProvider: true,
      documentHighlightProvider: true,
      documentSymbolProvider: true,
      renameProvider: renaming?.prepareSupport ? { prepareProvider: true } : true,
    }),
    ...((hasNames || tools.language.editor?.hover) && { hoverProvider: true }),
    ...(tools.format && { documentFormattingProvider: true }),
  };
}

type Answer<Params, Result> = (view: View, params: Params, stopIfCancelled: () => void) => Result;

export function answerRequests(
  connection: Connection,
  workspace: Workspace,
  client: ClientCapabilities,
): void {
  /** A request is about the document as it was when the request came. One that is not open gives null. */
  const about =
    <Params extends { textDocument: TextDocumentIdentifier }, Result>(
      answer: Answer<Params, Result>,
    ) =>
    async (params: Params, token: CancellationToken): Promise<Awaited<Result> | null> => {
      const stopIfCancelled = (): void => {
        if (token.isCancellationRequested)
          throw new ResponseError(LSPErrorCodes.RequestCancelled, "The request was cancelled");
      };
      const document = workspace.get(params.textDocument.uri);
      await letMessagesIn();
      stopIfCancelled();
      try {
        return document ? await answer(workspace.viewOf(document), params, stopIfCancelled) : null;
      } catch (error) {
        if (error instanceof ResponseError) throw error;
        workspace.log("A request failed", error);
        throw refusal(messageOf(error));
      }
    };
  const atCursor = <Params extends TextDocumentPositionParams, Result>(
    answer: (search: Search, params: Params) => Result,
  ) =>
    about((view, params: Params, stopIfCancelled) => {
      const at = offsetAt(view.document, params.position);
      return answer({ view, at, workspace, stopIfCancelled }, params);
    });
  const { hover: hovering, documentSymbol } = client.textDocument ?? {};
  const isMarkdown = hovering?.contentFormat?.includes(MarkupKind.Markdown) === true;

  connection.onCompletion(
    atCursor(({ view, at }, { context }) => {
      const isTriggered = context?.triggerKind === CompletionTriggerKind.TriggerCharacter;
      return complete(view, workspace.analysisOf(view.document), at, isTriggered);
    }),
  );
  connection.languages.semanticTokens.on(
    async (params, token) => (await about(semanticTokens)(params, token)) ?? { data: [] },
  );
  connection.onFoldingRanges(about(foldingRanges));
  connection.onSelectionRanges(
    about((view, { positions }) =>
      selectionRanges(
        view,
        positions.map((each) => offsetAt(view.document, each)),
      ),
    ),
  );
  connection.onCodeAction(about((view, params) => quickFixes(view, params, workspace, client)));
  connection.onDefinition(atCursor(({ view, at }) => definition(view, at, workspace)));
  connection.onReferences(
    atCursor((search, { context }) => references(search, context.includeDeclaration)),
  );
  connection.onDocumentHighlight(atCursor(({ view, at }) => highlights(view, at)));
  connection.onDocumentSymbol(
    about(async (view) => {
      const symbols = await documentSymbols(view);
      const canNest = documentSymbol?.hierarchicalDocumentSymbolSupport;
      return canNest ? symbols : flatten(symbols, view.document.uri);
    }),
  );
  connection.onHover(atCursor(({ view, at }) => hover(view, at, isMarkdown)));
  connection.onPrepareRename(atCursor(prepareRename));
  connection.onRenameRequest(
    atCursor(async (search, { newName }) =>
      workspaceEdit(await rename(search, newName), workspace, client),
    ),
  );
  connection.onDocumentFormatting(
    about(({ document }, { options }) => format(workspace.analysisOf(document), options)),
  );
}
