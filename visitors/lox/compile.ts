import type { TokenType } from "chevrotain";
import * as t from "../../grammars/lox/index.js";
import { lox } from "../../grammars/lox/index.js";
import {
  errorRule,
  resultOf,
  Rewriter,
  type Names,
  type Node,
  type Token,
  type WalkerTable,
} from "../../lib/index.js";
import { LoxLint } from "./lint.js";
import { isAssigned, isLocal } from "./names.js";
import { RUNTIME } from "./runtime.js";
import { literalValue } from "./values.js";

// prettier-ignore
const INFIX = new Map<TokenType, string>([
  [t.Or, "or"], [t.And, "and"], [t.Equal, "equal"], [t.NotEqual, "notEqual"],
  [t.Less, "less"], [t.AtMost, "atMost"], [t.Greater, "greater"], [t.AtLeast, "atLeast"],
  [t.Plus, "add"], [t.Minus, "subtract"], [t.Times, "multiply"], [t.Divide, "divide"],
]);

// prettier-ignore
const PREFIX = new Map<TokenType, string>([[t.Not, "not"], [t.Minus, "negate"]]);

/**
 * Gives a JavaScript program that prints what `LoxInterpret` would, with its source map inline. Lox
 * is so like JavaScript that edits are enough, and a Rewriter knows where each of them came from.
 * With static errors, it reports them and gives no text.
 */
