// Makes sure that the lexer will read the output as the tokens that it was put together from.
import { quote } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import { grammarOf, lexLike } from "../grammar/lex-like.js";
import type { Piece } from "./compose.js";
import { Unformattable, type Item, type Script } from "./script.js";
import { isLineEnd } from "./trivia.js";

const STARTS = 1;
const ENDS = 2;
const COVERED = 4;

/** Changes the spaces of the pieces where they would be misread. `end` follows the last one. */
export function separate(pieces: readonly Piece[], end: string, script: Script): void {
  const { source } = script.root;
  const grammar = grammarOf(source);
  if (grammar === undefined || grammar.preprocess) return separateByGuess(pieces, () => true);
  let unlexed: ReadonlySet<Item | undefined> | undefined;
  // Each round mends all that it can see. A wrongly opened comment hides the faults behind it.
  for (;;) {
    const text = pieces.map(({ space, text }) => space + text).join("") + end;
    const faults = faultsIn(pieces, edgesIn(grammar, text), unlexed);
    if (faults.length === 0) return;
    if (unlexed === undefined) {
      const known = (unlexed = unlexedItems(script, edgesIn(grammar, source.text)));
      separateByGuess(pieces, ({ first }) => first?.kind === "token" && known.has(first));
    } else if (!mend(pieces, faults)) {
      const at = faults[0].at;
      const place = pieces.slice(0, at + 1).findLast(({ first }) => first)?.first;
      const message = `Once formatted, ${quote(pieces[at].text)} would be read as something else`;
      throw new Unformattable(place?.start ?? 0, message);
    }
  }
}

/** For each offset of a text, whether a token or a comment starts or ends there, or covers it. */
function edgesIn(grammar: GrammarClass, text: string): Uint8Array {
  const edges = new Uint8Array(text.length + 1);
  for (const { type, start, end } of lexLike(grammar, text)) {
    let [from, to] = [start, end];
    if (type.GROUP !== undefined) {
      while (from < to && /\s/.test(text[from])) from++;
      while (from < to && /[\r\n]/.test(text[to - 1])) to--;
    }
    if (from === to || isLineEnd(type, text.slice(from, to))) continue;
    edges[from] |= STARTS;
    edges[to] |= ENDS;
    for (let at = from; at < to; at++) edges[at] |= COVERED;
  }
  return edges;
}

function isRead(edges: Uint8Array, start: number, length: number): boolean {
  return (edges[start] & STARTS) !== 0 && (edges[start + length] & ENDS) !== 0;
}

/** What the lexer does not give even for the source: skipped comments, and a token source's tokens. */
function unlexedItems({ items }: Script, edges: Uint8Array): Set<Item> {
  return new Set(items.filter(({ start, text }) => !isRead(edges, start, text.length)));
}

interface Fault {
  /** The index of the first of some misread pieces. */
  readonly at: number;
  /** Whether the trouble starts before it. */
  readonly isBefore: boolean;
}

function faultsIn(
  pieces: readonly Piece[],
  edges: Uint8Array,
  unlexed: ReadonlySet<Item | undefined> = new Set(),
): Fault[] {
  const faults: Fault[] = [];
  let [end, isInStep] = [0, true];
  for (const [at, { space, text, first, last, isWhole }] of pieces.entries()) {
    const start = end + space.length;
    const isSpaceRead = space !== "" && (edges[end] & STARTS) !== 0;
    end = start + text.length;
    if (!isWhole || first?.kind === "error" || unlexed.has(first) || unlexed.has(last)) continue;
    const isRight = isRead(edges, start, text.length);
    const isSwallowed = (edges[start] & (COVERED | STARTS)) === COVERED;
    if (isInStep && (!isRight || isSpaceRead))
      faults.push({ at, isBefore: isSpaceRead || isSwallowed });
    isInStep = isRight || (isSpaceRead && isInStep);
  }
  return faults;
}

/** Puts a space where there is none, and else the source's own. Returns whether anything changed. */
function mend(pieces: readonly Piece[], faults: readonly Fault[]): boolean {
  const pairAt = (at: number): string => `${pieces[at - 1].text} ${pieces[at].text}`;
  const glued = new Set<string>();
  const mended = new Set<number>();
  const mendAt = (at: number): boolean => {
    if (at === 0 || at === pieces.length) return false;
    if (mended.has(at)) return true;
    const [piece, written] = [pieces[at], spaceAsWritten(pieces, at)];
    if (piece.space === "" && written !== "") {
      glued.add(pairAt(at));
      piece.space = " ";
    } else if (written !== undefined && written !== piece.space) {
      piece.space = written;
    } else {
      return false;
    }
    mended.add(at);
    return true;
  };
  for (const { at, isBefore } of faults)
    if (!mendAt(isBefore ? at : at + 1)) mendAt(isBefore ? at + 1 : at);
  for (let at = 1; at < pieces.length && glued.size > 0; at++)
    if (pieces[at].space === "" && glued.has(pairAt(at))) mendAt(at);
  return mended.size > 0;
}

/** The source's white space before a piece, if the piece before it is its neighbour there too. */
function spaceAsWritten(pieces: readonly Piece[], at: number): string | undefined {
  const [before, item] = [pieces[at - 1].last, pieces[at].first];
  const isNext = before && item && before.start + before.text.length + item.space.length;
  return isNext === item?.start ? item?.space : undefined;
}

/** With no lexer to ask, two words or two operators that did not touch in the source are kept apart. */
function separateByGuess(pieces: readonly Piece[], isUnknown: (piece: Piece) => boolean): void {
  const mayJoin = /^(?:[\p{L}\p{N}_$]{2}|[-+*/%<>=!&|^~?#@.:]{2}|(["'])\1)$/u;
  for (let at = 1; at < pieces.length; at++) {
    const [before, piece] = [pieces[at - 1], pieces[at]];
    if (piece.space !== "" || !before.isWhole || !piece.isWhole) continue;
    if (!isUnknown(before) && !isUnknown(piece)) continue;
    if (spaceAsWritten(pieces, at) !== "" && mayJoin.test(before.text.slice(-1) + piece.text[0]))
      piece.space = " ";
  }
}
