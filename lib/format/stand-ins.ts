// Prettier's printer gives only text. To learn where each word lands, it is given a stand-in for the
// word: as wide as the word, and marked with its number in control characters, which have no width.
import { NONE, type Word } from "./align.js";
import { hardline, literalline, type Doc } from "./doc.js";

const END = "\u0003";
const DIGIT_ZERO = 0x80;
const DIGITS = 32;

/** A space that counts only where there is no other white space. */
export const SPARE_SPACE = "\u0001 ";

/** Makes the next line break count only where there is no other, if no word comes first. */
export const SPARE = "\u0002";

export const SPARE_BREAK: Doc = [SPARE, hardline];

/** `index` is `NONE` for a stand-in that only takes up room. */
export function standInFor(text: string, index: number): Doc {
  let mark = "";
  for (let rest = index + 1; mark === "" || rest > 0; rest = Math.floor(rest / DIGITS))
    mark = String.fromCharCode(DIGIT_ZERO + (rest % DIGITS)) + mark;
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/[\s\p{Cc}]/gu, "_"));
  if (lines.length === 1) return mark + lines[0] + END;
  return [mark + lines[0], literalline, lines[lines.length - 1] + END];
}

/** The words in the order in which they were printed, and the white space after the last. */
export function readBack(printed: string, known: readonly Word[]): { words: Word[]; end: string } {
  const words: Word[] = [];
  let space = "";
  let reached = 0;
  for (const { 0: mark, index: start } of printed.matchAll(/[\x80-\x9f]+/g)) {
    space += printed.slice(reached, start);
    reached = printed.indexOf(END, start) + 1;
    let number = 0;
    for (const digit of mark) number = number * DIGITS + digit.charCodeAt(0) - DIGIT_ZERO;
    if (number - 1 === NONE) continue;
    const { text, first, last, isWhole } = known[number - 1];
    words.push({ text, space: settled(space), first, last, isWhole });
    space = "";
  }
  return { words, end: settled(space + printed.slice(reached)) };
}

/** White space without the spare parts that it does not need. */
function settled(space: string): string {
  if (!space.includes("\u0001") && !space.includes(SPARE)) return space;
  const lines = space.replaceAll(SPARE_SPACE, "").replaceAll("\u0001", "").split("\n");
  const last = lines[lines.length - 1].replaceAll(SPARE, "");
  if (lines.length === 1) return last || (space.includes("\u0001") ? " " : "");
  const breaks = lines.slice(0, -1).filter((line) => !line.includes(SPARE)).length;
  return "\n".repeat(Math.max(1, breaks)) + last;
}
