// Names the handlers of a pass, for `explain` and the testing kit.
import { slotOf, type Claim } from "./plan.js";
import { layersOf, type Resolution } from "./resolve.js";
import type { Table } from "./run.js";
import { hasHandler, TableBuilder } from "./table.js";

/** The entry that a resolution has found and those that it wraps, outermost first. */
export function claimsOf(resolution: Resolution): Claim[] {
  return layersOf(resolution).flatMap((layer) => (layer.kind === "handler" ? layer.claim : []));
}

/** The prototypes of a pass, from its own class up. */
function prototypesOf(pass: object): object[] {
  const prototype = Object.getPrototypeOf(pass) as object | null;
  return prototype === null ? [] : [prototype, ...prototypesOf(prototype)];
}

/** A class's table begins with that of its base, so the shortest table with an entry has added it. */
function registrarOf({ receivers }: Table, claim: Claim): string {
  const pass = receivers[slotOf(claim)];
  const { index, kind, rule } = claim.entry;
  const holds = (prototype: object): boolean => {
    const handlers: unknown = Object.getOwnPropertyDescriptor(prototype, "handlers")?.value;
    const table: unknown = typeof handlers === "function" && handlers.call(pass);
    const other =
      table instanceof TableBuilder ? table.entries.filter(hasHandler).at(index) : undefined;
    return other?.kind === kind && other.rule === rule;
  };
  return (prototypesOf(pass).findLast(holds) ?? pass).constructor.name;
}

export function handlerName({ handlers, receivers }: Table, claim: Claim): string {
  const handler = handlers[slotOf(claim)];
  const { name } = handler;
  const defines = (prototype: object): boolean =>
    Object.getOwnPropertyDescriptor(prototype, name)?.value === handler;
  const prototype = prototypesOf(receivers[slotOf(claim)]).find(defines);
  return prototype ? `${prototype.constructor.name}.${name}` : name || "an inline function";
}

export function describeHandlers(table: Table, resolution: Resolution): string {
  const described = claimsOf(resolution).map((claim) => {
    const { kind } = claim.entry;
    const how = kind === "on" ? "" : ` with .${kind}`;
    return `${handlerName(table, claim)}, registered by ${registrarOf(table, claim)}${how}`;
  });
  return described.join("; it wraps ");
}
