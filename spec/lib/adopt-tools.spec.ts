import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { CstParser } from "chevrotain";
import { adopt, checkPass, DefinitionError, Walker } from "../../lib/index.js";
import { BIN, node, project, token, typeErrors } from "../support.js";

const PLAIN = `
import { createToken, CstParser, Lexer } from "chevrotain";
import { adopt } from "chevrotain-passes";
const Word = createToken({ name: "Word", pattern: /[a-z]+/ });
const Comma = createToken({ name: "Comma", pattern: "," });
const tokens = [createToken({ name: "Space", pattern: /\\s+/, group: Lexer.SKIPPED }), Word, Comma];
class ListParser extends CstParser {
  constructor() {
    super(tokens, { skipValidations: true });
    this.performSelfAnalysis();
  }
  list = this.RULE("list", () => this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => this.SUBRULE(this.item) }));
  item = this.RULE("item", () => this.CONSUME(Word, { LABEL: "name" }));
}
const parser = new ListParser();
export const list = adopt(parser);
export function parse(text = "") {
  const { tokens: lexed, errors } = new Lexer(tokens).tokenize(text);
  parser.input = lexed;
  return { cst: parser.list(), errors };
}`;

const PASSES = `
import { Rewriter, Walker } from "chevrotain-passes";
export class Shout extends Rewriter {
  handlers() {
    return super.handlers().enter(list.rule("item"), (node) => this.replace(node, node.text.toUpperCase()));
  }
}
export class Lint extends Walker {
  handlers() {
    return super.handlers().enter(list.rule("item"), (node) => this.reportWarning(node, "Seen"));
  }
}`;

/** A module with the passes, and another way to parse. */
const parsingBy = (body) => `
import { list, parse as plain } from "./list.js";
export { list };
export const parse = ${body};
${PASSES}`;

