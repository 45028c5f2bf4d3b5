import type { Fix } from "../../diagnostics/diagnostic.js";
import { quote } from "../../diagnostics/wording.js";
import type { Repair, Track } from "./track.js";

const WORD = /[\p{L}\w]/u;

/** The edit of the text that carries out a repair, if that is certain and can be written down. */
export function fixesFor(
  track: Track,
  { isCertain, kind, from, to, inserted, drops }: Repair,
): Fix[] {
  const { scan, vocabulary } = track;
  const { source } = scan;
  const texts = inserted.flatMap(({ id }) => vocabulary.textOf(id) ?? []);
  if (!isCertain || drops !== undefined || texts.length < inserted.length) return [];
  const isAhead = inserted[0]?.point.pairing === "opens" || from === 0;
  const start = to > from || isAhead ? scan.startOf(from) : scan.endOf(from - 1);
  const end = to > from ? scan.endOf(to - 1) : start;
  const old = source.lexed.slice(start, end);
  const written = texts
    .map((each, at) => (at > 0 && WORD.test(each[0]) ? ` ${each}` : each))
    .join("");
  // A keyword that ignores case is written in the case of the word that it replaces.
  const ignoresCase =
    inserted.length === 1 &&
    (vocabulary.spelling(scan.types[inserted[0].id]).PATTERN as RegExp | undefined)?.ignoreCase;
  const text =
    ignoresCase && WORD.test(old)
      ? old === old.toUpperCase()
        ? written.toUpperCase()
        : written.toLowerCase()
      : written;
  const [before = " ", after = " "] = [source.lexed[start - 1], source.lexed[end]];
  const touches = (a: string, b: string): boolean => WORD.test(a) && WORD.test(b);
  const isSpaced =
    kind !== "respell" && WORD.test(text[0] ?? "") && /\S/.test(before) && /\s/.test(source.lexed);
  const padded = `${isSpaced || touches(before, text[0] ?? after) ? " " : ""}${text}${text !== "" && touches(text.slice(-1), after) ? " " : ""}`;
  const span = source.wholeSpan(start, end);
  // What `preprocess` has put there, or has moved, cannot be edited in the file.
  if (
    span === undefined ||
    old + text === "" ||
    span.file.text.slice(span.offset, span.offset + span.length) !== old
  )
    return [];
  const title =
    old === ""
      ? `Insert ${quote(text)}`
      : text === ""
        ? `Remove ${quote(old)}`
        : `Replace ${quote(old)} with ${quote(text)}`;
  return [
    {
      title,
      edits: [{ file: span.file.name, offset: span.offset, length: span.length, text: padded }],
    },
  ];
}
