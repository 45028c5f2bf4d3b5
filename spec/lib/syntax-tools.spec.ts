// The tools, on grammars with postfix and conditional operators, the off-side rule, or their own `if`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Lexer } from "chevrotain";
import { explain } from "../../lib/explain/explain.js";
import { Grammar, indentation, precedence, tokensOf } from "../../lib/index.js";
import { sentences, treeNotation } from "../../lib/testing/index.js";
import { SAME } from "../fixtures/same-type.js";
import { cli, project, token, typeErrors } from "../support.js";

const SOURCE = `
import { createToken, Lexer } from "chevrotain";
import { Grammar, indentation, precedence } from "chevrotain-passes";
const tokens = Object.entries({
  Word: /[a-z]+/, Plus: "+", Bang: "!", Ask: "?", Colon: ":", Open: "[", Close: "]",
  Newline: Lexer.NA, Indent: Lexer.NA, Dedent: Lexer.NA,
}).map(([name, pattern]) => createToken({ name, pattern }));
const [Word, Plus, Bang, Ask, Colon, Open, Close, Newline, Indent, Dedent] = tokens;
export class Ops extends Grammar {
  static override tokens = tokens;
  static override whitespace = /\\s+/;
  static override operators = precedence(
    { conditional: [Ask, Colon] }, { left: [Plus] }, { postfix: [Bang, Ops.prototype.index] },
  );
  root(): void { this.OPERATORS(this.word); }
  choice(): void { this.OPERATORS(this.word, precedence({ conditional: [Ask, Colon] })); }
  word(): void { this.CONSUME(Word); }
  index(): void { this.CONSUME(Open); this.SUBRULE(this.root); this.CONSUME(Close); }
  rootPostfix(): void { this.CONSUME(Bang); }
}
export class Blocks extends Ops {
  static override tokenSource = indentation({ newline: Newline, indent: Indent, dedent: Dedent });
  block(): void {
    this.CONSUME(Indent);
    this.AT_LEAST_ONE(() => { this.SUBRULE(this.root); this.CONSUME(Newline); });
    this.CONSUME(Dedent);
  }
}`;

const USE = `
import { Reducer, type Gives, type NodeOf, type Token } from "chevrotain-passes";
import type * as T from "./ops.nodes.js";
import { blocks, ops } from "./ops.nodes.js";
import { same } from "./same.js";

type Postfix = NodeOf<typeof ops.root.postfix>;
same<Postfix["fields"], { readonly left: T.OpsRoot; readonly operator: Token | T.OpsIndex }>(true);
same<T.OpsRoot, T.OpsRootInfix | T.OpsRootPrefix | Postfix | T.OpsRootConditional | T.OpsWord>(true);
same<T.OpsRootConditional["fields"]["alternative"], T.OpsRoot>(true);
same<NodeOf<typeof ops.choice.conditional>, T.OpsChoiceConditional>(true);
same<NodeOf<typeof ops.rootPostfix>, T.OpsRootPostfix>(true);
same<NodeOf<typeof blocks.block>["fields"]["Indent"], Token>(true);

export class Count extends Reducer<string, Gives<T.OpsRoot, number>> {
  protected override handlers() {
    // @ts-expect-error A postfix operation is an expression.
    super.handlers().on(ops.root.postfix, () => "");
    return super.handlers()
      .on(ops.index, () => "an index is no expression")
      .on(ops.root.postfix, (_, { left, operator }) => left + (typeof operator === "string" ? 1 : operator.image.length))
      .on(ops.root.conditional, (_, { condition, consequent, alternative }) => (condition ? consequent : alternative));
  }
}`;

const BRANCHING = `
import { createToken } from "chevrotain";
import { Grammar } from "chevrotain-passes";
const [Open, Close] = ["(", ")"].map((pattern, at) => createToken({ name: ["Open", "Close"][at], pattern }));
export class Pair extends Grammar {
  static override tokens = [Open, Close];
  root(): void { if (this.OPTION(() => this.CONSUME(Open))) this.CONSUME(Close); }
}`;

describe("the tools, on operators of every kind and on indentation", () => {
  const cwd = project({
    "ops.ts": SOURCE,
    "use.ts": USE,
    "same.ts": SAME,
    "blocks.ts": 'export { Blocks } from "./ops.js";',
  });
  const output = (args) => {
    const { status, stdout, stderr } = cli(args, { cwd });
    expect([status, stderr]).to.eql([0, ""]);
    return stdout;
  };

  it("give types for each kind of operation", () => {
    output("types ops.ts");
    expect(typeErrors(cwd, ["use.ts"], ["--types", "node", "--noUnusedLocals"])).to.equal("");
  });

  it("explain the levels, and the tokens that come from indentation", () =>
    expect(output("explain blocks.ts"))
      .to.include(
        'Ops.root = word with operators conditional "?" ":" < left "+" < postfix "!" index',
      )
      .and.include("Blocks.block = Indent (root Newline)+ Dedent")
      .and.include("tokens: the tokenSource makes Indent, Newline and Dedent"));

  it("draw every operator, and none of the toolkit's own labels", () => {
    const [root] = /<h2>Ops.root .*?<\/section>/s.exec(output("diagram blocks.ts"));
    const boxes = [...root.matchAll(/<text[^>]*>(.*?)<\/text>/gs)].map(([, text]) =>
      text.replaceAll("&#34;", '"'),
    );
    expect([...new Set(boxes)]).to.have.members([
      "word",
      "index",
      "root",
      '"!"',
      '"+"',
      '"?"',
      '":"',
    ]);
  });
});

