import { expect } from "chai";
import { Calc, calc } from "../../grammars/calc/index.js";
import { formatDiagnostic, Walker } from "../../lib/index.js";
import { passOf } from "../fixtures/settings.js";

describe("Walker", () => {
  const logging = (log, skips) =>
    passOf(Walker, (table, self) =>
      table
        .enter([calc.group, calc.number], ({ text }) => {
          log.push(`+${text}`);
          if (skips) self.skipChildren();
        })
        .exit(calc.group, ({ text }) => log.push(`-${text}`)),
    );

  it("enters and exits in source order", () => {
    const log = [];
    logging(log, false).run(Calc.parse("(1) * 2"));
    expect(log).to.eql(["+(1)", "+1", "-(1)", "+2"]);
  });

  it("shares one walk, in which each skips for itself", () => {
    const log = [];
    Walker.runAll([logging(log, true), logging(log, false)], Calc.parse("(1) * 2"));
    expect(log).to.eql(["+(1)", "+(1)", "+1", "-(1)", "-(1)", "+2", "+2"]);
  });

  it("takes any depth, and returns what afterRun gives", () => {
    class Count extends Walker {
      count = 0;
      handlers() {
        return super.handlers().otherwise(() => this.count++);
      }
      afterRun() {
        return this.count;
      }
    }
    expect(
      Walker.runAll(
        [new Count()],
        Calc.parse(`${"-".repeat(100_000)}1`, { rule: calc.expression }),
      ),
    ).to.eql([100_002]);
  });

  it("reports as the parser does, afresh in each run and up to the limit", () => {
    const pass = passOf(Walker, (table, self) =>
      table.enter(calc.number, (node) =>
        node.text === "9" ? self.reportError(node, "Nine") : self.reportWarning(node, "Magic"),
      ),
    );
    pass.run(Calc.parse("1+2+3+9", { maxDiagnostics: 2 }));
    expect(pass.diagnostics.map(({ severity }) => severity)).to.eql([
      "warning",
      "warning",
      "error",
    ]);
    pass.run(Calc.parse("a + 42", { file: "f" }));
    expect(pass.diagnostics.map(formatDiagnostic)).to.eql([
      "f:1:5: warning: Magic\n  1 | a + 42\n    |     ^^",
    ]);
  });
});
