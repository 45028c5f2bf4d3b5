// Which rules call which, as far as their recordings show.
import { leavesOf, type Body, type Call, type Callee } from "./production.js";

export function callsIn<C extends Callee>({ body }: { readonly body: Body<C> }): Call<C>[] {
  return leavesOf(body).filter((leaf) => leaf.kind === "call");
}

/** The target of each call, in order. */
export function calledBy<C extends Callee>(rule: { readonly body: Body<C> }): C[] {
  return callsIn(rule).map(({ target }) => target);
}

/** The rules that pass a test, and then those that call one of them at any remove. */
export function leadingTo<C extends Callee & { readonly body: Body<C> }>(
  rules: readonly C[],
  isGoal: (rule: C) => boolean,
): Set<C> {
  const leading = new Set(rules.filter(isGoal));
  if (leading.size === 0) return leading;
  const callers = new Map(rules.map((rule): [C, C[]] => [rule, []]));
  for (const rule of rules) for (const called of calledBy(rule)) callers.get(called)?.push(rule);
  for (const rule of leading) for (const caller of callers.get(rule) ?? []) leading.add(caller);
  return leading;
}
