import { expect } from "chai";
import { Copybook } from "../../grammars/cobol/index.js";
import { rulesOf, Scopes } from "../../lib/index.js";
import { CobolNames } from "../../visitors/cobol/cobol-names.js";
import { Blocks } from "../fixtures/keywords.js";

const blocks = rulesOf(Blocks);

/** `record` gets the statements, each an assignment that declares its name unless it does that itself. */
function namesOf(text, record, options = {}) {
  class Names extends Scopes {
    handlers() {
      return super
        .handlers()
        .enter(blocks.root, (root) => {
          const own = record(this, root.fields.statements, root) ?? [];
          for (const each of root.fields.statements)
            if (!own.includes(each)) this.declare(each.fields.Name);
        })
        .enter(blocks.variable, ({ fields }) => this.refer(fields.Name, options));
    }
  }
  return new Names().run(Blocks.parse(text));
}

const images = (tokens) => tokens.map(({ image, startLine }) => `${image}@${startLine}`);

describe("a scope over several siblings", () => {
  const text = "a = b;\nb = c;\nc = b;\nd = b + c;";
  const nested = (pass, [, b, c]) => {
    pass.scope(b, { through: c });
    pass.scope(c);
  };

  it("holds their names, and ends with the last, as does a scope inside it", () => {
    expect(images(namesOf(text, nested).unresolved)).to.eql(["b@1", "c@2", "b@4", "c@4"]);
  });

  it("holds the space between them", () => {
    const names = namesOf(text.replaceAll("\n", "  "), nested);
    const visible = (offset) =>
      names
        .visibleAt(offset)
        .map(({ name }) => name)
        .sort()
        .join("");
    expect([7, 15, 23].map(visible)).to.eql(["ad", "abd", "ad"]);
  });

  it("is refused if it ends before it starts, or crosses another", () => {
    expect(() => namesOf(text, (pass, [a, b]) => pass.scope(b, { through: a }))).to.throw(
      /through is not a later sibling/,
    );
    const crossing = (pass, [a, b, c, d]) => {
      pass.scope(a, { through: c });
      pass.scope(b, { through: d });
    };
    expect(() => namesOf(text, crossing)).to.throw(/crosses another/);
  });

  it("has members that are in reach wherever their owner is declared", () => {
    const record = (pass, [unit, wide, x, narrow, y], root) => {
      pass.scope(unit, { through: y });
      pass.scope(wide, { through: x });
      pass.scope(narrow, { through: y });
      pass.declare(wide.fields.Name, { in: root, members: wide });
      pass.declare(narrow.fields.Name, { in: unit, members: narrow });
      return [wide, narrow];
    };
    const names = namesOf(
      "unit = x + y;\nwide = 1; x = 1;\nnarrow = 1; y = 1;\nout = x + y;",
      record,
      { skipLevels: true },
    );
    expect(images(names.unresolved)).to.eql(["y@4"]);
  });
});

describe("the names of a tree as JSON", () => {
  it("have places, and no nodes", () => {
    expect(JSON.parse(JSON.stringify(namesOf("a = b;\nc = a;", () => [])))).to.eql({
      declarations: [
        { name: "a", line: 1, column: 1, references: [{ name: "a", line: 2, column: 5 }] },
        { name: "c", line: 2, column: 1, references: [] },
      ],
      unresolved: [{ name: "b", line: 1, column: 5 }],
      ambiguous: [],
    });
  });
});

describe("a keyword that serves as a name", () => {
  it("can be renamed to an ordinary name, whatever its pattern", () => {
    const names = new CobolNames().run(Copybook.parse("01 NATIVE PIC X.", { format: "free" }));
    expect(names.rename(names.declarations[0], "NEW").map(({ offset }) => offset)).to.eql([3]);
    expect(() => names.rename(names.declarations[0], "PIC")).to.throw("not a valid name");
  });
});
