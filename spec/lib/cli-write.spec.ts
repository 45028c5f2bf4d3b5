import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { withFixes } from "../../lib/cli/fixes.js";
import { encodeLike } from "../../lib/files/encode.js";
import { replaceFile } from "../../lib/files/replace.js";
import { BIN, cli, folder, project } from "../support.js";

const read = (cwd, name) => fs.readFileSync(join(cwd, name), "utf8");
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");

const LANGUAGE = `
import { Rewriter, Walker } from "chevrotain-passes";
import { calc } from "chevrotain-passes/grammars/calc";
export { Calc } from "chevrotain-passes/grammars/calc";
export const extensions = ["sum"];

export class Tidy extends Walker {
  handlers() {
    const fixes = (...edits) => ({ fixes: [{ title: "Mend it", edits }] });
    return super
      .handlers()
      .enter(calc.group, (node) =>
        this.reportWarning(node, "Brackets", fixes({ at: node, text: node.fields.value.text })),
      )
      .enter(calc.variable, (at) => {
        const text = { old: "fresh", broken: "+", endless: "endless+1" }[at.text];
        if (text) this.reportError(at, "Outdated", fixes({ at, text }));
        if (at.text === "bad") this.reportError(at, "Bad", { code: "bad-name" });
        if (at.text === "odd") this.reportWarning(at, "Odd");
      });
  }
}

export class Complaining extends Rewriter {
  handlers() {
    return super.handlers().enter(calc.number, (node) => {
      this.replace(node, "0");
      this.reportError(node, "No");
    });
  }
}`;

describe("run --write and --check", () => {
  const files = { "a.calc": "x=1\n", "b.calc": "y = 2\n", "c.calc": "z=\n", "d.calc": "w=4\n" };

  it("lists the files that would change, and changes none", () => {
    const cwd = folder(files);
    expect(cli("run calc format a.calc b.calc --check", { cwd })).to.eql({
      status: 1,
      stdout: "a.calc\n",
      stderr: "",
    });
    expect(read(cwd, "a.calc")).to.equal("x=1\n");
    expect(cli("run --check calc format -", { input: "y = 2\n" }).status).to.equal(0);
  });

  it("writes each file that changes and has no error, and keeps its mode and its links", () => {
    const cwd = folder(files);
    fs.chmodSync(join(cwd, "a.calc"), 0o754);
    fs.symlinkSync("d.calc", join(cwd, "link"));
    const { ino } = fs.statSync(join(cwd, "b.calc"));
    const { status, stdout, stderr } = cli("run calc format a.calc b.calc c.calc link --write", {
      cwd,
    });
    expect([status, stdout]).to.eql([1, "a.calc\nlink\n"]);
    expect(stderr).to.match(/^c\.calc:1:3: error/);
    expect(Object.keys(files).map((name) => read(cwd, name))).to.eql([
      "x = 1\n",
      "y = 2\n",
      "z=\n",
      "w = 4\n",
    ]);
    expect(fs.statSync(join(cwd, "a.calc")).mode & 0o777).to.equal(0o754);
    expect(fs.statSync(join(cwd, "b.calc")).ino).to.equal(ino);
    expect(fs.readlinkSync(join(cwd, "link"))).to.equal("d.calc");
    expect(fs.readdirSync(cwd)).to.have.length(5);
  });

  it("writes in the encoding that was named", () => {
    const cwd = folder({ "a.calc": hex("a7 7e f1 15") });
    expect(cli("run calc format a.calc --write --encoding cp037", { cwd }).status).to.equal(0);
    expect(fs.readFileSync(join(cwd, "a.calc"))).to.eql(hex("a7 40 7e 40 f1 15"));
  });

  it("does not write after a pass has reported an error", () => {
    const cwd = project({ "lang.js": LANGUAGE, "a.sum": "1" });
    const { status, stdout } = cli("run --write lang.js complaining a.sum", { cwd });
    expect([status, stdout, read(cwd, "a.sum")]).to.eql([1, "", "1"]);
  });

  const wrongCalls = {
    "format,fold a.calc --write": "--write takes the text of one pass",
    "format - --write": "--write needs a file",
    "format a.calc --write --check": "--write cannot go with --check",
    "lint a.calc --fix --json": "cannot go with --json",
    "ast a.calc --write": "not a text to put into the file",
  };
  for (const [call, message] of Object.entries(wrongCalls)) {
    it(`refuses ${call}`, () => {
      const cwd = folder(files);
      const { status, stderr } = cli(`run calc ${call}`, { cwd, input: "" });
      expect([status, read(cwd, "a.calc")]).to.eql([2, "x=1\n"]);
      expect(stderr).to.include(message);
    });
  }

  it("leaves these options to a language that has its own", () => {
    const own = `
      import { Calc } from "chevrotain-passes/grammars/calc";
      import { CalcFormat } from "chevrotain-passes/visitors/calc";
      export default {
        grammar: Calc,
        flags: [{ syntax: "--write", description: "" }, { syntax: "--check <how>", description: "" }],
        passes: { format: { create: ({ flags, print }) => (print(flags.write + " " + flags.check), new CalcFormat()) } },
      };`;
    const cwd = project({ "own.js": own, ...files });
    for (const call of [
      "own.js format a.calc --write --check all",
      "--check all own.js format a.calc --write",
    ])
      expect(cli(`run ${call}`, { cwd }).stdout).to.equal("true all\nx = 1\n");
    expect(read(cwd, "a.calc")).to.equal("x=1\n");
  });
});

