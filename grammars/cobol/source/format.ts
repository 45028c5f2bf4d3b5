import type { Report, SourceText } from "../../../lib/index.js";
import { LineReader, type Format } from "./line-reader.js";
import { indexOfColumn, Lines } from "./lines.js";
import { isLiteral, textWordsOf } from "./text-words.js";

/** Columns 73 to 80, where they hold a name and a number and so can hardly be code. */
const IDENTIFICATION = /^(?=.*\d\d|.*\d\.\d)[\w$#@.]{7}\w$/;
const TAKES_NUMBER =
  /^(?:OCCURS|CONSTANT|AS|[-+*/]|TO|VALUES?|IS|ARE|ALL|PIC|PICTURE|BYTE-LENGTH|\()$/;
const OTHER_SENTENCE = /^(?:FD|SD|FILE|WORKING-STORAGE|LOCAL-STORAGE|LINKAGE|EXEC|COPY|REPLACE)$/;

/**
 * Reads the file in each format that it could be in, and picks the one that makes most sense.
 * `likely` wins a tie. A tie about the right margin is a guess, and so gets a warning.
 */
export function detectFormat(
  file: SourceText,
  likely: Format,
  report: Report,
  all = new Lines(file.text),
): Format {
  if (all.isUsual && (likely !== "free" || !all.isWide)) return "fixed";
  // A line with an asterisk in its margin is a comment in one reading, and so says nothing.
  const lines = all.all().filter(({ text }) => !/^(?:.{6}[*/]| {0,5}\*)/.test(text));
  const code = lines.map(({ text }) => text);
  const past = (column: number, text: string): string =>
    text.slice(indexOfColumn(text, column)).trimEnd();
  const hasPlainMargin = code.every((text) => /^(?: {6}|\d{6}| *\t|\s*$)/.test(text));
  const long = lines.filter(({ text }) => past(72, text) !== "");
  if (hasPlainMargin && long.length === 0 && likely !== "free") return "fixed";
  // A member may start or end in the middle of an entry, and then makes little sense in any format.
  const hasCards = long.length > 0 && long.every(({ text }) => IDENTIFICATION.test(past(72, text)));
  if (hasPlainMargin && hasCards && likely === "fixed") return "fixed";

  // The identification area ends at column 80, so text beyond that is more likely code.
  const margins: Format[] = long.some(({ text }) => past(80, text) !== "")
    ? ["variable", "fixed"]
    : ["fixed", "variable"];
  const candidates: Format[] = likely === "free" ? ["free", ...margins] : [...margins, "free"];
  const cutWords = code.filter((text) =>
    /^(?!\d{6})[^\t]{5}\S(?![Dd][\s\d])[^\s*/-]/.test(text),
  ).length;
  const sample = { name: undefined, text: code.join("\n") };
  const sampleLines = new Lines(sample.text);
  const scores = new Map(
    candidates.map((format) => {
      let faults = format === "free" ? 0 : 3 * cutWords;
      const pieces = new LineReader(sample, sampleLines, format, () => faults++).rest();
      return [format, senseOf(pieces.map(({ text }) => text).join("")) - faults];
    }),
  );
  const best = Math.max(...scores.values());
  const format = candidates.find((each) => scores.get(each) === best) ?? likely;
  const doubtful = long.find(({ text }) => !/^\S{8}$/.test(past(72, text)) && !/\*>|\t/.test(text));
  if (doubtful && format !== "free" && scores.get("fixed") === scores.get("variable")) {
    const span = { file, offset: doubtful.offset + 72, length: doubtful.text.length - 72 };
    const taken = format === "fixed" ? "is ignored" : "is read as code";
    report(
      span,
      "warning",
      `The text past column 72 ${taken}. To be sure, give the format: fixed or free`,
    );
  }
  return format;
}

/** The sentences that look like data description entries, less those among them that do not. */
function senseOf(text: string): number {
  const keys = textWordsOf(text).map(({ key }) => key);
  let score = 0;
  let inData = false;
  for (let start = 0, end = 0; start < keys.length; start = end + 1) {
    end = keys.indexOf(".", start);
    if (end < 0) end = keys.length;
    const sentence = keys.slice(start, end);
    const [first = "", second] = sentence;
    score -= sentence.filter((key) => isLiteral(key) && !/^\w*(['"]).*\1$/.test(key)).length;
    if (second === "DIVISION") {
      score += /^(?:ID|IDENTIFICATION|ENVIRONMENT|DATA|PROCEDURE)$/.test(first) ? 1 : 0;
      inData = first === "DATA";
    } else if (/^\d\d?$/.test(first)) {
      inData = true;
      score += !isOneEntry(sentence) ? -1 : end < keys.length ? 1 : 0;
    } else if (OTHER_SENTENCE.test(first)) {
      score++;
    } else if (inData && first !== "") {
      score--;
    }
  }
  return score;
}

/** A number where none belongs is a sequence number, or the level of an entry that has run on. */
function isOneEntry(words: readonly string[]): boolean {
  if (words[0] === "88")
    return !words.some(
      (word, at) =>
        /^PIC(?:TURE)?$/.test(word) ||
        (word === "88" && at > 0 && words[at + 2]?.startsWith("VALUE")),
    );
  return words.every(
    (word, at) => at === 0 || !/^\d+$/.test(word) || TAKES_NUMBER.test(words[at - 1]),
  );
}
