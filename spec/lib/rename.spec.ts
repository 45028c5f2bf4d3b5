import { expect } from "chai";
import { Scopes, tokensOf } from "../../lib/index.js";
import { BlockNames, Blocks, files } from "../fixtures/blocks.js";
import { thrownBy } from "../support.js";

describe("rename", () => {
  const renamed = (text, index, name, options = {}) => {
    const names = new BlockNames().run(Blocks.parse(text, options));
    return names
      .rename(names.declarations[index], name)
      .reduceRight(
        (all, edit) => all.slice(0, edit.offset) + edit.text + all.slice(edit.offset + edit.length),
        text,
      );
  };

  it("is refused for a reason of the language's own, also of an included pass", () => {
    class Exported extends BlockNames {
      objectionTo({ declaration, newName, tokens }) {
        return newName === "main"
          ? `${declaration.name} stands in ${tokens.length} places`
          : undefined;
      }
    }
    class Host extends Scopes {
      handlers() {
        return super.handlers().include(new Exported());
      }
    }
    for (const pass of [new Exported(), new Host()]) {
      const names = pass.run(Blocks.parse("var a; a;"));
      expect(() => names.rename(names.declarations[0], "main")).to.throw("a stands in 2 places");
      expect(names.rename(names.declarations[0], "b")).to.have.length(2);
    }
  });

  it("is refused for a name behind an unclosed quote", () =>
    expect(() => renamed("var a; a; ' + a", 0, "b", { recover: true })).to.throw(
      "syntax error hides",
    ));

  it("changes a declaration and its references, and no namesake", () => {
    expect(renamed("a; var a; { let a = a; a; } type a; var v: a;", 0, "long")).to.equal(
      "long; var long; { let a = long; a; } type a; var v: a;",
    );
  });

  const refusals = [
    ["var a; { var b; a; }", "b", 'that would change what "a" at 1:17 refers to'],
    ["{ var a; b; } var b;", "b", 'that would change what "b" at 1:10 refers to'],
    ["var a; b;", "b", 'that would change what "b" at 1:8 refers to'],
    ["let a; let b;", "b", 'its scope already has "b" at 1:12'],
    ["var a; var 1 a 2;", "b", 'a syntax error hides what "a" at 1:14 means'],
    ...["let", "1b", "b c", "b;", "//", ""].map((name) => [
      "var a;",
      name,
      "that is not a valid name here",
    ]),
  ];
  for (const [text, name, reason] of refusals) {
    it(`refuses "${name}" in ${text}`, () => {
      expect(thrownBy(() => renamed(text, 0, name, { recover: true }))).to.include({
        name: "RenameError",
        message: `Cannot rename "a" to "${name}": ${reason}`,
      });
    });
  }

  it("refuses a name that is built in or unresolved", () => {
    class WithPrint extends BlockNames {
      builtIns = () => ["print"];
    }
    const tree = Blocks.parse("print - x;");
    const names = new WithPrint().run(tree);
    const [print, , x] = tokensOf(tree);
    expect(() => names.rename(print, "b")).to.throw("it is not declared in the source");
    expect(() => names.rename(x, "b")).to.throw('"x" has no declaration');
  });

  it("follows an imported name into every file", () => {
    const { trees, pass } = files({ a: "var x;", b: 'import x "a"; x;', c: 'import "a"; { x; }' });
    const names = pass.run(trees.a, [trees.b, trees.c]);
    const edits = names.rename(names.declarations[0], "y");
    expect(edits.map(({ file, offset }) => `${file}:${offset}`)).to.have.members([
      "a:4",
      "b:7",
      "b:14",
      "c:14",
    ]);
  });
});
