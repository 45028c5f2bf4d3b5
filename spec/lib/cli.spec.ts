import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { expect } from "chai";
import { BIN, cli, folder, project } from "../support.js";

const LANGUAGE = `
import { createToken } from "chevrotain";
import { Grammar, rulesOf, Visitor } from "chevrotain-passes";
const Word = createToken({ name: "</svg><script>Word", pattern: /[a-z]+/ });
export class Words extends Grammar {
  static tokens = [Word];
  static whitespace = /\\s+/;
  root() { this.MANY(() => this.CONSUME(Word, { LABEL: "<b>&" })); }
}
export class CountWords extends Visitor {
  handlers() { return super.handlers().on(rulesOf(Words).root, (node) => node.children.length); }
}`;

const WITH_COMMAND = `
import { Words } from "./words.js";
export default {
  grammar: Words,
  commands: {
    shout: {
      description: "", arguments: "<file>", flags: [{ syntax: "--end <text>", description: "" }],
      run: async ({ args, flags, parse, write }) => write((await parse(args[0])).text.toUpperCase() + flags.end),
    },
  },
};`;

describe("the command line", () => {
  const cwd = folder({
    "a.calc": "1 + 2\n",
    "bad.calc": "1 +\n2 2\n",
    "warn.calc": "x",
    "-0.json5": "[-0, NaN, Infinity]",
  });

  it("runs several passes over one parse", () => {
    expect(cli("run calc evaluate,count-ops a.calc", { cwd })).to.eql({
      status: 0,
      stdout: "==> evaluate: a.calc <==\n3\n==> count-ops: a.calc <==\nresult: 3 (ops count: 1)\n",
      stderr: "",
    });
  });

  it("prints just the result as JSON for one pass and one file, and a list for more", () => {
    expect(JSON.parse(cli("run calc evaluate - --json", { input: "1\n2" }).stdout)).to.eql([1, 2]);
    expect(JSON.parse(cli("run calc evaluate,format a.calc --json", { cwd }).stdout)).to.eql([
      { file: "a.calc", pass: "evaluate", result: [3] },
      { file: "a.calc", pass: "format", result: "1 + 2\n" },
    ]);
  });

  it("loses no number to JSON", () => {
    expect(JSON.parse(cli("run json5 value ./-0.json5 --json", { cwd }).stdout)).to.eql([
      -0,
      "NaN",
      Infinity,
    ]);
  });

  it("prints a result of any depth", () => {
    const { status, stdout } = cli("run calc ast - --json", {
      input: Array(20_000).fill("1").join("+"),
    });
    expect([status, JSON.parse(stdout)[0].value.right.value]).to.eql([0, 1]);
  });

  it("lists every syntax error, and goes on with the other files", () => {
    const { status, stdout, stderr } = cli("run calc evaluate bad.calc none.calc a.calc", { cwd });
    expect([status, stdout]).to.eql([1, "==> evaluate: a.calc <==\n3\n"]);
    expect(stderr.match(/^\S+/gm)).to.eql(["bad.calc:1:4:", "bad.calc:2:3:", "none.calc:"]);
  });

  it("exits with 0 after a warning", () => {
    expect(cli("run calc evaluate warn.calc", { cwd })).to.eql({
      status: 0,
      stdout: "0\n",
      stderr: "warn.calc:1:1: warning: Undefined name 'x'\n  1 | x\n    | ^\n",
    });
  });

  const wrongCalls = {
    "run cobal layout x": 'Unknown language "cobal". Choose calc, scientific',
    "run json5 evaluate x": 'Json5 has no pass "evaluate". Choose value, format, lint or to-json',
    "run ./none.ts a x": "There is no module ./none.ts",
    "run calc evaluate": "missing required argument",
    "run calc evaluate x --max-depth 0": "whole number",
    "run calc evaluate a.calc --encoding klingon": "Unknown encoding",
    walk: "unknown command",
  };
  for (const [args, message] of Object.entries(wrongCalls)) {
    it(`exits with 2 for: ${args}`, () => {
      const { status, stdout, stderr } = cli(args, { cwd });
      expect([status, stdout]).to.eql([2, ""]);
      expect(stderr).to.include(message);
    });
  }

  it("has help with examples, and a version", () => {
    expect(cli("--help")).to.satisfy(
      ({ status, stdout }) => status === 0 && /decode[^]*Examples:/.test(stdout),
    );
    expect(cli("run cobol --help").stdout).to.include("--include");
    expect(cli("--version").stdout.trim()).to.equal(
      JSON.parse(readFileSync("package.json", "utf8")).version,
    );
  });

  it("prints a tree", () => {
    expect(cli("tree json -", { input: "[1]" }).stdout.split("\n").slice(2, 5)).to.eql([
      "    content: Json.array @1:1",
      '      open: OpenBracket "[" @1:1',
      "      items: Json.value @1:2",
    ]);
  });

  it("explains where each rule and each handler comes from", () => {
    expect(cli("explain scientific count-ops").stdout)
      .to.include("engine: specialised")
      .and.include(
        "Scientific.operand = call | Calc.operand\n  defined by Scientific, overrides Calc.operand",
      )
      .and.include("infix handler: CountOps.binary, registered by Evaluate");
  });

  it("is no crash when the pipe is closed", async () => {
    const child = spawn(process.execPath, [BIN, "tree", "json", "-"]);
    let stderr = "";
    child.stderr.on("data", (data) => (stderr += data));
    child.stdout.once("data", () => child.stdout.destroy());
    child.stdin.end(`[${"1,".repeat(100_000)}1]`);
    expect([(await once(child, "close"))[0], stderr]).to.eql([0, ""]);
  });

  describe("with a user's module", () => {
    const options = {
      cwd: project({
        "words.js": LANGUAGE,
        "cjs/package.json": "{}",
        "cjs/words.ts": LANGUAGE,
        "shout.js": WITH_COMMAND,
        "later.js": LANGUAGE.replace("(node) =>", "async (node) =>"),
      }),
      input: "a b",
    };

    it("finds the grammar and the passes among its exports, in JavaScript and in TypeScript", () => {
      for (const args of ["./words.js count-words", "cjs/words.ts CountWords"])
        expect(cli(`run ${args} -`, options)).to.eql({ status: 0, stdout: "2\n", stderr: "" });
    });

    it("waits for a result that is a promise", () =>
      expect(cli("run later.js count-words -", options).stdout).to.equal("2\n"));

    it("runs its commands", () =>
      expect(cli("./shout.js shout - --end !", options).stdout).to.equal("A B!"));

    it("draws a page in which names and labels stay text", () => {
      expect(cli("diagram words.js", options).stdout)
        .to.include("&#60;b>&#38;:")
        .and.not.match(/<script|<b>|https?:/);
    });
  });

  it("marks inherited, overridden and imported rules in a diagram", () => {
    const marks = (language) => [
      ...new Set(cli(`diagram ${language}`).stdout.match(/(?<=<section [^>]*class=")\w+/g)),
    ];
    expect(marks("scientific")).to.have.members(["own", "inherited", "overridden"]);
    const embedding =
      'import { Grammar } from "chevrotain-passes"; import { Calc, calc } from "chevrotain-passes/grammars/calc"; export class Host extends Grammar { static imports = [Calc]; root() { this.SUBRULE(calc.group); } }';
    expect(cli("diagram host.js", { cwd: project({ "host.js": embedding }) }).stdout).to.include(
      'class="imported"',
    );
  });
});
