import type { TokenType } from "chevrotain";
import * as t from "../../grammars/lox/index.js";
import { lox } from "../../grammars/lox/index.js";
import {
  errorRule,
  resultOf,
  Visitor,
  type Gives,
  type Names,
  type Node,
  type Token,
  type VisitorTable,
} from "../../lib/index.js";
import { LoxLint } from "./lint.js";
import { isLocal } from "./names.js";
import {
  Environment,
  Instance,
  isTruthy,
  literalValue,
  LoxClass,
  LoxFunction,
  show,
  type Method,
  type Value,
  type Variable,
} from "./values.js";

/** A statement gives `undefined` when it ends, or else the value that a `return` in it hands up. */
export type Returned = Value | undefined;

/** What a postfix operator does with the value before it. One that can be assigned to has `set`. */
export interface Suffix {
  get(subject: Value): Value;
  set?(subject: Value, value: Value): void;
}

export type InterpretResults =
  | Gives<t.LoxRoot, void>
  | Gives<t.LoxDeclaration | t.LoxEmpty, Returned>
  | Gives<t.LoxMethod, [name: string, method: Method]>
  | Gives<t.LoxParameters, Variable[]>
  | Gives<t.LoxArguments | t.LoxProperty, Suffix>;

const ARITHMETIC = new Map<TokenType, (a: number, b: number) => Value>([
  [t.Plus, (a, b) => a + b],
  [t.Minus, (a, b) => a - b],
  [t.Times, (a, b) => a * b],
  [t.Divide, (a, b) => a / b],
  [t.Less, (a, b) => a < b],
  [t.AtMost, (a, b) => a <= b],
  [t.Greater, (a, b) => a > b],
  [t.AtLeast, (a, b) => a >= b],
]);

/** Runs a program, unless it has static errors, which it reports. A run-time error is a `PassError`. */
export class LoxInterpret extends Visitor<Value, void, InterpretResults> {
  /** A dialect swaps this for its own. */
  protected readonly lint: new () => LoxLint = LoxLint;
  private names: Names | undefined;
  private environment = new Environment();

  constructor(private readonly sink: (line: string) => void = (line) => console.log(line)) {
    super();
  }

  protected override handlers(): VisitorTable<Value, void, InterpretResults> {
    return super
      .handlers()
      .on(lox.root, this.program)
      .on(lox.classDeclaration, this.class)
      .on(lox.funDeclaration, this.fun)
      .on(lox.method, this.method)
      .on(lox.parameters, ({ fields }) => fields.names.map((name) => this.variableOf(name)))
      .on(lox.varDeclaration, this.var)
      .on(lox.block, this.block)
      .on([lox.for, lox.while], this.loop)
      .on(lox.empty, () => undefined)
      .on(lox.if, this.if)
      .on(lox.print, this.print)
      .on(lox.return, ({ fields }) => (fields.value ? this.visit(fields.value) : null))
      .on(lox.expressionStatement, ({ fields }) => void this.visit(fields.value))
      .on(lox.expression.infix, this.infix)
      .on(lox.expression.prefix, this.prefix)
      .on(lox.expression.postfix, this.postfix)
      .on(lox.arguments, this.arguments)
      .on(lox.property, this.property)
      .on(lox.literal, ({ fields }) => literalValue(fields.token))
      .on(lox.variable, ({ fields }) => this.read(fields.name))
      .on(lox.this, ({ fields }) => this.read(fields.keyword))
      .on(lox.super, this.super)
      .on(lox.group, ({ fields }) => this.visit(fields.value))
      .on(errorRule, () => null)
      .exhaustive();
  }

  protected override beforeRun(root: Node): void {
    const { names, errors } = resultOf(this.lint, root);
    for (const { at, message, options } of errors) this.reportError(at, message, options);
    this.names = names;
    this.environment = new Environment();
    this.environment.values.set(
      "clock",
      new LoxFunction("<native fn>", 0, () => Date.now() / 1000),
    );
  }

