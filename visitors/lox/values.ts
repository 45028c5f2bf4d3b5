// What a running Lox program works with.
import { Digits, Nil, Quoted, True } from "../../grammars/lox/index.js";
import type { Declaration, Token } from "../../lib/index.js";

/** `null` is `nil`. A dialect may add any kind of object that can print itself. */
export type Value = null | boolean | number | string | { toString(): string };

export class LoxFunction {
  constructor(
    private readonly text: string,
    readonly arity: number,
    readonly call: (args: readonly Value[]) => Value,
  ) {}

  toString(): string {
    return this.text;
  }
}

/** Gives the function in which `this` is the instance. */
export type Method = (instance: Instance) => LoxFunction;

export class LoxClass {
  constructor(
    readonly name: string,
    readonly methods: ReadonlyMap<string, Method>,
  ) {}

  /** The function that a call of the class runs: `init`, bound to a new instance. */
  initializer(): LoxFunction {
    const instance = new Instance(this);
    return this.methods.get("init")?.(instance) ?? new LoxFunction(this.name, 0, () => instance);
  }

  toString(): string {
    return this.name;
  }
}

export class Instance {
  readonly fields = new Map<string, Value>();

  constructor(readonly type: LoxClass) {}

  toString(): string {
    return `${this.type.name} instance`;
  }
}

/**
 * A variable is known by its declaration, so that a later one of its name cannot take its place.
 * One that no program declares, such as `this` or `clock`, is known by its name.
 */
export type Variable = Declaration | string;

/** The variables of one run of a block or a function. */
export class Environment {
  readonly values = new Map<Variable, Value>();

  constructor(private readonly outer?: Environment) {}

  /** The values of the nearest environment in which a variable has been defined. */
  holding(variable: Variable): Map<Variable, Value> | undefined {
    return this.values.has(variable) ? this.values : this.outer?.holding(variable);
  }
}

/** The value of a literal. A string has no escapes. */
export function literalValue({ tokenType, image }: Token): Value {
  if (tokenType === Digits) return Number(image);
  if (tokenType === Quoted) return image.slice(1, -1);
  return tokenType === Nil ? null : tokenType === True;
}

export function isTruthy(value: Value): boolean {
  return value !== null && value !== false;
}

/** What `print` writes. */
export function show(value: Value): string {
  return value === null ? "nil" : Object.is(value, -0) ? "-0" : value.toString();
}
