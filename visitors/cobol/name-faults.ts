import type { Names, ReportOptions, Token } from "../../lib/index.js";
import { keyOf } from "./programs.js";

export interface NameFault {
  readonly isAmbiguous: boolean;
  readonly message: string;
  readonly options?: ReportOptions;
}

/** An ambiguous name points to no more of its meanings than this. */
const MOST_SHOWN = 3;

const unresolvedOf = new WeakMap<Names, ReadonlySet<Token>>();

export function spelledPath(path: readonly Token[]): string {
  return path.map(keyOf).join(" OF ");
}

/** What is wrong with a name and its qualifiers, if anything is. */
export function faultOf(path: readonly Token[], names: Names): NameFault | undefined {
  const unresolved = unresolvedOf.get(names) ?? new Set(names.unresolved);
  unresolvedOf.set(names, unresolved);
  if (path.some((token) => unresolved.has(token)))
    return { isAmbiguous: false, message: `${spelledPath(path)} is not defined` };
  const found = names.candidatesOf(path[0]);
  if (found.length < 2) return undefined;
  const things = found[0].space === "procedure" ? "procedures" : "items";
  const related = found
    .slice(0, MOST_SHOWN)
    .flatMap(({ token }) => (token ? [{ at: token, message: "It could be this one" }] : []));
  return {
    isAmbiguous: true,
    message: `${spelledPath(path)} is ambiguous: ${found.length} ${things} fit. Qualify it with OF`,
    options: { related },
  };
}
