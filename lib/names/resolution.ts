import type { Token } from "../tree/types.js";
import { Levels, type Match } from "./levels.js";
import { Namesakes, type Binding } from "./namesakes.js";
import { Opened, type Opening } from "./opened.js";
import type { Outline } from "./outline.js";
import type { Records, ReferenceRecord } from "./records.js";
import type { Place, Scope } from "./scope.js";

/** For each name of a path, what it fits, if that can be said. */
type Meanings = (readonly Binding[] | undefined)[];

/** Gives the key of a name. `token` is where it is written, if anywhere. */
export type KeyOf = (name: string, token?: Token) => string;

const NONE: readonly Binding[] = [];
const UNDECLARED = new Namesakes();

/** What each reference means, given a key for each name. A rename tries a second set of keys. */
export class Resolution {
  /** By namespace, then by key. */
  readonly spaces = new Map<string | undefined, Map<string, Namesakes>>();
  /** For each token that refers, what it fits. A path's names after a break have no entry. */
  readonly meanings = new Map<Token, readonly Binding[]>();
  private readonly opened: Opened;
  private readonly openings = new Map<Scope, Opening[]>();
  /** The calls of `open` with a name that are still to be resolved, last first. */
  private readonly waiting = new Map<Scope, Records["opens"]>();
  /** The scopes of `waiting` that the present lookup has met. */
  private readonly wanted = new Set<Scope>();
  private levels?: Levels;

  constructor(
    private readonly outline: Outline,
    records: Records,
    /** In source order. */
    private readonly bindings: readonly Binding[],
    private readonly keyOf: KeyOf,
  ) {
    const targets = new Set(records.targets.map((node) => outline.scopeOf(node)));
    const offered = new Set<Namesakes>();
    for (const binding of bindings) {
      const { name, token, space } = binding.declaration;
      const keys = entryOf(this.spaces, space, () => new Map<string, Namesakes>());
      const namesakes = entryOf(keys, keyOf(name, token), () => new Namesakes());
      namesakes.bindings.push(binding);
      if (targets.has(binding.scope)) offered.add(namesakes);
    }
    this.sortOpens(records.opens);
    this.opened = new Opened(outline.scopes, new Set(this.openings.keys()), offered, (scope) => {
      if (this.waiting.has(scope)) this.wanted.add(scope);
      return this.openings.get(scope) ?? [];
    });
    for (const scope of outline.scopes) if (this.waiting.has(scope)) this.settle(scope);
    const isOpened = new Set(this.meanings.keys());
    for (const reference of records.references) {
      const { path, space, among, skipLevels } = reference;
      if (isOpened.size > 0 && path.every((token) => isOpened.has(token))) continue;
      if (path.length > 1 || among || skipLevels) {
        this.note(path, this.resolve(reference));
      } else {
        // Most references are a lone name, which needs none of the lists that a path does.
        const name = this.namesakesOf(path[0].image, path[0], space);
        this.meanings.set(path[0], this.lookUp(name, outline.viewpointOf(reference)));
      }
    }
  }

  /** What a lone name would mean at a place. */
  lookUp(name: Namesakes, place: Place, skipLevels = false): readonly Binding[] {
    const matches = skipLevels ? this.levelled.around([name], place) : undefined;
    return matches?.length ? matches.flat() : this.opened.visibleAt(name, place);
  }

  /** What the last name of a path could mean, if it were spelt in any other way. */
  choicesFor(reference: ReferenceRecord): Binding[] {
    return [...(this.spaces.get(reference.space)?.values() ?? [])].flatMap(
      (name) => this.resolve(reference, name).at(reference.path.length - 1) ?? NONE,
    );
  }

  namesakesOf(name: string, token: Token | undefined, space: string | undefined): Namesakes {
    return this.spaces.get(space)?.get(this.keyOf(name, token)) ?? UNDECLARED;
  }

  private get levelled(): Levels {
    return (this.levels ??= new Levels(this.outline.scopes, this.bindings));
  }

