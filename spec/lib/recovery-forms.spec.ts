// Recovery, fixes and completion in grammars of other forms than keywords, blocks and semicolons.
import { expect } from "chai";
import { EOF } from "chevrotain";
import { expectedAt, Grammar, tokensOf } from "../../lib/index.js";
import { Blocks } from "../fixtures/keywords.js";
import { dedent, indent, newline, Outline } from "../fixtures/outline.js";
import { brief, ENGINES, thrownBy, token } from "../support.js";

function fixed(grammar, text) {
  const [edit] = thrownBy(() => grammar.parse(text)).diagnostics[0].fixes[0].edits;
  return text.slice(0, edit.offset) + edit.text + text.slice(edit.offset + edit.length);
}

const Word = token("Word", /[a-z]+/i, { label: "a word" });

/** Each line ends with a token or with the input. */
function linesWith(lineEnd, endIf) {
  const [If, EndIf] = [token("If", /if/i, { longer_alt: Word }), token("EndIf", endIf)];
  const LineEnd = token("LineEnd", lineEnd);
  return class Lines extends Grammar {
    static tokens = [EndIf, If, Word, LineEnd];
    static whitespace = / +/;
    root() {
      this.MANY(() => this.SUBRULE(this.line));
    }
    line() {
      this.OR([{ ALT: () => this.SUBRULE(this.condition) }, { ALT: () => this.CONSUME(Word) }]);
      this.OR1([{ ALT: () => this.CONSUME(LineEnd) }, { ALT: () => this.CONSUME(EOF) }]);
    }
    condition() {
      this.CONSUME(If);
      this.CONSUME(LineEnd);
      this.SUBRULE(this.root);
      this.CONSUME(EndIf);
    }
  };
}

describe("lines that end with a token or with the input", () => {
  const spellings = [
    [/\n/, /endif/],
    [/(\r?\n[ \t]*)+/, /end\s+if/i],
    [/[;\n]\s*/, /[Ee][Nn][Dd][Ii][Ff]/],
  ];
  for (const [lineEnd, endIf] of spellings) {
    it(`keep their nodes when the input stops in a block, with ${lineEnd} and ${endIf}`, () => {
      const tree = linesWith(lineEnd, endIf).parse("a\nif\nb\nif\nc", { recover: true });
      const linesIn = ({ fields }) =>
        fields.line.map(({ fields: { Word: word, condition } }) =>
          condition ? linesIn(condition.fields.root) : word.image,
        );
      expect(tree.source.diagnostics).to.have.length(1);
      expect(linesIn(tree)).to.eql(["a", ["b", ["c"]]]);
      expect(
        tokensOf(tree).flatMap((each) => (each.isInsertedInRecovery ? each.tokenType.name : [])),
      ).to.eql(["LineEnd", "EndIf", "LineEnd", "EndIf"]);
    });
  }

  it("expect the end of the input only where it can end", () => {
    const grammar = linesWith(/\n/, /endif/);
    const namesAfter = (text) =>
      expectedAt(grammar, text, text.length).tokens.map(({ name }) => name);
    expect([namesAfter("a "), namesAfter("if\na ")]).to.eql([["LineEnd", "EOF"], ["LineEnd"]]);
    expect(brief(thrownBy(() => grammar.parse("if\na b\nendif")).diagnostics)).to.eql([
      '2:3 Expected LineEnd, but found "b"',
    ]);
  });
});

describe("a fix", () => {
  it("keeps the indentation of its line", () => {
    expect(fixed(Outline, "a:\n  b\n  ) c\n")).to.equal("a:\n  b\n  c\n");
  });

  it("puts the first token of a line on that line", () => {
    const [Dash, Colon] = [token("Dash", "-"), token("Colon", ":")];
    class Items extends Grammar {
      static tokens = [Word, Dash, Colon, newline, indent, dedent];
      static whitespace = /\s+/;
      static tokenSource = Outline.tokenSource;
      root() {
        this.MANY(() => [Dash, Word, Colon, newline].forEach((type) => this.CONSUME(type)));
      }
    }
    expect(fixed(Items, "-a:\nb:\n")).to.equal("-a:\n-b:\n");
  });

  it("does not make one token of two", () => {
    const [Slash, Star, Comma] = ["/", "*", ","].map((mark) => token(mark, mark));
    class Pattern extends Grammar {
      static tokens = [Word, Slash, Star, Comma];
      static whitespace = / +/;
      root() {
        [Word, Slash, Star].forEach((type) => this.CONSUME(type));
      }
    }
    class Commented extends Pattern {
      static tokens = [token("Remark", /\/\*.*/, { group: "comments" }), ...Pattern.tokens];
    }
    expect(["a/", "a/,*"].map((text) => fixed(Pattern, text))).to.eql(["a/*", "a/*"]);
    expect(["a/", "a/,*"].map((text) => fixed(Commented, text))).to.eql(["a/ *", "a/ *"]);
  });
});

describe("rules that may be empty", () => {
  const [Semicolon, Dot] = [token("Semicolon", ";"), token("Dot", ".")];
  class Steps extends Grammar {
    static tokens = [Word, Semicolon, Dot];
    root() {
      this.AT_LEAST_ONE_SEP({ SEP: Semicolon, DEF: () => this.SUBRULE(this.step) });
      this.CONSUME(Dot);
    }
    step() {
      this.OR([{ ALT: () => this.CONSUME(Word) }, { ALT: () => {} }]);
    }
  }

  it("can start a list with separators", () => {
    for (const engine of ENGINES) {
      const counts = [".", ";a.", "a;."].map(
        (text) => Steps.parse(text, { engine }).fields.step.length,
      );
      expect(counts).to.eql([1, 2, 2]);
    }
  });

  it("stand in order with a token that is replaced after them", () => {
    const { children } = Steps.parse("a;?", { recover: true });
    const places = children.flatMap(({ location }) => [
      location.startOffset,
      location.endOffset + 1,
    ]);
    expect(places).to.eql(places.toSorted((a, b) => a - b));
  });
});

describe("expectedAt", () => {
  it("gives nothing, rather than what fits elsewhere, after the lexer has given up", () => {
    const text = `${"a = 1 ?;\n".repeat(1100)}if a `;
    expect(expectedAt(Blocks, text, text.length)).to.eql({
      tokens: [],
      labels: [],
      offset: text.length,
    });
  });
});
