// Finds names through `open`.
import { arrayOf } from "../tree/array-of.js";
import type { Binding, Namesakes } from "./namesakes.js";
import type { Place, Scope } from "./scope.js";

/** One call of `open`, once its target is known. */
export interface Opening {
  readonly target: Scope;
  readonly passOn: boolean;
}

type Found = readonly Binding[];

/** What searches for one name have found so far. */
interface Memo {
  readonly members: Map<Scope, Found>;
  /** For a scope, the nearest at or around it to which an opening gives the name. */
  readonly suppliers: Map<Scope, Scope | undefined>;
}

/**
 * A search notes its result only at the first, second, fourth and so on of the scopes on its way.
 * That makes later searches short, and keeps the notes for a long chain of scopes few.
 */
function isMilestone(step: number): boolean {
  return (step & (step - 1)) === 0;
}

/** Looks names up in scopes and in those that they open. */
export class Opened {
  private readonly nearestOpener = new Map<Scope | undefined, Scope | undefined>();
  private memos = new Map<Namesakes, Memo>();

  constructor(
    scopes: readonly Scope[],
    openers: ReadonlySet<Scope>,
    /** The names that some scope which can be opened declares. The others need no search. */
    private readonly offered: ReadonlySet<Namesakes>,
    private readonly openingsOf: (scope: Scope) => readonly Opening[],
  ) {
    if (openers.size === 0) return;
    for (const scope of scopes) {
      const nearest = openers.has(scope) ? scope : this.nearestOpener.get(scope.parent);
      this.nearestOpener.set(scope, nearest);
    }
  }

  /** Call this when `openingsOf` has more to give than it had. */
  forget(): void {
    this.memos = new Map();
  }

  /** What a name means at a place. A scope's own names hide those that it opens. */
  visibleAt(name: Namesakes, place: Place): Found {
    const lexical = name.visibleFrom(place);
    const supplier = this.supplierFor(name, place.scope);
    if (supplier && supplier.depth > (lexical?.scope.depth ?? -1))
      return this.supplied(name, supplier);
    return lexical ? arrayOf(lexical) : [];
  }

  /** What a scope declares under a name, or else all that it is passed by the scopes that it opens. */
  membersOf(name: Namesakes, scope: Scope): Found {
    const own = name.memberOf(scope);
    if (own) return arrayOf(own);
    if (!this.offered.has(name)) return [];
    const { members } = this.memoOf(name);
    const found = new Set<Binding>();
    const cameFrom = new Map<Scope, Scope | undefined>([[scope, undefined]]);
    let end = scope;
    for (const [each] of cameFrom) {
      const member = name.memberOf(each);
      const known = member ? [member] : members.get(each);
      if (found.size === 0) end = each;
      for (const binding of known ?? []) found.add(binding);
      if (known) continue;
      for (const { target, passOn } of this.openingsOf(each))
        if (passOn && !cameFrom.has(target)) cameFrom.set(target, each);
    }
    const result = [...found];
    // With several results, a scope on the way may lead to only some of them.
    const way: Scope[] = [];
    for (let on = result.length > 1 ? scope : end; on !== scope; on = cameFrom.get(on) ?? scope)
      way.push(on);
    for (const [step, on] of [scope, ...way.reverse()].entries())
      if (isMilestone(step)) members.set(on, result);
    return result;
  }

  private supplied(name: Namesakes, scope: Scope): Found {
    const found = this.openingsOf(scope).flatMap(({ target }) => this.membersOf(name, target));
    return [...new Set(found)];
  }

  private supplierFor(name: Namesakes, from: Scope): Scope | undefined {
    let scope = this.nearestOpener.get(from);
    if (scope === undefined || !this.offered.has(name)) return undefined;
    const { suppliers } = this.memoOf(name);
    const milestones: Scope[] = [];
    for (let step = 0; scope; scope = this.nearestOpener.get(scope.parent)) {
      if (suppliers.has(scope)) {
        scope = suppliers.get(scope);
        break;
      }
      if (isMilestone(step++)) milestones.push(scope);
      if (this.supplied(name, scope).length > 0) break;
    }
    for (const each of milestones) suppliers.set(each, scope);
    return scope;
  }

  private memoOf(name: Namesakes): Memo {
    let memo = this.memos.get(name);
    if (!memo) this.memos.set(name, (memo = { members: new Map(), suppliers: new Map() }));
    return memo;
  }
}
