import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { modulesLanguage } from "../fixtures/modules-language.js";
import { cli, project } from "../support.js";
import { Editor, rejectionOf, short, withEditor } from "./client.js";

const messages = (diagnostics) => diagnostics.map(({ message }) => message);
const withModule = (more, use, options = {}) =>
  withEditor("./m.js", { cwd: project({ "m.js": modulesLanguage(more) }), ...options }, use);

describe("the language server, for a module with imports", () => {
  const FILES = {
    "lib.mod": "\nlet point { let x let y }",
    "far/lib.mod": "let point",
    "other.mod": "use lib let taken show point.x",
    "indirect.mod": "use other show point",
  };
  let editor;
  before(async () => {
    const cwd = project({ "m.js": modulesLanguage(), ...FILES });
    editor = await Editor.start("./m.js", { cwd });
  });
  after(() => editor.stop());
  afterEach(async () => {
    for (const name of editor.documents.keys()) await editor.close(name);
    editor.published = [];
    expect(editor.logs).to.eql([]);
  });

  it("finds a definition in another file, by the editor's text while that is open", async () => {
    await editor.put("lib.mod", "let other\n\n  let point");
    await editor.put("a.mod", "use lib show ¦point");
    expect(editor.places(await editor.ask("definition"))).to.eql(["lib.mod 2:6-2:11"]);
    await editor.close("lib.mod");
    expect(editor.places(await editor.ask("definition"))).to.eql(["lib.mod 1:4-1:9"]);
  });

  it("checks a file again when one that it imports is edited", async () => {
    await editor.put("a.mod", "use lib show point");
    expect(await editor.diagnostics()).to.eql([]);
    await editor.put("lib.mod", "let line");
    const found = await editor.diagnostics("a.mod", ({ length }) => length > 0);
    expect(messages(found)).to.eql(["Unknown point"]);
  });

  it("tells of an import that is missing, and sees it arrive or change on the disk", async () => {
    await editor.put("a.mod", "use late show ¦z");
    const [{ range, message }] = await editor.diagnostics();
    expect(`${short(range)} ${message}`).to.match(/^0:0-0:8 .*late\.mod.*no such file/);
    for (const [text, place] of [
      ["let z", "0:4-0:5"],
      ["\nlet z", "1:4-1:5"],
    ]) {
      writeFileSync(join(editor.cwd, "late.mod"), text);
      expect(editor.places(await editor.ask("definition"))).to.eql([`late.mod ${place}`]);
    }
  });

  it("shows a comment that the lexer skips with its declaration", async () => {
    await editor.put("a.mod", "let a # Not this.\n# This.\nlet b show ¦b");
    expect((await editor.ask("hover")).contents.value).to.equal("```\n# This.\nlet b\n```");
  });

  it("completes the members of a path", async () => {
    await editor.put("a.mod", "use lib show point.¦");
    expect(await editor.completions()).to.eql(["x", "y"]);
  });

  it("has the editor ask after the mark of a path, and then gives nothing but members", async () => {
    expect(editor.capabilities.completionProvider.triggerCharacters).to.eql(["."]);
    const context = { triggerKind: 2, triggerCharacter: "." };
    for (const [text, labels] of Object.entries({
      "show point.¦": ["x", "y"],
      "let a . show ¦": [],
    })) {
      await editor.put("a.mod", `use lib ${text}`);
      const items = await editor.ask("completion", { context });
      expect(
        items.map(({ label }) => label),
        text,
      ).to.eql(labels);
    }
  });

  it("finds uses in files that are not open, and renames them", async () => {
    await editor.put("lib.mod", "let ¦point { let x }");
    const uses = await editor.ask("references", { context: { includeDeclaration: false } });
    expect(editor.places(uses)).to.have.members(["other.mod 0:23-0:28", "indirect.mod 0:15-0:20"]);
    expect(editor.applied(await editor.ask("rename", { newName: "spot" }))).to.eql({
      "lib.mod": "let spot { let x }",
      "other.mod": "use lib let taken show spot.x",
      "indirect.mod": "use other show spot",
    });
  });

  it("refuses a name that a file which is not open would capture", async () => {
    await editor.put("lib.mod", "let ¦point { let x }");
    const { message } = await rejectionOf(editor.ask("rename", { newName: "taken" }));
    expect(message).to.match(/would change what "point" at .*\.mod/);
  });

  it("refuses a rename while a file that may use the name has a broken import", async () => {
    await editor.put("a.mod", "use lip show point");
    await editor.put("lib.mod", "let ¦point");
    const { message } = await rejectionOf(editor.ask("rename", { newName: "spot" }));
    expect(message).to.match(/a\.mod may use "point" too/);
  });

  it("formats, and keeps and colours comments that the lexer skips", async () => {
    await editor.put("a.mod", "let  a show a # c\n");
    expect(await editor.formatted()).to.equal("let a\nshow a # c\n");
    expect(await editor.colours()).to.include("# c comment");
  });
});

