import type { TokenType } from "chevrotain";
import {
  calc,
  Divide,
  Minus,
  Plus,
  Power,
  Times,
  type CalcAssignment,
  type CalcExpression,
  type CalcExpressionInfix,
  type CalcExpressionPrefix,
  type CalcGroup,
  type CalcNumber,
  type CalcPrint,
  type CalcRoot,
  type CalcStatement,
  type CalcVariable,
} from "../../grammars/calc/index.js";
import {
  Reducer,
  type Gives,
  type ReducerTable,
  type Token,
  type Values,
} from "../../lib/index.js";

/** A JavaScript expression that can be an operand as it is, and how deeply it nests. */
export interface Code {
  readonly text: string;
  readonly depth: number;
}

export type CompileResults =
  Gives<CalcRoot, string> | Gives<CalcStatement, void> | Gives<CalcExpression, Code>;

/** An operator in JavaScript: a symbol, or a function that can fail, with its body. */
export type Translation = string | { readonly name: string; readonly body: string };

const TRANSLATIONS = new Map<TokenType, Translation>([
  [Plus, "+"],
  [Minus, "-"],
  [Times, "*"],
  [Divide, { name: "divide", body: "b === 0 ? fail(at) : a / b" }],
  [Power, { name: "power", body: "a === 0 && b < 0 ? fail(at) : a ** b" }],
]);

const FAIL = "const fail = (at) => { throw new Error(`${at}: Division by zero`); };";

/** JavaScript parsers recurse, so anything deeper goes into a constant. */
const DEEPEST = 50;

/** Gives a JavaScript program that prints what `Evaluate` would. */
export class Compile extends Reducer<Code, CompileResults> {
  private helpers = new Set<string>();
  private lines: string[] = [];
  private names = new Set<string>();

  protected override handlers(): ReducerTable<Code, CompileResults> {
    return super
      .handlers()
      .on(calc.root, this.program)
      .on(calc.assignment, this.assignment)
      .on(calc.print, this.print)
      .on(calc.expression.infix, this.binary)
      .on(calc.expression.prefix, this.unary)
      .on(calc.number, this.number)
      .on(calc.variable, this.variable)
      .on(calc.group, this.group)
      .exhaustive();
  }

  protected override beforeRun(): void {
    this.helpers = new Set();
    this.lines = [];
    this.names = new Set();
  }

  protected program(): string {
    return ['"use strict";', ...this.helpers, ...this.lines, ""].join("\n");
  }

  protected assignment(_: CalcAssignment, { name, value }: Values<CalcAssignment, Code>): void {
    this.lines.push(
      `${this.names.has(name.image) ? "" : "let "}${identifier(name)} = ${value.text};`,
    );
    this.names.add(name.image);
  }

  protected print(_: CalcPrint, { value }: Values<CalcPrint, Code>): void {
    this.lines.push(`console.log(String(${value.text}));`);
  }

  protected binary(
    _: CalcExpressionInfix,
    { left, operator, right }: Values<CalcExpressionInfix, Code>,
  ): Code {
    const how =
      this.translationOf(operator) ?? this.failAt(operator, `Unknown operator '${operator.image}'`);
    if (typeof how === "string")
      return this.code(`(${left.text} ${how} ${right.text})`, [left, right]);
    this.helpers.add(FAIL).add(`const ${how.name} = (a, b, at) => (${how.body});`);
    const at = `"${operator.startLine}:${operator.startColumn}"`;
    return this.code(`${how.name}(${left.text}, ${right.text}, ${at})`, [left, right]);
  }

  protected unary(
    _: CalcExpressionPrefix,
    { operator, right }: Values<CalcExpressionPrefix, Code>,
  ): Code {
    if (operator.tokenType !== Minus) this.failAt(operator, `Unknown operator '${operator.image}'`);
    return this.code(`(-${right.text})`, [right]);
  }

  protected number({ fields }: CalcNumber): Code {
    // As it was written, 010 would be octal.
    return this.code(String(Number(fields.digits.image)), []);
  }

  protected variable({ fields: { name } }: CalcVariable): Code {
    if (this.names.has(name.image)) return this.code(identifier(name), []);
    this.reportWarning(name, `Undefined name '${name.image}'`);
    return this.code("0", []);
  }

  protected group(_: CalcGroup, { value }: Values<CalcGroup, Code>): Code {
    return value;
  }

  /** A dialect with a new infix operator overrides this. */
  protected translationOf(operator: Token): Translation | undefined {
    return TRANSLATIONS.get(operator.tokenType);
  }

  protected code(text: string, operands: readonly Code[]): Code {
    const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
    if (depth < DEEPEST) return { text, depth };
    const name = `t${this.lines.length}`;
    this.lines.push(`const ${name} = ${text};`);
    return { text: name, depth: 1 };
  }
}

/** The prefix keeps `class` and `console` apart from JavaScript's. The rest is for dialects' names. */
function identifier(name: Token): string {
  return `$${name.image.replace(/\W/g, (character) => `$${character.charCodeAt(0)}$`)}`;
}
