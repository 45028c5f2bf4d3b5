import { DefinitionError } from "../diagnostics/errors.js";
import { planFor, type ListedOutline } from "./plan-cache.js";
import type { PassState, Table } from "./run.js";
import { TableBuilder, walks, type Handler } from "./table.js";

type StateOf = (pass: unknown, method: string) => PassState;

/** Calls `handlers()` on a pass, and joins the result with the tables of the passes that it includes. */
export function readTable(state: PassState, stateOf: StateOf): Table {
  const own = builderOf(state);
  const included = own.included.map((pass) =>
    includable(state, stateOf(pass, `In ${state.name}.handlers(): .include`)),
  );
  const passes: PassState[] = [];
  const outlines: ListedOutline[] = [];
  const handlers: Handler[] = [];
  const receivers: object[] = [];
  const add = (pass: PassState, outline: ListedOutline, theirs: readonly Handler[]): void => {
    passes.push(pass);
    outlines.push(outline);
    for (const handler of theirs) {
      handlers.push(handler);
      receivers.push(pass.pass);
    }
  };
  const placesOf = (list: readonly PassState[]): number[] => list.map((it) => passes.indexOf(it));
  for (const pass of included.flatMap(({ table }) => table.passes)) {
    if (passes.includes(pass)) continue;
    const { plan, handlers: all, included: theirs } = pass.table;
    const { name, kind, entries } = plan;
    const outline = { name, kind, entries, firstSlot: handlers.length, includes: placesOf(theirs) };
    add(pass, outline, all.slice(plan.firstSlot));
  }
  const { name, kind, pass } = state;
  const includes = placesOf(included);
  add(
    state,
    { name, kind, entries: own.entries, firstSlot: handlers.length, includes },
    own.handlers,
  );
  return { plan: planFor(pass.constructor, outlines), included, passes, handlers, receivers };
}

function builderOf(state: PassState): TableBuilder {
  let table: unknown;
  try {
    table = (state.pass as { handlers(): unknown }).handlers();
  } catch (cause) {
    if (!(cause instanceof DefinitionError)) throw cause;
    throw new DefinitionError(`In ${state.name}.handlers(): ${cause.message}`, { cause });
  }
  if (table instanceof TableBuilder) return table;
  throw new DefinitionError(
    `${state.name}.handlers() must return its table: return super.handlers().on(...)`,
  );
}

function includable(host: PassState, guest: PassState): PassState {
  const fits =
    walks(guest.kind) === walks(host.kind) &&
    (guest.kind !== "Rewriter" || host.kind === "Rewriter");
  if (fits && guest !== host) return guest;
  const what = guest === host ? "itself" : `the ${guest.kind} ${guest.name}`;
  throw new DefinitionError(
    `The ${host.kind} ${host.name} cannot include ${what}. Visitors and Reducers mix, and a ` +
      "Walker goes into a Walker or a Rewriter.",
  );
}
