import { FullLox, Lox } from "../../../grammars/lox/index.js";
import { checkFormatter } from "../../../lib/testing/index.js";
import * as lox from "../../../visitors/lox/index.js";
import { dialects } from "./support.js";

/** Each is a program, and its lines at a width of 30. */
const PROGRAMS = {
  Lox: [
    ["var a;var b=- -(1+2);", ["var a;", "var b = --(1 + 2);"]],
    ["fun f(a,b){return;}", ["fun f(a, b) {", "  return;", "}"]],
    ["class A<B{f(){super.f();}}", ["class A < B {", "  f() {", "    super.f();", "  }", "}"]],
    ["for(;;){}for(a;b;c)d;while(a)b;", ["for (;;) {}", "for (a; b; c) d;", "while (a) b;"]],
    ["if(a){}else if(b)c;else{}", ["if (a) {} else if (b) c;", "else {}"]],
    ["{// one\na;\n\n\nb;/// two\n}", ["{ // one", "  a;", "", "  b; /// two", "}"]],
    ["combine(firstValue,secondValue);", ["combine(", "  firstValue,", "  secondValue", ");"]],
    ["print first+second+third+fourth;", ["print first + second + third +", "  fourth;"]],
    ["builder.first().second().third();", ["builder.first().second()", "  .third();"]],
    ["while(condition)print longerName;", ["while (condition)", "  print longerName;"]],
  ],
  Arrows: [["f=(a,b)=>()=>{a;};", ["f = (a, b) => () => {", "  a;", "};"]]],
  Lists: [
    ["a [0]=[firstValue,secondValue];", ["a[0] = [", "  firstValue,", "  secondValue", "];"]],
  ],
  FullLox: [["[(a)=>a[0]];", ["[(a) => a[0]];"]]],
};

describe("format", () => {
  const broken = { input: "print  1;a  ?  b;", options: { recover: true }, diagnostics: [/^1:13/] };
  dialects((name) => ({
    pass: () => new lox[`${name}Format`]({ width: 30 }),
    cases: [
      ...PROGRAMS[name].map(([input, lines]) => ({ input, result: `${lines.join("\n")}\n` })),
      ...(name === "Lox" ? [broken] : []),
    ],
  }));

  it("keeps tokens and comments, and is stable", () => {
    checkFormatter({ grammar: Lox, pass: lox.LoxFormat });
    checkFormatter({ grammar: FullLox, pass: () => new lox.FullLoxFormat({ width: 20 }) });
  });
});
