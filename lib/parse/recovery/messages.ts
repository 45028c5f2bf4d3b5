import { EOF, type TokenType } from "chevrotain";
import type { Extras } from "../../diagnostics/diagnostic.js";
import { describeCharacter, listOf, quote } from "../../diagnostics/wording.js";
import { INVALID_ID } from "../../lex/scan.js";
import type { TokenSet } from "../../lex/vocabulary.js";
import { bracketsIn, isLexable, wordFor } from "../../model/token-types.js";
import type { Analysis } from "../analysis.js";
import type { Complaint } from "../cursor.js";
import type { Frame, State } from "../probe/probe.js";
import { AN_OPERATOR, expectationsIn, firstRequired, type Expectation } from "./expectations.js";
import { fixesFor } from "./fixes.js";
import type { Fault, Insertion, Repair, Track } from "./track.js";

const FEW = 2;
const MOST_LISTED = 12;

export interface Problem extends Complaint {
  readonly extras?: Extras;
}

/** The types of the tokens that can come in a state, with EOF if the input can end. */
export function typesIn(track: Track, state: State): TokenType[] {
  const types = typeGroupsIn(track, state)
    .flat()
    .filter((type) => type !== EOF);
  return [...new Set(track.probe.canEnd(state) ? [...types, EOF] : types)];
}

/** For each `CONSUME` that can come next in a state, the types that it takes. */
export function typeGroupsIn(track: Track, state: State): TokenType[][] {
  const sets = expectationsIn(state, track.start).flatMap(({ point }) => point.takes ?? []);
  return [...new Set(sets)].map((set) => typesOf(track, [set]));
}

function typesOf({ vocabulary }: Track, sets: readonly TokenSet[]): TokenType[] {
  return sets
    .flatMap(({ written }) => vocabulary.concrete(written))
    .map((type) => vocabulary.spelling(type));
}

/** Words the error that a repair mends. */
export function problemFor(analysis: Analysis, track: Track, repair: Repair): Problem {
  const { fault, kind, from, inserted } = repair;
  const { scan, vocabulary } = track;
  if (fault.thrown) return fault.thrown;
  const at = kind === "respell" ? from : fault.at;
  const state = fault.states[fault.at - at];
  const expected =
    fault.wanted?.length && at === fault.at
      ? typesOf(track, wantedBy(track, fault))
      : typesIn(track, state);
  const extras = { expected, fixes: fixesFor(track, repair) };
  const place = { start: scan.startOf(at), end: scan.endOf(at) };
  const hint =
    kind === "respell"
      ? `. Did you mean ${quote(vocabulary.textOf(inserted[0].id) ?? "")}?`
      : (track.strayQuoteAfter(at) ?? at) > at
        ? ". A quote on this line is not closed"
        : "";
  if (at < fault.at)
    return { ...place, message: `${quote(track.textOf(at))} is not a keyword${hint}`, extras };

  for (const grammar of scan.idOf(at) === INVALID_ID ? analysis.model.scopes.keys() : []) {
    const { lexed } = scan.source;
    const { message, offset = place.start } = grammar.describeInvalid?.(lexed, place.start) ?? {};
    if (message !== undefined)
      return {
        start: offset,
        end: Math.min(offset + 1, lexed.length),
        message: message + hint,
        extras,
      };
  }
  const found = describeToken(track, at, expected.includes(EOF));
  const ownWords = fault.mismatch?.message ?? firstRequired(state)?.message;
  const isInPlace =
    from === at &&
    kind !== "respell" &&
    (kind !== "resync" || repair.to === from) &&
    scan.idOf(at) !== INVALID_ID;
  const opener =
    isInPlace && ownWords === undefined && inserted.length > 0
      ? openerOf(track, inserted[0])
      : undefined;
  if (opener !== undefined) {
    const closer = wordFor(vocabulary.spelling(scan.types[inserted[0].id]));
    const { startLine, image, start, end } = scan.tokenAt(opener);
    const related = [
      { ...scan.source.span(start, end), message: `This ${quote(image)} is not closed` },
    ];
    const message = `Expected ${closer} to close the ${quote(image)} of line ${startLine}, but found ${found}`;
    // A closer that is missed only at the end may belong much earlier, as the layout can show.
    const fixes = at === scan.count && track.seemsClosedAfter(opener) ? [] : extras.fixes;
    return { ...place, message, extras: { expected, fixes, related } };
  }
  const all = wordsAt(analysis, track, fault);
  // Where one token is plainly missing, a long list would only hide it.
  const words =
    kind === "insert" && repair.isCertain && (all.length > FEW || all.includes(AN_OPERATOR))
      ? [wordFor(vocabulary.spelling(scan.types[inserted[0].id]))]
      : all;
  const wanted = ownWords ?? (words.length > 0 ? `Expected ${listOf(words)}` : undefined);
  return {
    ...place,
    message: (wanted ? `${wanted}, but found ${found}` : `Did not expect ${found}`) + hint,
    extras,
  };
}

