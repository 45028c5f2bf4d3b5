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

/** How far a word is from a keyword, letter case aside, if it is near enough to be a slip for it. */
export function slipBetween(word: string, keyword: string): number | undefined {
  const most = keyword.length > 5 ? 2 : 1;
  if (
    word === keyword ||
    Math.abs(word.length - keyword.length) > most ||
    !/^\W?[\p{L}_][\p{L}\w-]+$/u.test(keyword)
  )
    return undefined;
  const distance = distanceBetween(word.toLowerCase(), keyword.toLowerCase());
  return distance <= most ? distance : undefined;
}