describe("run --write with a pass that translates", () => {
  it("keeps the source", () => {
    const files = { "a.lox": "print 1;", "a.calc": "1+2", "a.json": '"a"' };
    const cwd = folder(files);
    for (const call of ["lox compile a.lox", "calc compile a.calc", "json value a.json"]) {
      const { status, stderr } = cli(`run ${call} --write`, { cwd });
      expect([status, /another language/.test(stderr)], call).to.eql([2, true]);
    }
    for (const [name, text] of Object.entries(files)) expect(read(cwd, name)).to.equal(text);
  });
});

describe("run --fix", () => {
  const fix = (text, more = "") => {
    const cwd = project({ "lang.js": LANGUAGE, "a.sum": text });
    return { ...cli(`run lang.js tidy a.sum --fix${more}`, { cwd }), text: read(cwd, "a.sum") };
  };

  it("applies fixes that overlap in rounds, and reports what is left at its new place", () => {
    const { status, stdout, stderr, text } = fix("(((old))) + odd");
    expect([status, stdout, text]).to.eql([0, "a.sum\n", "fresh + odd"]);
    expect(stderr.match(/^a.*/gm)).to.eql(["a.sum:1:9: warning: Odd"]);
  });

  it("applies more fixes than it would list", () => {
    expect(fix("(1)\n".repeat(200), " --max-diagnostics 1").text).to.equal("1\n".repeat(200));
  });

  it("only lists the file with --check", () => {
    expect(fix("(1)", " --check")).to.include({ status: 1, stdout: "a.sum\n", text: "(1)" });
  });

  const refusals = {
    "(1) + bad": "would have an error: Bad",
    broken: "would have an error: Expected",
    endless: "have not come to an end",
    "(1)\n+": "a.sum:2:1: error",
  };
  for (const [before, message] of Object.entries(refusals)) {
    it(`leaves ${JSON.stringify(before)} alone`, () => {
      const { status, stderr, text } = fix(before);
      expect([status, text]).to.eql([1, before]);
      expect(stderr).to.include(message);
    });
  }

  it("applies a fix whole or not at all", () => {
    const edit = (offset, length, text, file = "a") => ({ file, offset, length, text });
    const diagnostics = [
      [edit(4, 1, "E"), edit(0, 0, "<")],
      [edit(0, 0, "<")],
      [edit(2, 1, "C"), edit(4, 1, "e")],
      [edit(6, 1, "G"), edit(0, 1, "A", "b")],
      [edit(7, 2, "H"), edit(8, 1, "I")],
    ].map((edits) => ({ fixes: [{ title: "", edits }] }));
    expect(withFixes({ name: "a", text: "abcdefghi" }, diagnostics)).to.equal("<abcdEfghi");
  });
});

