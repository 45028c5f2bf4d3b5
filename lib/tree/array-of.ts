// Once a program has kept many arrays from one literal, V8 puts all later ones from it straight into the
// old generation. That can halve the time for a large tree, which would be moved there anyway. But there
// each array keeps its tree alive long after its use, which slows short parses several times. So only
// large trees get their arrays from literals.

/** A tree of this many tokens takes some 25 MB, and so most of it leaves the young generation while it is built. */
export const LARGE_TOKEN_COUNT = 250_000;

/** Makes an array for a tree that is not large. V8 keeps no record of where rest parameters were made. */
export function arrayOf<T>(...items: T[]): T[] {
  return items;
}
