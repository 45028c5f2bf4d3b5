import { setFlagsFromString } from "node:v8";
import { DidChangeWatchedFilesNotification, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { messageOf } from "../diagnostics/wording.js";
import type { Flags, Language } from "../language/language.js";
import { connect } from "./connection.js";
import { claimStandardOutput, logLine } from "./output.js";
import { pathOf } from "./places.js";
import { Publisher } from "./publisher.js";
import { answerRequests, capabilitiesOf } from "./requests.js";
import { Tools } from "./tools.js";
import { Workspace } from "./workspace.js";

export interface ServeOptions {
  /** The values of the language's own flags, and limits such as `maxDepth`. */
  readonly flags?: Flags;
}

/**
 * Makes this process a language server on its standard input and output. From now on, whatever else
 * it prints goes to standard error. It exits when the editor says so, or is gone.
 */
export function serve(language: Language, { flags = {} }: ServeOptions = {}): void {
  claimStandardOutput();
  // Each tree lives until the next keystroke. If V8 took some object of a pass for long-lived and made it
  // in the old generation, it would keep every tree alive, and each change would take twice as long.
  setFlagsFromString("--no-allocation-site-pretenuring");
  const tools = new Tools(language, flags);
  const connection = connect();
  let isInitialized = false;
  let latest: string | undefined;
  const log = (what: string, error: unknown): void => {
    const { cause = error } = error instanceof Error ? error : {};
    const stack = cause instanceof Error ? `\n${cause.stack}` : "";
    const message = `${what}: ${messageOf(error)}${stack}`;
    if (!isInitialized) logLine(message);
    // A faulty pass would otherwise say the same at each keystroke.
    else if (message !== latest) connection.console.error((latest = message));
  };
  // A pass may leave a timer or a promise behind that fails later.
  process.on("uncaughtException", (error) => log("An error was not caught", error));

  const workspace = new Workspace(tools, log);
  const publisher = new Publisher(workspace, (params) => void connection.sendDiagnostics(params));
  // An editor tells of changes on the disk only if it is asked to.
  const watchFiles = (): void => {
    const patterns = tools.extensions.map((each) => each.replace(/^\.?/, "**/*."));
    const watchers = (patterns.length > 0 ? patterns : ["**/*"]).map((globPattern) => ({
      globPattern,
    }));
    connection.client
      .register(DidChangeWatchedFilesNotification.type, { watchers })
      .catch((error) => log("The editor does not watch the files", error));
  };
  connection.onInitialize(({ capabilities, workspaceFolders, rootUri }) => {
    const uris = workspaceFolders?.map(({ uri }) => uri) ?? [rootUri ?? ""];
    workspace.folders = uris.flatMap((uri) => pathOf(uri) ?? []);
    answerRequests(connection, workspace, capabilities);
    if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.onInitialized(watchFiles);
    isInitialized = true;
    return {
      capabilities: capabilitiesOf(tools, capabilities),
      serverInfo: { name: "chevrotain-passes" },
    };
  });
  connection.onShutdown(() => publisher.stop());

  const documents = new TextDocuments(TextDocument);
  documents.onDidChangeContent(({ document }) => {
    workspace.set(document.uri, document.version, document.getText());
    publisher.refresh();
  });
  documents.onDidClose(({ document: { uri } }) => {
    workspace.close(uri);
    publisher.withdraw(uri);
    publisher.refresh();
  });
  const onDiskChange = (): void => {
    workspace.forgetAnalyses();
    publisher.refresh();
  };
  documents.onDidSave(onDiskChange);
  connection.onDidChangeWatchedFiles(onDiskChange);
  documents.listen(connection);
  connection.listen();
}
