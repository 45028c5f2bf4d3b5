import { expect } from "chai";
import { project } from "../support.js";
import { rejectionOf, withEditor } from "./client.js";

// A line end after a number stands for a semicolon, and every semicolon is optional.
const MODULE = String.raw`
import { createToken, Lexer } from "chevrotain";
import { Grammar, rulesOf, Walker } from "chevrotain-passes";
import { Formatter, hardline, join } from "chevrotain-passes/format";

const Value = createToken({ name: "Value", pattern: Lexer.NA });
const Word = createToken({ name: "Word", pattern: Lexer.NA });
const Name = createToken({ name: "Name", pattern: /[a-z]+/, categories: [Value, Word] });
const Digits = createToken({ name: "Digits", pattern: /\d+/, categories: Value });
const True = createToken({ name: "True", pattern: "true", longer_alt: Name, categories: [Value, Word] });
const [Is, Semicolon] = ["=", ";"].map((name) => createToken({ name, pattern: name }));

export class Settings extends Grammar {
  static tokens = [Value, Word, True, Name, Digits, Is, Semicolon];
  static whitespace = /\s+/;
  static *tokenSource(text, lex) {
    for (const token of lex()) {
      yield token;
      const end = token.startOffset + token.image.length;
      if (token.tokenType === Digits && text[end] === "\n")
        yield { tokenType: Semicolon, startOffset: end, image: "" };
    }
  }
  root() { this.MANY(() => this.SUBRULE(this.setting)); }
  setting() {
    this.CONSUME(Word); this.CONSUME(Is); this.CONSUME(Value);
    this.OPTION(() => this.CONSUME(Semicolon));
  }
}
const rules = rulesOf(Settings);

export class Lint extends Walker {
  handlers() {
    return super.handlers().enter(rules.setting, (node) => {
      if (node.fields.Word.image === "bad") this.failAt(node, "That is forbidden");
    });
  }
}
export class Format extends Formatter {
  handlers() {
    return super.handlers()
      .on(rules.root, (_, { setting }) => join(hardline, setting))
      .on(rules.setting, (_, { Word, Value }) => [Word, "=", Value]);
  }
}`;

describe("the language server, for categories and inserted marks", () => {
  const serve = (use) => withEditor("./l.js", { cwd: project({ "l.js": MODULE }) }, use);

  it("completes a keyword among values, and among words once it is being typed", () =>
    serve(async (editor) => {
      const cases = { "a = ¦": ["true"], "¦": [], "tr¦": ["true"] };
      for (const [text, labels] of Object.entries(cases)) {
        await editor.put("a.l", text);
        expect(await editor.completions(), text).to.eql(labels);
      }
    }));

  it("lets no written mark go unless one is put in for it", () =>
    serve(async (editor) => {
      await editor.put("a.l", "a = b;\nc = 1\n");
      expect((await rejectionOf(editor.formatted())).message).to.match(/more than the layout/);
      await editor.put("a.l", "a = 1;\nc = 1\n");
      expect(await editor.formatted()).to.equal("a=1\nc=1\n");
    }));

  it("shows a lint's failure at a node that fills a broken file", () =>
    serve(async (editor) => {
      await editor.put("a.l", "bad 1");
      const found = await editor.diagnostics("a.l", ({ length }) => length === 2);
      expect(found.at(0).message + found.at(1).message).to.include("That is forbidden");
    }));
});
