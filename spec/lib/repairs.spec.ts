// Which repair recovery chooses, and which it offers as a fix, by docs/errors.md.
import { expect } from "chai";
import { errorRule, Grammar, isNode, precedence, tokensOf } from "../../lib/index.js";
import { grammar } from "../fixtures/samples.js";
import { Digits, Word } from "../fixtures/settings.js";
import { token } from "../support.js";

const MARKS = "()[]<;".split("").map((mark) => token(mark, mark));
const [Open, Close, Left, Right, Less, Semicolon] = MARKS;
const keyword = (word) => token(word, new RegExp(word, "i"), { longer_alt: Word });
const recovered = (Class, text) => Class.parse(text, { recover: true });
const diagnosticsOf = (Class, text) => recovered(Class, text).source.diagnostics;

/** A grammar of one sentence. */
function sequence(types, statics = {}) {
  const tokens = [...new Set([...types.filter((type) => type !== Word), Word])];
  return grammar({ tokens, ...statics }, ($) => types.forEach((type, at) => $.consume(at, type)));
}

/** The text after each fix of its first error. */
function fixed(Class, text) {
  const [{ fixes = [] }] = diagnosticsOf(Class, text);
  return fixes.map(
    ({ edits: [edit] }) =>
      text.slice(0, edit.offset) + edit.text + text.slice(edit.offset + edit.length),
  );
}

describe("a fix", () => {
  it("writes a keyword that ignores case as the slip was written, with two letters wrong", () => {
    const Name = token("Name", /[a-z]+/i);
    const Return = token("Return", /return/i, { longer_alt: Name });
    const Sample = grammar({ tokens: [Return, Name] }, ($) => $.CONSUME(Return));
    expect(["RETURM", "returm", "ratorn"].flatMap((text) => fixed(Sample, text))).to.eql([
      "RETURN",
      "return",
      "return",
    ]);
    expect(diagnosticsOf(Sample, "ratorn")[0].message).to.include("Did you mean");
  });

  it("keeps a keyword apart from the word after it", () =>
    expect(fixed(sequence([keyword("go"), Digits]), "1")).to.eql(["go 1"]));

  it("is not offered where two keywords are equally near", () => {
    const types = ["get", "set"].map(keyword);
    const Sample = grammar({ tokens: [...types, Word] }, ($) =>
      $.OR(types.map((type) => ({ ALT: () => $.CONSUME(type) }))),
    );
    expect([fixed(Sample, "gex"), fixed(Sample, "bet")]).to.eql([["get"], []]);
  });

  it("removes a surplus mark, but no name", () => {
    const Sample = sequence([Open, Close, Semicolon]);
    expect([fixed(Sample, "(;);"), fixed(Sample, "(a);")]).to.eql([["();"], []]);
  });

  it("is not offered for text that preprocess has put there", () => {
    const preprocess = (file) => [
      { file, offset: 0, length: file.text.length, text: file.text.replace("$", ";") },
    ];
    expect(fixed(sequence([Open, Close, Semicolon], { preprocess }), "($);")).to.eql([]);
  });
});

describe("a syntax error", () => {
  it("points to the opener that is still open, and not to a pair inside it", () => {
    const [{ related }] = diagnosticsOf(sequence([Open, Left, Word, Right, Close]), "( [a]");
    expect(related.map(({ offset }) => offset)).to.eql([0]);
  });

  it("expects what comes after a token that the rule's own code can leave out", () => {
    const Sample = grammar({ tokens: [Word, ...MARKS] }, ($) => {
      if ($.OPTION(() => $.CONSUME(Open))) $.CONSUME(Close);
      $.CONSUME(Word);
      $.CONSUME(Semicolon);
    });
    const [{ expected }] = diagnosticsOf(Sample, "%");
    expect(expected.map(({ name }) => name)).to.include.members(["(", "Word"]);
  });

  it("is not followed by a complaint about the operator that its repair made up", () => {
    class Compared extends Grammar {
      static tokens = [Word, Less, Open, Close];
      static whitespace = / +/;
      static operators = precedence({ nonassoc: [Less] });
      root() {
        this.OPERATORS(this.operand);
      }
      operand() {
        this.CONSUME(Open);
        this.CONSUME(Word);
        this.CONSUME(Close);
      }
    }
    expect(diagnosticsOf(Compared, "(a) < (b) (c)").map(({ offset }) => offset)).to.eql([10]);
  });
});

describe("recovery", () => {
  const madeUp = (tree) =>
    tokensOf(tree)
      .filter(({ isInsertedInRecovery }) => isInsertedInRecovery)
      .map(({ tokenType }) => tokenType.name);

  it("makes up a line end, as it does a mark", () => {
    const Newline = token("Newline", /\r?\n/);
    expect(madeUp(recovered(sequence([Word, Newline, Digits]), "a 1"))).to.eql(["Newline"]);
  });

  it("ends the input without a way through a gate, if there is another", () => {
    const Sample = grammar({ tokens: [Word, ...MARKS] }, ($) => {
      $.CONSUME(Word);
      $.OR([
        { GATE: () => false, ALT: () => $.CONSUME(Less) },
        { ALT: () => [$.CONSUME(Open), $.CONSUME(Close)] },
      ]);
      $.CONSUME(Semicolon);
    });
    expect(madeUp(recovered(Sample, "a"))).to.eql(["(", ")", ";"]);
  });

  it("finds a missing opener more than 7 tokens before the error", () => {
    const Sample = grammar({ tokens: [Word, Digits, ...MARKS] }, ($) => {
      const isOpen = {
        ALT: () => [
          $.CONSUME(Open),
          $.MANY(() => $.CONSUME(Word)),
          $.CONSUME(Close),
          $.MANY1(() => $.CONSUME(Digits)),
        ],
      };
      $.OR([isOpen, { ALT: () => $.AT_LEAST_ONE(() => $.CONSUME1(Word)) }]);
    });
    expect(madeUp(recovered(Sample, `${"a ".repeat(12)}) 1 2 3`))).to.eql(["("]);
  });

  it("skips a bracketed group whole", () => {
    const Sample = grammar({ tokens: [Word, Digits, ...MARKS] }, ($) =>
      $.MANY(() => [$.CONSUME(Word), $.CONSUME(Semicolon)]),
    );
    const skipped = recovered(Sample, "a; 1 ( b; c; d; ) e; f;").children.filter(
      (part) => isNode(part) && part.is(errorRule),
    );
    expect(skipped.map(({ text }) => text)).to.eql(["1 ( b; c; d; )"]);
  });
});
