// Decides where each comment goes. Formatting must leave every decision here as it was, or a second
// run would give other text: a comment that ends its line goes on doing so, and so on.
import { NONE, type Alignment, type Word } from "./align.js";
import { breaksIn, type Item, type Script } from "./script.js";

/** A comment, or an error node that no handler has printed. */
export interface Note {
  readonly item: Item;
  /** The line ends before it. */
  readonly breaks: number;
}

/** What the source has between two words of the output. */
export interface Gap {
  /** The index of the word after it, which at the end of the text is no word's. */
  readonly at: number;
  /** The notes that stay on the line of the word before. */
  readonly trailing: readonly Note[];
  readonly alone: readonly Note[];
  /** The notes that stay on the line of the word after. */
  readonly leading: readonly Note[];
  /** The line ends before those, or else before that word. */
  readonly breaks: number;
  readonly mustBreak: boolean;
}

export const OPENER = /^[([{]$/;
export const CLOSER = /^[)\]}]$/;
const SEPARATOR = /^[,;]$/;

/** The gaps that have a note, a blank line or a line break that must stay. */
export function* gapsOf({ words, shown }: Alignment<Word>, script: Script): Generator<Gap> {
  const { items } = script;
  let previous: Word | undefined;
  let from = 0;
  let notes: Note[] = [];
  for (let at = 0; at <= words.length; at++) {
    const word = words.at(at);
    if (word?.first === NONE) continue;
    const until = word?.first ?? items.length;
    const last = previous?.last ?? NONE;
    let breaks = notes.length > 0 ? 1 : 0;
    for (let index = (previous?.first ?? NONE) + 1; index < until; index++) {
      const item = items[index];
      const isNote = (item.kind === "comment" || item.kind === "error") && !shown.has(index);
      if (isNote || index > last) breaks = Math.max(breaks, item.breaks);
      if (!isNote) continue;
      notes.push({ item, breaks });
      breaks = item.endsLine ? 1 : 0;
    }
    breaks = Math.max(breaks, items.at(until)?.breaks ?? breaksIn(script.finalSpace));
    const endsLine = last !== NONE && items[last].endsLine;
    const start = from;
    [previous, from] = [word, at + 1];
    if (notes.length === 0 && breaks < 2 && !endsLine) continue;

    let gap = sorted(notes, breaks, at, word, endsLine);
    // Where a handler has added words, there is a choice of places.
    let line = start;
    while (line < at && !words[line].space.includes("\n")) line++;
    if (line < at && (gap.mustBreak || notes.length === 0))
      gap = { ...sorted(notes, breaks, line, words[line], endsLine), mustBreak: gap.mustBreak };
    if (endsLine || !yieldsToSeparator(gap, words)) {
      notes = [];
      yield gap;
    }
  }
}

function sorted(
  notes: readonly Note[],
  breaksAtEnd: number,
  at: number,
  next: Word | undefined,
  endsLine: boolean,
): Gap {
  // A comment before a closing mark is about what it follows.
  const isClosing = next === undefined || CLOSER.test(next.text) || SEPARATOR.test(next.text);
  let [end, breaks] = [notes.length, breaksAtEnd];
  if (!isClosing) while (end > 0 && breaks === 0) breaks = notes[--end].breaks;
  let start = 0;
  if (at > 0) while (start < end && notes[start].breaks === 0) start++;
  const closesLine = start > 0 && (!isClosing || notes[start - 1].item.endsLine);
  return {
    at,
    trailing: notes.slice(0, start),
    alone: notes.slice(start, end),
    leading: notes.slice(end),
    breaks,
    mustBreak: endsLine || closesLine || start < end,
  };
}

/** Whether the comments go behind the next word, so that a comma does not start a line. */
function yieldsToSeparator(gap: Gap, words: readonly Word[]): boolean {
  const { at, mustBreak, trailing, alone } = gap;
  const [word, following] = [words.at(at), words.at(at + 1)];
  if (!mustBreak || at === 0 || word?.space !== "" || word.first === NONE) return false;
  const areComments = [...trailing, ...alone].every(({ item }) => item.kind === "comment");
  return areComments && SEPARATOR.test(word.text) && !SEPARATOR.test(following?.text ?? "");
}

/** Whether a line break between two words, where the handlers have none, continues a statement. */
export function continues(before: Word, after: Word): boolean {
  return !/^[;}]$/.test(before.text) && after.text !== "{" && !CLOSER.test(after.text);
}
