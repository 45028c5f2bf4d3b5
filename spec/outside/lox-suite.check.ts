// Needs the test programs of "Crafting Interpreters": LOX_SUITE=folder npm run test:lox-suite
import { deepStrictEqual, notEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ParseError } from "../../lib/index.js";
import { fullLoxLanguage, loxLanguage } from "../../visitors/lox/index.js";
import { compiled, interpreted } from "../visitors/lox/support.js";

const folder = process.env.LOX_SUITE ?? "../shared/lox/suite";

/** What a program's comments say that it prints, and the line of its first error. */
function expectationOf(text) {
  const printed = [...text.matchAll(/\/\/ expect: ?(.*)/g)].map(([, line]) => line);
  const errors = text.split("\n").flatMap((line, at) => {
    const match = /\/\/ (?:\[line (\d+)\] Error|Error|(expect runtime error))/.exec(line);
    return match ? [{ line: Number(match[1] ?? at + 1), isStatic: !match[2] }] : [];
  });
  return { printed, line: errors[0]?.line, isStatic: errors[0]?.isStatic };
}

function outcomeOf(run, language, text) {
  try {
    const { printed, error } = run(language, language.grammar.parse(text));
    return { printed: printed.flatMap((each) => each.split("\n")), line: error && parseInt(error) };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return { printed: [], line: error.diagnostics[0].line };
  }
}

describe("the programs of Crafting Interpreters", () => {
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".lox"));
  it("are there", () => notEqual(names.length, 0));
  for (const name of names) {
    it(name, () => {
      const text = readFileSync(join(folder, name), "utf8");
      const { printed, line, isStatic } = expectationOf(text);
      for (const language of [loxLanguage, fullLoxLanguage]) {
        const { grammar, passes } = language;
        const runs = [interpreted, compiled];
        for (const run of runs) deepStrictEqual(outcomeOf(run, language, text), { printed, line });
        if (isStatic) continue;
        for (const width of [80, 12]) {
          const format = (source) => new passes.format({ width }).run(grammar.parse(source));
          const formatted = format(text);
          deepStrictEqual(format(formatted), formatted);
          // Lines move, so only the output and whether there is an error must stay.
          for (const outcome of runs.map((run) => outcomeOf(run, language, formatted)))
            deepStrictEqual([outcome.printed, !outcome.line], [printed, !line]);
        }
      }
    });
  }
});