  protected program(node: t.LoxRoot): void {
    if (resultOf(this.lint, node).errors.length === 0) this.visitAll(node.fields.statements);
  }

  protected class({ fields: { name, superclass, methods } }: t.LoxClassDeclaration): Returned {
    const outer = this.environment;
    const base = superclass && this.visit(superclass);
    if (superclass && !(base instanceof LoxClass)) this.failAt(superclass, "This is not a class");
    this.environment = new Environment(outer);
    this.environment.values.set("super", base ?? null);
    const all = [...(base instanceof LoxClass ? base.methods : []), ...this.visitAll(methods)];
    this.environment = outer;
    return this.define(name, new LoxClass(name.image, new Map(all)));
  }

  protected fun({ fields: { name, parameters, body } }: t.LoxFunDeclaration): Returned {
    return this.define(name, this.closure(`<fn ${name.image}>`, parameters, body));
  }

  protected method({ fields: { name, parameters, body } }: t.LoxMethod): [string, Method] {
    const outer = this.environment;
    const bind: Method = (instance) => {
      const around = new Environment(outer);
      around.values.set("this", instance);
      const bound = this.closure(`<fn ${name.image}>`, parameters, body, around);
      if (name.image !== "init") return bound;
      return new LoxFunction(show(bound), bound.arity, (args) => (bound.call(args), instance));
    };
    return [name.image, bind];
  }

  /** A function that runs `body`, a block or an expression, inside the environment `around`. */
  protected closure(
    text: string,
    parameters: t.LoxParameters,
    body: t.LoxBlock | t.LoxExpression,
    around = this.environment,
  ): LoxFunction {
    const variables = this.visit(parameters);
    return new LoxFunction(text, variables.length, (args) => {
      const caller = this.environment;
      this.environment = new Environment(around);
      variables.forEach((variable, at) => this.environment.values.set(variable, args[at]));
      const returned = this.visit(body);
      this.environment = caller;
      return returned ?? null;
    });
  }

  protected var({ fields: { name, value } }: t.LoxVarDeclaration): Returned {
    // A local exists while its initializer runs, which may assign to it. A global does not yet.
    if (isLocal(this.names?.declarationOf(name))) this.define(name, null);
    return this.define(name, value ? this.visit(value) : null);
  }

  protected block({ fields: { statements } }: t.LoxBlock): Returned {
    const outer = this.environment;
    this.environment = new Environment(outer);
    let returned: Returned;
    for (let at = 0; at < statements.length && returned === undefined; at++)
      returned = this.visit(statements[at]);
    this.environment = outer;
    return returned;
  }

  protected loop(node: t.LoxFor | t.LoxWhile): Returned {
    const { condition, body } = node.fields;
    const clauses = node.as(lox.for)?.fields;
    const outer = this.environment;
    this.environment = new Environment(outer);
    let returned = clauses && this.visit(clauses.initializer);
    while (returned === undefined && (!condition || isTruthy(this.visit(condition)))) {
      returned = this.visit(body);
      if (returned === undefined && clauses?.step) this.visit(clauses.step);
    }
    this.environment = outer;
    return returned;
  }

  protected if({ fields: { condition, body, otherwise } }: t.LoxIf): Returned {
    const branch = isTruthy(this.visit(condition)) ? body : otherwise;
    return branch && this.visit(branch);
  }

  protected print({ fields: { value } }: t.LoxPrint): undefined {
    this.sink(show(this.visit(value)));
  }

  protected infix({ fields: { left, operator, right } }: t.LoxExpressionInfix): Value {
    const type = operator.tokenType;
    if (type === t.Assign) return this.assign(left, right);
    const a = this.visit(left);
    if (type === t.And) return isTruthy(a) ? this.visit(right) : a;
    if (type === t.Or) return isTruthy(a) ? a : this.visit(right);
    return this.operate(operator, a, this.visit(right));
  }

