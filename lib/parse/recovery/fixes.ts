import type { TokenType } from "chevrotain";
import type { Fix } from "../../diagnostics/diagnostic.js";
import { quote } from "../../diagnostics/wording.js";
import { isCustom, isLexable, matcherOf } from "../../model/token-types.js";
import type { Repair, Track } from "./track.js";

const WORD = /[\p{L}\w]/u;
const BLANKS = /[ \t]*/y;

/** How much of the text after an edit a pattern gets to see. */
const FOLLOWING = 200;

/** The edit of the text that carries out a repair, if that is certain and can be written down. */
export function fixesFor(track: Track, repair: Repair): Fix[] {
  const { isCertain, from, to, inserted, drops } = repair;
  const { scan, vocabulary } = track;
  const { source } = scan;
  const { lexed } = source;
  const texts = inserted.flatMap(({ id }) => vocabulary.textOf(id) ?? []);
  if (!isCertain || drops !== undefined || texts.length < inserted.length) return [];
  // A token that is not written, such as a line end of `indentation`, has no end to put text behind.
  const isAhead =
    inserted[0]?.point.pairing === "opens" || from === 0 || track.textOf(from - 1) === "";
  const start = to > from || isAhead ? scan.startOf(from) : scan.endOf(from - 1);
  let end = to > from ? scan.endOf(to - 1) : start;
  const old = lexed.slice(start, end);
  const text = inCaseOf(old, track, repair, texts);
  if (old + text === "") return [];
  // Blanks that are left at the start of a line would change its indentation.
  if (
    text === "" &&
    (from === 0 || track.spansLines(from - 1, from) || track.textOf(from - 1) === "")
  ) {
    BLANKS.lastIndex = end;
    if (BLANKS.test(lexed)) end = Math.min(BLANKS.lastIndex, Math.max(end, scan.startOf(to)));
  }
  const padded = spaced(track, repair, text, start, end);
  const span = source.wholeSpan(start, end);
  // What `preprocess` has put there, or has moved, cannot be edited in the file.
  if (
    padded === undefined ||
    span?.file.text.slice(span.offset, span.offset + span.length) !== lexed.slice(start, end)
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

/** The text of the made-up tokens. A keyword that ignores case takes that of the word that it replaces. */
function inCaseOf(
  old: string,
  { scan, vocabulary }: Track,
  { inserted }: Repair,
  texts: readonly string[],
): string {
  const written = texts
    .map((each, at) => (at > 0 && WORD.test(each[0]) ? ` ${each}` : each))
    .join("");
  const ignoresCase =
    inserted.length === 1 &&
    (vocabulary.spelling(scan.types[inserted[0].id]).PATTERN as RegExp | undefined)?.ignoreCase;
  if (!ignoresCase || !WORD.test(old)) return written;
  return old === old.toUpperCase() ? written.toUpperCase() : written.toLowerCase();
}

/**
 * The new text for a stretch of the source, with the spaces that keep it apart from its neighbours. There
 * is none if it needs a space in a language that has no spaces.
 */
function spaced(
  track: Track,
  { kind, from }: Repair,
  text: string,
  start: number,
  end: number,
): string | undefined {
  const { scan, vocabulary } = track;
  const { lexed } = scan.source;
  const types = vocabulary.types.filter((type) => isLexable(type) && !isCustom(type));
  const before = from > 0 && scan.endOf(from - 1) === start ? track.textOf(from - 1) : "";
  const after = lexed.slice(end, end + FOLLOWING);
  const [gapBefore, gapAfter] = [joins(types, before, text + after), joins(types, text, after)];
  if ((gapBefore || gapAfter) && !types.some((type) => type.GROUP && lengthAt(type, " ") > 0))
    return undefined;
  const looksCramped =
    kind !== "respell" &&
    WORD.test(text[0] ?? "") &&
    /\S/.test(lexed[start - 1] ?? "") &&
    /\s/.test(lexed);
  return `${gapBefore || looksCramped ? " " : ""}${text}${gapAfter ? " " : ""}`;
}

/** Whether a token would run into the text after it for want of a space, as `-` and `-1` can make a comment. */
function joins(types: readonly TokenType[], token: string, rest: string): boolean {
  if (token === "" || !/^\S/.test(rest)) return false;
  if (WORD.test(token.slice(-1)) && WORD.test(rest[0])) return true;
  return types.some(
    (type) =>
      lengthAt(type, token + rest) > token.length &&
      lengthAt(type, `${token} ${rest}`) <= token.length,
  );
}

function lengthAt(type: TokenType, text: string): number {
  return matcherOf(type)(text, 0, [], {})?.[0].length ?? 0;
}
