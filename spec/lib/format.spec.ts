import { expect } from "chai";
import { CstParser, Lexer } from "chevrotain";
import { Calc, calc } from "../../grammars/calc/index.js";
import { Json5, Jsonc, json } from "../../grammars/json/index.js";
import {
  conditionalGroup,
  fill,
  Formatter,
  group,
  hardline,
  ifBreak,
  indent,
  join,
  line,
  softline,
} from "../../lib/format/index.js";
import { adopt, Grammar, tokensOf } from "../../lib/index.js";
import { checkFormatter, sentences } from "../../lib/testing/index.js";
import { BlockFormat, Blocks, blocks, LineComment, Name, Skipping } from "../fixtures/blocks.js";
import { Setting } from "../fixtures/settings.js";
import { thrownBy, token } from "../support.js";

const RANDOM = { seed: Number(process.env.SEED ?? 1), count: Number(process.env.RUNS ?? 120) };

/** A subclass of `Base` with more entries. */
function having(entries, Base = BlockFormat) {
  return class Custom extends Base {
    handlers() {
      return entries(super.handlers());
    }
  };
}

/** Formats a text, and checks that a second run changes nothing. */
function format(text, Pass = BlockFormat, options = {}, grammar = Blocks) {
  const once = (source) => new Pass(options).run(grammar.parse(source, { recover: true }));
  const output = once(text);
  expect(once(output), "a second run").to.equal(output);
  return output;
}