describe("explain", () => {
  const [Word, Comma, Semicolon] = [
    token("Word", /[a-z]+/),
    token("Comma", ","),
    token("Semicolon", ";"),
  ];
  class Lists extends Grammar {
    static tokens = [Word, Comma, Semicolon];
    root() {
      this.SUBRULE(this.list);
      this.OPTION(() => this.CONSUME(Comma));
      this.SUBRULE(this.words);
      this.CONSUME(Semicolon);
    }
    list() {
      this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => this.CONSUME(Word) });
    }
    words() {
      this.MANY1({ GATE: () => this.LA(1).image !== "end", DEF: () => this.CONSUME(Word) });
    }
  }
  const notes = () =>
    explain(Lists)
      .split("\n")
      .filter((line) => /^Lists\.|generated|caller/.test(line))
      .map((line) => line.replace(/ = .*/, ""));

  it("names the loops that take what a caller needs, and the rules that are not generated", () =>
    expect(notes()).to.eql([
      "generated: 2 of 3 rules",
      "Lists.root",
      "Lists.list",
      '  AT_LEAST_ONE_SEP can take ",", which a caller may need',
      "Lists.words",
      "  not generated: it has a gate",
    ]));
});

describe("the types of a rule with its own if", () => {
  const cwd = project({ "pair.ts": BRANCHING });
  const path = join(cwd, "pair.nodes.ts");
  const check = () => cli("types pair.ts --check", { cwd }).status;

  it("have an optional field, yet a file from the first release is not stale", () => {
    cli("types pair.ts", { cwd });
    const text = readFileSync(path, "utf8");
    expect(text).to.include("readonly Close: Token | undefined;");
    writeFileSync(path, text.replace("Close: Token | undefined", "Close: Token"));
    expect(check()).to.equal(0);
    expect(cli("types pair.ts", { cwd }).stdout).to.equal("Wrote pair.nodes.ts\n");
    writeFileSync(path, text.replace("Open: Token | undefined", "Open: Token"));
    expect(check()).to.equal(1);
  });
});

describe("sentences", () => {
  const [Word, Digits] = [token("Word", /[a-z]+/), token("Digits", /\d+/)];
  const [Bang, Ask, Colon, Open, Close] = "!?:()".split("").map((text) => token(text, text));
  const [Newline, Indent, Dedent] = ["Newline", "Indent", "Dedent"].map((name) =>
    token(name, Lexer.NA),
  );

  class Script extends Grammar {
    static tokens = [Word, Digits, Bang, Ask, Colon, Open, Close, Newline, Indent, Dedent];
    static whitespace = /\s+/;
    static operators = precedence(
      { conditional: [Ask, Colon] },
      { postfix: [Bang, Script.prototype.call] },
    );
    static tokenSource = indentation({ newline: Newline, indent: Indent, dedent: Dedent });
    root() {
      this.AT_LEAST_ONE(() => this.SUBRULE(this.line));
    }
    line() {
      this.SUBRULE(this.expression);
      this.CONSUME(Newline);
      this.OPTION(() => this.SUBRULE(this.block));
    }
    block() {
      this.CONSUME(Indent);
      this.SUBRULE(this.root);
      this.CONSUME(Dedent);
    }
    expression() {
      this.OPERATORS(this.word);
    }
    word() {
      this.CONSUME(Word);
    }
    call() {
      this.CONSUME(Open);
      this.OPTION(() => this.CONSUME(Digits));
      this.CONSUME(Close);
    }
  }

  it("have postfix and conditional operators, and blocks within blocks", () => {
    const texts = sentences(Script, { size: 80 });
    const trees = texts.map((text) => treeNotation(Script.parse(text), { full: true })).join();
    for (const part of ["expression.postfix", "expression.conditional", "Script.call", "!"])
      expect(trees).to.include(part);
    expect(texts.join("\n"))
      .to.match(/^\w.*\n {2}\w.*\n {4}\w/m)
      .and.match(/^ {2}\w.*\n\w/m);
  });

  it("part lines by a line end where a token source inserts a token there", () => {
    class Lines extends Script {
      static *tokenSource(text, lex) {
        for (const each of lex()) {
          yield each;
          const end = each.startOffset + each.image.length;
          if (end === text.length || text[end] === "\n")
            yield { tokenType: Newline, startOffset: end, image: "" };
        }
      }
      line() {
        this.CONSUME(Word);
        this.CONSUME(Digits);
        this.CONSUME(Newline);
      }
    }
    const counts = sentences(Lines, { count: 30 }).map(
      (text) => tokensOf(Lines.parse(text)).length,
    );
    expect(Math.max(...counts)).to.be.at.least(12);
  });

  it("ask for samples if another lexer makes all tokens", () => {
    const Item = token("Item", Lexer.NA);
    class Fed extends Grammar {
      static tokens = [Item];
      static tokenSource(text) {
        return [...text].map((image, startOffset) => ({ tokenType: Item, image, startOffset }));
      }
      root() {
        this.MANY(() => this.CONSUME(Item));
      }
    }
    expect(() => sentences(Fed)).to.throw("samples: { Item:");
    expect(sentences(Fed, { samples: { Item: ["x"] } })).to.include("xx");
  });
});
