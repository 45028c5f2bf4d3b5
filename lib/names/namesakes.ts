import { countWhile } from "../diagnostics/lines.js";
import { arrayOf } from "../tree/array-of.js";
import type { Place, Scope } from "./scope.js";
import type { Declaration } from "./types.js";

/** A declaration with its place. */
export class Binding {
  constructor(
    readonly declaration: Declaration,
    readonly scope: Scope,
    /** That of its token. An implicit name stands at the start of its scope. */
    readonly position: number,
    /** The position from which it is visible. */
    readonly from: number,
    readonly members: Scope | undefined,
  ) {}
}

/** Orders the declarations of one scope. A token may stand before the scope that it is declared in. */
function rankOf({ declaration, position }: Binding): number {
  return declaration.token ? position : 0;
}

/** A binding that holds from a position to the end of a scope. */
interface Claim {
  readonly binding: Binding;
  readonly scope: Scope;
  readonly from: number;
}

/** Says in logarithmic time which claim holds at a position: the innermost, and of those the latest. */
class Timeline {
  private readonly starts: number[] = [];
  private readonly holders: (Binding | undefined)[] = arrayOf();

  constructor(claims: readonly Claim[]) {
    // The claims that hold at one position are in nested scopes, so these are ordered by depth.
    const active: Claim[] = [];
    const mark = (position: number): void => {
      this.starts.push(position);
      this.holders.push(active.at(-1)?.binding);
    };
    const leaveBefore = (position: number): void => {
      for (let top = active.at(-1); top && top.scope.end <= position; top = active.at(-1)) {
        active.pop();
        mark(top.scope.end);
      }
    };
    for (const claim of claims.toSorted((a, b) => a.from - b.from)) {
      const { scope, from, binding } = claim;
      if (from >= scope.end) continue;
      leaveBefore(from);
      const at = countWhile(active.length, (index) => active[index].scope.depth < scope.depth);
      if (active.at(at)?.scope !== scope) active.splice(at, 0, claim);
      else if (rankOf(active[at].binding) <= rankOf(binding)) active[at] = claim;
      mark(from);
    }
    leaveBefore(Number.MAX_VALUE);
  }

  at(position: number): Binding | undefined {
    return this.holders[countWhile(this.starts.length, (at) => this.starts[at] <= position) - 1];
  }
}

/** The declarations that have one key in one namespace. */
export class Namesakes {
  /** In source order. */
  readonly bindings: Binding[] = arrayOf();
  private visible?: Timeline;
  private owners?: Timeline;
  private byScope?: Map<Scope, Timeline>;
  private latest?: Map<Scope, Binding>;

  /** The one that the scopes around a position give, leaving aside what they open. */
  visibleAt(position: number): Binding | undefined {
    if (this.bindings.length === 1) {
      const [only] = this.bindings;
      return only.from <= position && position < only.scope.end ? only : undefined;
    }
    return (this.visible ??= new Timeline(this.bindings.map(whereVisible))).at(position);
  }

  /** The same, passing over the scopes around the position that are inside that of the place. */
  visibleFrom({ position, scope }: Place): Binding | undefined {
    const nearest = this.visibleAt(position);
    if (nearest === undefined || nearest.scope.depth <= scope.depth) return nearest;
    this.byScope ??= timelinesByScope(this.bindings);
    for (let each: Scope | undefined = scope; each; each = each.parent) {
      const found = this.byScope.get(each)?.at(position);
      if (found) return found;
    }
    return undefined;
  }

  /** The one with the innermost members that are around a position. */
  ownerAt(position: number): Binding | undefined {
    return (this.owners ??= new Timeline(this.bindings.flatMap(whereOwning))).at(position);
  }

  /** The one that a scope has, as seen from outside it. */
  memberOf(scope: Scope): Binding | undefined {
    return (this.latest ??= new Map(this.ranked.map((each) => [each.scope, each]))).get(scope);
  }

  get ranked(): Binding[] {
    return this.bindings.toSorted((a, b) => rankOf(a) - rankOf(b));
  }

  /** Those that stand inside a scope, at any depth. */
  within({ start, end }: Scope): Binding[] {
    const { bindings } = this;
    const countBefore = (position: number): number =>
      countWhile(bindings.length, (index) => bindings[index].position < position);
    return bindings.slice(countBefore(start), countBefore(end));
  }
}

function timelinesByScope(bindings: readonly Binding[]): Map<Scope, Timeline> {
  const claims = new Map(bindings.map(({ scope }): [Scope, Claim[]] => [scope, []]));
  for (const binding of bindings) claims.get(binding.scope)?.push(whereVisible(binding));
  return new Map([...claims].map(([scope, own]) => [scope, new Timeline(own)]));
}

function whereVisible(binding: Binding): Claim {
  return { binding, scope: binding.scope, from: binding.from };
}

function whereOwning(binding: Binding): Claim[] {
  const { members } = binding;
  return members ? [{ binding, scope: members, from: members.start }] : [];
}
