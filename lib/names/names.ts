import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, quote } from "../diagnostics/wording.js";
import { isToken } from "../tree/guards.js";
import type { Node, Token } from "../tree/types.js";
import type { Binding } from "./namesakes.js";
import type { Outline } from "./outline.js";
import type { Records } from "./records.js";
import { rename, RenameError } from "./rename.js";
import { entryOf, Resolution, type KeyOf } from "./resolution.js";
import type { Place, Scope } from "./scope.js";
import type { Declaration, NameEdit, Names, ReferOptions, Renaming } from "./types.js";

/** What a language says of its names. */
interface Hooks {
  readonly keyOf: KeyOf;
  objectionTo(renaming: Renaming): string | undefined;
}

/** The result of a `Scopes`. */
export class ResolvedNames implements Names {
  readonly declarations: readonly Declaration[];
  readonly unresolved: readonly Token[];
  readonly ambiguous: readonly Token[];
  readonly unused: readonly Declaration[];
  readonly duplicates: readonly Declaration[];
  readonly #outline: Outline;
  readonly #records: Records;
  readonly #resolve: (keyOf: KeyOf) => Resolution;
  readonly #resolution: Resolution;
  readonly #hooks: Hooks;
  readonly #bindings: readonly Binding[];
  /** By declaration and by declaring token. */
  readonly #bindingOf = new Map<Declaration | Token, Binding>();
  /** Made when it is first needed. */
  #references: Map<Binding, Token[]> | undefined;
  readonly #previous = new Map<Binding, Binding>();
  readonly #writes = new Set<Token>();

