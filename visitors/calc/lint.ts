import { calc, type CalcAssignment, type CalcVariable } from "../../grammars/calc/index.js";
import { Walker, type Token, type WalkerTable } from "../../lib/index.js";

/** Warns of names that are read before they are assigned, and of names that are never read. */
export class CalcLint extends Walker {
  /** Each name where it was first assigned. */
  private assigned = new Map<string, Token>();
  private used = new Set<string>();

  protected override handlers(): WalkerTable {
    // On exit, because `x = x + 1` reads x before it assigns it.
    return super
      .handlers()
      .exit(calc.assignment, this.assignment)
      .enter(calc.variable, this.variable);
  }

  protected override beforeRun(): void {
    this.assigned = new Map();
    this.used = new Set();
  }

  protected assignment({ fields: { name } }: CalcAssignment): void {
    if (!this.assigned.has(name.image)) this.assigned.set(name.image, name);
  }

  protected variable({ fields: { name } }: CalcVariable): void {
    if (this.assigned.has(name.image)) this.used.add(name.image);
    else this.reportWarning(name, `Undefined name '${name.image}'`);
  }

  protected override afterRun(): void {
    for (const [name, token] of this.assigned) {
      if (!this.used.has(name)) this.reportWarning(token, `Unused name '${name}'`);
    }
  }
}
