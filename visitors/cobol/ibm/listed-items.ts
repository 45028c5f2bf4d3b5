import type { Description } from "../description.js";
import { joinedAccess, type Access } from "./access.js";
import type { Parameter } from "./signatures.js";

function hasNamedItem({ children }: Description): boolean {
  return children.some((child) => child.name !== "FILLER" || hasNamedItem(child));
}

/** The named elementary items of a parameter, and its named groups that hold nothing but FILLER. */
export function listedItems({ items }: Parameter): Map<Description, Access> {
  const listed = new Map<Description, Access>();
  for (const [item, access] of items) {
    let named: Description | undefined = item;
    while (named?.name === "FILLER") named = named.parent;
    if (named && !hasNamedItem(named))
      listed.set(named, joinedAccess(listed.get(named) ?? "none", access));
  }
  return listed;
}
