import type { Definition, Model } from "../model/model.js";
import type { Body, Production } from "../model/production.js";
import type { Candidate } from "./contest.js";
import type { Vocabulary } from "./vocabulary.js";

/**
 * Whether no rule can take a token that pops a lexer mode before it has taken one that pushes a mode. The
 * parser then finds by itself a token that would pop the last mode, and can mend the input in a better way
 * than by dropping that token, such as by adding the opener that is missing.
 */
export function rulesBalanceModes(
  { definitions }: Model,
  vocabulary: Vocabulary,
  candidates: readonly Candidate[],
): boolean {
  const poppers = candidates.filter(({ lexAs }) => lexAs.POP_MODE && !lexAs.PUSH_MODE);
  if (poppers.length === 0 || poppers.some(({ lexAs }) => lexAs.GROUP !== undefined)) return false;
  /** By type id, the least that one of its tokens adds to the stack of modes. */
  const changes: number[] = [];
  for (const { type, lexAs } of candidates) {
    const id = vocabulary.idOf(type);
    const change = Number(Boolean(lexAs.PUSH_MODE)) - Number(Boolean(lexAs.POP_MODE));
    changes[id] = Math.min(changes[id] ?? 1, change);
  }

  // Each gives the fewest modes that can be open afterwards, or a negative number once too many are popped.
  const afterAll = (body: Body<Definition>, open: number): number =>
    body.reduce((depth, each) => {
      if (depth < 0) return depth;
      return each.isConditional ? Math.min(depth, after(each, depth)) : after(each, depth);
    }, open);
  const after = (production: Production<Definition>, open: number): number => {
    if (production.kind === "call") return open;
    if (production.kind === "token")
      return (
        open + Math.min(1, ...vocabulary.setOf(production.type).ids.map((id) => changes[id] ?? 0))
      );
    if (production.kind === "choice")
      return Math.min(...production.alternatives.map(({ body }) => afterAll(body, open)));
    const { kind, body, separator } = production;
    const once = afterAll(body, open);
    if (kind === "option") return Math.min(open, once);
    return once < open || (separator && after(separator, once) < open) ? -1 : open;
  };
  return definitions.every(({ body }) => afterAll(body, 0) >= 0);
}
