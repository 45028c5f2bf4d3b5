// What `npm start` runs: each sample is parsed once, and then used by several passes.
import { runInNewContext } from "node:vm";
import { Calc, Scientific } from "../grammars/calc/index.js";
import { Copybook } from "../grammars/cobol/index.js";
import { Json5 } from "../grammars/json/index.js";
import { FullLox, Lox } from "../grammars/lox/index.js";
import { parseFile } from "../lib/files/index.js";
import { formatDiagnostic, PassError, type GrammarClass, type UntypedNode } from "../lib/index.js";
import { CalcFormat, CountOps, Evaluate, ScientificEvaluate } from "../visitors/calc/index.js";
import { Codecs, Layout, layoutTable, TypeScript } from "../visitors/cobol/index.js";
import { Json5Value, ToJson } from "../visitors/json/index.js";
import {
  FullLoxInterpret,
  LoxCompile,
  LoxFormat,
  LoxInterpret,
  LoxLint,
} from "../visitors/lox/index.js";

function sample(path: string, grammar: GrammarClass): UntypedNode<`${string}.root`> {
  const tree = parseFile(new URL(`../grammars/${path}`, import.meta.url), grammar, { file: path });
  console.log(`\n===== ${path}, parsed once by ${grammar.name}\n${tree.source.text.trimEnd()}`);
  return tree;
}

function show(title: string, action: () => unknown): void {
  console.log(`\n--- ${title}`);
  try {
    const result = action();
    if (result !== undefined) console.log(typeof result === "string" ? result.trim() : result);
  } catch (error) {
    if (!(error instanceof PassError)) throw error;
    console.log(error.message);
  }
}

const shapes = sample("lox/samples/shapes.lox", Lox);
show("LoxLint checks it, with the names that LoxNames resolves", () => {
  const lint = new LoxLint();
  lint.run(shapes);
  return lint.diagnostics.map((each) => formatDiagnostic(each)).join("\n");
});
show("LoxFormat formats it, at a width of 50", () => new LoxFormat({ width: 50 }).run(shapes));
show("LoxInterpret runs it", () => new LoxInterpret().run(shapes));
const code = new LoxCompile().run(shapes);
show(
  "LoxCompile compiles it. This is the function counter",
  () => /globals.counter[^]*?^}.*/m.exec(code)?.[0],
);
show("The JavaScript prints the same", () => void runInNewContext(code, { console }));

const map = sample("lox/samples/map.lox", FullLox);
show("FullLoxInterpret, from the passes of two dialects", () => new FullLoxInterpret().run(map));

const loan = sample("calc/samples/loan.calc", Calc);
show("Evaluate", () => void new Evaluate().run(loan));
show("CountOps, a subclass that overrides two methods", () => void new CountOps().run(loan));
show("CalcFormat", () => new CalcFormat().run(loan));

const triangle = sample("calc/samples/triangle.calc", Scientific);
show(
  "ScientificEvaluate, which adds only what is new",
  () => void new ScientificEvaluate().run(triangle),
);
show("Evaluate refuses the dialect's calls rather than guess", () => new Evaluate().run(triangle));

const service = sample("json/samples/service.json5", Json5);
show("Json5Value", () => new Json5Value().run(service));
show("ToJson, a Rewriter", () => new ToJson().run(service));

const order = sample("cobol/samples/order.cpy", Copybook);
const record = "F0F0F0F4F7F1F1 C1C3D4C540D3E3C440404040 D5 000012950C 0001 E3C5C160F0F1 F0F0C5";
show("Layout", () => layoutTable(new Layout().run(order)));
show(
  "TypeScript, its interface",
  () => /^export interface[^]*?^}/m.exec(new TypeScript().run(order))?.[0],
);
show(`Codecs, on the EBCDIC record ${record}`, () =>
  new Codecs().run(order)[0].decode(Buffer.from(record.replaceAll(" ", ""), "hex")),
);
