import type { Node, Token } from "../tree/types.js";
import { Binding } from "./namesakes.js";
import type { Outline } from "./outline.js";
import type { Records } from "./records.js";
import type { BuiltIn, Declaration, DeclareOptions } from "./types.js";

class Declared implements Declaration {
  readonly name: string;
  readonly token: Token | undefined;
  readonly kind: string | undefined;
  readonly space: string | undefined;
  readonly members: Node | undefined;

  constructor(
    name: Token | string,
    { kind, space, members }: DeclareOptions,
    readonly node: Node | undefined,
    readonly scope: Node | undefined,
  ) {
    this.name = typeof name === "string" ? name : name.image;
    this.token = typeof name === "string" ? undefined : name;
    this.kind = kind;
    this.space = space;
    this.members = members;
  }
}

/**
 * Puts each declaration in its scope. They come in source order, after the built-in names. An
 * assignment that declares nothing is added to the references of the records.
 */
export function bindingsOf(
  outline: Outline,
  records: Records,
  builtIns: readonly Exclude<BuiltIn, string>[],
  keyOf: (name: string) => string,
): Binding[] {
  const { universe } = outline;
  const given = builtIns.map((builtIn) => {
    const members = builtIn.members && outline.scopeOf(builtIn.members);
    const { start } = universe;
    const declaration = new Declared(builtIn.name, builtIn, undefined, undefined);
    return new Binding(declaration, universe, start, start, members);
  });
  const declared = records.declarations.map((record) => {
    const { name, members, after } = record;
    const token = typeof name === "string" ? undefined : name;
    const place = token && outline.placeOf(token);
    const { scope } = outline.placeOf(record.in ?? token ?? outline.roots[0]);
    return new Binding(
      new Declared(name, record, place ? place.parent : record.in, scope.node),
      scope,
      place?.position ?? scope.start,
      Math.max(scope.start, after ? outline.placeOf(after).end : 0),
      members && outline.scopeOf(members),
    );
  });
  const assigning = new Set(declared.filter((_, at) => records.declarations[at].assigns));
  declared.sort((a, b) => a.position - b.position);
  const writes = laterAssignments(declared, assigning, keyOf);
  for (const [{ declaration, scope, position }, first] of writes) {
    const { token, space } = declaration;
    // In `a = a = 1` the first may not be visible yet, and is then sought among the scope's members.
    const where = first.from > position ? { among: scope.node } : { in: scope.node };
    if (token) records.references.push({ path: [token], space, write: true, ...where });
  }
  return [...given, ...declared.filter((binding) => !writes.has(binding))];
}

/** For each assignment that follows a namesake in its scope, the first of those. */
function laterAssignments(
  declared: readonly Binding[],
  assigning: ReadonlySet<Binding>,
  keyOf: (name: string) => string,
): Map<Binding, Binding> {
  const later = new Map<Binding, Binding>();
  if (assigning.size === 0) return later;
  const firsts = new Map<string, Binding>();
  for (const binding of declared) {
    const { name, space } = binding.declaration;
    const key = JSON.stringify([binding.scope.start, space, keyOf(name)]);
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, binding);
    else if (assigning.has(binding)) later.set(binding, first);
  }
  return later;
}
