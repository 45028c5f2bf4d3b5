// Which of two namesakes counts, and which new names a rename takes, by docs/names.md.
import { expect } from "chai";
import { Lexer } from "chevrotain";
import { rulesOf, Scopes } from "../../lib/index.js";
import { BlockNames, Blocks } from "../fixtures/blocks.js";
import { grammar } from "../fixtures/samples.js";
import { passOf } from "../fixtures/settings.js";
import { token } from "../support.js";

const namesIn = (text, Pass = BlockNames) => new Pass().run(Blocks.parse(text, { recover: true }));

function renamed(names, newName) {
  return names.rename(names.declarations[0], newName).map(({ offset }) => offset);
}

describe("a name that an opened scope gives", () => {
  it("is hidden by one of the scope that opens it", () => {
    const names = namesIn("module m { var a; } use m; var a; a;");
    const [, opened, own] = names.declarations;
    expect([opened, own].map((each) => names.referencesTo(each).length)).to.eql([0, 1]);
  });

  it("is not ambiguous if two ways lead to it", () => {
    const names = namesIn("module m { var a; } module n { use m; } use m; use n; a;");
    expect([names.ambiguous, names.unresolved]).to.eql([[], []]);
  });
});

describe("a rename", () => {
  it("is refused if the new name stands in an error node", () =>
    expect(() => renamed(namesIn("var a; var 1 b 2;"), "b")).to.throw("a syntax error hides"));

  it("may change only the letter case, in a language that ignores it", () => {
    class Folding extends BlockNames {
      keyOf(name) {
        return name.toLowerCase();
      }
    }
    expect(renamed(namesIn("var a; a;", Folding), "A")).to.eql([4, 7]);
  });

  it("takes a name for a soft keyword, but not the reverse", () => {
    const Name = token("Name", Lexer.NA);
    const Word = token("Word", /\w+/, { categories: Name });
    const Get = token("Get", "get", { longer_alt: Word, categories: Name });
    const Sample = grammar({ tokens: [Get, Word] }, ($) => $.CONSUME(Name));
    const namesOf = (text) =>
      passOf(Scopes, (table, self) =>
        table.enter(rulesOf(Sample).root, ({ fields }) => self.declare(fields.Name)),
      ).run(Sample.parse(text));
    expect(renamed(namesOf("get"), "a")).to.eql([0]);
    expect(() => renamed(namesOf("a"), "get")).to.throw("not a valid name");
  });
});
