import { expect } from "chai";
import { Arrows, Lox } from "../../../grammars/lox/index.js";
import * as lox from "../../../visitors/lox/index.js";
import { dialects } from "./support.js";

const names = (count) => Array.from({ length: count }, (_, at) => `\na${at}`).join();

/** Each is a program, and the places and codes of its diagnostics. */
const PROGRAMS = {
  Lox: [
    ["var a; var a = a; fun f(b) { return g(); } fun g() { return clock; }", []],
    ["fun f(a) { var a; print a; }", ["1:16 duplicate"]],
    ["{ var a = a; }", ["1:11 own-initializer"]],
    ["return;\nthis; super.a;", ["1:1 top-level-return", "2:1 outside-class", "2:7 outside-class"]],
    ["class A < A {}", ["1:11 inherits-itself"]],
    ["class A { init() { fun init() { return 1; } return init; } }", ["1:45 init-returns-value"]],
    ["class A {} class B < A { f() { class _C { g() { super.g; } } } }", ["1:49 no-superclass"]],
    ["var a; a.b = 1; (a) = 1; a() = 1;", ["1:21 invalid-target", "1:30 invalid-target"]],
    [`fun f(${names(255)}) { f(${names(255)}); }`, []],
    [
      `fun f(${names(256)}) { f(${names(256)}); }`,
      ["257:1 too-many-parameters", "513:1 too-many-arguments"],
    ],
    ["print a; { var b; b = 1; var _c; }", ["1:7 undefined", "1:16 unused"]],
    ["var a; fun f(a) { for (var a;;) print a; }", ["1:14 shadow", "1:28 shadow"]],
  ],
  Arrows: [
    ["{ var f = (a) => { return f(a); }; }", []],
    ["(a, a) => { var b = b; };", ["1:5 duplicate", "1:21 own-initializer"]],
  ],
  Lists: [["[1][0] = 2; [1] = 2;", ["1:17 invalid-target"]]],
  FullLox: [["(a) => a[b] = [a];", ["1:10 undefined"]]],
};

describe("lint", () => {
  const caseOf = ([input, result]) => ({
    name: input.slice(0, 80),
    input,
    result,
    diagnostics: result.map((each) =>
      / (undefined|unused|shadow)$/.test(each) ? / warning: / : / error: /,
    ),
  });
  const broken = { input: "{ var a; print a + ; }", options: { recover: true }, result: [] };
  dialects((name) => ({
    pass: lox[`${name}Lint`],
    observe: (pass) => pass.diagnostics.map((it) => `${it.line}:${it.column} ${it.code}`),
    cases: [
      ...PROGRAMS[name].map(caseOf),
      ...(name === "Lox" ? [{ ...broken, diagnostics: [/^1:20 error: Expected/] }] : []),
    ],
  }));

  it("offers to rename an unused local, unless the new name is taken", () => {
    const pass = new lox.LoxLint();
    pass.run(Lox.parse("var _b; { var a; a = 1; var b; }"));
    const [first, second] = pass.diagnostics;
    expect(first.fixes[0].edits.map(({ offset, text }) => `${offset} ${text}`)).to.eql([
      "14 _a",
      "17 _a",
    ]);
    expect(second.fixes ?? []).to.eql([]);
  });
});

describe("names", () => {
  /** The offsets of the edits that rename the declaration at this index. */
  const renamed = (Pass, tree, index) => {
    const found = new Pass().run(tree);
    return found.rename(found.declarations[index], "z").map(({ offset }) => offset);
  };

  it("takes all the definitions of a global as one variable", () =>
    expect(renamed(lox.LoxNames, Lox.parse("a; var a; fun a() {} { a; var a; a; }"), 0)).to.eql([
      0, 7, 14, 23,
    ]));

  it("gives an arrow function a scope", () =>
    expect(renamed(lox.ArrowsNames, Arrows.parse("(a) => (b) => a; a;"), 0)).to.eql([1, 14]));
});
