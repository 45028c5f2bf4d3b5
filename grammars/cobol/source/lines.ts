/** A line without its end. With `isRun`, several lines with their ends, and blanks in their sequence areas. */
export interface Line {
  readonly offset: number;
  readonly text: string;
  readonly isRun: boolean;
}

/** A sequence area and the first digit of a level number. */
const ENTRY_START = /[\d ]{6} +\d/y;
/** Where this follows a line, that line is not continued. */
const NEXT_ENTRY = /(?:[\d ]{6}\*.*\r?\n){0,9}[\d ]{6} +\d/y;
const BLANK_AREA = "      ";

/** Finds a character, and remembers the answer. `indexOf` is many times faster than a loop or a pattern. */
class Finder {
  /** There is none from `searched` up to `next`. */
  private searched = 0;
  private next = -1;

  constructor(
    private readonly text: string,
    private readonly character: string,
  ) {}

  /** The offset of the next one, or else the length of the text. */
  from(offset: number): number {
    if (offset > this.next || offset < this.searched) {
      const found = this.text.indexOf(this.character, offset);
      this.searched = offset;
      this.next = found < 0 ? this.text.length : found;
    }
    return this.next;
  }
}

/** Finds the ends of lines, and the tabs in them. */
class Breaks {
  readonly feeds: Finder;
  readonly returns: Finder;
  readonly tabs: Finder;

  constructor(text: string) {
    this.feeds = new Finder(text, "\n");
    this.returns = new Finder(text, "\r");
    this.tabs = new Finder(text, "\t");
  }

  endOfLine(offset: number): number {
    return Math.min(this.feeds.from(offset), this.returns.from(offset));
  }
}

/** Goes through a text's lines. Before each, `takesRuns` says whether a run will do. */
export function* linesOf(whole: string, takesRuns: () => boolean = () => false): Generator<Line> {
  const controlZ = whole.indexOf("\x1a");
  const endsThere = controlZ >= 0 && whole.slice(controlZ).replaceAll("\x1a", "").trim() === "";
  const text = endsThere ? whole.slice(0, controlZ) : whole;
  // A mainframe member that was transferred as it is has records of 80 characters and no line ends.
  const isCards = text.length > 80 && text.length % 80 === 0 && /^.{6}[ *].*$/.test(text);
  const breaks = new Breaks(text);
  for (let offset = text.startsWith("\ufeff") ? 1 : 0; offset < text.length;) {
    const run = takesRuns() ? runAt(text, offset, breaks) : "";
    if (run !== "") {
      yield { offset, text: run, isRun: true };
      offset += run.length;
      continue;
    }
    const end = isCards ? offset + 80 : breaks.endOfLine(offset);
    yield { offset, text: text.slice(offset, end), isRun: false };
    offset = isCards ? end : end + (text.startsWith("\r\n", end) ? 2 : 1);
  }
}

/**
 * The lines from `start` on that need nothing done but the sequence area blanked: each ends by column 72,
 * starts with a level number, and is not continued. Most lines are such, and taking them in runs is much faster.
 */
function runAt(text: string, start: number, breaks: Breaks): string {
  let run = "";
  let copied = start;
  let last = start;
  let end = start;
  for (let next; (next = afterPlainLine(text, end, breaks)) > 0; last = end, end = next) {
    if (isBlank(text, end, end + 6)) continue;
    run += text.slice(copied, end) + BLANK_AREA;
    copied = end + BLANK_AREA.length;
  }
  if (end === start) return "";
  run += text.slice(copied, end);
  NEXT_ENTRY.lastIndex = end;
  return NEXT_ENTRY.test(text) ? run : run.slice(0, last - start);
}

/** Where the next line starts, if the one at `offset` is short, has no tab and starts an entry. Else 0. */
function afterPlainLine(text: string, offset: number, breaks: Breaks): number {
  ENTRY_START.lastIndex = offset;
  if (!ENTRY_START.test(text)) return 0;
  const end = breaks.endOfLine(offset);
  const feed = breaks.feeds.from(offset);
  const isPlain = end - offset <= 72 && breaks.tabs.from(offset) > end;
  return isPlain && feed - end <= 1 && feed < text.length ? feed + 1 : 0;
}

function isBlank(text: string, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (text.charCodeAt(at) !== 32) return false;
  return true;
}

/**
 * Whether each line is empty, or has six blanks or six digits first, no tab and nothing past column 72.
 * With `mayBePadded`, it can have blanks there.
 */
export function hasUsualLines(text: string, mayBePadded: boolean): boolean {
  if (text.includes("\t")) return false;
  const breaks = new Breaks(text);
  for (let offset = 0, end; offset < text.length; offset = end + 1) {
    end = breaks.endOfLine(offset);
    if (end === offset) continue;
    if (end - offset < 6) return false;
    if (end - offset > 72 && !(mayBePadded && isBlank(text, offset + 72, end))) return false;
    if (!isNumberedArea(text, offset) && !isBlank(text, offset, offset + 6)) return false;
  }
  return true;
}

function isNumberedArea(text: string, offset: number): boolean {
  for (let at = offset; at < offset + 6; at++) {
    const code = text.charCodeAt(at);
    if (code < 48 || code > 57) return false;
  }
  return true;
}

/** False if no line after the first has a hyphen in column 7. */
export function mayHaveContinuation(text: string): boolean {
  const breaks = new Breaks(text);
  for (let end = breaks.endOfLine(0); end + 7 < text.length; end = breaks.endOfLine(end + 1))
    if (text[end + 7] === "-") return true;
  return false;
}

/** The index of the character in a column, counted from 0, with tab stops every eight. */
export function indexOfColumn(text: string, column: number): number {
  if (!text.includes("\t")) return column;
  let index = 0;
  for (let at = 0; at < column; index++) at = text[index] === "\t" ? (at | 7) + 1 : at + 1;
  return index;
}