describe("a Formatter", () => {
  const cases = {
    "lays out blocks": ["fun f(a,b){let x=a*b;{}}", "fun f(a, b) {\n  let x = a * b;\n  {}\n}"],
    "keeps single blank lines": [
      "\n\na;\n\n\n\nb;\nc;{\n\nd;\n\n}\n\n",
      "a;\n\nb;\nc;\n{\n  d;\n}",
    ],
    "keeps a comment at the end of its line": [
      "a;   // one\n(b, c);// two",
      "a; // one\n(b, c); // two",
    ],
    "keeps a comment on its own line": [
      "// top\n\n\n   // a\na;\n\n/* b */ /* c */\n\nb;\n// end",
      "// top\n\n// a\na;\n\n/* b */ /* c */\n\nb;\n// end",
    ],
    "keeps a comment within a line": [
      "(/* a */a,/* b */b/* c */);(/* d */);{/* e */}",
      "(/* a */ a, /* b */ b /* c */);\n(/* d */);\n{ /* e */ }",
    ],
    "keeps a comment in its block": ["{a;\n// b\n}{\n// c\n}", "{\n  a;\n  // b\n}\n{\n  // c\n}"],
    "breaks a group at a line comment": ["(a, // one\nb);", "(\n  a, // one\n  b\n);"],
    "moves a comma before a line comment": ["(a // one\n, b);", "(\n  a, // one\n  b\n);"],
    "breaks a line that has no break": ["let // why\na;", "let // why\n  a;"],
    "does not break a group for a comment beside it": [
      "// a\n(a, b) - c; // b",
      "// a\n(a, b) - c; // b",
    ],
    "leaves the inside of tokens and comments": [
      '{"a  \r\n b";/* c  \n    d */}',
      '{\n  "a  \r\n b"; /* c  \n    d */\n}',
    ],
    "takes a file of comments": ["// a\n\n\n// b", "// a\n\n// b"],
    "keeps two tokens apart": ["- -a; - - -b; -- -c; -(d);", "- -a;\n- - -b;\n---c;\n-(d);"],
    "keeps control characters": [
      '"\u0003\u0081\u0001"; // \u0080\u0002',
      '"\u0003\u0081\u0001"; // \u0080\u0002',
    ],
  };
  for (const [name, [before, after]] of Object.entries(cases)) {
    it(name, () => {
      expect(format(before)).to.equal(`${after}\n`);
      expect(format(before, BlockFormat, {}, Skipping), "if skipped").to.equal(`${after}\n`);
    });
  }

  it("prints a node without a handler as its children, and adds no line end", () => {
    expect(format("fun f(a){ }", Formatter)).to.equal("fun f ( a ) { }");
    expect(format("a; // one\nb;\n", Formatter)).to.equal("a ; // one\nb ;\n");
    expect(format("a=1", Formatter, {}, Setting)).to.equal("a = 1");
    expect(format("")).to.equal("");
  });

  it("prints a node below the root with only the comments inside it", () => {
    const [node] = Blocks.parse("/* a */ (b /* c */); // d\n").fields.statements;
    expect(new BlockFormat().run(node)).to.equal("(b /* c */);");
  });

  it("wraps at the width, and counts comments and wide characters", () => {
    const fits = (text, width) => !format(text, BlockFormat, { width }).includes("(\n");
    for (const [text, width] of [
      ["(aa, bb);", 9],
      ["(aa, /* c */ bb);", 17],
      ['("漢字");', 9],
    ])
      expect([fits(text, width), fits(text, width - 1)], text).to.eql([true, false]);
  });

  it("has options for indentation and line ends, also for one run", () => {
    const text = '{{a;}/* b\r\n */\r\n"\n";}';
    expect(format("{{a;}}", BlockFormat, { indent: 3 })).to.equal("{\n   {\n      a;\n   }\n}\n");
    const expected = '{\r\n\t{\r\n\t\ta;\r\n\t} /* b\r\n */\r\n\t"\n";\r\n}\r\n';
    expect(format(text, BlockFormat, { tabs: true, lineEnd: "crlf" })).to.equal(expected);
    const pass = new BlockFormat({ tabs: true });
    expect(pass.run(Blocks.parse(text), { lineEnd: "keep" })).to.equal(expected);
    expect(pass.run(Blocks.parse("a;\r\n"))).to.equal("a;\n");
    expect(() => new Formatter({ width: 0 })).to.throw("width must be a number from 1, but is 0");
    expect(() => new Formatter({ printWidth: 1 })).to.throw("has no option printWidth");
  });

  it("prints error nodes as written", () => {
    expect(format("let  a=1;\nlet  =  /* x */ ;\n{b ;}")).to.equal(
      "let a = 1;\nlet  =  /* x */ ;\n{\n  b;\n}\n",
    );
    expect(format("let  a\nlet  b;")).to.equal("let a\nlet b;\n");
    expect(format("{let  b=1 ;")).to.equal("{\n  let b = 1;\n");
    expect(format("a ;\n$  $\nb ;")).to.equal("a;\n$  $\nb;\n");
  });

  it("neither loses nor adds text in a broken sentence", () => {
    const squeezed = (text) => text.replace(/\s/g, "");
    for (const [index, sentence] of sentences(Blocks, RANDOM).entries()) {
      const at = (index * 7) % (sentence.length + 1);
      const text =
        sentence.slice(0, at) + ["$", " } ", ' "\n', " let "][index % 4] + sentence.slice(at);
      const output = new BlockFormat().run(Blocks.parse(text, { recover: true }));
      expect(squeezed(output), text).to.equal(squeezed(text));
    }
  });

  describe("whose handlers", () => {
    const list = (handler) => having((table) => table.on(blocks.list, (_, all) => handler(all)));

    it("drop tokens keeps their comments", () => {
      const Bare = list(({ items }) => items[0]);
      expect(format("/* 1 */ ( /* 2 */ a, b /* 3 */ ) /* 4 */ ;", Bare)).to.equal(
        "/* 1 */ /* 2 */ a /* 3 */ /* 4 */;\n",
      );
    });

    it("reorder or repeat tokens keeps each comment once and in order", () => {
      const text = "(a /* 1 */, // 2\n b /* 3 */, c // 4\n);";
      for (const change of [(all) => all.toReversed(), (all) => [...all, ...all]]) {
        const Pass = list(({ items }) => ["(", join(", ", change(items)), ")"]);
        const tree = Blocks.parse(new Pass().run(Blocks.parse(text)));
        expect(tree.source.comments.map(({ image }) => image).join("")).to.equal(
          "/* 1 */// 2/* 3 */// 4",
        );
        const names = tokensOf(tree).filter(({ tokenType }) => tokenType === Name);
        expect(names.map(({ image }) => image)).to.eql(change(["a", "b", "c"]));
      }
    });

    it("respell tokens keeps the comments beside them", () => {
      const Loud = having((table) =>
        table.on(blocks.path, ({ text }) => text.toUpperCase()).on(blocks.literal, () => '"a, b"'),
      );
      expect(format("a; // 1\n\n// 2\n(b, /* 3 */ 7);", Loud)).to.equal(
        'A; // 1\n\n// 2\n(B, /* 3 */ "a, b");\n',
      );
    });

    it("copy text or print comments does not print them twice", () => {
      const Copying = having((table) =>
        table
          .on(blocks.list, (node) => node.text)
          .on(blocks.literal, (node) => [node.commentsBefore, node.text]),
      );
      expect(format("( a/* it's */,b // 2\n ) - /* 3 */ 1;", Copying)).to.equal(
        "( a/* it's */,b // 2\n ) -\n  /* 3 */ 1;\n",
      );
    });

    it("glue tokens keeps them apart", () => {
      const Tight = having((table) => table.otherwise((node) => tokensOf(node)), Formatter);
      expect(format("let a = b / /* c */ d - - e;", Tight)).to.equal("let a=b/ /* c */ d- -e;");
    });

    it("give something else is refused", () => {
      const Faulty = having((table) => table.on(blocks.list, (node) => node.fields.items));
      expect(() => format("(a);", Faulty)).to.throw("one holds a node of Blocks.path");
    });

    it("put a token inside another is refused, with the place", () => {
      const Quoting = having((table) => table.on(blocks.path, (_, { names }) => ['"', names, '"']));
      expect(thrownBy(() => format("1;\n a;", Quoting)).message).to.match(
        /^<input>:2:2: error: Once formatted, "a" would be read as something else/,
      );
    });
  });

  it("takes line ends that are tokens", () => {
    const Lines = having(
      (table) => table.on(calc.root, (_, { statements }) => [join(hardline, statements), hardline]),
      Formatter,
    );
    for (const Pass of [Formatter, Lines]) {
      expect(format("\n# a\nx=1 # b\n\n\n\n# c\nx\n", Pass, {}, Calc)).to.equal(
        "# a\nx = 1 # b\n\n# c\nx\n",
      );
    }
  });

  it("puts no space into the text of a template", () => {
    const Open = token("Open", "`", { push_mode: "text" });
    const Close = token("Close", /`/, { pop_mode: true });
    const [Text, Hole] = [token("Text", /[^`$]+/), token("Hole", "$")];
    const Space = token("Space", /\s+/, { group: Lexer.SKIPPED });
    class Template extends Grammar {
      static tokens = {
        defaultMode: "code",
        modes: { code: [Space, Name, Open], text: [Close, Text, Hole] },
      };
      root() {
        this.MANY(() =>
          this.OR(
            [Name, Open, Close, Text, Hole].map((each) => ({ ALT: () => this.CONSUME(each) })),
          ),
        );
      }
    }
    expect(format("a`b $$\n$ `c``", Formatter, {}, Template)).to.equal("a `b $$\n$ ` c ``");
  });

  it("keeps comments that the whitespace pattern skips", () => {
    class Hashes extends Blocks {
      static whitespace = /(?:\s|#.*)+/;
    }
    expect(format("{ # a\n# b\n\n(c, # d\ne);}", BlockFormat, {}, Hashes)).to.equal(
      "{ # a\n  # b\n\n  (\n    c, # d\n    e\n  );\n}\n",
    );
  });

  it("formats an adopted tree", () => {
    const types = [LineComment, token("Space", /\s+/, { group: Lexer.SKIPPED }), Name];
    class Words extends CstParser {
      constructor() {
        super(types, { skipValidations: true });
        this.RULE("words", () => this.MANY(() => this.CONSUME(Name)));
        this.performSelfAnalysis();
      }
    }
    const [parser, text] = [new Words(), "a   b // c\n d"];
    const { tokens, groups } = new Lexer(types).tokenize(text);
    parser.input = tokens;
    const tree = adopt(parser).tree(parser.words(), text, { comments: groups.comments });
    const Tight = having((table) => table.otherwise((node) => node.children), Formatter);
    expect(new Tight().run(tree)).to.equal("a b // c\n  d");
  });

  it("refuses text that a preprocessor made", () => {
    class Replacing extends Blocks {
      static preprocess = (file) => [{ file, offset: 0, length: file.text.length, text: "b; c;" }];
    }
    expect(() => format("a;", BlockFormat, {}, Replacing)).to.throw("made by a preprocessor");
  });

  describe("on random sentences", () => {
    const Fancy = having((table) =>
      table
        .on(blocks.list, (_, { items }) =>
          conditionalGroup([
            ["(", join(", ", items), ")"],
            [
              "(",
              indent([
                hardline,
                fill(
                  join(
                    line,
                    items.map((item, at) => [item, at < items.length - 1 ? "," : ""]),
                  ),
                ),
              ]),
              hardline,
              ")",
            ],
          ]),
        )
        .on(blocks.path, ({ fields }) => fields.names.map(({ image }) => image).join("."))
        .on(blocks.expression.infix, (_, { left, operator, right }) => [left, operator, right]),
    );
    const Commas = having(
      (table) =>
        table.on([json.array, json.object], (_, { open, items, members, close }) => {
          const all = items ?? members;
          const last = all.length > 0 ? ifBreak(",") : "";
          return group([open, indent([softline, join([",", line], all), last]), softline, close]);
        }),
      Formatter,
    );
    const [Comma] = Jsonc.tokens.filter(({ name }) => name === "Comma");
    const checks = {
      "the default": { grammar: Blocks, pass: Formatter },
      "plain strings": { grammar: Blocks, pass: BlockFormat },
      "a narrow width": { grammar: Blocks, pass: () => new BlockFormat({ width: 24, tabs: true }) },
      "skipped comments": { grammar: Skipping, pass: new BlockFormat({ width: 40 }) },
      "several layouts": { grammar: Blocks, pass: new Fancy({ width: 40 }) },
      "trailing commas": { grammar: Json5, pass: new Commas({ width: 40 }), optional: [Comma] },
      "line ends as tokens": { grammar: Calc, pass: Formatter },
    };
    for (const [name, check] of Object.entries(checks))
      it(`is sound with ${name}`, () => checkFormatter({ ...RANDOM, ...check }));
  });

  describe("at scale", () => {
    const squeezed = (text) => text.replace(/\s/g, "");
    const texts = {
      "a long chain of operators": `a${" - a".repeat(30_000)};`,
      "a long chain of prefixes": `${"- ".repeat(30_000)}a;`,
      "many comments": "a; // b\n".repeat(20_000) + "/* c */ ".repeat(20_000),
    };
    for (const [name, text] of Object.entries(texts)) {
      it(`takes ${name}`, () => {
        for (const Pass of [Formatter, BlockFormat])
          expect(squeezed(new Pass().run(Blocks.parse(text))) === squeezed(text)).to.equal(true);
      });
    }

    it("stops indenting where the text would grow as a square", () => {
      const Stairs = having((table) =>
        table.on(blocks.expression.prefix, (_, all) => [
          all.operator,
          indent([hardline, all.right]),
        ]),
      );
      const lines = new Stairs({ indent: 1 })
        .run(Blocks.parse(`${"- ".repeat(5000)}a;`))
        .split("\n");
      expect([lines[200], lines[5000]]).to.eql([`${" ".repeat(200)}-`, `${" ".repeat(256)}a;`]);
    });
  });
});