  private sortOpens(opens: Records["opens"]): void {
    const { outline } = this;
    const positionOf = ({ path }: (typeof opens)[number]): number =>
      path ? outline.placeOf(path[0]).position : 0;
    for (const open of opens.toSorted((a, b) => positionOf(b) - positionOf(a))) {
      const { scope } = outline.placeOf(open.in ?? open.path?.[0] ?? outline.roots[0]);
      const openings = entryOf(this.openings, scope, () => []);
      const target = open.target && outline.scopeOf(open.target);
      if (target) openings.push({ target, passOn: open.passOn ?? true });
      if (open.path) entryOf(this.waiting, scope, () => []).push(open);
    }
  }

  /**
   * Resolves the names that a scope opens, in source order. Such a name may itself be found through
   * another scope's openings, so that scope goes first. One that is under way counts as it stands,
   * which is what ends a cycle.
   */
  private settle(first: Scope): void {
    const begin = (scope: Scope): { scope: Scope; opens: Records["opens"] } => {
      const opens = this.waiting.get(scope) ?? [];
      this.waiting.delete(scope);
      return { scope, opens };
    };
    const underWay = [begin(first)];
    for (let top = underWay.at(-1); top; top = underWay.at(-1)) {
      const open = top.opens.at(-1);
      if (open?.path === undefined) {
        underWay.pop();
        continue;
      }
      const meanings = this.resolve({ ...open, path: open.path, in: undefined });
      const [wanted] = this.wanted;
      this.wanted.clear();
      this.opened.forget();
      if (wanted) {
        underWay.push(begin(wanted));
        continue;
      }
      top.opens.pop();
      this.note(open.path, meanings);
      const found = meanings.at(open.path.length - 1);
      const target = found?.length === 1 ? found[0].members : undefined;
      if (target) this.openings.get(top.scope)?.push({ target, passOn: open.passOn ?? true });
    }
  }

  private note(path: readonly Token[], meanings: Meanings): void {
    meanings.forEach((found, index) => found && this.meanings.set(path[index], found));
  }

  /** What each name of a path fits, as far as the path gets. `last` stands in for its last name. */
  private resolve(reference: ReferenceRecord, last?: Namesakes): Meanings {
    const { path, space, qualifierSpace, among } = reference;
    const names = path.map((token, index) =>
      index < path.length - 1
        ? this.namesakesOf(token.image, token, qualifierSpace)
        : (last ?? this.namesakesOf(token.image, token, space)),
    );
    const place = this.outline.viewpointOf(reference);
    let scope = among && this.outline.scopeOf(among);
    const meanings: Meanings = [];
    for (let index = 0; index < names.length; index++) {
      const name = names[index];
      const isHere = index === 0 && among === undefined;
      if (reference.skipLevels) {
        const rest = names.slice(index);
        const matches = isHere
          ? this.levelled.around(rest, place)
          : scope && this.levelled.inside(rest, scope);
        if (matches?.length) return [...meanings, ...meaningsOf(matches)];
      }
      const found = isHere
        ? this.opened.visibleAt(name, place)
        : scope && this.opened.membersOf(name, scope);
      if (reference.skipLevels && found?.length !== 1 && name !== UNDECLARED && isHere) {
        // The qualifiers may be fine, each in itself, so the name that they lead to takes the blame.
        const blamed = names.includes(UNDECLARED) ? names.indexOf(UNDECLARED) : names.length - 1;
        if (blamed > 0) return names.map((_, at) => (at === blamed ? NONE : undefined));
      }
      meanings.push(found ?? NONE);
      if (found?.length !== 1) break;
      scope = found[0].members;
    }
    return meanings;
  }
}

/** Where a path fits several declarations, only its last name is ambiguous. */
function meaningsOf(matches: readonly Match[]): Meanings {
  return matches[0].map((first, index, { length }) => {
    if (index === length - 1) return matches.map((match) => match[index]);
    return matches.every((match) => match[index] === first) ? [first] : undefined;
  });
}

export function entryOf<Key, Value>(map: Map<Key, Value>, key: Key, make: () => Value): Value {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}
