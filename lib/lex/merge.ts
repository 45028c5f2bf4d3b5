import { Lexer, type TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { listOf } from "../diagnostics/wording.js";
import {
  behaviourOf,
  isLexedAlike,
  fixedness,
  isLexable,
  literalOf,
  shadows,
} from "../model/token-types.js";
import { startsOfEntry, type Entry } from "./token-list.js";

/**
 * Why two lists meet. With `add`, the second list is what a dialect adds to the first. With `import`
 * it is a guest's, and with `combine` that of another dialect of one `base`.
 */
export type Merging =
  | { readonly kind: "add" }
  | { readonly kind: "import"; readonly names: Names }
  | { readonly kind: "combine"; readonly names: Names; readonly base: readonly Entry[] };

type Names = readonly [first: string, second: string];

/**
 * The one place that decides the order of a merged token list, and who gives way to whom.
 *
 * - Tokens that both lists have, or that match the same text, become one entry.
 * - Each list keeps its own order, so it lexes as before wherever only its tokens match.
 *   Where one of two dialects has changed the order of their base, the changed order counts.
 * - Where tokens of both match, the longer wins, and then fixed text over a pattern.
 * - Two patterns have no such order. An added one is tried first, and any other pair is refused.
 */
export function mergeEntries(
  first: readonly Entry[],
  second: readonly Entry[],
  how: Merging,
): Entry[] {
  const { kept, incoming, shared } = unify(first, second, how);
  let order =
    how.kind === "add"
      ? [...incoming, ...kept.filter((each) => !shared.has(each))]
      : interleave(kept, incoming);
  if (how.kind === "combine") order = inOrderOfBoth(order, kept, incoming, how);
  const ranks = new Map(incoming.map((entry, rank) => [entry, rank]));
  return order.map((entry, at) => {
    const later = order.slice(at + 1);
    // Chevrotain refuses a list in which a pattern hides fixed text. In a merged list, the text wins.
    const hidden = later.filter(
      (other) => shadows(entry.lexAs, other.lexAs) && !isTie(entry, other),
    );
    const isIncoming = ranks.has(entry);
    if (how.kind === "add") {
      if (!isIncoming) return entry;
      return withRivals(entry, isFixed(entry) ? "all" : hidden);
    }
    const overtaken = later.filter(
      (other) => (ranks.get(other) ?? Infinity) < (ranks.get(entry) ?? -1) && !shared.has(entry),
    );
    if (shared.has(entry)) return withRivals(entry, hidden);
    const others = (isIncoming ? kept : incoming).filter((other) => compete(entry, other));
    const strangers = others.filter((other) => !shared.has(other));
    if (!isIncoming) for (const other of strangers) checkOverlap(entry, other, how);
    // A dialect's own list already says how its token stands to those that it has from the base.
    const isOrdered = (other: Entry): boolean =>
      how.kind === "combine" &&
      shared.has(other) &&
      (isIncoming ? second : first).some(({ lexAs }) => isTwin(lexAs, other.lexAs));
    const unordered = isFixed(entry) ? others.filter((other) => !isOrdered(other)) : strangers;
    return withRivals(entry, [...hidden, ...overtaken, ...unordered]);
  });
}

/** Makes the entries before a token's new fixed text give way to it, and it to longer matches. */
export function settleSuccessor(list: readonly Entry[], at: number): Entry[] {
  const successor = list[at];
  if (!isFixed(successor)) return [...list];
  return list.map((entry, index) => {
    if (index === at) return withRivals(entry, "all");
    return index < at && compete(entry, successor) ? withRivals(entry, [successor]) : entry;
  });
}

function isFixed({ lexAs }: Entry): boolean {
  return literalOf(lexAs) !== undefined;
}

function compete(a: Entry, b: Entry): boolean {
  return isLexable(a.lexAs) && isLexable(b.lexAs) && (startsOfEntry(a) & startsOfEntry(b)) !== 0n;
}

/** Whether two entries are fixed text that some input matches both of. */
function isTie(a: Entry, b: Entry): boolean {
  const [one, other] = [literalOf(a.lexAs), literalOf(b.lexAs)];
  if (one === undefined || other === undefined) return false;
  const heedsCase = Math.min(fixedness(a.lexAs), fixedness(b.lexAs)) === 2;
  return heedsCase ? one === other : one.toLowerCase() === other.toLowerCase();
}

function union<T>(a: readonly T[], b: readonly T[]): T[] {
  return [...new Set([...a, ...b])];
}

function withRivals(entry: Entry, more: readonly Entry[] | "all"): Entry {
  if (entry.rivals === "all" || more === "all") return { ...entry, rivals: "all" };
  return {
    ...entry,
    rivals: union(
      entry.rivals,
      more.map(({ types }) => types[0]),
    ),
  };
}

/** One entry for two, lexed as `leader` is. Its tokens start out with the type that `kept` gives. */
function joined(kept: Entry, other: Entry, leader: Entry): Entry {
  const rivals =
    kept.rivals === "all" || other.rivals === "all" ? "all" : union(kept.rivals, other.rivals);
  const longerAlts = union(kept.longerAlts, other.longerAlts);
  return { ...leader, types: union(kept.types, other.types), longerAlts, rivals };
}

function isTwin(a: TokenType, b: TokenType): boolean {
  return isLexable(a) && isLexedAlike(a, b);
}

/** Whether a dialect has replaced or removed the token that `other` still lexes. */
function supersedes(entry: Entry, other: Entry): boolean {
  if (isTwin(entry.lexAs, other.lexAs) || !isLexable(other.lexAs)) return false;
  const isCopy = (type: TokenType): boolean => type.tokenTypeIdx === other.lexAs.tokenTypeIdx;
  const isReplacement =
    entry.types.some(isCopy) &&
    !other.types.some((type) => type.tokenTypeIdx === entry.lexAs.tokenTypeIdx);
  return isReplacement || (!isLexable(entry.lexAs) && entry.types.some(isCopy));
}

/** Both lists with one and the same entry for each token that they share. */
function unify(
  first: readonly Entry[],
  second: readonly Entry[],
  how: Merging,
): { kept: Entry[]; incoming: Entry[]; shared: Set<Entry> } {
  let kept = [...first];
  let incoming: Entry[] = [];
  const shared = new Set<Entry>();
  const swap = (old: Entry, entry: Entry): void => {
    [kept, incoming] = [kept, incoming].map((list) =>
      list.map((each) => (each === old ? entry : each)),
    );
    if (shared.delete(old)) shared.add(entry);
  };
  for (let entry of second) {
    const { types, lexAs } = entry;
    const listed = kept.find((other) => other.types.some((type) => types.includes(type)));
    const twin = kept.find((other) => other !== listed && isTwin(other.lexAs, lexAs));
    const leader = listed && leaderOf(listed, entry, how);
    const partner = twin ?? (leader && listed);
    if (partner) {
      if (twin && listed && leader) kept = kept.filter((other) => other !== listed);
      const isMoved = how.kind === "combine" && entry.rivals === "all" && partner.rivals !== "all";
      entry = joined(partner, entry, twin ?? leader ?? partner);
      swap(partner, entry);
      // A token that the second dialect has moved takes its place from that list.
      if (isMoved) kept = kept.filter((other) => other !== entry);
      else shared.add(entry);
    } else {
      // Of "in" and /in/i, the first wins its one spelling, and then stands for both.
      const near = kept.find(
        (other) =>
          isTie(other, entry) && behaviourOf(other.lexAs, true) === behaviourOf(lexAs, true),
      );
      if (near && fixedness(near.lexAs) === 2)
        swap(near, { ...near, types: union(near.types, types) });
      else if (near) entry = { ...entry, types: union(types, near.types) };
    }
    if (!incoming.includes(entry)) incoming.push(entry);
  }
  return { kept, incoming, shared };
}

/** Of two entries for one token, the one whose way of lexing it counts. If both do, nothing. */
function leaderOf(own: Entry, other: Entry, how: Merging): Entry | undefined {
  if (isTwin(own.lexAs, other.lexAs) || (!isLexable(own.lexAs) && !isLexable(other.lexAs)))
    return own;
  if (how.kind === "add") return own.lexAs === other.lexAs ? own : undefined;
  if (supersedes(own, other)) return own;
  if (how.kind === "import") return undefined;
  if (supersedes(other, own)) return other;
  const [a, b] = how.names;
  throw new DefinitionError(
    `${a} and ${b} change the token ${own.types[0].name} in different ways. Give the combined grammar static tokens of its own.`,
  );
}

/** Puts each entry that only the second list has ahead of the later ones that it competes with there. */
function interleave(kept: readonly Entry[], incoming: readonly Entry[]): Entry[] {
  const order = [...kept];
  for (let rank = incoming.length - 1; rank >= 0; rank--) {
    const entry = incoming[rank];
    if (order.includes(entry)) continue;
    const later = incoming.slice(rank + 1).filter((other) => compete(entry, other));
    const ahead = order.findIndex((other) => later.includes(other));
    order.splice(ahead >= 0 ? ahead : order.length, 0, entry);
  }
  return order;
}

/** Moves entries forward until every two that compete stand as the dialects have them. */
function inOrderOfBoth(
  order: readonly Entry[],
  kept: readonly Entry[],
  incoming: readonly Entry[],
  { base, names }: Extract<Merging, { kind: "combine" }>,
): Entry[] {
  const inBase = (entry: Entry): number =>
    base.findIndex(({ types }) => entry.types.includes(types[0]));
  const places = new Map(
    order.map((entry) => [entry, [kept.indexOf(entry), incoming.indexOf(entry), inBase(entry)]]),
  );
  const precedes = (a: Entry, b: Entry): boolean => {
    const [from, to] = [places.get(a) ?? [], places.get(b) ?? []];
    // Each list has a vote: 1 if `a` is first in it, -1 if `b` is, and 0 if it lacks either.
    const [ours, theirs, before] = from.map((at, list) =>
      at < 0 || to[list] < 0 ? 0 : Math.sign(to[list] - at),
    );
    return ours * theirs < 0 ? before < 0 : ours + theirs > 0;
  };
  const sorted = new Set<Entry>();
  const place = (entry: Entry, waiting: readonly Entry[]): void => {
    if (sorted.has(entry)) return;
    if (waiting.includes(entry)) {
      const tokens = waiting.slice(waiting.indexOf(entry)).map(({ lexAs }) => lexAs.name);
      throw new DefinitionError(
        `${names.join(" and ")} try the tokens ${listOf(tokens, "and")} in different orders. Give the combined grammar static tokens of its own.`,
      );
    }
    for (const other of order)
      if (!sorted.has(other) && precedes(other, entry) && compete(other, entry))
        place(other, [...waiting, entry]);
    sorted.add(entry);
  };
  for (const entry of order) place(entry, []);
  return [...sorted];
}

function checkOverlap(own: Entry, other: Entry, how: Exclude<Merging, { kind: "add" }>): void {
  // Either token will do if they count as one type. What is skipped goes to the longer match.
  if (own.types.some((type) => other.types.includes(type))) return;
  if (own.lexAs.GROUP === Lexer.SKIPPED || other.lexAs.GROUP === Lexer.SKIPPED) {
    if (!isTie(own, other)) return;
  }
  if ((isFixed(own) || isFixed(other)) && !isTie(own, other)) return;
  const [a, b] = how.names;
  const [ours, theirs] = [own.lexAs.name, other.lexAs.name];
  const advice =
    how.kind === "import"
      ? `Use ${theirs} in place of ${ours}, list both in ${a}.tokens in the order to try them, or EMBED ${b}.`
      : `Put them in the order to try them: static tokens = extendTokens(${a}.tokens, { add: [${theirs}, ...] }).`;
  throw new DefinitionError(
    `${a}'s token ${ours} and ${b}'s token ${theirs} overlap, so they cannot share one lexer as they are. ${advice}`,
  );
}
