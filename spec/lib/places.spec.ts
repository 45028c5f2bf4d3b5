// Places, text and comments where a part is empty, or where the lexer gets other text than was written.
import { expect } from "chai";
import { Lexer } from "chevrotain";
import { Json } from "../../grammars/json/index.js";
import { Grammar, isNode, precedence, Rewriter } from "../../lib/index.js";
import { grammar } from "../fixtures/samples.js";
import { passOf, Setting, setting, Word } from "../fixtures/settings.js";
import { ENGINES, token } from "../support.js";

const Comment = token("Comment", /#\d/, { group: "comments" });
const imagesOf = (tokens) => tokens.map(({ image }) => image);
const words = ($) => $.MANY(() => $.CONSUME(Word));

describe("an empty token between two comments", () => {
  const Stop = token("Stop", Lexer.NA);
  class Stopped extends Grammar {
    static tokens = [Comment, Word, Stop];
    static whitespace = / +/;
    static tokenSource(text, lex) {
      return lex().toSpliced(1, 0, { tokenType: Stop, startOffset: 5, image: "" });
    }
    root() {
      this.CONSUME(Word, { LABEL: "first" });
      this.SUBRULE(this.stop);
      this.CONSUME1(Word, { LABEL: "second" });
    }
    stop() {
      this.CONSUME(Stop);
    }
  }
  const text = "a #1  #2 b";

  it("leaves both to the written tokens on either side", () => {
    const { first, second } = Stopped.parse(text).fields;
    for (const comments of [first.commentsAfter, second.commentsBefore])
      expect(imagesOf(comments)).to.eql(["#1", "#2"]);
  });

  it("has a node with one on each side, which ends before it starts", () => {
    const { commentsBefore, commentsAfter, location } = Stopped.parse(text).fields.stop;
    expect([commentsBefore, commentsAfter].map(imagesOf)).to.eql([["#1"], ["#2"]]);
    expect(location).to.include({ startOffset: 5, endOffset: 4, startColumn: 6, endColumn: 5 });
  });
});

describe("the empty node of a part that recovery finds missing", () => {
  it("stays inside its parent", () => {
    const expectInside = (node) => {
      for (const child of node.children.filter(isNode)) {
        expect(child.location.startOffset).to.be.at.least(node.location.startOffset);
        expect(child.location.endOffset).to.be.at.most(node.location.endOffset);
        expectInside(child);
      }
    };
    for (const text of [
      '[  "a": 1}]',
      '{"a":   1, "b": 2]}',
      "{  : 1}",
      '[0,   "a": 1, "b": 2}]',
      '{"a":  1, 2, 3]}',
    ])
      expectInside(Json.parse(text, { recover: true }));
  });
});

describe("a comment that a token source makes", () => {
  it("is in source order with the lexer's", () => {
    const tokenSource = (_, lex) =>
      lex().with(0, { tokenType: Comment, startOffset: 0, image: "rem" });
    const tree = grammar({ tokens: [Comment, Word], tokenSource }, words).parse("rem #1 a");
    expect(imagesOf(tree.source.comments)).to.eql(["rem", "#1"]);
  });
});

describe("an operation whose operand matched nothing", () => {
  const [Question, Colon, Bang, Dot] = "?:!.".split("").map((mark) => token(mark, mark));
  class Elided extends Grammar {
    static tokens = [Word, Question, Colon, Bang, Dot];
    static whitespace = / +/;
    static operators = precedence({ conditional: [Question, Colon] }, { postfix: [Bang] });
    root() {
      this.SUBRULE(this.value);
      this.CONSUME(Dot);
    }
    value() {
      this.OPERATORS(this.operand);
    }
    operand() {
      this.OPTION(() => this.CONSUME(Word));
    }
  }

  it("has the text from its first token to its last", () => {
    for (const engine of ENGINES) {
      for (const text of ["a ? b :", "? b : c", "!"])
        expect(Elided.parse(` ${text} .`, { engine }).fields.value.text).to.equal(text);
    }
  });
});

describe("text that preprocess gives", () => {
  /** A grammar whose lexer gets these stretches of the file, each as its offset and length. */
  function reading(stretches, root) {
    const preprocess = (file) =>
      stretches.map(([offset, length]) => {
        return { file, offset, length, text: file.text.slice(offset, offset + length) };
      });
    return grammar({ tokens: [Word, token("Digit", /\d/)], preprocess }, root);
  }

  it("is a node's text as it was lexed, if its pieces have changed places", () => {
    const pieces = [
      [2, 2],
      [0, 1],
    ];
    expect(reading(pieces, words).parse("a b ").text).to.equal("b a");
  });

  it("has an empty node at its start where the first piece starts", () =>
    expect(reading([[2, 2]], words).parse("%%  ").location.startOffset).to.equal(2));
});

describe("an insertion between two parts", () => {
  it("goes to only one of them, also after their parent's text has been read", () => {
    const pass = passOf(Rewriter, (table, self) =>
      table.enter(setting.root, (node) => {
        self.replaceRange(1, 1, "!");
        expect(self.textOf(node)).to.equal("a!=1");
        self.replace(node, node.children.map((each) => `[${self.textOf(each)}]`).join(""));
      }),
    );
    expect(pass.run(Setting.parse("a=1"))).to.equal("[a!][=][1]");
  });
});