describe("a folder as FILE", () => {
  it("mentions only the files of which a pass has something to say, and those that are named", () => {
    const cwd = folder({ "a.lox": "print 1;", "b.lox": "{ var b; }", "c.lox": "" });
    expect(cli("run lox lint .", { cwd }).stdout).to.equal("==> lint: b.lox <==\n");
    expect(cli("run lox interpret .", { cwd }).stdout).to.equal("==> interpret: a.lox <==\n1\n");
    expect(cli("run lox lint a.lox b.lox", { cwd }).stdout).to.equal(
      "==> lint: a.lox <==\n==> lint: b.lox <==\n",
    );
  });

  const names = [
    "b.calc",
    "a/z.CALC",
    "a/deep/y.calc",
    "c.txt",
    ".git/x.calc",
    "node_modules/x.calc",
  ];
  const files = Object.fromEntries(names.map((name) => [`src/${name}`, "x=1\n"]));

  it("stands for its files with the language's extensions, in order", () => {
    const cwd = folder({ ...files, "outside.calc": "x=1\n" });
    fs.symlinkSync("../outside.calc", join(cwd, "src/link.calc"));
    fs.symlinkSync("..", join(cwd, "src/up"));
    expect(cli("run calc format src --check", { cwd })).to.include({
      stdout: "src/a/deep/y.calc\nsrc/a/z.CALC\nsrc/b.calc\n",
      stderr: "",
    });
    expect(JSON.parse(cli("run calc format src/a/deep --json", { cwd }).stdout)).to.eql([
      { file: "src/a/deep/y.calc", pass: "format", result: "x = 1\n" },
    ]);
  });

  it("is an error if it has none", () => {
    const cwd = project({ ...files, "lang.js": LANGUAGE });
    expect(cli("run lang.js tidy src", { cwd })).to.include({
      status: 1,
      stderr: "src: error: The folder has no .sum file\n",
    });
  });

  it("shows progress on a terminal, and clears it", () => {
    const asTerminal = "data:text/javascript,process.stderr.isTTY=true";
    const args = ["--import", asTerminal, BIN, ..."run calc format src --write".split(" ")];
    const { stderr } = spawnSync(process.execPath, args, { cwd: folder(files), encoding: "utf8" });
    const lines = stderr.split("\r\x1b[K");
    expect([lines[1], lines.at(-1)]).to.eql(["1/3 src/a/deep/y.calc", ""]);
  });
});

describe("--diagnostics json", () => {
  it("prints a line for each diagnostic of a file, a parse or a pass", () => {
    const cwd = project({ "lang.js": LANGUAGE, "a.sum": "(bad)", "b.sum": "1 \x9b" });
    const call = "run --diagnostics json lang.js tidy a.sum b.sum c.sum";
    const { status, stderr } = cli(call, { cwd });
    const [brackets, bad, syntax, missing] = stderr
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line));
    expect(status).to.equal(1);
    expect(brackets.fixes[0].edits).to.eql([{ file: "a.sum", offset: 0, length: 5, text: "bad" }]);
    expect(bad).to.include({ severity: "error", code: "bad-name", line: 1, column: 2, length: 3 });
    expect(syntax).to.include({ file: "b.sum", offset: 2 });
    expect(missing).to.include({ file: "c.sum", message: "There is no such file" });
  });
});

describe("writing a file", () => {
  // The bytes are those that iconv gives.
  const forms = [
    ["UTF-8 with a mark", undefined, "efbbbf 61", "é😀", "efbbbf c3a9 f09f9880"],
    ["UTF-16LE with a mark", "utf-8", "fffe 6100", "é", "fffe e900"],
    ["UTF-16BE without one", undefined, "0061 0062", "aé", "0061 00e9"],
    ["a guessed Windows-1252", undefined, "e9 20 61", "€ é", "80 20 e9"],
    ["a DOS file", undefined, "61 0d0a 1a", "b\r\n", "62 0d0a 1a"],
    ["EBCDIC with line feeds", "cp037", "81 25", "b\n", "82 25"],
    ["Shift JIS, in the file's own spelling", "shift_jis", "8790 61", "≒あ", "8790 82a0"],
    ["GB 18030", "gb18030", "9439fc36", "中😀", "d6d0 9439fc36"],
  ];
  for (const [name, option, old, text, bytes] of forms)
    it(`keeps ${name}`, () => expect(encodeLike(hex(old), text, "a", option)).to.eql(hex(bytes)));

  it("refuses a text that the encoding cannot hold", () => {
    expect(() => encodeLike(hex("e9 20"), "π", "a")).to.throw("(U+03C0), which cannot be written");
    expect(() => encodeLike(hex("61"), "\ud800", "a")).to.throw("would not be read back the same");
    expect(() => encodeLike(hex("e9 20"), "Ã©", "a")).to.throw("would not be read back the same");
  });

  it("leaves a file that has changed since it was read, and nothing beside it", () => {
    const cwd = folder({ a: "newer" });
    expect(() => replaceFile(join(cwd, "a"), Buffer.from("old"), Buffer.from("x"))).to.throw(
      "it has changed since it was read",
    );
    expect([fs.readdirSync(cwd), read(cwd, "a")]).to.eql([["a"], "newer"]);
  });
});
