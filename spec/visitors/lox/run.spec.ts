// One set of programs for `interpret` and for `compile`. What they print follows from the book's definition.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { expect } from "chai";
import { Arrows, FullLox, fullLox, Lists, Lox } from "../../../grammars/lox/index.js";
import { sentences } from "../../../lib/testing/index.js";
import * as lox from "../../../visitors/lox/index.js";
import { BIN, cli } from "../../support.js";
import { printing } from "../support.js";
import { compiled, dialects, execute, interpreted } from "./support.js";

/** Each is a program, the lines that it prints, and the run-time error that ends it. */
const PROGRAMS = {
  Lox: [
    ["", []],
    ["print 1 + 2 * 3 - -010 / 4; print (1 + 2) * 3; print -0;", ["9.5", "9", "-0"]],
    ['print "a" + "b" == "ab"; print 1 != "1"; print !0;', ["true", "true", "false"]],
    ["print 1 < 1; print 1 <= 1; print 2 > 1; print 1 >= 2;", ["false", "true", "true", "false"]],
    ['print nil or 0 or x; print "" and false and x;', ["0", "false"]],
    ["print 10 - 1 - (8 - 2 - 1) - 2 * 3 * 4;", ["-20"]],
    ["var a; var b = a = 1; var a = a + b; print a;", ["2"]],
    ["var a = 1; { fun f() { print a; } var a = 2; f(); print a; }", ["1", "2"]],
    ["{ var a = a = 1; print a; }", ["1"]],
    ["var f; for (var i = 0; i < 2; i = i + 1) { fun g() { print i; } f = f or g; } f();", ["2"]],
    ["fun f() { for (;;) while (true) if (false) {} else return\n1; } print f();", ["1"]],
    [
      'fun f(a) { print a; return 1; } if (nil) {} else-f(1); if (nil) {} else!f(2); if (nil) {} else"";',
      ["1", "2"],
    ],
    ["fun f() { return; print 1; } print f(); print f;", ["nil", "<fn f>"]],
    ["print clock() > 0; print clock; var clock = 1; print clock;", ["true", "<native fn>", "1"]],
    [
      `class A { init(x) { this.x = x; return; } get() { return this.x; } }
       class B < A { get() { return super.get() + 1; } }
       var get = B(1).get; print get(); print B(1).init(2); print B;`,
      ["2", "B instance", "B"],
    ],
    [
      `var let = 1; var console = 2; var __proto__ = 3; var main = 4;
       fun new(eval, arguments, undefined) { var add = eval + arguments; return add + undefined; }
       class Object { constructor() { return this.__proto__; } }
       var o = Object(); o.__proto__ = new(let, console, __proto__); print o.constructor() + main;`,
      ["10"],
    ],
    ['print "\\n ${1} `%s` \\"; // \u2028 print(2);', ["\\n ${1} `%s` \\"]],
    ['print "a\nb\u2028</script>";', ["a\nb\u2028</script>"]],
    ["print 1; print toString;", ["1"], "1:16: error: 'toString' is not defined"],
    ["var a = a;", [], "1:9: error: 'a' is not defined"],
    ["fun f() { print 1; } a = f();", ["1"], "1:22: error: 'a' is not defined"],
    ['1 + "";', [], "1:3: error: '+' needs two numbers or two strings"],
    ['"a" < "b";', [], "1:5: error: '<' needs two numbers"],
    ["-nil;", [], "1:1: error: '-' needs a number"],
    ["nil();", [], "1:5: error: Only a function or a class can be called"],
    ["class A {} A(1);", [], "1:15: error: The number of arguments must be 0, but is 1"],
    ["class A {} A().valueOf;", [], "1:16: error: There is no property 'valueOf'"],
    ['"a".length = 1;', [], "1:5: error: Only an instance has properties"],
    ["var A; class B < A {}", [], "1:18: error: This is not a class"],
    ["fun f() { f(); }\nf();", [], "1:13: error: Stack overflow: calls nest too deeply"],
  ],
  Arrows: [
    ["var add = (a, b) => a + b; print add(1, 2); print add;", ["3", "<fn>"]],
    ["print ((a) => (a) => a)(1)(2); print (()\n=> { return 3; })();", ["2", "3"]],
    ["{ var sum = (n) => n < 1 and 0 or n + sum(n - 1); print sum(4); }", ["10"]],
    ["class A { init() { this.f = () => { return this; }; } } print A().f();", ["A instance"]],
  ],
  Lists: [
    ['var a = [1, ["b", nil], []]; print a[1][0]; print a;', ["b", "[1, [b, nil], []]"]],
    ["var a = [1, 2]; print a[0] = a[1] = 3; a[-0] = a; print a;", ["3", "[[...], 3]"]],
    ["[1][1];", [], "1:4: error: The list has no item at this index"],
    ["[1][0.5] = 1;", [], "1:4: error: The list has no item at this index"],
    ['[1]["length"];', [], "1:4: error: The list has no item at this index"],
    ['"a"[0];', [], "1:4: error: Only a list has items"],
  ],
  FullLox: [["var a = [(i) => a[i] = [i], nil]; a[0](1); print a;", ["[<fn>, [1]]"]]],
};

