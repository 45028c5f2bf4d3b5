/**
 * What a program does with an item. It is `unknown` where the item's storage is passed on by
 * reference, or its address is taken.
 */
export type Access = "read" | "written" | "both" | "none" | "unknown";

/** The access of an item that has two. */
export function joinedAccess(a: Access, b: Access): Access {
  if (a === b || b === "none" || a === "unknown") return a;
  return a === "none" || b === "unknown" ? b : "both";
}

export function mayRead(access: Access): boolean {
  return access !== "none" && access !== "written";
}

export function mayWrite(access: Access): boolean {
  return access !== "none" && access !== "read";
}