  /** A dialect with a new infix operator overrides this. */
  protected operate(operator: Token, a: Value, b: Value): Value {
    const { tokenType: type, image } = operator;
    if (type === t.Equal) return a === b;
    if (type === t.NotEqual) return a !== b;
    if (type === t.Plus && typeof a === "string" && typeof b === "string") return a + b;
    const operation = ARITHMETIC.get(type) ?? this.failAt(operator, `Unknown operator '${image}'`);
    if (typeof a === "number" && typeof b === "number") return operation(a, b);
    this.failAt(
      operator,
      `'${image}' needs two numbers${type === t.Plus ? " or two strings" : ""}`,
    );
  }

  protected assign(target: t.LoxExpression, source: t.LoxExpression): Value {
    if (target.is(lox.expression.postfix)) {
      const subject = this.visit(target.fields.left);
      const suffix = this.visit(target.fields.operator);
      const value = this.visit(source);
      if (!suffix.set) this.failAt(target, "This cannot be assigned to");
      suffix.set(subject, value);
      return value;
    }
    if (!target.is(lox.variable)) this.failAt(target, "This cannot be assigned to");
    const [value, variable] = [this.visit(source), this.variableOf(target.fields.name)];
    this.holding(target.fields.name, variable).set(variable, value);
    return value;
  }

  protected prefix({ fields: { operator, right } }: t.LoxExpressionPrefix): Value {
    const { tokenType: type, image } = operator;
    const value = this.visit(right);
    if (type === t.Not) return !isTruthy(value);
    if (type !== t.Minus) this.failAt(operator, `Unknown operator '${image}'`);
    return typeof value === "number" ? -value : this.failAt(operator, "'-' needs a number");
  }

  protected postfix({ fields: { left, operator } }: t.LoxExpressionPostfix): Value {
    const subject = this.visit(left);
    return this.visit(operator).get(subject);
  }

  protected arguments({ fields: { values, CloseParen: at } }: t.LoxArguments): Suffix {
    const args = this.visitAll(values);
    const get = (subject: Value): Value => {
      const callee = subject instanceof LoxClass ? subject.initializer() : subject;
      if (!(callee instanceof LoxFunction))
        this.failAt(at, "Only a function or a class can be called");
      if (args.length !== callee.arity)
        this.failAt(at, `The number of arguments must be ${callee.arity}, but is ${args.length}`);
      try {
        return callee.call(args);
      } catch (error) {
        // A full stack is the only error that leaves a handler without being made a `PassError`.
        // It is a `SyntaxError` if a regular expression was being compiled.
        if (error instanceof RangeError || error instanceof SyntaxError)
          this.failAt(at, "Stack overflow: calls nest too deeply");
        throw error;
      }
    };
    return { get };
  }

  protected property({ fields: { name } }: t.LoxProperty): Suffix {
    const instance = (subject: Value): Instance =>
      subject instanceof Instance ? subject : this.failAt(name, "Only an instance has properties");
    return {
      get: (subject) => {
        const owner = instance(subject);
        const value = owner.fields.get(name.image);
        return value === undefined ? this.bind(owner.type, name, owner) : value;
      },
      set: (subject, value) => instance(subject).fields.set(name.image, value),
    };
  }

  protected super({ fields: { keyword, name } }: t.LoxSuper): Value {
    return this.bind(this.read(keyword), name, this.read(keyword, "this"));
  }

  protected bind(type: Value, name: Token, instance: Value): LoxFunction {
    const method = type instanceof LoxClass ? type.methods.get(name.image) : undefined;
    if (method && instance instanceof Instance) return method(instance);
    this.failAt(name, `There is no property '${name.image}'`);
  }

  private variableOf(name: Token): Variable {
    const declaration = this.names?.declarationOf(name);
    return declaration?.token ? declaration : name.image;
  }

  protected define(name: Token, value: Value): undefined {
    this.environment.values.set(this.variableOf(name), value);
  }

  private read(name: Token, variable = this.variableOf(name)): Value {
    return this.holding(name, variable).get(variable) ?? null;
  }

  private holding(name: Token, variable: Variable): Map<Variable, Value> {
    return (
      this.environment.holding(variable) ?? this.failAt(name, `'${name.image}' is not defined`)
    );
  }
}