const REFUSED = { input: "print 1; return;", diagnostics: [/^1:10 error: 'return' needs/] };

describe("interpret", () =>
  dialects((name) => ({
    ...printing(lox[`${name}Interpret`]),
    cases: [
      ...PROGRAMS[name].map(([input, result, error]) =>
        error ? { input, diagnostics: [error.replace(": error", " error")] } : { input, result },
      ),
      ...(name === "Lox" ? [{ ...REFUSED, result: [] }] : []),
    ],
  })));

describe("interpret on the command line", () => {
  const run = (input) => cli("run lox interpret -", { input });

  it("takes thousands of nested calls", () => {
    const sum = "fun sum(n) { if (n == 0) return 0; return n + sum(n - 1); } print sum(3000);";
    expect(run(sum)).to.eql({ status: 0, stdout: `${(3000 * 3001) / 2}\n`, stderr: "" });
  });

  it("ends an endless program once its reader has gone", async () => {
    const child = spawn(process.execPath, [BIN, "run", "lox", "interpret", "-"], {
      timeout: 60_000,
    });
    child.stdin.end("while (true) print 1000000000;");
    // More than a pipe holds must arrive while the program runs.
    let size = 0;
    child.stdout.on("data", ({ length }) => (size += length) > 1e6 && child.stdout.destroy());
    expect(await once(child, "exit")).to.eql([0, null]);
  });

  it("locates runaway recursion", () => {
    const { status, stdout, stderr } = run("print 1;\nfun f() { f(); } f();");
    expect([status, stdout]).to.eql([1, "1\n"]);
    expect(stderr).to.match(/^<stdin>:2:13: error: Stack overflow/);
  });
});

describe("compile", () => {
  dialects((name) => ({
    pass: lox[`${name}Compile`],
    observe: (_, code) => code && execute(code),
    cases: [
      ...PROGRAMS[name].map(([input, printed, error]) => ({ input, result: { printed, error } })),
      ...(name === "Lox" ? [{ ...REFUSED, result: "" }] : []),
    ],
  }));

  it("takes a chain of operators of any length", () => {
    const tree = Lox.parse(`print 0${" + 2 - 1".repeat(5000)};`);
    expect(compiled(lox.loxLanguage, tree).printed).to.eql(["5000"]);
  });

  it("maps its text back to the source, also inline", () => {
    const pass = new lox.LoxCompile();
    const code = pass.run(Lox.parse('print "é\n";\n{ var a; print 1 +  a; }', { file: "a.lox" }));
    const inline = JSON.parse(Buffer.from(/base64,(.*)\n$/.exec(code)[1], "base64").toString());
    expect(inline).to.eql(pass.sourceMap());
    const column = code.split("\n")[1].lastIndexOf("a$");
    const place = originalPositionFor(new TraceMap(inline), { line: 2, column });
    expect(place).to.include({ source: "a.lox", line: 3, column: 20 });
  });

  it("lets neither a string, a comment nor the file's name be more than text", () => {
    const tree = Lox.parse('"use asm"; "</script>"; //# sourceURL=x\n-nil;', { file: '"\n${1}' });
    const code = new lox.LoxCompile().run(tree);
    expect(code).not.to.match(/{\s*"use asm"|<\/script|sourceURL/);
    expect(execute(code).error).to.equal(`"\n\${1}:2:1: error: '-' needs a number`);
  });

  it("prints what interpret does, for random expressions", () => {
    const start = "class K { init(a) { this.a = a; } } var a = K(1); var b = [1, 0]; { var c = K;";
    const samples = { Name: ["a", "b", "c"], Digits: ["0", "1"], Quoted: ['"s"'] };
    const texts = sentences(FullLox, { rule: fullLox.print, samples, count: 400, size: 12 });
    const ended = texts
      .filter((text) => !/\b(for|while)\b/.test(text))
      .filter((text) => {
        const tree = FullLox.parse(`${start} ${text}\nprint a.a; print b; print c; }`);
        const expected = interpreted(lox.fullLoxLanguage, tree);
        expect(compiled(lox.fullLoxLanguage, tree), text).to.eql(expected);
        return expected.error === undefined;
      });
    expect(ended.length).to.be.above(30);
  });
});

describe("the passes of plain Lox", () => {
  it("refuse a dialect's nodes rather than guess", () => {
    for (const tree of [Arrows.parse("print () => 1;"), Lists.parse("print nil[0];")]) {
      for (const Pass of [lox.LoxInterpret, lox.LoxCompile])
        expect(() => new Pass().run(tree)).to.throw("no handler");
    }
  });
});
