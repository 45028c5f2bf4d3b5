// Finds the paths that may leave out levels, as COBOL's qualified names do.
import { countWhile } from "../diagnostics/lines.js";
import type { Binding, Namesakes } from "./namesakes.js";
import { Scope, type Place } from "./scope.js";

/** The declaration of each name of a path, outermost first. */
export type Match = readonly Binding[];

export class Levels {
  /** For each scope, the nearest at or around it that is not inside the members of a name. */
  private readonly homes = new Map<Scope | undefined, Scope>();

  constructor(scopes: readonly Scope[], bindings: readonly Binding[]) {
    const owners = new Map(bindings.map((binding) => [binding.members, binding.scope]));
    for (const scope of scopes) {
      // A name that is declared further out than it is written takes its members with it.
      const owner = owners.get(scope);
      const isFurtherOut = owner?.node && owner.depth < scope.depth && owner.has(scope.start);
      const outer = this.homes.get(isFurtherOut ? owner : scope.parent);
      const isLevel = outer?.node && (owners.has(scope) || outer !== scope.parent);
      this.homes.set(scope, isLevel ? outer : scope);
    }
  }

  /** The matches of a path that are in the innermost scope around a place that has any. */
  around(path: readonly Namesakes[], { position, scope: from }: Place): Match[] {
    const candidates = candidatesFor(path);
    const matches: Match[] = [];
    let high = countWhile(candidates.length, (index) => candidates[index].position < position);
    let low = high - 1;
    const scopeWith = (index: number): Scope | undefined =>
      candidates[index] && Scope.reaching(from, candidates[index].position);
    const attempt = (last: Binding): void => {
      const match = matchOf(path, last);
      const home = match && this.homes.get(match[0].scope);
      const isInReach = home?.has(position) && home.depth <= from.depth;
      if (match && isInReach && match[0].from <= Math.max(position, match[0].scope.start))
        matches.push(match);
    };
    while (matches.length === 0) {
      const [before, after] = [scopeWith(low), scopeWith(high)];
      const scope = (before?.depth ?? -1) > (after?.depth ?? -1) ? before : after;
      if (scope === undefined) break;
      for (; low >= 0 && scope.has(candidates[low].position); low--) attempt(candidates[low]);
      matches.reverse();
      for (; high < candidates.length && scope.has(candidates[high].position); high++)
        attempt(candidates[high]);
    }
    return matches;
  }

  /** The matches of a path that lie inside a scope. */
  inside(path: readonly Namesakes[], scope: Scope): Match[] {
    return path[path.length - 1].within(scope).flatMap((last) => {
      const match = matchOf(path, last);
      const home = match && this.homes.get(match[0].scope);
      return home && scope.has(match[0].position) && home.depth <= scope.depth ? [match] : [];
    });
  }
}

/** The declarations of the last name that are worth trying, in source order. */
function candidatesFor(path: readonly Namesakes[]): readonly Binding[] {
  const last = path[path.length - 1];
  // An included file gives many groups the same members, so a qualifier may be far rarer.
  const rarest = path.reduceRight((a, b) => (b.bindings.length < a.bindings.length ? b : a));
  if (rarest === last) return last.bindings;
  const inside = rarest.bindings.flatMap(({ members }) => (members ? last.within(members) : []));
  return [...new Set(inside)].sort((a, b) => a.position - b.position);
}

/** Takes the innermost owner for each qualifier, which leaves the most room for the next one. */
function matchOf(path: readonly Namesakes[], last: Binding): Match | undefined {
  const match = [last];
  // A name may stand inside its own members, and is no member of itself.
  const outside = ({ position, members }: Binding): number =>
    members?.has(position) ? members.start - 1 : position;
  let position = outside(last);
  for (let index = path.length - 2; index >= 0; index--) {
    const owner = path[index].ownerAt(position);
    if (owner === undefined) return undefined;
    match.push(owner);
    position = outside(owner);
  }
  return match.reverse();
}
