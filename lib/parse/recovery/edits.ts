// Repairs of one token, after Burke and Fisher: at the fault, and at each of some tokens before it.
import { EOF_ID, INVALID_ID } from "../../lex/scan.js";
import type { TokenSet } from "../../lex/vocabulary.js";
import { layoutTokens } from "../../model/token-types.js";
import { expectationsIn } from "./expectations.js";
import { slipsOf } from "./spelling.js";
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
  const written = ids.filter((id) => id !== EOF_ID);
  return written.find((id) => !track.vocabulary.isMark(id)) ?? written.at(0);
}

function costOfMissing(track: Track, { id, point }: Insertion): number {
  if (point.owner.operators) return COSTS.missingOperator;
  if (point.pairing === "opens") return COSTS.missingOpener;
  if (!track.vocabulary.isMark(id)) return COSTS.missingName;
  return /\w/.test(track.vocabulary.textOf(id) ?? "") ? COSTS.missingKeyword : COSTS.missingMark;
}

function editOf(
  fault: Fault,
  back: number,
  edit: Pick<Repair, "kind" | "to" | "inserted" | "state" | "cost" | "drops">,
): Repair {
  const { kind, to, inserted, state, drops } = edit;
  const cost = edit.cost + (back > 0 && kind !== "respell" ? COSTS.earlier : 0) + back / 100;
  return {
    fault,
    kind,
    from: fault.at - back,
    to,
    inserted,
    drops,
    state,
    cost,
    reached: 0,
    isCertain: false,
  };
}

/** The keywords that the word `back` places before a fault may be a slip for. */
export function respellingsAt(track: Track, fault: Fault, back: number): Repair[] {
  const { scan, probe, vocabulary } = track;
  const from = fault.at - back;
  const word =
    from < track.end && vocabulary.textOf(scan.idOf(from)) === undefined ? track.textOf(from) : "";
  const slips = /^\W?\p{L}/u.test(word) ? slipsOf(word, vocabulary) : [];
  const before = fault.states[back];
  return slips.flatMap(({ id, distance }) => {
    const state = probe.step(before, id, from);
    const found =
      state.length > 0 &&
      expectationsIn(before, track.start).find(({ point }) => point.takes?.table[id] === 1);
    // A name of one letter is near to every short keyword, so it counts only where nothing else would do.
    const cost = word.length > 1 ? distance : COSTS.missingOperator;
    return found
      ? editOf(fault, back, {
          kind: "respell",
          to: from + 1,
          inserted: [{ ...found, id }],
          state,
          cost,
        })
      : [];
  });
}

/** The ways to drop, add or change one token, `back` places before a fault. */
export function editsAt(track: Track, fault: Fault, back: number): Repair[] {
  const { scan, probe } = track;
  const from = fault.at - back;
  const before = fault.states[back];
  const own = scan.idOf(from);
  const isToken = from < track.end;
  // Bad characters in a row are one mistake.
  let to = from + 1;
  while (
    own === INVALID_ID &&
    scan.idOf(to) === INVALID_ID &&
    to < track.end &&
    !track.spansLines(to - 1, to)
  )
    to++;
  const layout = layoutTokens.get(scan.types[own]);
  const drops = (layout === 1 && track.partnerOf(from)) || undefined;
  const repairs = isToken
    ? [
        editOf(fault, back, {
          kind: "delete",
          to,
          inserted: [],
          state: before,
          cost: COSTS.surplusToken,
          drops,
        }),
      ]
    : [];
  const tried = new Set<TokenSet>();
  for (const { point, frame } of expectationsIn(before, track.start)) {
    const set = point.takes as TokenSet;
    const id = tried.has(set) ? undefined : idToInsert(track, set);
    tried.add(set);
    if (id === undefined || layoutTokens.get(scan.types[id])) continue;
    const inserted = [{ id, point, frame }];
    const state = probe.step(before, id, from);
    const cost =
      costOfMissing(track, inserted[0]) -
      (back === 0 && fault.wanted?.includes(set) ? COSTS.earlier : 0);
    repairs.push(editOf(fault, back, { kind: "insert", to: from, inserted, state, cost }));
    if (isToken && !layout && (id !== own || fault.wanted)) {
      repairs.push(
        editOf(fault, back, { kind: "replace", to, inserted, state, cost: cost + COSTS.replaced }),
      );
    }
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
    // Without a keyword the text would mean something else, unless that is doubled or has nothing to close.
    const text = track.textOf(from);
    const id = track.scan.idOf(from);
    const isSurplus =
      !/\w/.test(text) ||
      [from - 1, from + 1].some((at) => at >= 0 && track.textOf(at) === text) ||
      track.probe.graph.closerIds.has(id);
    return track.vocabulary.isMark(id) && isSurplus && rivals.every(isSameText);
  }
  const [{ id, point }] = inserted;
  if (point.takes?.ids.length !== 1 || point.owner.operators || from < best.fault.at) return false;
  if (kind === "replace" && !track.vocabulary.isMark(track.scan.idOf(from))) return false;
  return !rivals.some(
    (other) => other.kind === kind && other.from === from && other.inserted[0].id !== id,
  );
}
