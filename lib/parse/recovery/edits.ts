// Repairs of one token, after Burke and Fisher: at the fault, and at each of some tokens before it.
import { EOF_ID, INVALID_ID } from "../../lex/scan.js";
import type { TokenSet } from "../../lex/vocabulary.js";
import { layoutTokens } from "../../model/token-types.js";
import type { State } from "../probe/probe.js";
import { expectationsIn } from "./expectations.js";
import { slipBetween } from "./spelling.js";
import type { Fault, Insertion, Repair, Track } from "./track.js";

/** How unlikely each mistake is taken to be. It counts only among repairs that get equally far. */
const COSTS = {
  missingMark: 10,
  missingName: 11,
  missingKeyword: 11.5,
  surplusToken: 12,
  missingOpener: 13,
  missingOperator: 16,
  /** Added to the cost of what is missing, if another token stands in its place. */
  replaced: 7,
  /** Added if the mistake is before the token at which it shows. */
  earlier: 3,
};

/** Of a category, a name if it has one, since a made-up keyword would look as if it were meant. */
export function idToInsert(track: Track, { ids }: TokenSet): number | undefined {
  return ids.find((id) => !track.vocabulary.isMark(id)) ?? ids.at(0);
}

function costOfMissing(track: Track, { id, point }: Insertion): number {
  if (point.owner.operators) return COSTS.missingOperator;
  if (point.pairing === "opens") return COSTS.missingOpener;
  if (!track.vocabulary.isMark(id)) return COSTS.missingName;
  return /\w/.test(track.vocabulary.textOf(id) ?? "") ? COSTS.missingKeyword : COSTS.missingMark;
}

/** The edits at the token that is `back` places before a fault. */
export function editsAt(track: Track, fault: Fault, back: number): Repair[] {
  const { scan, probe, vocabulary } = track;
  const from = fault.at - back;
  const before = fault.states[back];
  const own = scan.idOf(from);
  const isToken = from < track.end;
  let after = from + 1;
  while (
    own === INVALID_ID &&
    scan.idOf(after) === INVALID_ID &&
    after < track.end &&
    !track.spansLines(after - 1, after)
  )
    after++;
  const repairs: Repair[] = [];
  const add = (
    kind: Repair["kind"],
    to: number,
    inserted: Insertion[],
    state: State,
    cost: number,
    drops?: number,
  ): void => {
    const extra = (back > 0 && kind !== "respell" ? COSTS.earlier : 0) + back / 100;
    repairs.push({
      fault,
      kind,
      from,
      to,
      inserted,
      drops,
      state,
      cost: cost + extra,
      reached: 0,
      isCertain: false,
    });
  };
  const layout = layoutTokens.get(scan.types[own]);
  if (isToken)
    add(
      "delete",
      after,
      [],
      before,
      COSTS.surplusToken,
      (layout === 1 && track.partnerOf(from)) || undefined,
    );

  const word = isToken && vocabulary.textOf(own) === undefined ? track.textOf(from) : "";
  const tried = new Set<TokenSet>();
  for (const { point, frame } of expectationsIn(before, track.start).items) {
    const set = point.takes as TokenSet;
    if (tried.has(set)) continue;
    tried.add(set);
    for (const id of /^\W?\p{L}/u.test(word) ? set.ids : []) {
      const slip = slipBetween(word, vocabulary.textOf(id) ?? "");
      // A name of one letter is near to every short keyword, so it counts only where nothing else would do.
      if (slip !== undefined)
        add(
          "respell",
          from + 1,
          [{ id, point, frame }],
          probe.step(before, id, from),
          word.length > 1 ? slip : COSTS.missingOperator,
        );
    }
    const id = idToInsert(track, set);
    if (id === undefined || id === EOF_ID || layoutTokens.get(scan.types[id])) continue;
    const insertion = { id, point, frame };
    const state = probe.step(before, id, from);
    const cost =
      costOfMissing(track, insertion) -
      (back === 0 && fault.wanted?.includes(set) ? COSTS.earlier : 0);
    add("insert", from, [insertion], state, cost);
    if (isToken && !layout && (id !== own || fault.wanted))
      add("replace", after, [insertion], state, cost + COSTS.replaced);
  }
  return repairs;
}

/** Whether no other edit that gets as far is as plausible, so that this one can be offered as a fix. */
export function isCertain(track: Track, best: Repair, all: readonly Repair[]): boolean {
  const { kind, inserted, reached, from } = best;
  const rivals = all.filter(
    (other) =>
      other !== best && other.reached >= reached && !other.inserted[0]?.point.owner.operators,
  );
  if (kind === "respell")
    return !rivals.some(
      (other) =>
        other.kind === kind && other.cost <= best.cost && other.inserted[0].id !== inserted[0].id,
    );
  if (kind === "delete") {
    const isSameText = (other: Repair): boolean =>
      other.kind === kind && track.textOf(other.from) === track.textOf(from);
    return (
      track.vocabulary.isMark(track.scan.idOf(from)) &&
      rivals.every((other) => other.kind === "replace" || isSameText(other))
    );
  }
  const [{ id, point }] = inserted;
  if (point.takes?.ids.length !== 1 || point.owner.operators || from < best.fault.at) return false;
  if (kind === "replace" && !track.vocabulary.isMark(track.scan.idOf(from))) return false;
  return !rivals.some(
    (other) => other.kind === kind && other.from === from && other.inserted[0].id !== id,
  );
}
