import { expect } from "chai";
import { Grammar, precedence, rulesOf, Scopes, tokensOf, Walker } from "../../lib/index.js";
import { BlockNames, Blocks, blocks, files, Name } from "../fixtures/blocks.js";
import { brief, thrownBy, token } from "../support.js";

/**
 * Checks a program whose names carry their answers. `a#1` declares, `a@1` must refer to that,
 * `a@?` is unresolved, `a@!` is ambiguous, and `a@-` has no answer.
 */
function check(marked, pass = new BlockNames(), grammar = Blocks) {
  const marks = new Map();
  let removed = 0;
  const text = marked.replace(/(\w+)([#@][\d?!-])/g, (_, name, mark, offset) => {
    marks.set(offset - removed, mark);
    removed += mark.length;
    return name;
  });
  const tree = grammar.parse(text, { recover: true });
  const names = pass.run(tree);
  const answer = (each) => {
    if (names.unresolved.includes(each)) return "@?";
    if (names.ambiguous.includes(each)) return "@!";
    const declared = names.declarationOf(each)?.token;
    if (declared === undefined) return "@-";
    return (declared === each ? "#" : "@") + (marks.get(declared.startOffset)?.[1] ?? "-");
  };
  const found = tokensOf(tree).filter((each) => marks.has(each.startOffset) && each.image);
  expect(found.map((each) => each.image + answer(each))).to.eql(marked.match(/\w+[#@][\d?!-]/g));
  return names;
}

const namesOf = (declarations) => declarations.map(({ name }) => name).join(" ");
const run = (text) => new BlockNames().run(Blocks.parse(text));

describe("Scopes", () => {
  const programs = {
    "nested scopes": "var a#1; { var a#2; a@2; { a@2; } } a@1; b@?;",
    hoisting: "f@1; fun f#1() { g@2; } fun g#2() { f@1; x@3; var x#3; } x@?;",
    "shadowing in one scope": "a@?; let a#1 = a@?; a@1; let a#2 = a@1; a@2;",
    "a name that is not visible yet": "let a#1; { a@1; let a#2 = a@1; a@2; }",
    "the latest of several hoisted names": "f@2; fun f#1() {} f@2; fun f#2() {}",
    "a hoisted name after one that is not": "let a#1; a@2; var a#2;",
    parameters: "var a#1; fun f(a#2, b#3) { a@2 - b@3; } a@1; b@?;",
    namespaces: "type t#1; var t#2: t@1 = t@2; type u#3; u@?; var v#4: v@?;",
    paths: "module a#1 { module b#2 { let c#3; } } a@1.b@2.c@3; a@1.c@?; a@1.x@?.c@-; c@?;",
    "a path through a name without members": "var a#1; var b#2; a@1.b@?;",
    "a path that does not look outside the members": "var x#1; module m#2 {} m@2.x@?;",
    "the namespace of a qualifier": "module m#1 { type t#2; var t#3; } var v: m@1.t@2;",
    "opened names":
      "module m#1 { var a#2; var b#3; } var a#4; { use m@1; var b#5; a@2; b@5; } a@4;",
    "inherited members":
      "module c#1 { use b@2; } module b#2 { use a@3; } module a#3 { var x#4; } c@1.x@4;",
    "an opened name that is itself inherited":
      "{ use b@1.i@3; x@4; } module b#1 { use a@2; } module a#2 { module i#3 { var x#4; } }",
    "a cycle of openings":
      "module a#1 { use b@2; var x#3; y@4; z@?; } module b#2 { use a@1; var y#4; x@3; }",
    "a name from two openings": "module a { var x; } module b { var x; } use a; use b; x@!;",
    "a name that comes two ways":
      "module a { var x#1; } module b { use a; } module c { use a; } use b; use c; x@1;",
    "skipped levels":
      "module r#1 { module g#2 { var a#3; var b#4; } module h#5 { var a#6; } }" +
      "find b@4; find r@1.b@4; find g@2.a@3; find r@1.h@5.a@6; find a@!; find r@1.a@!;",
    "levels in the wrong order, or twice":
      "module r { module g { var a; } } find g@-.r@-.a@?; find g@-.g@-.a@?; find q@?.a@-;",
    "a qualifier that is not unique by itself":
      "module r#1 { var a#2; } module r#3 { var b#4; } find r@1.a@2; find r@3.b@4;",
    "the nearest of the skipped levels":
      "module s { var p#1; find p@1; } module t#2 { var p#3; } module u { find p@!; find t@2.p@3; }",
    "a block that is no level": "{ var a; module m { var b; } } find a@?; find b@?; find m.b@?;",
    "skipped levels after an opened name":
      "{ use o@1; find m@2.a@3; } module o#1 { module m#2 { module n { var a#3; } } }",
    "syntax errors": "var a#1; { var b#2; let = ; b@2; a@1; } b@?;",
  };
  for (const [name, program] of Object.entries(programs))
    it(`resolves ${name}`, () => void check(program));

  it("does not depend on the order of recording", () => {
    class Backwards extends BlockNames {
      calls = [];
      afterRun(root) {
        for (const call of this.calls.splice(0).reverse()) call();
        return super.afterRun(root);
      }
    }
    for (const method of ["scope", "declare", "refer", "open"]) {
      Backwards.prototype[method] = function (...args) {
        this.calls.push(() => Scopes.prototype[method].apply(this, args));
      };
    }
    for (const program of Object.values(programs)) check(program, new Backwards());
  });

  it("lists declarations, references, unused names and duplicates", () => {
    const names = run("var a; fun f(p, q) { q; q; set a; } var b; var f; b;");
    expect(names.declarations.map(({ name, kind }) => `${kind} ${name}`).join()).to.equal(
      "var a,function f,parameter p,parameter q,var b,var f",
    );
    const [a, f, p, q, , again] = names.declarations;
    expect(names.referencesTo(q).map((each) => each.startOffset)).to.eql([21, 24]);
    expect(names.referencesTo(a).map((each) => names.isWrite(each))).to.eql([true]);
    expect(names.unused).to.eql([a, f, p, again]);
    expect(names.duplicates).to.have.ordered.members([again]);
    expect([p.node.rule, p.scope.rule, a.scope.rule]).to.eql([
      blocks.fun,
      blocks.block,
      blocks.root,
    ]);
  });

  it("says what a declaration shadows", () => {
    const names = run("{ let a; } let a; { let a; let a; let b; }");
    const all = names.declarations;
    expect(all.map((each) => all.indexOf(names.shadowedBy(each)))).to.eql([-1, -1, 1, 2, -1]);
  });

  it("gives the candidates of an ambiguous name, and counts them as used", () => {
    const names = run("module a { var x; } module b { var x; } use a; use b; x;");
    expect(namesOf(names.candidatesOf(names.ambiguous[0]))).to.equal("x x");
    expect(names.unused).to.eql([]);
  });

  it("lists the names that are visible at an offset, nearest first", () => {
    const marked = "|let a; |fun f(p) { |let a|; |} |module m { var x; } { use m; | } let z;|";
    const names = run(marked.replaceAll("|", ""));
    const offsets = [...marked.matchAll(/\|/g)].map(({ index }, before) => index - before);
    expect(offsets.map((offset) => namesOf(names.visibleAt(offset)))).to.eql([
      "f m",
      "a f m",
      "p a f m",
      "p a f m",
      "p a f m",
      "a f m",
      "a f m x",
      "a f m z",
    ]);
    expect(names.visibleAt(offsets[3])[1]).to.equal(names.declarations[0]);
    expect(names.visibleAt(offsets[4])[1]).to.equal(names.declarations[3]);
    expect(namesOf(run("{ var a; }  { var b; }").visibleAt(11))).to.equal("");
  });

  it("has hooks for keys and built-in names, and takes implicit names", () => {
    class Loose extends BlockNames {
      keyOf = (name) => name.toLowerCase();
      builtIns = () => ["print", { name: "int", space: "type", kind: "primitive" }];
      handlers() {
        return super.handlers().exit(blocks.fun, (node) => {
          this.declare("self", { in: node.fields.body });
        });
      }
    }
    const names = check(
      "var Ab#1: INT; aB@1; PRINT; fun f(self#2) { self@2; } fun g() { self; } self@?; int@?;",
      new Loose(),
    );
    expect(namesOf(names.unresolved.map(({ image: name }) => ({ name })))).to.equal("self int");
    expect(namesOf(names.declarations)).to.equal("Ab f self self g self");
    expect(namesOf(names.unused)).to.equal("f g");
    expect(names.visibleAt(0).at(-1)).to.include({ name: "int", kind: "primitive" });
  });

  it("resolves cyclic imports across files, and finishes once", () => {
    const { trees } = files({
      a: 'import "b"; var x; y; z; w;',
      b: 'import "c"; var y; x; v;',
      c: 'import "a"; var z; x;',
    });
    class Strict extends BlockNames {
      afterRun(root) {
        const names = super.afterRun(root);
        for (const each of names.unresolved) this.reportError(each, `No ${each.image}`);
        return names;
      }
    }
    const pass = new Strict((file) => trees[file]);
    const names = pass.run(trees.a);
    expect(brief(pass.diagnostics)).to.eql(["1:26 No w"]);
    const fileOf = (each) => each.location.file;
    const used = tokensOf(trees.a).filter(({ image }) => /^[yz]$/.test(image));
    expect(used.map((each) => fileOf(names.declarationOf(each).token))).to.eql(["b", "c"]);
    expect(namesOf(names.declarations)).to.equal("x");
    expect(names.referencesTo(names.declarations[0]).map(fileOf)).to.eql(["b", "c"]);
    expect(pass.run(trees.c).referencesTo(names.declarations[0])).to.have.length(2);
  });

  it("keeps an import to itself with passOn: false", () => {
    const { trees } = files({ a: 'import "b"; y; z;', b: 'import "c"; var y;', c: "var z;" });
    class Private extends BlockNames {
      open = (target) => super.open(target, { passOn: false });
    }
    const { unresolved } = new Private((file) => trees[file]).run(trees.a);
    expect(unresolved.map(({ image }) => image)).to.eql(["z"]);
  });

  it("takes the records of an included pass, and shares a walk", () => {
    class Outer extends Scopes {
      handlers() {
        return super
          .handlers()
          .include(new BlockNames())
          .enter(blocks.root, () => this.declare("given"));
      }
    }
    const pass = new Outer();
    for (const name of ["a", "b"]) {
      const [names] = Walker.runAll([pass, new Walker()], Blocks.parse(`var ${name}; given; a;`));
      expect(namesOf(names.declarations)).to.equal(`given ${name}`);
      expect(names.unresolved).to.have.length(name === "a" ? 0 : 1);
    }
  });

  it("serves a dialect whose override has one part in place of many", () => {
    class Single extends Blocks {
      block() {
        const [open, close] = Blocks.tokens.filter(({ name }) => /^(Open|Close)$/.test(name));
        this.CONSUME(open, { LABEL: "open" });
        this.SUBRULE(this.statement, { LABEL: "statements" });
        this.CONSUME(close, { LABEL: "close" });
      }
    }
    check("fun f(a#1) { a@1; } { var b; } b@?;", new BlockNames(), Single);
  });

  it("goes by the order of the text that a preprocessor made", () => {
    const library = { name: "library", text: "let a = a;" };
    class Including extends Blocks {
      static preprocess(file) {
        const piece = (from) => ({
          file: from,
          offset: 0,
          length: from.text.length,
          text: from.text,
        });
        return [piece(library), piece(library), piece(file)];
      }
    }
    const names = new BlockNames().run(Including.parse("a;", { file: "main" }));
    expect(names.declarations.map((each) => names.referencesTo(each).length)).to.eql([1, 1]);
    expect(names.visibleAt(0)).to.have.ordered.members([names.declarations[1]]);
  });

  it("refuses what is no name, no scope or not in the tree", () => {
    const messageOf = (record) => {
      class Faulty extends Scopes {
        handlers = () => super.handlers().enter(blocks.fun, record.bind(this));
      }
      return thrownBy(() => new Faulty().run(Blocks.parse("fun f() {}"))).message;
    };
    const [stranger] = tokensOf(Blocks.parse("b;", { file: "other" }));
    const faults = {
      "declare needs the token of a name, but got a node"(node) {
        this.declare(node);
      },
      "scope needs a node, but got undefined"({ fields }) {
        this.scope(fields.nobody);
      },
      "Blocks.block at <input>:1:9 is not a scope"({ fields }) {
        this.declare(fields.name, { members: fields.body });
      },
      'The token "b" at other:1:1 is outside the tree'() {
        this.refer(stranger);
      },
    };
    for (const [message, record] of Object.entries(faults))
      expect(messageOf(record)).to.contain(message);
  });

  describe("at scale", () => {
    const times = (count, text) => Array.from({ length: count }, (_, at) => text(at)).join("");

    it("takes 100,000 declarations of one name in one scope", () => {
      const names = run("let a = a;".repeat(100_000));
      expect([names.unresolved, names.duplicates, names.unused].map((each) => each.length)).to.eql([
        1, 99_999, 1,
      ]);
    });

    it("takes 100,000 nested scopes", () => {
      const Arrow = token("Arrow", ">");
      class Arrows extends Grammar {
        static tokens = [Name, Arrow];
        static operators = precedence({ right: [Arrow] });
        root() {
          this.OPERATORS(this.word);
        }
        word() {
          this.CONSUME(Name);
        }
      }
      class ArrowNames extends Scopes {
        handlers() {
          return super.handlers().enter(rulesOf(Arrows).root.infix, (node) => {
            const name = node.fields.left.fields.Name;
            this.scope(node);
            if (name.image === "top" && node.parent) return this.refer(name);
            this.declare(name);
            if (node.parent) this.open(node.parent, { in: node });
          });
        }
      }
      const names = new ArrowNames().run(
        Arrows.parse(`${times(50_000, (at) => `top>a${at}>`)}end`),
      );
      expect(names.referencesTo(names.declarations[0])).to.have.length(49_999);
    });

    it("takes a long chain of openings, in either order", () => {
      for (const step of [1, -1]) {
        const chain = times(20_000, (at) => `module m${at + 1} { use m${at + 1 + step}; x; }`);
        const names = run(`${chain} module m${step > 0 ? 20_001 : 0} { var x; }`);
        expect(names.referencesTo(names.declarations.at(-1))).to.have.length(20_000);
      }
    });

    it("takes many groups with the same members", () => {
      const group = (at) => `module g${at} { module same { var a; var u${at}; } find a; }`;
      const names = run(times(10_000, (at) => `${group(at)} find g${at}.a; find same.u${at};`));
      expect([names.unresolved, names.ambiguous]).to.eql([[], []]);
    });

    it("takes a long chain of files", () => {
      const texts = Array.from({ length: 3000 }, (_, at) => [at, `import "${at + 1}";`]);
      const { trees, pass } = files({
        ...Object.fromEntries(texts),
        0: 'import "1"; x;',
        3000: "var x;",
      });
      expect(pass.run(trees[0]).unresolved).to.eql([]);
    });
  });
});
