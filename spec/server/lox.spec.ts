import { expect } from "chai";
import { Editor, edited, rejectionOf, short, textIn } from "./client.js";

describe("the language server, for Lox", () => {
  let editor;
  before(async () => (editor = await Editor.start("lox --stdio")));
  after(() => editor.stop());
  afterEach(() => expect(editor.logs).to.eql([]));
  const put = (text) => editor.put("a.lox", text);

  describe("diagnostics", () => {
    it("come for a syntax error, and go when an edit of a range mends it", async () => {
      await put("print (1;\n");
      const [error, ...more] = await editor.diagnostics();
      expect([short(error.range), error.severity, more]).to.eql(["0:8-0:9", 1, []]);
      const at = { line: 0, character: 8 };
      await editor.notify("didChange", {
        textDocument: {
          uri: editor.uri("a.lox"),
          version: ++editor.documents.get("a.lox").version,
        },
        contentChanges: [{ range: { start: at, end: at }, text: ")" }],
      });
      expect(await editor.diagnostics()).to.eql([]);
    });

    it("have the lint's codes and related places, also beside a syntax error", async () => {
      await put("{ var a;\n  var a; }\nprint ;");
      const [syntax, duplicate] = await editor.diagnostics();
      expect(short(syntax.range)).to.equal("2:6-2:7");
      expect([duplicate.code, short(duplicate.range)]).to.eql(["duplicate", "1:6-1:7"]);
      const related = duplicate.relatedInformation.map(({ location }) => location);
      expect(editor.places(related)).to.eql(["a.lox 0:6-0:7"]);
    });

    for (const end of ["\n", "\r\n", "\r"]) {
      it(`count UTF-16 units, on lines that end in ${JSON.stringify(end)}`, async () => {
        await put(`var a;${end}${end}\tprint "😀😀" + b + ¦a;${end}`);
        const [{ range, severity }] = await editor.diagnostics();
        expect([short(range), severity]).to.eql(["2:16-2:17", 2]);
        const uses = await editor.ask("references", { context: { includeDeclaration: false } });
        expect(editor.places(uses)).to.eql(["a.lox 2:20-2:21"]);
        expect(await editor.colours()).to.include.members(['"😀😀" string', "b variable"]);
      });
    }

    it("work in a document that is no file, and are cleared when it closes", async () => {
      await editor.put("untitled:One", "var a; print ¦a + b;");
      expect(await editor.diagnostics()).to.have.length(1);
      expect(editor.places(await editor.ask("definition"))).to.eql(["untitled:One 0:4-0:5"]);
      await editor.close("untitled:One");
      expect(await editor.diagnostics("untitled:One")).to.eql([]);
    });

    it("are one for nesting past the limit, and the other features give nothing", async () => {
      await put(`print 1 1;\nprint ${"(".repeat(300)}¦`);
      const all = await editor.diagnostics();
      expect(all.map(({ message }) => message).join()).to.match(/^[^,]*maxDepth\)$/);
      expect([await editor.colours(), await editor.ask("foldingRange")]).to.eql([[], []]);
      expect([await editor.ask("hover"), await editor.formatted()]).to.eql([
        null,
        editor.textOf("a.lox"),
      ]);
    });
  });

  describe("quick fixes", () => {
    const fixesAt = (character, only) => {
      const at = { line: 0, character };
      const context = { diagnostics: [], only };
      return editor.ask("codeAction", { range: { start: at, end: at }, context });
    };

    it("come from the lint, only at their diagnostic, and only if their kind is wanted", async () => {
      await put("{ var a; a = 1; }");
      const [{ kind, edit, diagnostics }] = await fixesAt(6);
      expect([kind, diagnostics]).to.eql(["quickfix", await editor.diagnostics()]);
      expect(editor.applied(edit)).to.eql({ "a.lox": "{ var _a; _a = 1; }" });
      expect([await fixesAt(0), await fixesAt(6, ["refactor"])]).to.eql([[], []]);
    });

    it("come from recovery", async () => {
      await put("whlie (true) {}");
      const [{ edit }] = await fixesAt(2);
      expect(editor.applied(edit)).to.eql({ "a.lox": "while (true) {}" });
    });
  });

  describe("completion", () => {
    it("gives the keywords and marks that fit, and no name where none does", async () => {
      await put("var a; class B ¦");
      expect(await editor.completions()).to.have.members(["<", "{"]);
    });

    it("gives the visible names, nearest first, in a block that is not closed", async () => {
      await put("var g; { var gone; } fun f(p) { var l; print ¦");
      const labels = await editor.completions();
      expect(labels.slice(0, 5)).to.eql(["p", "l", "g", "f", "clock"]);
      expect(labels).to.include("nil").and.not.include("gone").and.not.include("while");
    });

    it("replaces the word that is being typed, even if that is a keyword so far", async () => {
      await put('var order; print "😀" + or¦;');
      const { textEdit } = (await editor.ask("completion")).find(({ label }) => label === "order");
      expect(edited(editor.textOf("a.lox"), [textEdit])).to.equal('var order; print "😀" + order;');
    });

    const places = ["var ¦", "fun f(b, ¦) {}", "print a.¦;", "// a¦", 'print "a¦";', 'print "¦ b'];
    for (const text of places) {
      it(`gives nothing in ${text}`, async () => {
        await put(`var a; ${text}`);
        expect(await editor.completions()).to.eql([]);
      });
    }
  });

  describe("names", () => {
    const BROKEN = "var a = 1;\nfun f(a) { a = 2; print (¦a; }\nprint a;";

    it("lead to their declaration and their uses, in spite of a syntax error", async () => {
      await put(BROKEN);
      expect(editor.places(await editor.ask("definition"))).to.eql(["a.lox 1:6-1:7"]);
      const uses = await editor.ask("references", { context: { includeDeclaration: true } });
      expect(uses.map(({ range }) => short(range))).to.eql(["1:6-1:7", "1:11-1:12", "1:25-1:26"]);
      expect((await editor.ask("documentHighlight")).map(({ kind }) => kind)).to.eql([3, 3, 2]);
    });

    it("are found from their end, and not from white space", async () => {
      await put("var ab; print ab¦;");
      expect(await editor.ask("definition")).to.have.length(1);
      await put("var ab; print ab ¦ ;");
      expect([await editor.ask("definition"), await editor.ask("hover")]).to.eql([[], null]);
    });

    it("are renamed", async () => {
      await put(BROKEN);
      expect(short(await editor.ask("prepareRename"))).to.equal("1:25-1:26");
      expect(editor.applied(await editor.ask("rename", { newName: "bc" }))).to.eql({
        "a.lox": "var a = 1;\nfun f(bc) { bc = 2; print (bc; }\nprint a;",
      });
    });

    const refusals = [
      ["var b; { var ¦a; print a + b; }", "b", /would change what "b"/],
      ["var ¦a;", "while", /not a valid name/],
      ["var ¦a;", "b c", /not a valid name/],
      ["var ¦a;", "", /not a valid name/],
      ["¦clock();", "b", /not declared in the source/],
      ["pr¦int 1;", "b", /no name here/],
    ];
    for (const [text, newName, reason] of refusals) {
      it(`are not renamed to "${newName}" in ${text}`, async () => {
        await put(text);
        const { code, message } = await rejectionOf(editor.ask("rename", { newName }));
        expect(code).to.equal(-32803);
        expect(message).to.match(reason);
      });
    }

    const hovers = {
      "// Not this.\n\n// Adds ```.\n// Twice.\nfun f(a) {\n}\n¦f();":
        "````\n// Adds ```.\n// Twice.\nfun f(a) {\n````",
      "print 1; // Not this.\nvar a = 1; // One.\nprint ¦a;": "```\nvar a = 1; // One.\n```",
      "// Not this.\nfun f(a, b) { print ¦b; }": "```\n(parameter) b\n```",
      "¦clock();": "```\n(function) clock\n```",
    };
    for (const [text, value] of Object.entries(hovers)) {
      it(`show their declaration in ${JSON.stringify(text)}`, async () => {
        await put(text);
        expect((await editor.ask("hover")).contents).to.eql({ kind: "markdown", value });
      });
    }

    it("make an outline", async () => {
      const text = "class A {}\nfun f(p) {\n  var v = ;\n}\nvar w;";
      await put(text);
      const outline = ({ name, kind, range, selectionRange, children }) => {
        expect(textIn(text, selectionRange)).to.equal(name);
        return [name, kind, short(range), ...children.map(outline)];
      };
      expect((await editor.ask("documentSymbol")).map(outline)).to.eql([
        ["A", 5, "0:0-0:10"],
        ["f", 12, "1:0-3:1", ["p", 13, "1:6-1:7"], ["v", 13, "2:2-2:11"]],
        ["w", 13, "4:0-4:6"],
      ]);
    });
  });

  it("colours tokens, and cuts one of several lines up", async () => {
    await put('fun f(p) { p = clock() + 1.5; } // c\nprint "a\nb" ?');
    // prettier-ignore
    expect(await editor.colours()).to.eql([
      "fun keyword", "f function declaration", "p parameter declaration", "p parameter modification",
      "= operator", "clock function defaultLibrary", "+ operator", "1.5 number", "// c comment",
      "print keyword", '"a string', 'b" string',
    ]);
  });

  it("folds blocks and runs of comments, and leaves closing lines in sight", async () => {
    await put("// a\n// b\nif (true) {\n  f(\n    1\n  );\n} else {\n  print ;\n}\nprint 2;\n");
    expect(await editor.ask("foldingRange")).to.eql([
      { startLine: 0, endLine: 1, kind: "comment" },
      { startLine: 2, endLine: 5 },
      { startLine: 3, endLine: 4 },
      { startLine: 6, endLine: 7 },
    ]);
  });

  it("grows a selection from each position", async () => {
    const text = "{ print 1 + ab * 3;  }\n\n";
    await put(text);
    const positions = [13, 20].map((character) => ({ line: 0, character }));
    positions.push({ line: 2, character: 0 });
    const chain = (each) => (each ? [textIn(text, each.range), ...chain(each.parent)] : []);
    expect((await editor.ask("selectionRange", { positions })).map(chain)).to.eql([
      ["ab", "ab * 3", "1 + ab * 3", "print 1 + ab * 3;", "{ print 1 + ab * 3;  }"],
      ["{ print 1 + ab * 3;  }"],
      [""],
    ]);
  });

  it("takes a chain of operators of any length", async () => {
    await put(`var a;\nprint ¦a${"\n+ a".repeat(10_000)};`);
    expect(await editor.diagnostics()).to.eql([]);
    const positions = [{ line: 1, character: 6 }];
    expect(await editor.ask("selectionRange", { positions })).to.have.length(1);
    expect(await editor.ask("foldingRange")).to.have.length(1);
    expect(await editor.ask("documentHighlight")).to.have.length(10_002);
    expect(await editor.formatted()).to.match(/^var a;\nprint a \+/);
  });

  describe("formatting", () => {
    it("uses the editor's indentation and the document's line ends", async () => {
      await put("var a;\r\n{print 1;}// c\r\nvar b;\r\n");
      const expected = (step) => `var a;\r\n{\r\n${step}print 1;\r\n} // c\r\nvar b;\r\n`;
      expect(await editor.formatted({ tabSize: 4, insertSpaces: true })).to.equal(expected("    "));
      expect(await editor.formatted({ tabSize: 4, insertSpaces: false })).to.equal(expected("\t"));
    });

    it("keeps a mistake as it is, and formats the rest", async () => {
      await put("var  a=1;\nprint (a;\n");
      expect(await editor.formatted()).to.equal("var a = 1;\nprint (a;\n");
    });
  });
});
