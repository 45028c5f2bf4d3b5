import { Grammar, type RuleLabels, precedence } from "../../lib/index.js";
import {
  CloseParen,
  Comment,
  Decimal,
  Divide,
  Equals,
  Minus,
  Name,
  Newline,
  OpenParen,
  Plus,
  Power,
  Times,
} from "./tokens.js";

/** A calculator with one statement a line, and Python's precedence. */
export class Calc extends Grammar {
  // prettier-ignore
  static override tokens = [
    Comment, Newline, Name, Decimal, Equals, Plus, Minus, Power, Times, Divide, OpenParen, CloseParen,
  ];

  static override whitespace = /[ \t]+/;

  static override operators = precedence(
    { left: [Plus, Minus] },
    { left: [Times, Divide] },
    { prefix: [Minus] },
    { right: [Power] },
  );

  static override ruleLabels: RuleLabels = {
    statement: "a statement",
    expression: "an expression",
  };

  // root = statement? (Newline statement?)*
  root(): void {
    this.OPTION(() => this.SUBRULE(this.statement, { LABEL: "statements" }));
    this.MANY(() => {
      this.CONSUME(Newline);
      this.OPTION1(() => this.SUBRULE1(this.statement, { LABEL: "statements" }));
    });
  }

  // statement = assignment | print
  statement(): void {
    this.OR([
      { ALT: () => this.SUBRULE(this.assignment) },
      { ALT: () => this.SUBRULE(this.print) },
    ]);
  }

  // assignment = Name "=" expression
  assignment(): void {
    this.CONSUME(Name, { LABEL: "name" });
    this.CONSUME(Equals);
    this.SUBRULE(this.expression, { LABEL: "value" });
  }

  // print = expression
  print(): void {
    this.SUBRULE(this.expression, { LABEL: "value" });
  }

  // expression = operands joined by the operators above
  expression(): void {
    this.OPERATORS(this.operand);
  }

  // operand = number | variable | group
  operand(): void {
    this.OR([
      { ALT: () => this.SUBRULE(this.number) },
      { ALT: () => this.SUBRULE(this.variable) },
      { ALT: () => this.SUBRULE(this.group) },
    ]);
  }

  // number = Decimal
  number(): void {
    this.CONSUME(Decimal, { LABEL: "digits" });
  }

  // variable = Name
  variable(): void {
    this.CONSUME(Name, { LABEL: "name" });
  }

  // group = "(" expression ")"
  group(): void {
    this.CONSUME(OpenParen);
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(CloseParen);
  }
}
