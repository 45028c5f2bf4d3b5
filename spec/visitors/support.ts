import { expect } from "chai";

/** Registers a suite, and a test that it leaves no handler of its pass untried. */
export function thorough(suite) {
  suite.register(it);
  it("has a case for each handler", () => expect(suite.unreached().handlers).to.eql([]));
  return suite;
}

/** Options for a suite that compares the lines that a pass prints. */
export function printing(Pass) {
  return {
    pass() {
      const lines = [];
      return Object.assign(new Pass((line) => lines.push(line)), { lines });
    },
    observe: ({ lines }) => lines,
  };
}

/** What a pass that evaluates prints for a tree, and then the error that stopped it. */
export function printedBy(Pass, tree) {
  const lines = [];
  try {
    new Pass((line) => lines.push(line)).run(tree);
  } catch (error) {
    lines.push(error.diagnostics[0].message);
  }
  return lines;
}
