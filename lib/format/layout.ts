import { printer, type builders } from "prettier/doc";
import { align, NONE, type Word } from "./align.js";
import { indent, type Doc } from "./doc.js";
import { Draft, type DraftWord, type Slot } from "./draft.js";
import { continues, gapsOf, type Gap, type Note } from "./gaps.js";
import type { Settings } from "./options.js";
import type { Script } from "./script.js";
import { readBack, SPARE_BREAK, standInFor } from "./stand-ins.js";

/** Breaks a document into lines, with room for the comments but not yet the comments themselves. */
export function layOut(
  doc: Doc,
  script: Script,
  { width, indent: tabWidth, tabs }: Settings,
): { words: Word[]; end: string } {
  const draft = new Draft(doc, script, width);
  if (script.hasEmptyTokens || script.items.some(({ kind }) => kind !== "token")) {
    const alignment = align(draft.words, script.items);
    for (const word of alignment.words) if (script.items[word.first]?.startsLine) keepLine(word);
    for (const gap of gapsOf(alignment, script)) makeRoom(gap, alignment.words);
  }
  const options = { printWidth: width, tabWidth, useTabs: tabs };
  const { formatted } = printer.printDocToString(draft.doc as builders.Doc, options);
  return readBack(formatted, draft.known);
}

/** With no handler to say otherwise, a line that the grammar counts stays a line. */
function keepLine(word: DraftWord): void {
  if (word.between === undefined) return;
  word.between.list[word.between.index] = SPARE_BREAK;
  word.space += "\n";
}

function makeRoom({ at, trailing, leading, mustBreak }: Gap, words: readonly DraftWord[]): void {
  const word = words.at(at);
  if (word === undefined) return;
  putBefore(word.start, roomFor(leading));
  if (!mustBreak) return putBefore(word.afterPrevious, roomFor(trailing));
  if (at === 0) return;
  if (word.line) {
    word.line.list[word.line.index] = SPARE_BREAK;
    // A conditional group is not broken by the lines in it.
    if (word.line.group) word.line.group.break = true;
  } else if (!word.space.includes("\n")) {
    const isIndented = continues(words[at - 1], word);
    putBefore(word.start, isIndented ? indent(SPARE_BREAK) : SPARE_BREAK);
  }
}

function roomFor(notes: readonly Note[]): Doc {
  return notes.map(({ item }) => standInFor(`${item.text} `, NONE));
}

function putBefore({ list, index }: Slot, doc: Doc): void {
  list[index] = [doc, list[index]];
}
