import { symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { modulesLanguage } from "../fixtures/modules-language.js";
import { project } from "../support.js";
import { Editor, rejectionOf, short } from "./client.js";

describe("the language server, with the files of a folder", () => {
  let editor;
  const write = (name, text) => writeFileSync(join(editor.cwd, name), text);
  before(async () => {
    const cwd = project({ "m.js": modulesLanguage(), "real/x": "", ".store/x": "" });
    editor = await Editor.start("./m.js", { cwd });
  });
  after(() => editor.stop());

  it("refuses a rename if the names of a file that may use the name are not known", async () => {
    write("one.mod", "let first let other");
    write("user.mod", "use gone use one show first");
    await editor.put("one.mod", "let ¦first let other");
    const { message } = await rejectionOf(editor.ask("rename", { newName: "renamed" }));
    expect(message).to.match(/user\.mod/);
    await editor.put("one.mod", "let first let ¦other");
    expect(editor.applied(await editor.ask("rename", { newName: "renamed" }))).to.eql({
      "one.mod": "let first let renamed",
    });
  });

  it("refuses a rename that would leave a name out because of what recovery has guessed", async () => {
    await editor.put("guess.mod", "let ¦guessed show guessed guessed");
    const { message } = await rejectionOf(editor.ask("rename", { newName: "renamed" }));
    expect(message).to.match(/syntax error hides/);
    await editor.put("guess.mod", "let ¦guessed show guessed }");
    expect(editor.applied(await editor.ask("rename", { newName: "renamed" }))).to.eql({
      "guess.mod": "let renamed show renamed }",
    });
  });

  it("renames in a file that is a link, and after a byte order mark, which editors hide", async () => {
    write("two.mod", "let second");
    write(".store/linked", "\uFEFFuse two show second");
    symlinkSync(".store/linked", join(editor.cwd, "linked.mod"));
    symlinkSync("linked.mod", join(editor.cwd, "twice.mod"));
    await editor.put("two.mod", "let ¦second");
    const { changes } = await editor.ask("rename", { newName: "renamed" });
    const ranges = Object.keys(changes).flatMap((uri) => changes[uri].map((it) => it.range));
    expect(ranges.map(short)).to.have.members(["0:4-0:10", "0:13-0:19"]);
  });

  it("knows a new file in a linked folder once it is saved", async () => {
    symlinkSync("real", join(editor.cwd, "link"));
    await editor.put("link/new.mod", "let a show ¦a");
    await editor.diagnostics();
    write("link/new.mod", "let a show a");
    await editor.notify("didSave", { textDocument: { uri: editor.uri("link/new.mod") } });
    expect(editor.places(await editor.ask("definition"))).to.eql(["link/new.mod 0:4-0:5"]);
  });

  it("follows edits that join a carriage return and a line feed into one line end", async () => {
    await editor.put("ends.mod", "let a\rX\nshow a\nshow a");
    const change = (line, from, to, text) => {
      return { range: { start: { line, character: from }, end: { line, character: to } }, text };
    };
    const version = ++editor.documents.get("ends.mod").version;
    await editor.notify("didChange", {
      textDocument: { uri: editor.uri("ends.mod"), version },
      contentChanges: [change(1, 0, 1, ""), change(2, 5, 6, "b")],
    });
    expect((await editor.diagnostics()).map(({ range }) => short(range))).to.eql(["2:5-2:6"]);
  });

  it("asks the editor to tell it when a file that it has read changes on the disk", async () => {
    const cwd = project({ "m.js": modulesLanguage(), "lib.mod": "let a" });
    const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };
    const own = new Editor("./m.js", { cwd });
    const watchers = [];
    own.connection.onRequest("client/registerCapability", ({ registrations }) => {
      watchers.push(...registrations.flatMap((it) => it.registerOptions?.watchers ?? []));
    });
    try {
      await own.connection.sendRequest("initialize", { processId: null, capabilities });
      await own.connection.sendNotification("initialized", {});
      await own.put("a.mod", "use lib show a");
      expect(await own.diagnostics()).to.eql([]);
      await own.ask("hover");
      expect(watchers).to.eql([{ globPattern: "**/*.mod" }]);
      writeFileSync(join(cwd, "lib.mod"), "let b");
      const changes = [{ uri: own.uri("lib.mod"), type: 2 }];
      await own.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
      const [{ message }] = await own.diagnostics("a.mod", ({ length }) => length > 0);
      expect(message).to.equal("Unknown a");
    } finally {
      await own.stop();
    }
  });
});
