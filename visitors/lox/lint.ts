import {
  Assign,
  lox,
  type LoxClassDeclaration,
  type LoxExpressionInfix,
  type LoxReturn,
  type LoxSuper,
  type LoxThis,
  type LoxVariable,
} from "../../grammars/lox/index.js";
import {
  errorRule,
  resultOf,
  Walker,
  type Declaration,
  type Names,
  type Node,
  type ReportOptions,
  type Token,
  type WalkerTable,
} from "../../lib/index.js";
import { isLocal, LoxNames } from "./names.js";

/** A reason why a program cannot run. */
export interface StaticError {
  readonly at: Node | Token;
  readonly message: string;
  readonly options: ReportOptions;
}

/** What `interpret` and `compile` need to know of a program. */
export interface Checked {
  readonly names: Names;
  /** In source order. They include the error nodes, which the parser has reported already. */
  readonly errors: readonly StaticError[];
}

const LONGEST_LIST = 255;

/** Reports Lox's static errors, and warns of undefined names and of unused and shadowing locals. */
export class LoxLint extends Walker<Checked> {
  /** A dialect that has new scopes swaps this. */
  protected readonly names: new () => LoxNames = LoxNames;
  private errors: StaticError[] = [];
  /** The functions around the node in hand, the innermost last. */
  private functions: Node[] = [];

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(errorRule, this.syntaxError)
      .enter([lox.funDeclaration, lox.method], this.enterFunction)
      .exit([lox.funDeclaration, lox.method], this.exitFunction)
      .enter(lox.parameters, ({ fields }) => this.limit(fields.names, "parameters"))
      .enter(lox.arguments, ({ fields }) => this.limit(fields.values, "arguments"))
      .enter(lox.classDeclaration, this.class)
      .enter(lox.return, this.return)
      .enter(lox.expression.infix, this.infix)
      .enter(lox.variable, this.variable)
      .enter([lox.this, lox.super], this.keyword);
  }

  protected override beforeRun(): void {
    this.errors = [];
    this.functions = [];
  }

  protected syntaxError(node: Node): void {
    this.error(node, "syntax", "The program has a syntax error here");
    this.skipChildren();
  }

  protected enterFunction(node: Node): void {
    this.functions.push(node);
  }

  protected exitFunction(): void {
    this.functions.pop();
  }

  protected limit(items: readonly (Node | Token)[], what: string): void {
    const extra = items.at(LONGEST_LIST);
    if (extra) this.error(extra, `too-many-${what}`, `The limit is ${LONGEST_LIST} ${what}`);
  }

  protected class({ fields: { name, superclass } }: LoxClassDeclaration): void {
    if (superclass?.text === name.image)
      this.error(superclass, "inherits-itself", `'${name.image}' cannot be its own superclass`);
  }

  protected return({ fields }: LoxReturn): void {
    const inside = this.functions.at(-1);
    if (!inside)
      this.error(fields.Return, "top-level-return", "'return' needs a function around it");
    else if (fields.value && inside.as(lox.method)?.fields.name.image === "init")
      this.error(fields.Return, "init-returns-value", "'init' returns its instance, and no value");
  }

  protected infix({ fields: { left, operator } }: LoxExpressionInfix): void {
    if (operator.tokenType !== Assign || this.isTarget(left) || left.is(errorRule)) return;
    this.error(operator, "invalid-target", "What is to the left of '=' cannot be assigned to");
  }

  /** Whether an expression can be assigned to. */
  protected isTarget(node: Node): boolean {
    const suffix = node.as(lox.expression.postfix)?.fields.operator;
    return suffix ? suffix.is(lox.property) || suffix.is(errorRule) : node.is(lox.variable);
  }

  protected variable(node: LoxVariable): void {
    const { name } = node.fields;
    const names = resultOf(this.names, node);
    const declaration = names.declarationOf(name);
    const owner = declaration?.node?.as(lox.varDeclaration);
    if (!owner || !isLocal(declaration) || names.isWrite(name)) return;
    // A function in the initializer may use the name, because it runs later.
    const inside = this.functions.at(-1);
    if (contains(owner, node) && !(inside && contains(owner, inside)))
      this.error(name, "own-initializer", `'${name.image}' is read in its own initializer`);
  }

  protected keyword(node: LoxThis | LoxSuper): void {
    const { keyword } = node.fields;
    const owner = resultOf(this.names, node).declarationOf(keyword)?.node?.as(lox.classDeclaration);
    if (!owner) this.error(keyword, "outside-class", `'${keyword.image}' needs a class around it`);
    else if (node.is(lox.super) && !owner.fields.superclass)
      this.error(keyword, "no-superclass", `'${owner.fields.name.image}' has no superclass`);
  }

  protected error(at: Node | Token, code: string, message: string, more?: ReportOptions): void {
    this.errors.push({ at, message, options: { code, ...more } });
  }

  protected override afterRun(root: Node): Checked {
    const names = resultOf(this.names, root);
    for (const declaration of names.duplicates) {
      const { token, name } = declaration;
      const related = placeOf(names.shadowedBy(declaration));
      if (token) this.error(token, "duplicate", `This scope already has '${name}'`, { related });
    }
    const errors = this.errors.toSorted((a, b) => startOf(a.at) - startOf(b.at));
    const unreported = errors.filter(({ options }) => options.code !== "syntax");
    for (const { at, message, options } of unreported) this.reportError(at, message, options);
    // Broken text may hide a declaration or a use, so warnings wait until it is mended.
    if (unreported.length === errors.length) this.warn(names);
    return { names, errors };
  }

  protected warn(names: Names): void {
    for (const token of names.unresolved) {
      if (token.image === "this" || token.image === "super") continue;
      this.reportWarning(token, `'${token.image}' is never defined`, { code: "undefined" });
    }
    const unused = new Set(names.unused);
    const taken = new Set(names.declarations.map(({ name }) => name));
    for (const { image } of names.unresolved) taken.add(image);
    for (const local of names.declarations.filter(isLocal)) {
      const { token, name, kind } = local;
      if (!token || name.startsWith("_")) continue;
      const hidden = names.shadowedBy(local);
      if (hidden?.token && hidden.scope !== local.scope && startOf(hidden.token) < startOf(token)) {
        const options = { code: "shadow", related: placeOf(hidden) };
        this.reportWarning(token, `'${name}' shadows an outer name`, options);
      }
      if (!unused.has(local) || kind === "parameter") continue;
      const edits = [token, ...names.referencesTo(local)].map((at) => ({ at, text: `_${name}` }));
      const fixes = taken.has(`_${name}`) ? [] : [{ title: `Rename it to '_${name}'`, edits }];
      this.reportWarning(token, `'${name}' is unused`, { code: "unused", fixes });
    }
  }
}

function placeOf(other: Declaration | undefined): ReportOptions["related"] {
  return other?.token ? [{ at: other.token, message: "The other one is declared here" }] : [];
}

function startOf({ location }: Node | Token): number {
  return location.startOffset;
}

function contains(outer: Node, inner: Node): boolean {
  return startOf(outer) <= startOf(inner) && startOf(inner) <= outer.location.endOffset;
}
