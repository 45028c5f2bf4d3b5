import { expect } from "chai";
import { Calc } from "../../grammars/calc/index.js";
import { Json, json, Json5, Jsonc } from "../../grammars/json/index.js";
import { errorRule, ParseError, Reducer, tokensOf, Visitor, Walker } from "../../lib/index.js";
import { treeNotation } from "../../lib/testing/index.js";
import { Evaluate } from "../../visitors/calc/index.js";
import { Json5Format, JsonValue } from "../../visitors/json/index.js";
import { passOf, Settings } from "../fixtures/settings.js";
import { brief, errorsOf, thrownBy } from "../support.js";

const messageFor = (grammar, text) => thrownBy(() => grammar.parse(text, { file: "f" })).message;

describe("a syntax error", () => {
  it("has the file, the place, all that could come, and a caret", () => {
    const error = thrownBy(() => Json.parse('{\n  "a": [1 true]\n}', { file: "a.json" }));
    expect(error).to.be.instanceOf(ParseError);
    expect(error.message).to.equal(
      'a.json:2:11: error: Expected "," or "]", but found "true"\n  2 |   "a": [1 true]\n    |           ^^^^',
    );
  });

  it("is at the furthest token that could be right", () => {
    expect(errorsOf(Jsonc, "[1, :]")[0]).to.match(/^1:5 Expected a value or "]", but found ":"/);
  });

  it("is the first in the text, whether the lexer or the parser finds it", () => {
    expect(errorsOf(Json, "[1 2, ?]")[0]).to.match(/^1:4/);
  });

  it("counts a tab, an accent and an emoji as one column each, and lines its caret up", () => {
    expect(messageFor(Json, '[\t"é😀漢e\u0301" ?]').split("\n")).to.eql([
      'f:1:11: error: Expected "," or "]", but found "?"',
      '  1 | [    "é😀漢e\u0301" ?]',
      `    | ${" ".repeat(1 + 4 + 1 + 1 + 2 + 2 + 1 + 1 + 1)}^`,
    ]);
  });

  it("clips a long line around the caret", () => {
    const [head, line, carets] = messageFor(
      Json,
      `[${"1,".repeat(5000)}?${",1".repeat(5000)}]`,
    ).split("\n");
    expect([head.slice(0, 9), line.length < 140, line[carets.indexOf("^")]]).to.eql([
      "f:1:10002",
      true,
      "?",
    ]);
  });

  it("names characters that look like others", () => {
    expect(errorsOf(Calc, "1\u00a0+ 2")[0]).to.include("a non-breaking space (U+00A0)");
    expect(errorsOf(Json, "[“a”]")[0]).to.include("a curly quote (U+201C)");
    expect(errorsOf(Json, '["a”]')).to.eql(["1:4 A curly quote does not close a string"]);
  });

  it("lets no control character through to the terminal", () => {
    expect(messageFor(Calc, "1 \x1b[2J\u202e"))
      .to.include("\\u001b[2J\\u202e")
      .and.not.include("\x1b");
  });
});

describe("recovery", () => {
  const recovered = (grammar, text, options = {}) =>
    grammar.parse(text, { recover: true, ...options });
  const places = (tree) => tree.source.diagnostics.map(({ line, column }) => `${line}:${column}`);

  for (const grammar of [Json, Jsonc, Json5]) {
    it(`finds each error of a ${grammar.name} text once, and loses no token`, () => {
      const text = '{"a" {"x": 1, "y": 2},\n"b": [1 [2, 3], ?, 4],\n"c": 1 "d": 2,\n"e": }';
      const tree = recovered(grammar, text);
      expect(places(tree)).to.eql(["1:6", "2:9", "2:17", "3:8", "4:6"]);
      expect(
        tokensOf(tree)
          .map(({ image }) => image)
          .join(""),
      ).to.equal(text.replace(/\s/g, ""));
    });
  }

  it("takes a bad string or comment as one error", () => {
    expect(places(recovered(Json, '[1, /* a, "b" */ 2, // c, d\n3]'))).to.eql(["1:5", "1:21"]);
    const tree = recovered(Json, `["a${'\\"'.repeat(5000)}`);
    expect(tokensOf(tree).filter(({ image }) => image !== "")).to.have.length(2);
  });

  it("goes on with the next statement", () => {
    const tree = recovered(Calc, "1 +\n2 2\n) 5\nx = (3\n4");
    expect(places(tree)).to.eql(["1:4", "2:3", "3:1", "4:7"]);
    expect(treeNotation(tree.fields.statements.at(-1))).to.equal("number(4)");
  });

  it("makes an error node of the smallest node that lacks a name or a literal", () => {
    expect(treeNotation(recovered(Settings, "a = b = 2"))).to.equal(
      "root(root(a = error()) root(b = value(2)))",
    );
  });

  it("gives error nodes to the handler for them", () => {
    const tree = recovered(Json, "[1, ?, 3]");
    expect(
      passOf(JsonValue, (table) => table.on(errorRule, ({ text }) => `bad ${text}`)).run(tree),
    ).to.eql([1, "bad ?", 3]);
    expect(() => new Evaluate().run(recovered(Calc, "1 +"))).to.throw(
      "cannot go on at a syntax error. Register a handler: .on(errorRule",
    );
  });

  it("lets no pass with results drop what was skipped unseen", () => {
    const tree = recovered(Json, '{"a": 1 "b": 2}');
    for (const pass of [new JsonValue(), new Json5Format()])
      expect(() => pass.run(tree)).to.throw("cannot go on at a syntax error");
    for (const Base of [Visitor, Reducer]) {
      const seen = [];
      passOf(Base, (table) =>
        table.on(json.object, () => 0).on(errorRule, ({ text }) => seen.push(text)),
      ).run(tree);
      expect(seen).to.eql([""]);
    }
  });

  it("lets a Walker see what was skipped", () => {
    const seen = [];
    passOf(Walker, (table) => table.enter(errorRule, ({ text }) => seen.push(text))).run(
      recovered(Json, "[1 : : 3, 4] 5"),
    );
    expect(seen).to.eql([": : 3", "5"]);
  });

  it("stops listing at the limit, and keeps the rest as an error node", () => {
    const text = `[${"1 ?,".repeat(5000)}1]`;
    const tree = recovered(Json, text, { maxDiagnostics: 3 });
    expect(brief(tree.source.diagnostics).at(-1)).to.equal(
      "1:16 Too many diagnostics: only the first 3 are listed (limit maxDiagnostics)",
    );
    expect(tree.text).to.equal(text);
    expect(recovered(Json, text, { maxDiagnostics: Infinity }).source.diagnostics).to.have.length(
      5000,
    );
  });
});
