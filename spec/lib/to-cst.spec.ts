// What a visitor that was written for plain Chevrotain relies on.
import { expect } from "chai";
import { Calc } from "../../grammars/calc/index.js";
import { Copybook } from "../../grammars/cobol/index.js";
import { Json } from "../../grammars/json/index.js";
import { rulesOf, toCst } from "../../lib/index.js";
import { plainParser } from "../fixtures/plain.js";
import { ENTRIES, ported, tokens } from "../fixtures/ported.js";
import { Comma, Digits, Equals, Word } from "../fixtures/settings.js";
import { ENGINES, node } from "../support.js";

describe("toCst", () => {
  it("has Chevrotain's order of keys for rules that matched nothing at one place", () => {
    const rules = {
      root: ($) =>
        $.OR([
          { ALT: () => [$.CONSUME(Word), $.SUBRULE($.signs)] },
          { ALT: () => [$.CONSUME(Digits), $.SUBRULE($.commas), $.SUBRULE1($.signs)] },
        ]),
      signs: ($) => $.MANY(() => $.CONSUME(Equals)),
      commas: ($) => $.MANY(() => $.CONSUME(Comma)),
    };
    const expected = Object.keys(plainParser(tokens, rules).cstOf("1").children);
    for (const engine of ENGINES)
      expect(Object.keys(toCst(ported(rules).parse("1", { engine })).children)).to.eql(expected);
  });

  it("has its keys in Chevrotain's order, which the default visitor follows", () => {
    const rules = {
      root: ($) =>
        $.MANY(() =>
          $.OR([
            { ALT: () => $.SUBRULE($.name) },
            { ALT: () => $.CONSUME(Digits) },
            { ALT: () => $.CONSUME(Comma) },
          ]),
        ),
      name: ($) => $.CONSUME(Word),
    };
    const [plain, Ported] = [plainParser(tokens, rules), ported(rules)];
    for (const text of ["a 1 ,", ", 1 a", "1 a 2", "1 , a ,"]) {
      for (const engine of ENGINES) {
        const { children } = toCst(Ported.parse(text, { engine }));
        expect(Object.keys(children)).to.eql(Object.keys(plain.cstOf(text).children));
      }
    }
  });

  const Entries = ported(ENTRIES);
  const text = "a = 1,\r\n\n  bb =\r22 3\n,";

  it("gives the CST that Chevrotain builds, with its locations", () => {
    const expected = plainParser(tokens, ENTRIES, { nodeLocationTracking: "full" }).cstOf(text);
    for (const engine of ENGINES) expect(toCst(Entries.parse(text, { engine }))).to.eql(expected);
  });

  it("gives the same where code generation is forbidden", () => {
    const program = `
      import { toCst } from "chevrotain-passes";
      import { Json } from "chevrotain-passes/grammars/json";
      console.log(JSON.stringify(toCst(Json.parse('{"a":\\n[1, {}]}'))));`;
    const [free, forbidden] = [[], ["--disallow-code-generation-from-strings"]].map(
      (flags) => node([...flags, "--input-type=module", "-e", program]).stdout,
    );
    expect(forbidden).to.include('"members"').and.equal(free);
  });

  it("gives data that can be spread, cloned for a worker and changed", () => {
    const cst = toCst(Entries.parse(text));
    expect(Object.keys({ ...cst.children.entry[0] })).to.eql(["name", "children", "location"]);
    expect(structuredClone(cst)).to.eql(cst);
    const [key] = cst.children.entry[0].children.key;
    for (const each of [cst, cst.children, cst.location, key])
      expect(Object.getPrototypeOf(each)).to.equal(Object.prototype);
    cst.name = "renamed";
    cst.children.entry.pop();
    expect([cst.name, cst.children.entry.length]).to.eql(["renamed", 1]);
  });

  it("locates parts as the tree does, after wide characters and in preprocessed text", () => {
    const cobol = "000100 01 A.\n000200* note\n000300    05 B PIC X\n000400         VALUE 'Y'.\n";
    for (const tree of [
      Json.parse('["😀", 1,\n"😀😀", [ ]]', { file: "a.json" }),
      Copybook.parse(cobol, { file: "a.cpy" }),
    ]) {
      const pairs = [[tree, toCst(tree)]];
      for (const [part, { location, children, ...rest }] of pairs) {
        expect(location ?? { ...rest, file: part.location.file }).to.include(part.location);
        for (const [name, list] of Object.entries(children ?? {}))
          pairs.push(...list.map((each, at) => [[part.fields[name]].flat()[at], each]));
      }
      expect(pairs.length).to.be.above(10);
    }
  });

  it("asks an old visitor for no method of a ONE_OF, which has no node", () => {
    const Chosen = ported({ root: ($) => $.ONE_OF($.word), word: ($) => $.CONSUME(Word) });
    const Base = new Chosen().getBaseCstVisitorConstructor();
    class Old extends Base {
      word(ctx) {
        return ctx.Word[0].image;
      }
    }
    expect(() => new Base().validateVisitor()).to.throw(/<word>/);
    new Old().validateVisitor();
    expect(new Old().visit(Chosen.parse("a"))).to.equal("a");
  });

  it("converts a tree of any depth", () => {
    let cst = toCst(Calc.parse(`1${"+1".repeat(20_000)}`, { rule: rulesOf(Calc).expression }));
    let depth = 0;
    for (; cst.children.left; depth++) [cst] = cst.children.left;
    expect(depth).to.equal(20_000);
  });

  it("keeps the name and the parts of a rule that recovery could not finish", () => {
    class Old extends new Entries().getBaseCstVisitorConstructor() {
      root(ctx) {
        return ctx.entry.map((each) => this.visit(each)).join(" ");
      }
      entry(ctx) {
        return `${ctx.key[0].image}:${this.visit(ctx.value)}`;
      }
      value(ctx) {
        return ctx.toString?.[0].image ?? "";
      }
    }
    for (const [input, expected] of [
      ["a = 1, b = , c = 3,", "a:1 b: c:3"],
      ["a = 1, b 2, c = 3,", "a:1 b:2 c:3"],
      ["a = 1, b =", "a:1 b:"],
      ["a = = 1, b = 2,", "a:1 b:2"],
    ])
      expect(new Old().visit(toCst(Entries.parse(input, { recover: true })))).to.equal(expected);
    const [, { children }] = toCst(Entries.parse("a = 1, b = , c = 3,", { recover: true })).children
      .entry;
    expect(children.value[0]).to.include({ name: "value", recoveredNode: true });
    const [entry] = toCst(Entries.parse("a 1,", { recover: true })).children.entry;
    expect(entry.children.Equals[0]).to.include({ image: "", isInsertedInRecovery: true });
  });
});
