import { expect } from "chai";
import { createToken } from "chevrotain";
import { Formatter, group, hardline, join, line } from "../../lib/format/index.js";
import { Grammar, PassError, precedence, rulesOf } from "../../lib/index.js";

const Word = createToken({ name: "Word", pattern: /\w+/ });
const [Minus, Semi, Open, Close] = Object.entries({ Minus: "-", Semi: ";", L: "(", R: ")" }).map(
  ([name, pattern]) => createToken({ name, pattern }),
);

/** As in Go, a line end after a word or a bracket ends a statement. */
class Lines extends Grammar {
  static tokens = [Word, Minus, Semi, Open, Close];
  static whitespace = /\s+/;
  static operators = precedence({ left: [Minus] }, { prefix: [Minus] });
  static *tokenSource(text, lex) {
    for (const token of lex()) {
      yield token;
      const end = token.startOffset + token.image.length;
      if ([Word, Close].includes(token.tokenType) && text[end] === "\n")
        yield { tokenType: Semi, startOffset: end, image: "" };
    }
  }
  root() {
    this.SUBRULE(this.list);
  }
  list() {
    this.MANY(() => this.SUBRULE(this.statement));
  }
  statement() {
    this.SUBRULE(this.expr);
    this.CONSUME(Semi);
  }
  expr() {
    this.OPERATORS(this.atom);
  }
  atom() {
    this.ONE_OF(this.variable, this.group);
  }
  variable() {
    this.CONSUME(Word);
  }
  group() {
    this.CONSUME(Open);
    this.SUBRULE(this.expr);
    this.CONSUME(Close);
  }
}

/** As in JavaScript, a minus goes on with the line before it. */
class Continued extends Lines {
  static *tokenSource(text, lex) {
    const tokens = [...super.tokenSource(text, lex)];
    yield* tokens.filter(({ image }, at) => image !== "" || tokens[at + 1]?.tokenType !== Minus);
  }
}

class WithImages extends Lines {
  static *tokenSource(text, lex) {
    for (const token of super.tokenSource(text, lex))
      yield token.image === "" ? { ...token, image: "\n" } : token;
  }
}

class Sequences extends Lines {
  static operators = precedence({ left: [Semi] }, { left: [Minus] }, { prefix: [Minus] });
  static *tokenSource(text, lex) {
    yield* [...super.tokenSource(text, lex)].slice(0, -1);
  }
  root() {
    this.SUBRULE(this.expr);
  }
}

/** Its rows have no nodes. */
class Matrix extends Lines {
  root() {
    this.CONSUME(Open);
    this.MANY_SEP({ SEP: Semi, DEF: () => this.AT_LEAST_ONE(() => this.CONSUME(Word)) });
    this.CONSUME(Close);
  }
}

const rules = rulesOf(Lines);

/** It drops semicolons, and wrongly lets a line break before an operator. */
function format(tree, more = (table) => table) {
  class Format extends Formatter {
    handlers() {
      return more(
        super
          .handlers()
          .on(rules.list, (_, { statement }) => statement.map((each) => [each, hardline]))
          .on(rules.statement, (_, { expr }) => expr)
          .on(rules.expr.infix, (_, parts) =>
            group([parts.left, line, parts.operator, " ", parts.right]),
          )
          .on(rules.expr.prefix, (_, { operator, right }) => [operator, right]),
      );
    }
  }
  return new Format({ width: 10 }).run(tree);
}

const bare = (table) => table.on(rules.group, (_, { expr }) => expr);
const joined = (table) => table.on(rules.list, (_, { statement }) => group(join(line, statement)));
const sorted = (table) =>
  table.on(rules.list, (_, { statement }) =>
    [statement.at(-1), ...statement.slice(0, -1)].map((each) => [each, hardline]),
  );

describe("a formatter whose line breaks would regroup the tokens", () => {
  const long = "aaaaaa - bbbbbb\n";
  const deep = `${"(".repeat(300)}a${")".repeat(300)}\n`;
  const cases = {
    "drops a semicolon that no line end stands for": [Continued, "a;\n-b;\n"],
    "drops a semicolon and joins the lines": [Lines, "a; -b\n", {}, joined],
    "drops the bracket before the break": [Lines, "(aaaaaa) - bbbbbb\n", {}, bare],
    "has a syntax error elsewhere": [Lines, `${long}c\nd\nx y\n`, { recover: true }],
    "has a tree with a raised limit": [Lines, long + deep, { maxDepth: 1000 }],
    "has a tree from another rule": [Lines, long, { rule: rules.list }],
    "has semicolons that are spelt as line ends": [WithImages, long],
    "has a semicolon that is an operator": [Sequences, long],
  };
  for (const [title, [Class, text, options, more]] of Object.entries(cases)) {
    it(`is refused if it ${title}`, () =>
      expect(() => format(Class.parse(text, options), more)).to.throw(
        PassError,
        'before "-" would give the text another meaning',
      ));
  }

  it("is refused if a list gains or loses a separator", () => {
    const flat = (table) =>
      table.on(rulesOf(Matrix).root, (_, parts) => group(["(", join(line, parts.Word), ")"]));
    for (const text of ["(a; b)", "(a\nb)", "(aaaaaa bbbbbb)"])
      expect(() => format(Matrix.parse(text), flat), text).to.throw("another meaning");
  });

  it("is not mistaken for one that drops or sorts without harm", () => {
    expect(format(Lines.parse("(a) - b; -c;\n"), bare)).to.equal("a - b\n-c\n");
    expect(format(Lines.parse("b; c; a;\n"), sorted)).to.equal("a\nb\nc\n");
    expect(format(Lines.parse("a; b\nx y\n", { recover: true }))).to.match(/^a\nb\nx y\n/);
  });
});
