import type { TokenType } from "chevrotain";
import {
  Divide,
  Minus,
  Plus,
  Power,
  Times,
  type ScientificCall,
} from "../../grammars/calc/index.js";

/** Gives nothing where it would divide by zero. */
export type Operation = (left: number, right: number) => number | undefined;

export const OPERATIONS: ReadonlyMap<TokenType, Operation> = new Map<TokenType, Operation>([
  [Plus, (left, right) => left + right],
  [Minus, (left, right) => left - right],
  [Times, (left, right) => left * right],
  [Divide, (left, right) => (right === 0 ? undefined : left / right)],
  [Power, (left, right) => (left === 0 && right < 0 ? undefined : left ** right)],
]);

/** As in Python, the result has the sign of the divisor. */
export const remainder: Operation = (left, right) => {
  const rest = left % right;
  if (right === 0) return undefined;
  return rest !== 0 && rest < 0 !== right < 0 ? rest + right : rest;
};

/** Each is the method of `Math` with that name. */
const UNARY = [
  "abs",
  "acos",
  "asin",
  "atan",
  "ceil",
  "cos",
  "exp",
  "floor",
  "log",
  "log10",
  "log2",
  "round",
  "sin",
  "sqrt",
  "tan",
] as const;
const BINARY = ["atan2", "pow"] as const;
const VARIADIC = ["hypot", "max", "min"] as const;

const FUNCTIONS = new Map<
  string,
  { readonly arity?: number; readonly apply: (args: readonly number[]) => number }
>([
  ...UNARY.map(
    (name) => [name, { arity: 1, apply: ([x]: readonly number[]) => Math[name](x) }] as const,
  ),
  ...BINARY.map(
    (name) => [name, { arity: 2, apply: ([x, y]: readonly number[]) => Math[name](x, y) }] as const,
  ),
  ...VARIADIC.map(
    (name) => [name, { apply: (args: readonly number[]) => Math[name](...args) }] as const,
  ),
]);

/** Well under what an engine takes in one call. */
const MOST_ARGUMENTS = 10_000;

/** The function that a call names, or why it cannot be called. */
export function functionFor({
  fields: { name, args },
}: ScientificCall): ((args: readonly number[]) => number) | string {
  const found = FUNCTIONS.get(name.image);
  if (found === undefined) return `Unknown function '${name.image}'`;
  const { arity, apply } = found;
  if (
    arity === undefined ? args.length > 0 && args.length <= MOST_ARGUMENTS : args.length === arity
  )
    return apply;
  const wanted = arity === 1 ? "1 argument" : `${arity ?? `1 to ${MOST_ARGUMENTS}`} arguments`;
  return `${name.image} takes ${wanted}, not ${args.length}`;
}
