import { Vocabulary } from "../../lex/vocabulary.js";

/** How many letters must be added, dropped, changed or swapped to make one word of another. */
function distanceBetween(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= a.length; row++) {
    const cells = [row];
    for (let column = 1; column <= b.length; column++) {
      const changed = rows[row - 1][column - 1] + Number(a[row - 1] !== b[column - 1]);
      const isSwap =
        row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      cells.push(
        Math.min(
          changed,
          rows[row - 1][column] + 1,
          cells[column - 1] + 1,
          isSwap ? rows[row - 2][column - 2] + 1 : Infinity,
        ),
      );
    }
    rows.push(cells);
  }
  return rows[a.length][b.length];
}

const KEYWORD = /^\W?[\p{L}_][\p{L}\w-]+$/u;

/** The keywords that a word is near enough to be a slip for, letter case aside. */
export function slipsOf(word: string, vocabulary: Vocabulary): { id: number; distance: number }[] {
  const lower = word.toLowerCase();
  const slips: { id: number; distance: number }[] = [];
  for (let id = 0; id < vocabulary.types.length; id++) {
    const keyword = vocabulary.textOf(id) ?? "";
    const most = keyword.length > 5 ? 2 : 1;
    if (keyword === word || Math.abs(word.length - keyword.length) > most || !KEYWORD.test(keyword))
      continue;
    const other = keyword.toLowerCase();
    let strangers = 0;
    for (const letter of lower) if (!other.includes(letter)) strangers++;
    const distance = strangers > most ? strangers : distanceBetween(lower, other);
    if (distance <= most) slips.push({ id, distance });
  }
  return slips;
}
