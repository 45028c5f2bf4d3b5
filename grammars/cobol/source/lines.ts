/** A line without its end. */
export interface Line {
  readonly offset: number;
  readonly text: string;
}

/**
 * What the start of a line says, in a format with a sequence area. An `entry` has a digit first in its code,
 * as a level number does. A `plain` one also has no tab, ends by column 72, and has a line feed.
 */
export type LineKind = "plain" | "entry" | "comment" | "other";

const AREA = 6;
/** The last column of code in fixed format. */
export const MARGIN = 72;
const CARD = 80;

const SPACE = 32;
const ASTERISK = 42;
const HYPHEN = 45;

/** The lines of a text. Most need no more than is found out here, and so no pattern is run on them. */
export class Lines {
  readonly kinds: LineKind[] = [];
  /** Whether each line is empty, or has six blanks or six digits first, no tab and only blanks past column 72. */
  isUsual: boolean;
  /** Whether a line goes past column 72. */
  isWide = false;
  /** Whether a line has a hyphen in column 7. */
  mayHaveContinuation = false;
  private readonly text: string;
  private readonly isCards: boolean;
  /** Where each line starts, and then where one more would. */
  private readonly starts: number[] = [];
  /** The text with blanks in the sequence areas of its plain lines. */
  private blanked: string | undefined;

  constructor(whole: string) {
    const controlZ = whole.indexOf("\x1a");
    const endsThere = controlZ >= 0 && whole.slice(controlZ).replaceAll("\x1a", "").trim() === "";
    const text = (this.text = this.blanked = endsThere ? whole.slice(0, controlZ) : whole);
    const { length } = text;
    // A mainframe member that was transferred as it is has records of 80 characters and no line ends.
    this.isCards = length > CARD && length % CARD === 0 && /^.{6}[ *].*$/.test(text);
    let offset = text.startsWith("\ufeff") ? 1 : 0;
    // `indexOf` is many times faster than a loop or a pattern. Each of these is searched for again once passed.
    let [feed, carriageReturn, tab] = [-1, -1, find(text, "\t", 0)];
    this.isUsual = tab === length && offset === 0 && !endsThere && !this.isCards;
    while (offset < length) {
      if (feed < offset) feed = find(text, "\n", offset);
      if (carriageReturn < offset) carriageReturn = find(text, "\r", offset);
      if (tab < offset) tab = find(text, "\t", offset);
      const end = this.isCards ? offset + CARD : Math.min(feed, carriageReturn);
      const hasFeed = feed - end <= 1 && feed < length;
      this.starts.push(offset);
      this.kinds.push(this.survey(offset, end, tab >= end, hasFeed));
      offset = this.isCards ? end : hasFeed ? feed + 1 : end + 1;
    }
    this.starts.push(offset);
  }

  at(index: number): Line {
    const { text, starts } = this;
    const offset = starts[index];
    const next = starts[index + 1];
    if (this.isCards) return { offset, text: text.slice(offset, next) };
    const hasPair = next - 2 >= offset && text.charCodeAt(next - 2) === 13;
    return { offset, text: text.slice(offset, next - (hasPair ? 2 : 1)) };
  }

  all(): Line[] {
    return this.kinds.map((_, index) => this.at(index));
  }

  /** The index after the plain lines from `index` on, less the last of them if it may be continued. */
  endOfRun(index: number): number {
    const { kinds } = this;
    let end = index;
    while (end < kinds.length && kinds[end] === "plain") end++;
    if (end === index) return end;
    let next = end;
    while (next < kinds.length && kinds[next] === "comment") next++;
    return next === kinds.length || kinds[next] !== "other" ? end : end - 1;
  }

  /** Some plain lines with their ends, and blanks for sequence numbers. It starts in column 7. */
  run(from: number, to: number): Line {
    const offset = this.starts[from] + AREA;
    return { offset, text: (this.blanked ??= this.blank()).slice(offset, this.starts[to]) };
  }

  /** Notes what one line says about the text, and gives its kind. */
  private survey(offset: number, end: number, isTabless: boolean, hasFeed: boolean): LineKind {
    const { text } = this;
    if (end - offset < AREA) {
      this.isUsual &&= end === offset;
      return "other";
    }
    let [digits, blanks] = [0, 0];
    for (let at = offset; at < offset + AREA; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE) blanks++;
      else if (isDigit(code)) digits++;
    }
    const isWide = end - offset > MARGIN;
    this.isWide ||= isWide;
    this.isUsual &&=
      (digits === AREA || blanks === AREA) &&
      (!isWide || afterBlanks(text, offset + MARGIN, end) === end);
    const first = afterBlanks(text, offset + AREA, end);
    if (first === end) return "other";
    const code = text.charCodeAt(first);
    const isIndicator = first === offset + AREA;
    this.mayHaveContinuation ||= isIndicator && code === HYPHEN;
    if (digits + blanks < AREA || !isTabless) return "other";
    if (isIndicator) return code === ASTERISK ? "comment" : "other";
    if (!isDigit(code) || first - offset >= MARGIN) return "other";
    if (isWide || !hasFeed) return "entry";
    if (digits > 0) this.blanked = undefined;
    return "plain";
  }

  /** Changing bytes is many times faster than joining strings. */
  private blank(): string {
    const { text, kinds, starts } = this;
    const width = /[\u0100-\uffff]/.test(text) ? 2 : 1;
    const encoding = width === 1 ? "latin1" : "utf16le";
    const bytes = Buffer.from(text, encoding);
    for (let index = 0; index < kinds.length; index++) {
      if (kinds[index] !== "plain") continue;
      const start = starts[index];
      for (let at = start; at < start + AREA; at++) bytes[width * at] = SPACE;
    }
    return bytes.toString(encoding);
  }
}

/** The offset of the next such character, or else the length of the text. */
function find(text: string, character: string, from: number): number {
  const found = text.indexOf(character, from);
  return found < 0 ? text.length : found;
}

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function afterBlanks(text: string, start: number, end: number): number {
  let at = start;
  while (at < end && text.charCodeAt(at) === SPACE) at++;
  return at;
}

/** The index of the character in a column, counted from 0, with tab stops every eight. */
export function indexOfColumn(text: string, column: number): number {
  if (!text.includes("\t")) return column;
  let index = 0;
  for (let at = 0; at < column; index++) at = text[index] === "\t" ? (at | 7) + 1 : at + 1;
  return index;
}
