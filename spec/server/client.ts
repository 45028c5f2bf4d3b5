// An editor for specs. It talks to a server of its own through the protocol's client library.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import {
  createProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";
import { BIN, folder } from "../support.js";

const CAPABILITIES = {
  textDocument: {
    hover: { contentFormat: ["markdown"] },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    rename: { prepareSupport: true },
  },
};

/** The offset at which each line starts. As the protocol says, a line ends with \n, \r\n or \r. */
function lineStarts(text) {
  return [0, ...[...text.matchAll(/\r\n|\r|\n/g)].map((end) => end.index + end[0].length)];
}

export function positionIn(text, offset) {
  const starts = lineStarts(text);
  const line = starts.findLastIndex((start) => start <= offset);
  return { line, character: offset - starts[line] };
}

export function offsetIn(text, { line, character }) {
  return lineStarts(text)[line] + character;
}

export function textIn(text, { start, end }) {
  return text.slice(offsetIn(text, start), offsetIn(text, end));
}

export function edited(text, edits) {
  const placed = edits.map(({ range, newText }) => {
    return { from: offsetIn(text, range.start), to: offsetIn(text, range.end), newText };
  });
  return placed
    .sort((a, b) => b.from - a.from)
    .reduce((all, { from, to, newText }) => all.slice(0, from) + newText + all.slice(to), text);
}

/** A range as `line:character-line:character`. */
export function short({ start, end }) {
  return `${start.line}:${start.character}-${end.line}:${end.character}`;
}

export class Editor {
  /** Each `publishDiagnostics` so far. */
  published = [];
  logs = [];
  stderr = "";
  documents = new Map();
  events = new EventEmitter();

  /** `args` are those of `serve`, unless `script` is a program to run in its place. */
  constructor(args, { cwd = folder(), script } = {}) {
    this.cwd = cwd;
    this.process = spawn(process.execPath, script ?? [BIN, "serve", ...args.split(" ")], { cwd });
    this.exited = once(this.process, "close").then(([code]) => code);
    this.process.stderr.on("data", (data) => (this.stderr += data));
    this.connection = createProtocolConnection(
      new StreamMessageReader(this.process.stdout),
      new StreamMessageWriter(this.process.stdin),
    );
    this.connection.onNotification("window/logMessage", ({ message }) => this.logs.push(message));
    this.connection.onNotification("textDocument/publishDiagnostics", (params) => {
      this.published.push(params);
      this.events.emit("published");
    });
    this.connection.listen();
    void this.exited.then(() => this.connection.dispose());
  }

  static async start(args, { capabilities = CAPABILITIES, ...options } = {}) {
    const editor = new Editor(args, options);
    const params = { processId: null, rootUri: editor.uri("."), capabilities };
    editor.capabilities = (await editor.connection.sendRequest("initialize", params)).capabilities;
    await editor.connection.sendNotification("initialized", {});
    return editor;
  }

  async stop() {
    await this.connection.sendRequest("shutdown");
    await this.connection.sendNotification("exit");
    return this.exited;
  }

  uri(name) {
    return name.includes(":") ? name : pathToFileURL(join(this.cwd, name)).href;
  }

  nameOf(uri) {
    return uri.replace(`${this.uri(".")}/`, "");
  }

  textOf(name) {
    return this.documents.get(name)?.text ?? readFileSync(join(this.cwd, name), "utf8");
  }

  /** Opens a document or replaces its text. A `¦` in the text marks the cursor for `ask`. */
  async put(name, marked = this.textOf(name)) {
    const text = marked.replace("¦", "");
    const position = positionIn(text, Math.max(0, marked.indexOf("¦")));
    const version = (this.documents.get(name)?.version ?? 0) + 1;
    const textDocument = { uri: this.uri(name), version };
    this.documents.set(name, { text, version, position });
    this.latest = name;
    await (version === 1
      ? this.notify("didOpen", { textDocument: { ...textDocument, languageId: "", text } })
      : this.notify("didChange", { textDocument, contentChanges: [{ text }] }));
  }

  async close(name) {
    this.documents.delete(name);
    await this.notify("didClose", { textDocument: { uri: this.uri(name) } });
  }

  notify(method, params) {
    return this.connection.sendNotification(`textDocument/${method}`, params);
  }

  /** A request about the cursor of the document that was put last. */
  ask(method, more = {}, ...token) {
    const { position } = this.documents.get(this.latest);
    const params = { textDocument: { uri: this.uri(this.latest) }, position, ...more };
    return this.connection.sendRequest(`textDocument/${method}`, params, ...token);
  }

  /** Waits until the latest diagnostics of a file are for its present version, and pass a test. */
  async diagnostics(name = this.latest, test = (_list) => true) {
    const signal = AbortSignal.timeout(20_000);
    for (;;) {
      const last = this.published.findLast(({ uri }) => uri === this.uri(name));
      const isCurrent = last && last.version === this.documents.get(name)?.version;
      if (isCurrent && test(last.diagnostics)) return last.diagnostics;
      await once(this.events, "published", { signal }).catch(() => {
        throw new Error(`The diagnostics of ${name} stay ${JSON.stringify(last)}. ${this.stderr}`);
      });
    }
  }

  /** Locations as `file line:character-line:character`. */
  places(locations) {
    return locations.map(({ uri, range }) => `${this.nameOf(uri)} ${short(range)}`);
  }

  /** The texts that a workspace edit would give, by file. */
  applied({ changes }) {
    const texts = Object.entries(changes).map(([uri, edits]) => {
      return [this.nameOf(uri), edited(this.textOf(this.nameOf(uri)), edits)];
    });
    return Object.fromEntries(texts);
  }

  async formatted(options = { tabSize: 2, insertSpaces: true }) {
    return edited(this.textOf(this.latest), await this.ask("formatting", { options }));
  }

  async completions() {
    const items = await this.ask("completion");
    return items.sort((a, b) => (a.sortText < b.sortText ? -1 : 1)).map(({ label }) => label);
  }

  /** Each semantic token as its text, its type and its modifiers. */
  async colours() {
    const { tokenTypes, tokenModifiers } = this.capabilities.semanticTokensProvider.legend;
    const { data } = await this.ask("semanticTokens/full");
    const lines = this.textOf(this.latest).split(/\r\n|\r|\n/);
    const found = [];
    for (let [at, line, start] = [0, 0, 0]; at < data.length; at += 5) {
      const [down, right, length, type, bits] = data.slice(at, at + 5);
      [line, start] = [line + down, down > 0 ? right : start + right];
      const modifiers = tokenModifiers.filter((_, bit) => bits & (1 << bit));
      found.push(
        [lines[line].slice(start, start + length), tokenTypes[type], ...modifiers].join(" "),
      );
    }
    return found;
  }
}

/** Runs `use` with a server, which is then stopped. */
export async function withEditor(args, options, use) {
  const editor = await Editor.start(args, options);
  try {
    await use(editor);
  } finally {
    await editor.stop();
  }
}

export async function rejectionOf(promise) {
  const result = await promise.then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if ("value" in result) throw new Error(`It gave ${JSON.stringify(result.value)}.`);
  return result.error;
}
