import { calc, type CalcAssignment } from "../../grammars/calc/index.js";
import { Scopes, type Node, type WalkerTable } from "../../lib/index.js";

/** Finds the variable that each name means. Its first assignment declares it. */
export class CalcNames extends Scopes {
  private assigned = new Set<string>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(calc.assignment, this.assignment)
      .enter(calc.variable, ({ fields }) => this.refer(fields.name));
  }

  protected override beforeRun(root: Node): void {
    super.beforeRun(root);
    this.assigned = new Set();
  }

  protected assignment(node: CalcAssignment): void {
    const { name } = node.fields;
    if (this.assigned.has(name.image)) this.refer(name, { write: true });
    else this.declare(name, { after: node, kind: "variable" });
    this.assigned.add(name.image);
  }
}
