import { expect } from "chai";
import { cli, project, typeErrors } from "../support.js";

const IMPORTS = `
import { createToken } from "chevrotain";
import { Grammar, rulesOf, Visitor } from "chevrotain-passes";`;

const REQUIRES = `
const { createToken } = require("chevrotain");
const { Grammar, rulesOf, Visitor } = require("chevrotain-passes");`;

const CLASSES = `
const Word = createToken({ name: "Word", pattern: /[a-z]+/ });
class Words extends Grammar {
  static tokens = [Word];
  static whitespace = /\\s+/;
  root() { this.MANY(() => this.CONSUME(Word)); }
}
class Count extends Visitor {
  handlers() { return super.handlers().on(rulesOf(Words).root, (node) => node.children.length); }
}`;

const TYPED = `${IMPORTS}${CLASSES}\nenum Unused { a }\nexport { Words, Count };`;

const WITH_FLAGS = `${IMPORTS}${CLASSES}
export default {
  grammar: Words,
  flags: [{ syntax: "-u, --unit <text>", description: "" }, { syntax: "--loud", description: "" }],
  passes: { count: Count },
};`;

const LATER = `${IMPORTS}${CLASSES}
export { Words };
export class Later extends Visitor {
  handlers() {
    return super.handlers().on(rulesOf(Words).root, async ({ children }) => {
      await new Promise((resolve) => setTimeout(resolve, 1));
      this.reportWarning(children[0], "late");
      return children.length > 2 ? this.failAt(children[2], "too many") : children.length;
    });
  }
}`;

describe("the modules that the command line loads", () => {
  const cwd = project({
    "input.js": 'console.log("EXECUTED")',
    "flags.js": WITH_FLAGS,
    "later.js": LATER,
    "words.ts": TYPED,
    "words.cts": TYPED,
    "words.mts": TYPED,
    "plain.cjs": `${REQUIRES}${CLASSES}\nmodule.exports = { Words, Count };`,
    "assigned.cts": `${IMPORTS}${CLASSES}\nexport = { grammar: Words, passes: { count: Count } };`,
    "by-name.js": 'export * from "./words.ts";',
    "by-output.mjs": 'export * from "./words.js";',
    "of-cts.ts": 'export { Words, Count } from "./words.cts";',
    "of-cjs.js": 'export { Words, Count } from "./plain.cjs";',
    "of-ts.cts": 'export * from "./words.js";',
    "old.ts": `/*\nimport a from "./input.js";\n*/\nexport const b = \`\nimport c from "./input.js"\`;${TYPED}`,
  });
  const options = { cwd, input: "a b" };

  const wrongCalls = [
    "tree jsno input.js",
    "tree jsno input.js --help",
    "tree input.js",
    "tree --unknown input.js",
    "tere json input.js",
    "tree -- jsno input.js",
    "--help input.js",
    "run jsno value input.js --unknown",
    "run --encoding input.js jsno value a --help",
    "run --unknown input.js json value a",
    "run --include input.js cobl layout a",
    "run --loud jsno input.js a b",
    "run --unit input.js flags.js count a",
    "explain jsno input.js",
    "diagram -o input.js jsno",
    "json input.js",
  ];
  for (const args of wrongCalls) {
    it(`do not include the input or an option's value in: ${args}`, () => {
      const { stdout, stderr } = cli(args, options);
      expect(stdout).not.to.include("EXECUTED");
      expect(stdout + stderr).to.match(/error: |Usage: /);
    });
  }

  it("do not include one that a comment or a text seems to import", () =>
    expect(cli("types old.ts", options).stdout).to.equal("Wrote old.nodes.ts\n"));

  const calls = [
    "--json flags.js count - --loud",
    "--unit kg flags.js count -",
    "--loud -ukg -- flags.js count -",
    "--unit=input.js flags.js count - --unit input.js",
    ...["words.cts", "words.mts", "plain.cjs", "assigned.cts"].map((name) => `${name} count -`),
    ...["by-name.js", "by-output.mjs", "of-cts.ts", "of-cjs.js", "of-ts.cts"].map(
      (name) => `${name} count -`,
    ),
  ];
  for (const args of calls) {
    it(`include the language in: run ${args}`, () =>
      expect(cli(`run ${args}`, options)).to.eql({ status: 0, stdout: "2\n", stderr: "" }));
  }

  it("include a bundled language after its own options, whatever their values", () => {
    const args = "run -I input.js -I json --format free copybook layout - --json";
    expect(JSON.parse(cli(args, { cwd, input: "01 A PIC XX." }).stdout)[0].length).to.equal(2);
  });

  it("get types as CommonJS if they are CommonJS", () => {
    const cwd = project({
      "a.cts": TYPED,
      "b.cjs": `${REQUIRES}${CLASSES}\nmodule.exports = { Words };`,
      "use.cts": `
        import { Words } from "./a.cjs";
        import { words as a } from "./a.nodes.cjs";
        import { words as b } from "./b.nodes.cjs";
        console.log(Words.parse("a", { rule: a.root }).fields.Word[0].image, String(b.root));
        export { Words };`,
    });
    expect(cli("types a.cts b.cjs", { cwd }).stdout).to.equal(
      "Wrote a.nodes.cts\nWrote b.nodes.cjs\nWrote b.nodes.d.cts\n",
    );
    expect(typeErrors(cwd, ["use.cts"], ["--types", "node"])).to.equal("");
    expect(cli("explain use.cts", { cwd }).stdout).to.match(/^a Words.root\n/);
  });

  it("may have a Visitor that reports and fails after an await", () => {
    const run = (input) => cli("run later.js later -", { cwd, input });
    expect(run("a b")).to.include({ status: 0, stdout: "2\n" });
    const { status, stderr } = run("a b c");
    expect([status, stderr.match(/^<stdin>.*/gm)]).to.eql([
      1,
      ["<stdin>:1:1: warning: late", "<stdin>:1:5: error: too many"],
    ]);
  });
});
