/** A line without its end. With `isRun`, several lines with their ends. */
export interface Line {
  readonly offset: number;
  readonly text: string;
  readonly isRun: boolean;
}

/**
 * Lines that need nothing done but the sequence area blanked: each ends by column 72, starts with a
 * level number, and is not continued. Most lines are such, and taking them in runs is much faster.
 */
const RUN =
  /(?:[\d ]{6} {1,12}\d[^\t\r\n]{0,53}\r?\n){1,1000}(?=(?:[\d ]{6}\*.*\r?\n){0,9}[\d ]{6} +\d)/y;
const LINE = /[^\r\n]*/y;

/** Goes through a text's lines. Before each, `takesRuns` says whether a run will do. */
export function* linesOf(whole: string, takesRuns: () => boolean = () => false): Generator<Line> {
  const controlZ = whole.indexOf("\x1a");
  const endsThere = controlZ >= 0 && whole.slice(controlZ).replaceAll("\x1a", "").trim() === "";
  const text = endsThere ? whole.slice(0, controlZ) : whole;
  // A mainframe member that was transferred as it is has records of 80 characters and no line ends.
  const isCards = text.length > 80 && text.length % 80 === 0 && /^.{6}[ *].*$/.test(text);
  for (let offset = text.startsWith("\ufeff") ? 1 : 0; offset < text.length;) {
    RUN.lastIndex = LINE.lastIndex = offset;
    const isRun = takesRuns() && RUN.test(text);
    const end = isRun ? RUN.lastIndex : !isCards && LINE.test(text) ? LINE.lastIndex : offset + 80;
    yield { offset, text: text.slice(offset, end), isRun };
    offset = end;
    if (!isRun && !isCards) offset += text.startsWith("\r\n", offset) ? 2 : 1;
  }
}

/** The index of the character in a column, counted from 0, with tab stops every eight. */
export function indexOfColumn(text: string, column: number): number {
  if (!text.includes("\t")) return column;
  let index = 0;
  for (let at = 0; at < column; index++) at = text[index] === "\t" ? (at | 7) + 1 : at + 1;
  return index;
}