describe("the command line, on an adopted parser", () => {
  let cwd;
  before(() => {
    cwd = project({
      "list.js": PLAIN + PASSES,
      "typed.ts": PLAIN,
      "cst.js": parsingBy("(text) => plain(text).cst"),
      "tree.js": parsingBy("(text) => list.tree(plain(text).cst, text)"),
      "cut.js": parsingBy("(text) => list.tree(plain(text).cst, text.trim())"),
      "number.js": parsingBy("() => 1"),
      "throws.js": parsingBy('() => { throw new Error("No\\n\\tgood"); }'),
      "mute.js": parsingBy("undefined"),
      "bare.js": `import { adopt } from "chevrotain-passes"; export { parse } from "./list.js";
        export const list = adopt(); ${PASSES}`,
      "two.js":
        'export { list, parse } from "./list.js"; export { list as other } from "./bare.js";',
      "good.txt": "a,\n b\n",
      "extra.txt": "a b",
      "short.txt": "a,\n",
      "odd.txt": "a, ?b",
    });
  });
  const cli = (line) => {
    const { status, stdout, stderr } = node([BIN, ...line.split(" ")], { cwd });
    return { status, output: stdout + stderr };
  };

  for (const module of ["list.js", "cst.js", "tree.js", "bare.js"]) {
    it(`runs the passes of ${module}, and names the file in their diagnostics`, () => {
      const { status, output } = cli(`run ${module} shout,lint good.txt`);
      expect(status, output).to.equal(0);
      expect(output).to.include("A,\n B\n").and.include("good.txt:2:2: warning: Seen");
    });
  }

  it("prints a tree", () => {
    expect(cli("tree two.js#list good.txt").output.split("\n").slice(0, 4)).to.eql([
      "list @1:1",
      "  item @1:1",
      '    name: Word "a" @1:1',
      '  Comma "," @1:2',
    ]);
  });

  it("places the errors of lexer and parser, and changes only the files without any", () => {
    writeFileSync(join(cwd, "own.txt"), "x");
    const { status, output } = cli("run list.js shout --write extra.txt short.txt odd.txt own.txt");
    expect([status, output.match(/^\S+(?=: error)/gm)]).to.eql([
      1,
      ["extra.txt:1:3", "short.txt:1:3", "odd.txt:1:4"],
    ]);
    const texts = ["extra.txt", "own.txt"].map((name) => readFileSync(join(cwd, name), "utf8"));
    expect(texts).to.eql(["a b", "X"]);
  });

  it("explains the rules and a pass's handlers", () => {
    expect(cli("explain list.js shout").output)
      .to.match(/^ListParser, an adopted parser\npass: Shout, a Rewriter\n/)
      .and.include('list = (item / ",")+\n  handler: the built-in default')
      .and.include("item = name:Word\n  enter handler: ");
  });

  it("draws each rule", () => {
    const { output } = cli("diagram list.js");
    expect([...output.matchAll(/<h2>(\w+)/g)].map(([, name]) => name)).to.eql(["list", "item"]);
    expect(output.match(/<svg/g)).to.have.length(2);
  });

  it("writes node types that fit the trees, and finds them fresh", () => {
    expect(cli("types typed.ts list.js").status).to.equal(0);
    expect(cli("types --check typed.ts list.js").status).to.equal(0);
    for (const from of ["typed", "list"]) {
      writeFileSync(
        join(cwd, `use-${from}.ts`),
        `import { Reducer } from "chevrotain-passes";
        import { listRules } from "./${from}.nodes.js";
        ${from === "list" ? "// @ts-ignore" : ""}
        export { list, parse } from "./${from}.js";
        export class Join extends Reducer<string> {
          protected override handlers() {
            // @ts-expect-error
            void listRules.missing;
            return super.handlers()
              .on(listRules.list, (_, { item }) => item.join("+"))
              .on(listRules.item, ({ fields }) => {
                // @ts-expect-error
                void fields.Word;
                return fields.name.image;
              });
          }
        }`,
      );
      expect(cli(`run use-${from}.ts join good.txt`).output).to.equal("a+b\n");
    }
    expect(typeErrors(cwd, ["use-typed.ts", "use-list.ts"], ["--skipLibCheck"])).to.equal("");
  });

  const mistakes = {
    "run throws.js lint good.txt": [1, "good.txt: error: No good"],
    "run cst.js lint extra.txt": [1, "extra.txt:1:3: error: "],
    "run mute.js lint good.txt": [2, "no function parse(text)"],
    "run number.js lint good.txt": [2, "must give a CST, a tree or { cst, errors }"],
    "run cut.js lint good.txt": [2, "from the whole text"],
    "tree list.js good.txt --max-depth 3": [2, "--max-depth do not apply"],
    "tree two.js good.txt": [2, "Choose two.js#list or two.js#other"],
    "explain bare.js": [2, "explain needs the rules of the adopted parser. Pass it"],
    "types bare.js": [2, "types needs the rules of the adopted parser. Pass it"],
  };
  for (const [line, [status, message]] of Object.entries(mistakes)) {
    it(`says for ${line}: ${message}`, () => {
      const outcome = cli(line);
      expect(outcome.output).to.include(message);
      expect(outcome.status).to.equal(status);
    });
  }
});

describe("checkPass, on an adopted parser", () => {
  const Word = token("Word", /\w+/);
  class Plain extends CstParser {
    constructor() {
      super([Word], { skipValidations: true });
      this.RULE("word", () => this.CONSUME(Word));
      this.performSelfAnalysis();
    }
  }
  const [adopted, other] = [adopt(new Plain()), adopt(new Plain())];
  class Look extends Walker {
    handlers() {
      return super.handlers().enter(adopted.rule("word"), () => {});
    }
  }
  class Idle extends Walker {}
  const kindsOf = (pass, grammar) => checkPass(pass, grammar).map(({ kind }) => kind);

  it("finds nothing in a pass that fits", () => expect(kindsOf(new Look(), adopted)).to.eql([]));

  it("finds the rules of another parser, and an empty table", () => {
    expect([kindsOf(new Look(), other), kindsOf(new Idle(), adopted)]).to.eql([
      ["foreign"],
      ["unhandled"],
    ]);
  });

  it("needs the parser", () => {
    expect(() => checkPass(new Look(), adopt())).to.throw(DefinitionError, "adopt(parser)");
  });
});
