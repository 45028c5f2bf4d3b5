/**
 * Makes an array for a tree. Once a program has kept many arrays from one literal, V8 puts all later ones from
 * it into the old generation, where each would keep a small tree alive long after its use. It keeps no such
 * record for rest parameters.
 */
export function arrayOf<T>(...items: T[]): T[] {
  return items;
}
