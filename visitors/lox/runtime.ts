/**
 * The JavaScript that follows each compiled program, which so needs nothing but `console`. `nil` is
 * `null`, and each `at` is the line and column to blame. No name here has a `$`, as all of Lox's do.
 */
export const RUNTIME = `
class LoxError extends Error {}
const fail = (at, message) => { throw new LoxError(file + ":" + at + ": error: " + message); };

class Fun {
  constructor(text, code, arity = code.length) { this.text = text; this.code = code; this.arity = arity; }
  toString() { return this.text; }
}
class Class {
  constructor(name, methods) { this.name = name; this.methods = methods; }
  initializer() {
    const instance = new Instance(this);
    return this.methods.get("init")?.(instance) ?? new Fun(this.name, () => instance);
  }
  toString() { return this.name; }
}
class Instance {
  constructor(type) { this.type = type; this.fields = new Map(); }
  toString() { return this.type.name + " instance"; }
}
const method = (name, codeFor) => [name, (self) => {
  const code = codeFor(self);
  return new Fun("<fn " + name + ">", name === "init" ? (...args) => (code(...args), self) : code, code.length);
}];
function newClass(name, base, at, methodsFor) {
  if (base !== undefined && !(base instanceof Class)) fail(at, "This is not a class");
  return new Class(name, new Map([...(base?.methods ?? []), ...methodsFor(base)]));
}

const truthy = (value) => value !== null && value !== false;
const show = (value) => (value === null ? "nil" : Object.is(value, -0) ? "-0" : String(value));
const print = (value) => console.log(show(value));

let soFar;
const both = (type, a, b) => typeof a === type && typeof b === type;
const numeric = (sign, operation) => (a, b, at) =>
  both("number", a, b) ? operation(a, b) : fail(at, "'" + sign + "' needs two numbers");
const add = (a, b, at) =>
  both("number", a, b) || both("string", a, b) ? a + b : fail(at, "'+' needs two numbers or two strings");
const subtract = numeric("-", (a, b) => a - b);
const multiply = numeric("*", (a, b) => a * b);
const divide = numeric("/", (a, b) => a / b);
const less = numeric("<", (a, b) => a < b);
const atMost = numeric("<=", (a, b) => a <= b);
const greater = numeric(">", (a, b) => a > b);
const atLeast = numeric(">=", (a, b) => a >= b);
const equal = (a, b) => a === b;
const notEqual = (a, b) => a !== b;
const and = (a, later) => (truthy(a) ? later() : a);
const or = (a, later) => (truthy(a) ? a : later());
const not = (a) => !truthy(a);
const negate = (a, at) => (typeof a === "number" ? -a : fail(at, "'-' needs a number"));

function call(subject, args, at) {
  const callee = subject instanceof Class ? subject.initializer() : subject;
  if (!(callee instanceof Fun)) fail(at, "Only a function or a class can be called");
  if (args.length !== callee.arity)
    fail(at, "The number of arguments must be " + callee.arity + ", but is " + args.length);
  try {
    return callee.code(...args) ?? null;
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("stack"))
      fail(at, "Stack overflow: calls nest too deeply");
    throw error;
  }
}

const globals = { __proto__: null, clock: new Fun("<native fn>", () => Date.now() / 1000) };
const variable = (name, at) => (name in globals ? globals[name] : fail(at, "'" + name + "' is not defined"));
variable.set = (name, at, value) => (variable(name, at), (globals[name] = value));

const fieldsOf = (subject, at) =>
  subject instanceof Instance ? subject.fields : fail(at, "Only an instance has properties");
const bind = (type, self, name, at) =>
  type.methods.get(name)?.(self) ?? fail(at, "There is no property '" + name + "'");
function property(subject, name, at) {
  const value = fieldsOf(subject, at).get(name);
  return value === undefined ? bind(subject.type, subject, name, at) : value;
}
property.set = (subject, name, at, value) => (fieldsOf(subject, at).set(name, value), value);

function run(program) {
  try {
    program();
  } catch (error) {
    if (!(error instanceof LoxError) || typeof process === "undefined") throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
`;