  constructor(
    outline: Outline,
    records: Records,
    bindings: readonly Binding[],
    hooks: Hooks,
    /** How many of the outline's trees the lists are about. */
    listed: number,
  ) {
    [this.#outline, this.#records, this.#bindings, this.#hooks] = [
      outline,
      records,
      bindings,
      hooks,
    ];
    this.#resolve = (keys) => new Resolution(outline, records, bindings, keys);
    this.#resolution = this.#resolve(hooks.keyOf);
    for (const binding of bindings) {
      this.#bindingOf.set(binding.declaration, binding);
      const { token } = binding.declaration;
      if (token && !this.#bindingOf.has(token)) this.#bindingOf.set(token, binding);
    }
    this.#findDuplicates();
    const read = this.#findReads();

    const { end } = outline.placeOf(outline.roots[listed - 1]);
    const [unresolved, ambiguous]: Token[][] = [[], []];
    this.#resolution.meanings.forEach(({ length }, token) => {
      if (length !== 1 && outline.placeOf(token).position < end)
        (length === 0 ? unresolved : ambiguous).push(token);
    });
    const own = bindings.filter(({ scope, position }) => scope.node && position < end);
    this.unresolved = this.#inOrder(unresolved);
    this.ambiguous = this.#inOrder(ambiguous);
    this.declarations = declarationsOf(own);
    this.unused = declarationsOf(own.filter((each) => each.declaration.token && !read.has(each)));
    this.duplicates = declarationsOf(own.filter((each) => this.#previous.has(each)));
  }

  /** The names with their places. The nodes are left out, or each scope would be printed for each of its names. */
  toJSON(): object {
    const placeOf = ({ image, location: { file, startLine, startColumn } }: Token): object => ({
      name: image,
      file,
      line: startLine,
      column: startColumn,
    });
    const declarations = this.declarations.map((declaration) => {
      const { name, kind, space, token } = declaration;
      return {
        name,
        kind,
        space,
        ...(token && placeOf(token)),
        references: this.referencesTo(declaration).map(placeOf),
      };
    });
    return {
      declarations,
      unresolved: this.unresolved.map(placeOf),
      ambiguous: this.ambiguous.map(placeOf),
    };
  }

  declarationOf(token: Token): Declaration | undefined {
    const found = this.#resolution.meanings.get(token);
    return (found?.length === 1 ? found[0] : this.#bindingOf.get(token))?.declaration;
  }

  candidatesOf(token: Token): readonly Declaration[] {
    return declarationsOf(this.#resolution.meanings.get(token) ?? []);
  }

  referencesTo(declaration: Declaration): readonly Token[] {
    const binding = this.#find(declaration, "referencesTo");
    return (binding && (this.#references ??= this.#findReferences()).get(binding)) ?? [];
  }

  isWrite(token: Token): boolean {
    return this.#writes.has(token);
  }

  shadowedBy(declaration: Declaration): Declaration | undefined {
    const binding = this.#find(declaration, "shadowedBy");
    if (binding?.scope.parent === undefined) return undefined;
    const { name, token, space } = declaration;
    const namesakes = this.#resolution.namesakesOf(name, token, space);
    const outside = { scope: binding.scope.parent, position: binding.scope.start - 1 };
    return (this.#previous.get(binding) ?? this.#resolution.lookUp(namesakes, outside).at(0))
      ?.declaration;
  }

  visibleAt(offset: number, file = this.#outline.roots[0].source.file): Declaration[] {
    const place = this.#outline.placeAt(offset, file);
    const levelled = new Set(
      this.#records.references.filter(({ skipLevels }) => skipLevels).map(({ space }) => space),
    );
    const visible = [...this.#resolution.spaces].flatMap(([space, keys]) =>
      [...keys.values()].flatMap((name) =>
        this.#resolution.lookUp(name, place, levelled.has(space)),
      ),
    );
    return nearestFirst(visible, place);
  }

  /** The roots of all the trees that were reached. */
  get roots(): readonly Node[] {
    return this.#outline.roots;
  }

  /** Whether a token is sought among the members of something, as the `b` of `a.b` is. */
  isMember(token: Token): boolean {
    const { references, opens } = this.#records;
    return (
      references.some(({ path, among }) => among !== undefined && path[0] === token) ||
      [...references, ...opens].some(({ path }) => path?.includes(token, 1))
    );
  }

  /** What could be named in the place of a token, nearest first. Nothing if it is no reference. */
  choicesFor(token: Token): Declaration[] | undefined {
    const { references, opens } = this.#records;
    const whole = [...references, ...opens].find(({ path }) => path?.includes(token));
    if (whole?.path === undefined) return undefined;
    const path = whole.path.slice(0, whole.path.indexOf(token) + 1);
    const space = path.length < whole.path.length ? whole.qualifierSpace : whole.space;
    // The option `in` of `open` says where the names become visible, and not where its own is sought.
    const isOpen = opens.some((each) => each === whole);
    const { qualifierSpace, skipLevels, among }: ReferOptions = whole;
    const from = isOpen ? undefined : whole.in;
    const reference = { path, space, qualifierSpace, skipLevels, among, in: from };
    return nearestFirst(this.#resolution.choicesFor(reference), this.#outline.placeOf(token));
  }

  rename(target: Declaration | Token, newName: string): NameEdit[] {
    const declaration = isToken(target) ? this.declarationOf(target) : target;
    const binding = declaration && this.#find(declaration, "rename");
    if (binding === undefined) {
      const [name, token] = isToken(target) ? [target.image, target] : [target.name, target.token];
      throw new RenameError(`${quote(name)} has no declaration that is known here`, token);
    }
    return rename(binding, newName, {
      bindings: this.#bindings,
      before: this.#resolution,
      resolve: this.#resolve,
      keyOf: this.#hooks.keyOf,
      objectionTo: (each, tokens) =>
        this.#hooks.objectionTo({ declaration: each, newName, tokens, names: this }),
      unparsed: this.#outline.unparsed,
    });
  }

  /** A declaration may come from another run over the same tree, which has the same token. */
  #find(declaration: Declaration, method: string): Binding | undefined {
    if (typeof declaration?.name !== "string") {
      const given = isToken(declaration) ? "a token" : describeValue(declaration);
      throw new DefinitionError(`${method} needs a declaration, but got ${given}.`);
    }
    const { token } = declaration;
    return this.#bindingOf.get(declaration) ?? (token && this.#bindingOf.get(token));
  }

  #inOrder(tokens: Token[]): Token[] {
    const outline = this.#outline;
    return tokens.sort((a, b) => outline.placeOf(a).position - outline.placeOf(b).position);
  }

  #findReferences(): Map<Binding, Token[]> {
    const references = new Map<Binding, Token[]>();
    for (const [token, found] of this.#resolution.meanings)
      if (found.length === 1) entryOf(references, found[0], () => []).push(token);
    for (const tokens of references.values()) this.#inOrder(tokens);
    return references;
  }

  #findDuplicates(): void {
    for (const keys of this.#resolution.spaces.values()) {
      for (const namesakes of keys.values()) {
        if (namesakes.bindings.length === 1) continue;
        const latest = new Map<Scope, Binding>();
        for (const binding of namesakes.ranked) {
          const previous = latest.get(binding.scope);
          if (previous) this.#previous.set(binding, previous);
          latest.set(binding.scope, binding);
        }
      }
    }
  }

  /** Notes the tokens that write, and gives the declarations that some token may read. */
  #findReads(): Set<Binding> {
    const read = new Set<Binding>();
    const readBy = (token: Token): void =>
      this.#resolution.meanings.get(token)?.forEach((each) => read.add(each));
    for (const { path, write } of this.#records.references) {
      for (const token of path) {
        if (write && token === path.at(-1)) this.#writes.add(token);
        else readBy(token);
      }
    }
    for (const { path = [] } of this.#records.opens)
      for (const token of path) if (!this.#writes.has(token)) readBy(token);
    return read;
  }
}

function nearestFirst(bindings: Binding[], { position }: Place): Declaration[] {
  const nearness = ({ scope }: Binding): number => (scope.has(position) ? scope.depth : 0.5);
  return declarationsOf(
    bindings.sort((a, b) => nearness(b) - nearness(a) || a.position - b.position),
  );
}

function declarationsOf(bindings: readonly Binding[]): Declaration[] {
  return bindings.map(({ declaration }) => declaration);
}
