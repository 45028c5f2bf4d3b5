import type { Core } from "./core.js";
import type { Entry } from "./resolver.js";
import { hasHandler, TableBuilder, type Registration } from "./table.js";

/** The prototypes of a pass, from its own class up. */
function prototypesOf(pass: object): object[] {
  const prototype = Object.getPrototypeOf(pass) as object | null;
  return prototype === null ? [] : [prototype, ...prototypesOf(prototype)];
}

/** A class's table begins with that of its base, so the shortest table with a step has added it. */
function registrarOf({ pass }: Core, step: Registration): string {
  const holds = (prototype: object): boolean => {
    const handlers: unknown = Object.getOwnPropertyDescriptor(prototype, "handlers")?.value;
    const table: unknown = typeof handlers === "function" && handlers.call(pass);
    const other =
      table instanceof TableBuilder ? table.entries.filter(hasHandler).at(step.index) : undefined;
    return other?.kind === step.kind && other.rule === step.rule;
  };
  return (prototypesOf(pass).findLast(holds) ?? pass).constructor.name;
}

export function handlerName({ pass }: Core, { handler }: Registration): string {
  const { name } = handler;
  const defines = (prototype: object): boolean =>
    Object.getOwnPropertyDescriptor(prototype, name)?.value === handler;
  const prototype = prototypesOf(pass).find(defines);
  return prototype ? `${prototype.constructor.name}.${name}` : name || "an inline function";
}

/** An entry and those that it wraps, outermost first. */
export function describeEntry({ owner, step, inner }: Entry<Core>): string {
  const how = step.kind === "on" ? "" : ` with .${step.kind}`;
  const own = `${handlerName(owner, step)}, registered by ${registrarOf(owner, step)}${how}`;
  return inner ? `${own}; it wraps ${describeEntry(inner)}` : own;
}
