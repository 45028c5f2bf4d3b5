import { Grammar, precedence, type RuleLabels } from "../../lib/index.js";
import * as t from "./tokens.js";

/** Lox, the language of Robert Nystrom's "Crafting Interpreters". */
export class Lox extends Grammar {
  static override tokens = t.loxTokens;

  static override whitespace = /[ \t\r\n]+/;

  // Any expression parses to the left of "=". The lint pass says which can be assigned to.
  static override operators = precedence(
    { right: [t.Assign] },
    { left: [t.Or] },
    { left: [t.And] },
    { left: [t.Equal, t.NotEqual] },
    { left: [t.Less, t.AtMost, t.Greater, t.AtLeast] },
    { left: [t.Plus, t.Minus] },
    { left: [t.Times, t.Divide] },
    { prefix: [t.Not, t.Minus] },
    { postfix: [Lox.prototype.arguments, Lox.prototype.property] },
  );

  static override ruleLabels: RuleLabels = {
    declaration: "a statement",
    statement: "a statement",
    expression: "an expression",
    primary: "an expression",
  };

  static override describeInvalid(text: string, offset: number) {
    return text[offset] === '"' ? { message: "This string is not closed" } : undefined;
  }

  // root = declaration*
  root(): void {
    this.MANY(() => this.SUBRULE(this.declaration, { LABEL: "statements" }));
  }

  // declaration = classDeclaration | funDeclaration | varDeclaration | statement
  declaration(): void {
    this.ONE_OF(this.classDeclaration, this.funDeclaration, this.varDeclaration, this.statement);
  }

  // classDeclaration = "class" Name ("<" variable)? "{" method* "}"
  classDeclaration(): void {
    this.CONSUME(t.Class);
    this.CONSUME(t.Name, { LABEL: "name" });
    this.OPTION(() => {
      this.CONSUME(t.Less);
      this.SUBRULE(this.variable, { LABEL: "superclass" });
    });
    this.CONSUME(t.OpenBrace);
    this.MANY(() => this.SUBRULE(this.method, { LABEL: "methods" }));
    this.CONSUME(t.CloseBrace);
  }

  // funDeclaration = "fun" Name parameters block
  funDeclaration(): void {
    this.CONSUME(t.Fun);
    this.#function();
  }

  // method = Name parameters block
  method(): void {
    this.#function();
  }

  #function(): void {
    this.CONSUME(t.Name, { LABEL: "name" });
    this.SUBRULE(this.parameters);
    this.SUBRULE(this.block, { LABEL: "body" });
  }

  // parameters = "(" (Name ("," Name)*)? ")"
  parameters(): void {
    this.CONSUME(t.OpenParen);
    this.MANY_SEP({ SEP: t.Comma, DEF: () => this.CONSUME(t.Name, { LABEL: "names" }) });
    this.CONSUME(t.CloseParen);
  }

  // varDeclaration = "var" Name ("=" expression)? ";"
  varDeclaration(): void {
    this.CONSUME(t.Var);
    this.CONSUME(t.Name, { LABEL: "name" });
    this.OPTION(() => {
      this.CONSUME(t.Assign);
      this.SUBRULE(this.expression, { LABEL: "value" });
    });
    this.CONSUME(t.Semicolon);
  }

  // statement = block | for | if | print | return | while | expressionStatement
  statement(): void {
    // prettier-ignore
    this.ONE_OF(this.block, this.for, this.if, this.print, this.return, this.while, this.expressionStatement);
  }

  // block = "{" declaration* "}"
  block(): void {
    this.CONSUME(t.OpenBrace);
    this.MANY(() => this.SUBRULE(this.declaration, { LABEL: "statements" }));
    this.CONSUME(t.CloseBrace);
  }

  // for = "for" "(" initializer expression? ";" expression? ")" statement
  for(): void {
    this.CONSUME(t.For);
    this.CONSUME(t.OpenParen);
    this.SUBRULE(this.initializer);
    this.OPTION(() => this.SUBRULE(this.expression, { LABEL: "condition" }));
    this.CONSUME(t.Semicolon);
    this.OPTION1(() => this.SUBRULE1(this.expression, { LABEL: "step" }));
    this.CONSUME(t.CloseParen);
    this.SUBRULE(this.statement, { LABEL: "body" });
  }

  // initializer = varDeclaration | expressionStatement | empty
  initializer(): void {
    this.ONE_OF(this.varDeclaration, this.expressionStatement, this.empty);
  }

  // empty = ";"
  empty(): void {
    this.CONSUME(t.Semicolon);
  }

  // if = "if" "(" expression ")" statement ("else" statement)?
  if(): void {
    this.CONSUME(t.If);
    this.CONSUME(t.OpenParen);
    this.SUBRULE(this.expression, { LABEL: "condition" });
    this.CONSUME(t.CloseParen);
    this.SUBRULE(this.statement, { LABEL: "body" });
    this.OPTION(() => {
      this.CONSUME(t.Else);
      this.SUBRULE1(this.statement, { LABEL: "otherwise" });
    });
  }

  // print = "print" expression ";"
  print(): void {
    this.CONSUME(t.Print);
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(t.Semicolon);
  }

  // return = "return" expression? ";"
  return(): void {
    this.CONSUME(t.Return);
    this.OPTION(() => this.SUBRULE(this.expression, { LABEL: "value" }));
    this.CONSUME(t.Semicolon);
  }

  // while = "while" "(" expression ")" statement
  while(): void {
    this.CONSUME(t.While);
    this.CONSUME(t.OpenParen);
    this.SUBRULE(this.expression, { LABEL: "condition" });
    this.CONSUME(t.CloseParen);
    this.SUBRULE(this.statement, { LABEL: "body" });
  }

  // expressionStatement = expression ";"
  expressionStatement(): void {
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(t.Semicolon);
  }

  // expression = primaries joined by the operators above
  expression(): void {
    this.OPERATORS(this.primary);
  }

  // arguments = "(" (expression ("," expression)*)? ")"
  arguments(): void {
    this.CONSUME(t.OpenParen);
    this.MANY_SEP({ SEP: t.Comma, DEF: () => this.SUBRULE(this.expression, { LABEL: "values" }) });
    this.CONSUME(t.CloseParen);
  }

  // property = "." Name
  property(): void {
    this.CONSUME(t.Dot);
    this.CONSUME(t.Name, { LABEL: "name" });
  }

  // primary = literal | variable | this | super | group
  primary(): void {
    this.ONE_OF(this.literal, this.variable, this.this, this.super, this.group);
  }

  // literal = Digits | Quoted | "true" | "false" | "nil"
  literal(): void {
    const types = [t.Digits, t.Quoted, t.True, t.False, t.Nil];
    this.OR(types.map((type) => ({ ALT: () => this.CONSUME(type, { LABEL: "token" }) })));
  }

  // variable = Name
  variable(): void {
    this.CONSUME(t.Name, { LABEL: "name" });
  }

  // this = "this"
  this(): void {
    this.CONSUME(t.This, { LABEL: "keyword" });
  }

  // super = "super" "." Name
  super(): void {
    this.CONSUME(t.Super, { LABEL: "keyword" });
    this.CONSUME(t.Dot);
    this.CONSUME(t.Name, { LABEL: "name" });
  }

  // group = "(" expression ")"
  group(): void {
    this.CONSUME(t.OpenParen);
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(t.CloseParen);
  }
}
