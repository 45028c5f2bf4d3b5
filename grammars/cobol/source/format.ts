import type { SourceText } from "../../../lib/index.js";
import { LineReader, type Format } from "./line-reader.js";
import { indexOfColumn, linesOf } from "./lines.js";
import { isLiteral, textWordsOf } from "./text-words.js";

/** One with a tab, with text past column 72, or with no plain sequence area. */
const UNUSUAL_LINE = /[\r\n](?!(?: {6}|\d{6})[^\t\r\n]{0,66}(?:[\r\n]|$)|[\r\n]|$)/;
const TAKES_NUMBER = /^(?:OCCURS|TO|VALUES?|IS|ARE|ALL|PIC|PICTURE|BYTE-LENGTH|\()$/;
const OTHER_SENTENCE = /^(?:FD|SD|FILE|WORKING-STORAGE|LOCAL-STORAGE|LINKAGE|EXEC|COPY|REPLACE)$/;

/** Reads the file in each format that it could be in, and picks the one that makes most sense. */
export function detectFormat(file: SourceText): Format {
  if (!UNUSUAL_LINE.test(`\n${file.text}`)) return "fixed";
  const lines = Array.from(linesOf(file.text), ({ text }) => text);
  const code = lines.filter((text) => !/^.{6}[*/]/.test(text));
  const goesPast = (column: number) => (text: string) =>
    (text.length > column || text.includes("\t")) &&
    text.slice(indexOfColumn(text, column)).trim() !== "";
  const hasPlainMargin = code.every((text) => /^(?: {6}|\d{6}| *\t|\s*$)/.test(text));
  if (hasPlainMargin && !code.some(goesPast(72))) return "fixed";
  // The identification area ends at column 80, so text beyond that is more likely code.
  const candidates: Format[] = code.some(goesPast(80))
    ? ["variable", "fixed", "free"]
    : ["fixed", "variable", "free"];
  const cutWords = code.filter(
    (text) => /^(?!\d{6})[^\t]{5}[^\s][^\s*/-]/.test(text) && !/^.{6}D\s/i.test(text),
  ).length;
  const scores = candidates.map((format) => {
    let faults = format === "free" ? 0 : 3 * cutWords;
    const pieces = new LineReader(file, format, () => faults++).read();
    return senseOf(pieces.map(({ text }) => text).join("")) - faults;
  });
  return candidates[scores.indexOf(Math.max(...scores))];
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
      score += end < keys.length && isOneEntry(sentence) ? 1 : -1;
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