describe("the language server, for a module's own passes", () => {
  const walker = (name, body, base = "Walker") => `
    export class ${name} extends ${base} {
      handlers() { return super.handlers().enter(rules.show, ${body}); }
    }`;
  const warning = (text) => `(node) => this.reportWarning(node, "${text}")`;

  it("takes each Walker as lint, but no base of another, and none that executes", () => {
    const passes = [
      walker("Base", warning("base")),
      "export class Dialect extends Base { reportWarning(at) { super.reportWarning(at, 'dialect') } }",
      walker("Strict", '(node) => this.failAt(node, "refused")'),
      `export class Slow extends Walker {
        async run(node) {
          await new Promise((end) => setTimeout(end, 400));
          return super.run(node);
        }
        beforeRun(root) { this.reportWarning(root, "slow"); }
      }`,
      "export class Endless extends Walker { run() { return new Promise(() => {}); } }",
      walker("ModuleInterpreter", warning("executed")),
      "export class Value extends Visitor { run() { console.log('executed') } }",
    ];
    return withModule(passes.join("\n"), async (editor) => {
      await editor.put("a.mod", "show a");
      const found = await editor.diagnostics("a.mod", ({ length }) => length >= 4);
      expect(messages(found)).to.have.members(["Unknown a", "dialect", "refused", "slow"]);
      expect(editor.logs).to.eql([]);
      expect(editor.stderr).to.match(/^The pass module-interpreter is not run as lint.*\n$/);
    });
  });

  it("logs a pass that throws, now or later, and goes on with the others", () => {
    const body = '() => { void Promise.reject(new Error("later")); throw new Error("now"); }';
    return withModule(walker("Faulty", body), async (editor) => {
      await editor.put("a.mod", "let a show ¦a show b");
      expect(messages(await editor.diagnostics())).to.eql(["Unknown b"]);
      expect(await editor.ask("definition")).to.have.length(1);
      expect(editor.logs.join())
        .to.match(/Faulty failed[^]*now[^]*m\.js:\d+/)
        .and.match(/later/);
    });
  });

  it("loses only the names if their pass throws", () =>
    withModule(walker("Faulty", "() => null.x", "ModuleNames"), async (editor) => {
      await editor.put("a.mod", "let a  show a ¦");
      expect([await editor.ask("definition"), await editor.ask("documentSymbol")]).to.eql([[], []]);
      expect(await editor.completions()).to.have.members(["use", "let", "show", "."]);
      expect(await editor.formatted()).to.equal("let a\nshow a");
      expect(editor.logs).to.have.length(1);
    }));

  it("keeps standard output for the protocol", async () => {
    const noisy = `
      import { writeSync } from "node:fs";
      console.log("loading");
      ${walker("Noisy", '() => { console.log("log"); process.stdout.write("write"); writeSync(1, "sync"); }')}`;
    const editor = await Editor.start("./m.js", {
      cwd: project({ "m.js": modulesLanguage(noisy) }),
    });
    await editor.put("a.mod", "show a");
    expect(await editor.diagnostics()).to.have.length(1);
    await editor.stop();
    expect(editor.stderr).to.equal("loading\nlog\nwritesync");
  });

  it("refuses the text of a formatter that changes tokens, comments or their meaning", () => {
    const language = `
      import { Calc } from "chevrotain-passes/grammars/calc";
      import { readFileSync } from "node:fs";
      class Copy extends Visitor { run() { return readFileSync("output", "utf8"); } }
      export default { grammar: Calc, editor: { format: Copy } };`;
    return withModule(language, async (editor) => {
      const formatted = (text) => {
        writeFileSync(join(editor.cwd, "output"), text);
        return editor.formatted();
      };
      await editor.put("a", "a\n\n-1 # c\n");
      expect(await formatted("a\n- 1  # c")).to.equal("a\n- 1  # c");
      for (const text of ["a\n-2 # c\n", "a\n-1\n", "a -1 # c\n", "a\n# c -1\n", "a\n-\n1 # c", ""])
        expect((await rejectionOf(formatted(text))).message, text).to.match(/more than the layout/);
    });
  });

  it("uses only the passes that a Language names, with its hover text", () => {
    const language = `
      ${walker("One", warning("one"))} ${walker("Two", warning("two"))}
      const hover = ({ token, declaration }) => "*" + token.image + "* " + Boolean(declaration);
      export default {
        grammar: Modules,
        passes: { one: One, two: Two },
        editor: { names: ModuleNames, lint: ["two"], hover },
      };`;
    return withModule(language, async (editor) => {
      await editor.put("a.mod", "let a show ¦a");
      expect(messages(await editor.diagnostics())).to.eql(["two"]);
      expect((await editor.ask("hover")).contents.value).to.equal("```\nlet a\n```\n\n*a* true");
      await editor.put("a.mod", "¦let a");
      expect((await editor.ask("hover")).contents.value).to.equal("*let* false");
    });
  });

  it("stops at once if a Language names a pass that it lacks", () => {
    const more =
      'export default { grammar: Modules, passes: { a: Layout }, editor: { lint: ["b"] } };';
    const cwd = project({ "m.js": modulesLanguage(more) });
    expect(cli("serve ./m.js", { cwd })).to.eql({
      status: 2,
      stdout: "",
      stderr: 'error: editor names the pass "b", but the language has only a.\n',
    });
  });
});