export class LoxCompile extends Rewriter {
  /** A dialect swaps this for its own. */
  protected readonly lint: new () => LoxLint = LoxLint;
  private names: Names | undefined;

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter([lox.root, errorRule], this.program)
      .enter(lox.classDeclaration, this.class)
      .enter(lox.funDeclaration, this.fun)
      .enter(lox.method, this.method)
      .enter(lox.parameters, this.parameters)
      .enter(lox.varDeclaration, this.var)
      .enter(lox.for, this.for)
      .enter([lox.if, lox.while], this.condition)
      .enter(lox.print, ({ fields }) => this.between(fields.Print, "(", fields.Semicolon))
      .enter(lox.return, this.return)
      .enter(lox.expressionStatement, this.expressionStatement)
      .enter(lox.expression.infix, this.infix)
      .enter(lox.expression.prefix, this.prefix)
      .enter(lox.arguments, this.arguments)
      .enter(lox.property, this.property)
      .enter(lox.literal, this.literal)
      .enter(lox.variable, this.variable)
      .enter(lox.this, (node) => this.replace(node, "this$"))
      .enter(lox.super, this.super)
      .enter([lox.block, lox.empty, lox.expression.postfix, lox.group], () => {})
      .exhaustive();
  }

  protected override beforeRun(root: Node): void {
    const { names, errors } = resultOf(this.lint, root);
    for (const { at, message, options } of errors) this.reportError(at, message, options);
    this.names = names;
    this.insertBefore(root, '"use strict"; function main() { ');
    // JavaScript ends a comment at more characters than Lox does, and obeys some comments.
    for (const comment of root.source.comments) this.remove(comment);
  }

  protected program(node: Node): void {
    if (resultOf(this.lint, node).errors.length > 0) this.skipChildren();
  }

  protected class({ fields }: t.LoxClassDeclaration): void {
    const { name, superclass, Less } = fields;
    this.declare(fields.Class, name);
    this.insertAfter(name, ` = newClass(${quoted(name.image)},${Less ? "" : " undefined"}`);
    if (Less) this.remove(Less);
    this.replace(fields.OpenBrace, `, ${placeOf(superclass ?? name)}, (super$) => [`);
    this.replace(fields.CloseBrace, "]);");
  }

  protected fun({ fields: { Fun, name, body } }: t.LoxFunDeclaration): void {
    this.declare(Fun, name);
    this.insertAfter(name, ` = new Fun("<fn ${name.image}>", `);
    this.insertAfter(body, ");");
  }

  protected method({ fields: { name, body } }: t.LoxMethod): void {
    this.replace(name, `method(${quoted(name.image)}, (this$) => `);
    this.insertAfter(body, "),");
  }

  protected parameters(node: t.LoxParameters): void {
    for (const name of node.fields.names) this.replace(name, this.identifierOf(name));
    this.insertAfter(node, " =>");
  }

  protected var({ fields: { Var, name, value, Semicolon } }: t.LoxVarDeclaration): void {
    this.declare(Var, name);
    const declaration = this.names?.declarationOf(name);
    const use = declaration && isLocal(declaration) && this.names?.referencesTo(declaration).at(0);
    // JavaScript would not let an initializer assign to its own variable.
    const isEarly = use && use.startOffset < Semicolon.startOffset;
    if (isEarly) this.insertAfter(name, ` = null; ${this.identifierOf(name)}`);
    if (!value) this.insertAfter(name, " = null");
  }

  /** The variable stands before the loop, because JavaScript would make a new one in each round. */
  protected for(node: t.LoxFor): void {
    const { For, OpenParen, initializer, condition, Semicolon } = node.fields;
    this.replace(For, "{");
    this.remove(OpenParen);
    this.insertAfter(initializer, " for (;");
    if (condition) this.between(initializer, " truthy(", Semicolon);
    this.insertAfter(node, " }");
  }

  protected condition(node: t.LoxIf | t.LoxWhile): void {
    this.between(node.fields.OpenParen, "truthy(", node.fields.CloseParen);
    // A mark that touches `else` may become a word, as the `-` of `else-a` does.
    const keyword = node.as(lox.if)?.fields.Else;
    if (keyword) this.insertAfter(keyword, " ");
  }

  /** A bracket opens on the keyword's line, because JavaScript ends a `return` at a line end. */
  protected return({ fields: { Return, value, Semicolon } }: t.LoxReturn): void {
    if (value) this.between(Return, " (", Semicolon);
  }

  /** A string that stands alone would be a directive, such as "use asm". */
  protected expressionStatement({ fields: { value } }: t.LoxExpressionStatement): void {
    if (value.is(lox.literal)) this.insertBefore(value, "void ");
  }

  protected infix(node: t.LoxExpressionInfix): void {
    const { left, operator } = node.fields;
    if (operator.tokenType === t.Assign) return this.assignment(node);
    const helper = this.helperFor(operator, INFIX);
    const later = operator.tokenType === t.And || operator.tokenType === t.Or ? " () =>" : "";
    // JavaScript parsers recurse, so a chain is not nested but goes step by step through `soFar`.
    const goesOn = node.parent?.as(lox.expression.infix)?.fields.left === node;
    const open = `${goesOn ? "soFar = " : ""}${helper}(`;
    if (left.is(lox.expression.infix)) {
      this.replace(operator, `, ${open}soFar,${later}`);
      this.wrap(goesOn ? "" : "(", node, `, ${placeOf(operator)})${goesOn ? "" : ")"}`);
    } else {
      this.replace(operator, `,${later}`);
      this.wrap(open, node, `, ${placeOf(operator)})`);
    }
  }

  /** A local is assigned as in JavaScript. For any other target, `access` has left a call open. */
  protected assignment(node: t.LoxExpressionInfix): void {
    const { left, operator } = node.fields;
    if (left.is(lox.variable) && isLocal(this.names?.declarationOf(left.fields.name))) return;
    this.replace(operator, ",");
    this.insertAfter(node, ")");
  }

  protected prefix(node: t.LoxExpressionPrefix): void {
    const { operator } = node.fields;
    this.replace(operator, `${this.helperFor(operator, PREFIX)}(`);
    this.insertAfter(node, `, ${placeOf(operator)})`);
  }

  protected arguments({ fields, parent }: t.LoxArguments): void {
    this.replace(fields.OpenParen, ", [");
    this.replace(fields.CloseParen, "]");
    this.access("call", parent, fields.CloseParen);
  }

  protected property({ fields: { Dot, name }, parent }: t.LoxProperty): void {
    this.replace(Dot, ", ");
    this.replace(name, quoted(name.image));
    this.access("property", parent, name);
  }

  protected literal({ fields: { token } }: t.LoxLiteral): void {
    const value = literalValue(token);
    this.replace(token, typeof value === "string" ? quoted(value) : `${value?.toString() ?? null}`);
  }

  protected variable(node: t.LoxVariable): void {
    const { name } = node.fields;
    if (isLocal(this.names?.declarationOf(name)))
      return this.replace(name, this.identifierOf(name));
    this.replace(name, quoted(name.image));
    this.access("variable", node, name);
  }

  protected super({ fields: { keyword, Dot, name } }: t.LoxSuper): void {
    this.replace(keyword, "bind(super$, this$");
    this.replace(Dot, ", ");
    this.replace(name, `${quoted(name.image)}, ${placeOf(name)})`);
  }

  /** Makes a node's text the arguments of a function of the runtime, or of its `set` before `=`. */
  protected access(helper: string, node: Node | undefined, blamed: Token): void {
    if (node && isAssigned(node)) this.wrap(`${helper}.set(`, node, `, ${placeOf(blamed)}`);
    else if (node) this.wrap(`${helper}(`, node, `, ${placeOf(blamed)})`);
  }

  protected wrap(before: string, node: Node, after: string): void {
    this.insertBefore(node, before);
    this.insertAfter(node, after);
  }

  /** Puts what stands between two parts into a bracket, which `open` opens. */
  protected between(first: Node | Token, open: string, last: Token): void {
    this.insertAfter(first, open);
    this.insertBefore(last, ")");
  }

  /** The function of the runtime for an operator. A dialect with a new one overrides this. */
  protected helperFor(operator: Token, known: ReadonlyMap<TokenType, string>): string {
    const { tokenType, image } = operator;
    return known.get(tokenType) ?? this.failAt(operator, `Unknown operator '${image}'`);
  }

  protected declare(keyword: Token, name: Token): void {
    this.replace(keyword, isLocal(this.names?.declarationOf(name)) ? "let" : "");
    this.replace(name, this.identifierOf(name));
  }

  /** The offset of its declaration keeps a local apart from its namesakes and from JavaScript's words. */
  protected identifierOf(name: Token): string {
    const declaration = this.names?.declarationOf(name);
    if (!isLocal(declaration)) return `globals.${name.image}`;
    return `${name.image}$${declaration?.token?.startOffset}`;
  }

  /** The JavaScript that the program needs. A dialect adds its own. */
  protected runtime(): string {
    return RUNTIME;
  }

  protected override afterRun(root: Node): string {
    const program = super.afterRun(root);
    if (resultOf(this.lint, root).errors.length > 0) return "";
    const file = `const file = ${quoted(root.source.file ?? "<input>")};`;
    const map = `data:application/json;base64,${base64(JSON.stringify(this.sourceMap()))}`;
    return `${program}\n}\n\n${file}${this.runtime()}run(main);\n//# sourceMappingURL=${map}\n`;
  }
}

/** A string literal that has no line end in it, and that cannot end a page's script element. */
function quoted(text: string): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(text).replace(/[<\u007f-\u009f\u2028\u2029]/g, escape);
}

function placeOf({ location }: Node | Token): string {
  return `"${location.startLine}:${location.startColumn}"`;
}

function base64(text: string): string {
  return btoa(
    Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join(""),
  );
}
