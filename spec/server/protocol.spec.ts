// The expected codes are those of the Language Server Protocol, version 3.17.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { cli, project, ROOT } from "../support.js";
import { Editor, rejectionOf, withEditor } from "./client.js";

const INITIALIZE = { id: 0, method: "initialize", params: { processId: null, capabilities: {} } };
const textDocument = { uri: "untitled:a" };
const opening = (text) => ({
  method: "textDocument/didOpen",
  params: { textDocument: { ...textDocument, languageId: "", version: 1, text } },
});

function framed(messages) {
  const bodies = messages.map((message) => JSON.stringify({ jsonrpc: "2.0", ...message }));
  return bodies.map((body) => `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`).join("");
}

/** Sends some messages in one write and ends the input. Gives the exit code, and the answers by id. */
function session(...messages) {
  const { status, stdout } = cli("serve lox", { input: framed(messages) });
  const all = stdout
    .split(/Content-Length: \d+\r\n\r\n/)
    .slice(1)
    .map((it) => JSON.parse(it));
  const answers = all.filter((each) => "id" in each);
  return {
    status,
    answers: Object.fromEntries(answers.map((it) => [it.id, it.error?.code ?? it.result])),
  };
}

describe("the language server's protocol", () => {
  const folding = (id) => ({ id, method: "textDocument/foldingRange", params: { textDocument } });

  it("refuses what comes before initialize or after shutdown, and exits with 0", () => {
    const { status, answers } = session(
      folding(1),
      opening("{\n\n}"),
      INITIALIZE,
      folding(2),
      { ...INITIALIZE, id: 3 },
      { id: 4, method: "textDocument/unheardOf", params: {} },
      { id: 5, method: "shutdown" },
      folding(6),
      { method: "exit" },
    );
    expect(answers).to.include({ 1: -32002, 2: null, 3: -32600, 4: -32601, 5: null, 6: -32600 });
    expect(status).to.equal(0);
  });

  it("exits with 1 without a shutdown", async () => {
    const editor = new Editor("lox");
    await editor.connection.sendNotification("exit");
    expect(await editor.exited).to.equal(1);
  });

  it("answers what it has got, and then exits, when its input ends", () => {
    const { status, answers } = session(INITIALIZE, opening("{\n\n}"), folding(1));
    expect([status, answers[1]]).to.eql([1, [{ startLine: 0, endLine: 1 }]]);
  });

  it("answers a cancelled request with an error", () => {
    const cancel = { method: "$/cancelRequest", params: { id: 1 } };
    const { answers } = session(INITIALIZE, opening(""), folding(1), cancel, folding(2));
    expect([answers[1], answers[2]]).to.eql([-32800, []]);
  });

  it("drops the work for versions that are out of date", () =>
    withEditor("lox", {}, async (editor) => {
      const changes = Array.from({ length: 50 }, (_, index) => ({
        method: "textDocument/didChange",
        params: {
          textDocument: { ...textDocument, version: index + 2 },
          contentChanges: [{ text: `print v${index};` }],
        },
      }));
      editor.documents.set(textDocument.uri, { version: 51 });
      editor.process.stdin.write(framed([opening(""), ...changes]));
      const [{ message }] = await editor.diagnostics(textDocument.uri);
      expect([message, editor.published.length]).to.eql(["'v49' is never defined", 1]);
    }));

  it("gives a plain client only what it knows", () =>
    withEditor("lox", { capabilities: {} }, async (editor) => {
      expect(editor.capabilities).to.include({ renameProvider: true, codeActionProvider: false });
      await editor.put("a.lox", "fun ¦f() { var a; }");
      expect((await editor.ask("hover")).contents.kind).to.equal("plaintext");
      const [, inner] = await editor.ask("documentSymbol");
      expect([inner.containerName, ...editor.places([inner.location])]).to.eql([
        "f",
        "a.lox 0:10-0:16",
      ]);
    }));

  it("says which version an edit is for, to a client that takes that", () => {
    const capabilities = { workspace: { workspaceEdit: { documentChanges: true } } };
    return withEditor("lox", { capabilities }, async (editor) => {
      await editor.put("a.lox", "var ¦a;");
      const { documentChanges } = await editor.ask("rename", { newName: "b" });
      expect(documentChanges[0].textDocument).to.eql({ uri: editor.uri("a.lox"), version: 1 });
      expect((await rejectionOf(editor.ask("rename", { newName: "1" }))).code).to.equal(-32803);
    });
  });

  it("is a function too, and frees the trees of old versions and closed documents", () => {
    const script = `
      import { Walker } from "chevrotain-passes";
      import { serve } from "chevrotain-passes/server";
      import { loxLanguage } from "chevrotain-passes/visitors/lox";
      const trees = [];
      class Keeper extends Walker { beforeRun(root) { trees.push(new WeakRef((this.root = root))); } }
      const hover = () => (gc(), String(trees.filter((tree) => tree.deref()).length));
      serve({ ...loxLanguage, editor: { lint: ["lint", Keeper], hover } });`;
    const options = { cwd: project({ "s.js": script }), script: ["--expose-gc", "s.js"] };
    return withEditor("", options, async (editor) => {
      for (const name of ["a", "a", "a", "b", "b", "c"]) {
        await editor.put(name, "¦print x;");
        await editor.diagnostics();
        await editor.ask("documentSymbol");
      }
      expect((await editor.ask("hover")).contents.value).to.equal("3");
      for (const name of ["a", "b"]) await editor.close(name);
      expect((await editor.ask("hover")).contents.value).to.equal("1");
    });
  });

  it("runs from the script that the manual shows for VS Code", () => {
    const page = readFileSync(join(ROOT, "docs/editors.md"), "utf8");
    const cwd = project({ "server.mjs": /^```js server\.mjs\n([^]*?)^```$/m.exec(page)[1] });
    const script = ["server.mjs", "--stdio", `--clientProcessId=${process.pid}`];
    return withEditor("", { cwd, script }, async (editor) => {
      await editor.put("a.lox", "print ;");
      expect(await editor.diagnostics()).to.have.length(1);
    });
  });

  it("prints its help on standard output, with the language's own options", () => {
    expect(cli("serve cobol --help").stdout).to.include("--stdio").and.include("--include");
  });
});
