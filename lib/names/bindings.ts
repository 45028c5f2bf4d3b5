import type { Binding } from "./namesakes.js";
import type { Outline } from "./outline.js";
import type { Records } from "./records.js";
import type { BuiltIn } from "./types.js";

/** Puts each declaration in its scope. They come in source order, after the built-in names. */
export function bindingsOf(
  outline: Outline,
  records: Records,
  builtIns: readonly Exclude<BuiltIn, string>[],
): Binding[] {
  const { universe } = outline;
  const given = builtIns.map(({ name, kind, space, members }): Binding => ({
    declaration: {
      name,
      token: undefined,
      kind,
      space,
      node: undefined,
      scope: undefined,
      members,
    },
    scope: universe,
    position: universe.start,
    from: universe.start,
    members: members && outline.scopeOf(members),
  }));
  const declared = records.declarations.map((record): Binding => {
    const { kind, space, members, after } = record;
    const [name, token] =
      typeof record.name === "string" ? [record.name] : [record.name.image, record.name];
    const place = token && outline.placeOf(token);
    const { scope } = outline.placeOf(record.in ?? token ?? outline.roots[0]);
    const node = place ? place.parent : record.in;
    return {
      declaration: { name, token, kind, space, node, scope: scope.node, members },
      scope,
      position: place?.position ?? scope.start,
      from: Math.max(scope.start, after ? outline.placeOf(after).end : 0),
      members: members && outline.scopeOf(members),
    };
  });
  return [...given, ...declared.sort((a, b) => a.position - b.position)];
}
