import { Assign, lox, type LoxClassDeclaration } from "../../grammars/lox/index.js";
import {
  Scopes,
  type BuiltIn,
  type Declaration,
  type Node,
  type Token,
  type WalkerTable,
} from "../../lib/index.js";

/** Finds the variable that each name means. Properties are not among them: only a run can tell. */
export class LoxNames extends Scopes {
  private globals = new Set<string>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(lox.classDeclaration, this.class)
      .enter(lox.funDeclaration, (node) => this.define(node, node.fields.name, "function"))
      .enter(lox.varDeclaration, (node) => this.define(node, node.fields.name, "variable"))
      .exit([lox.funDeclaration, lox.method, lox.for], this.scope)
      .enter(lox.block, this.block)
      .enter(lox.parameters, ({ fields }) => {
        for (const name of fields.names) this.declare(name, { kind: "parameter" });
      })
      .enter(lox.variable, (node) => this.refer(node.fields.name, { write: isAssigned(node) }))
      .enter([lox.this, lox.super], ({ fields }) => this.refer(fields.keyword));
  }

  protected override builtIns(): BuiltIn[] {
    return [{ name: "clock", kind: "function" }];
  }

  protected override beforeRun(root: Node): void {
    super.beforeRun(root);
    this.globals = new Set(this.builtIns().map((it) => (typeof it === "string" ? it : it.name)));
  }

  protected class(node: LoxClassDeclaration): void {
    this.define(node, node.fields.name, "class");
    this.scope(node);
    this.declare("this", { in: node });
    this.declare("super", { in: node });
  }

  /** A function's body is in one scope with its parameters. */
  protected block(node: Node): void {
    if (!node.parent?.fields.parameters) this.scope(node);
  }

  /** A local is visible from its name on. A global is visible everywhere, and may be defined again. */
  protected define({ parent }: Node, name: Token, kind: string): void {
    if (parent?.parent) return this.declare(name, { kind, in: parent, after: name });
    if (this.globals.has(name.image)) return this.refer(name, { write: true });
    this.globals.add(name.image);
    this.declare(name, { kind, in: parent });
  }
}

/** Whether a name is declared in a block or a function, rather than at the top or built in. */
export function isLocal(declaration: Declaration | undefined): boolean {
  return declaration?.scope?.parent !== undefined;
}

/** Whether an expression stands to the left of `=`. */
export function isAssigned(node: Node): boolean {
  const fields = node.parent?.as(lox.expression.infix)?.fields;
  return fields?.left === node && fields.operator.tokenType === Assign;
}
