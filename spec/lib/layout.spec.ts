import { expect } from "chai";
import { Lexer } from "chevrotain";
import fc from "fast-check";
import { Grammar, indentation, tokensOf } from "../../lib/index.js";
import { dedent, indent, newline } from "../fixtures/outline.js";
import { brief, errorsOf, thrownBy, token } from "../support.js";

const Word = token("Word", /[a-z]+/);
const Count = token("Count", {
  exec: (text, offset) => (text[offset] === "1" ? Object.assign(["1"], { payload: 1 }) : null),
});
const marks = "()[]{}".split("").map((mark, at) => token(`Mark${at}`, mark));
const offside = indentation({ newline, indent, dedent });

class Nested extends Grammar {
  static tokens = [token("Note", /#.*\n?/, { group: "comments" }), Word, Count, ...marks];
  static whitespace = /\s+|\\/;
  static tokenSource = offside;

  root() {
    this.MANY(() => this.SUBRULE(this.line));
  }
  line() {
    this.AT_LEAST_ONE(() => this.SUBRULE(this.item));
    this.CONSUME(newline);
    this.OPTION(() => {
      this.CONSUME(indent);
      this.AT_LEAST_ONE1(() => this.SUBRULE(this.line));
      this.CONSUME(dedent);
    });
  }
  item() {
    this.OR([
      { ALT: () => this.CONSUME(Word) },
      { ALT: () => this.CONSUME(Count) },
      ...[0, 2, 4].map((at) => ({
        ALT: () => {
          this.CONSUME(marks[at]);
          this.many(at, () => this.subrule(at, this.item));
          this.CONSUME(marks[at + 1]);
        },
      })),
    ]);
  }
}

describe("indentation, where brackets do not pair", () => {
  const slips = {
    "a closer too many": "a {\n  [b\n   c)\n  d]\n}\nz",
    "a closer too many, of the kind of an outer bracket": "a (\n  [b\n   c)\n  d]\n)\nz",
    "a missing closer": "a {\n  [(b c\n   (d)\n  ]\n  e\n}\nz",
    "a closer of the wrong kind": "a {\n  [b\n   c)\n  d\n}\nz",
  };
  for (const [title, text] of Object.entries(slips)) {
    it(`gives one error for ${title}, and keeps the brackets around it`, () => {
      const { source, fields } = Nested.parse(text, { recover: true });
      expect(brief(source.diagnostics)).to.have.length(1);
      expect(fields.line.map((line) => line.text)).to.eql([text.slice(0, -2), "z"]);
    });
  }
});

describe("indentation, inside another token source", () => {
  class Wrapped extends Nested {
    static tokenSource = (text, lex, report) => offside(text, lex, report);
  }
  const outcomeOf = (grammar, text, maxTokens) => {
    try {
      const tree = grammar.parse(text, { recover: true, maxTokens });
      const tokens = tokensOf(tree).map((t) => [t.tokenType.name, t.startOffset, t.payload]);
      return [tokens, brief(tree.source.diagnostics), tree.source.comments.map((c) => c.image)];
    } catch (error) {
      return brief(error.diagnostics);
    }
  };

  it("gives what it gives by itself", () => {
    const pieces = ["a", "1", "\n", "\n ", "\n   ", "\r\n\t", "\\\n", "# c\n", "(", ")", "]", "?"];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 25, size: "max" });
    const property = fc.property(texts, fc.constantFrom(8, 1000), (parts, maxTokens) => {
      const text = parts.join("");
      expect(outcomeOf(Nested, text, maxTokens)).to.eql(outcomeOf(Wrapped, text, maxTokens));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe("the types of an outside lexer, which have no patterns", () => {
  const Name = token("Name", Lexer.NA);
  const [Get, Stop] = [token("Get", Lexer.NA, { categories: Name }), token("Stop", Lexer.NA)];
  class Names extends Grammar {
    static tokens = [Name, Get, Stop];
    static tokenSource = (text) => [{ tokenType: Stop, startOffset: 0, image: text }];
    root() {
      this.CONSUME(Name);
    }
  }

  it("are expected even if a soft keyword has them as its category", () => {
    expect(errorsOf(Names, ".")).to.eql(['1:1 Expected Name, but found "."']);
    expect(thrownBy(() => Names.parse(".")).diagnostics[0].expected).to.have.members([Name, Get]);
  });
});