/** What the parser wanted where a gate has stopped it, without the token that it has refused. */
function wantedBy({ scan }: Track, { wanted = [], at }: Fault): TokenSet[] {
  return wanted.filter(({ table }) => table[scan.idOf(at)] !== 1);
}

function wordsAt({ labels, vocabulary }: Analysis, track: Track, fault: Fault): string[] {
  if (fault.wanted?.length) return wordsAtGate(track, fault, labels);
  const items = expectationsIn(fault.states[0], track.start, labels);
  const canEnd = fault.at < track.end && track.probe.canEnd(fault.states[0]);
  const wordsFor = ({ label, point: { takes, owner, leaf } }: Expectation): string[] => {
    if (label !== undefined || takes === undefined) return label === undefined ? [] : [label];
    if (takes.written === EOF && !canEnd) return [];
    if (fault.wanted && takes.table[track.scan.idOf(fault.at)] === 1) return [];
    return owner.operators && leaf?.field.startsWith("conditional ")
      ? [AN_OPERATOR]
      : vocabulary.words(takes.written);
  };
  const closers = items.filter(
    ({ point }) => point.pairing === "closes" || point.pairing === "ends",
  );
  return shortened(
    [...items.flatMap(wordsFor), ...(canEnd ? vocabulary.words(EOF) : [])],
    closers.flatMap(wordsFor),
  );
}

/** Where a gate has refused a word, it may take another, which only the label of its rule can name. */
function wordsAtGate(track: Track, fault: Fault, labels: Analysis["labels"]): string[] {
  const { vocabulary, scan } = track;
  const others = wantedBy(track, fault);
  const words = shortened(
    others.flatMap(({ written }) => vocabulary.words(written)),
    [],
  );
  const isWordRefused =
    fault.hasLooked &&
    others.length !== fault.wanted?.length &&
    vocabulary.textOf(scan.idOf(fault.at)) === undefined &&
    /^\p{L}/u.test(track.textOf(fault.at));
  if (!isWordRefused) return words;
  const { mismatch } = fault;
  const label = expectationsIn(fault.states[0], track.start, labels).find(
    ({ point }) => (point.callee ?? point).owner.body[0] === mismatch,
  )?.label;
  return label !== undefined ? [label] : words.length > 0 ? [...words, "another word"] : [];
}

function shortened(all: readonly string[], closers: readonly string[]): string[] {
  const words = [...new Set(all)];
  if (words.length <= MOST_LISTED) return words;
  // What is missing is most often a closer or a punctuation mark, so those are not among the ones left out.
  const rankOf = (word: string): number =>
    closers.includes(word) ? 0 : /^"\W"$/.test(word) ? 1 : 2;
  words.sort((a, b) => rankOf(a) - rankOf(b));
  return [...words.slice(0, MOST_LISTED - 1), `one of ${words.length - MOST_LISTED + 1} others`];
}

/** The index of the token that a made-up one closes, if it closes one that is written. */
function openerOf(
  { scan, vocabulary }: Track,
  { point, frame, id }: Insertion,
): number | undefined {
  if (point.pairing !== "closes" && point.pairing !== "ends") return undefined;
  let holder: Frame | undefined = frame;
  for (
    let levels = 0;
    point.pairing === "ends" && levels < 2 && holder?.opened === undefined;
    levels++
  )
    holder = holder?.caller;
  const at = holder?.opened?.at;
  const text = at === undefined ? undefined : vocabulary.textOf(scan.idOf(at));
  return text !== undefined && bracketsIn(text) === -bracketsIn(vocabulary.textOf(id) ?? "")
    ? at
    : undefined;
}

function describeToken(track: Track, at: number, mayEnd: boolean): string {
  const { scan } = track;
  if (at >= scan.count) return scan.count === 0 ? "an empty input" : "the end of the input";
  const image = track.textOf(at);
  if (/^[\r\n]+$/.test(image)) return "the end of the line";
  // A token source may let a line end stand for a mark, which the reader would seek in vain.
  if (image === "" && isLexable(scan.typeOf(at))) {
    if (at + 1 === scan.count && !mayEnd) return "the end of the input";
    if (track.spansLines(at, at + 1)) return "the end of the line";
  }
  if (scan.idOf(at) !== INVALID_ID)
    return image.trim() === "" ? wordFor(scan.types[scan.idOf(at)]) : quote(image);
  if (/^\w/.test(image)) return quote(image);
  if (image.startsWith("/*") && !image.endsWith("*/")) return "an unclosed comment";
  if (!/^["']/.test(image)) return describeCharacter(image);
  return image.length > 1 && image.endsWith(image[0]) ? quote(image) : "an unclosed quote";
}
