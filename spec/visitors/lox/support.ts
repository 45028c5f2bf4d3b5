import { runInNewContext } from "node:vm";
import { Arrows, FullLox, Lists, Lox } from "../../../grammars/lox/index.js";
import { PassError } from "../../../lib/index.js";
import { passSuite } from "../../../lib/testing/index.js";
import { thorough } from "../support.js";

/**
 * Registers a suite for each of the four grammars. `optionsFor(name)` gives its pass and its own
 * cases. A dialect inherits the cases of Lox, and the combination those of all three.
 */
export function dialects(optionsFor) {
  const [base, arrows, lists, full] = [Lox, Arrows, Lists, FullLox].map((grammar) => ({
    grammar,
    ...optionsFor(grammar.name),
  }));
  const suite = passSuite(base);
  const both = suite.extend(arrows).extend({ ...full, cases: [...lists.cases, ...full.cases] });
  describe("in Lox", () => void thorough(suite));
  describe("with arrows", () => void thorough(suite.extend(arrows)));
  describe("with lists", () => void thorough(suite.extend(lists)));
  describe("with both", () => void thorough(both));
}

const placed = ({ line, column, message }) => `${line}:${column}: error: ${message}`;

/** The lines that a program prints under `interpret`, and its first error. */
export function interpreted({ passes }, tree) {
  const printed = [];
  const pass = passes.interpret.create({ print: (line) => printed.push(line) });
  try {
    pass.run(tree);
    return { printed, error: pass.diagnostics.map(placed)[0] };
  } catch (error) {
    // A cause would be a handler that has crashed.
    if (!(error instanceof PassError) || error.cause !== undefined) throw error;
    return { printed, error: placed(error.diagnostics[0]) };
  }
}

/** The same under `compile`. */
export function compiled({ passes }, tree) {
  const pass = new passes.compile();
  const code = pass.run(tree);
  return code === "" ? { printed: [], error: placed(pass.diagnostics[0]) } : execute(code);
}

/** Runs compiled code. An error counts only if it also sets the exit code. */
export function execute(code) {
  const [printed, errors, process] = [[], [], {}];
  const console = { log: (line) => printed.push(line), error: (line) => errors.push(line) };
  runInNewContext(code, { console, process });
  return { printed, error: process.exitCode === 1 ? errors[0].replace("<input>:", "") : undefined };
}
