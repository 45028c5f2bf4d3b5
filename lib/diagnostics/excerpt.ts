import { printable } from "./wording.js";

/** How many characters are shown on each side of the caret in a long line. */
const REACH = 60;

let measures: { graphemes: Intl.Segmenter; wide: RegExp } | undefined;

/** The terminal cells that a text takes: none for a combining mark, two for an emoji or kanji. */
function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  measures ??= {
    graphemes: new Intl.Segmenter(),
    wide: /\p{Emoji_Presentation}|\ufe0f|[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{20000}-\u{3fffd}]/u,
  };
  let width = 0;
  for (const { segment } of measures.graphemes.segment(text)) {
    width += measures.wide.test(segment) ? 2 : 1;
  }
  return width;
}

function show(text: string): string {
  return printable(text.replaceAll("\t", "    "));
}

/** The line that holds `offset`, clipped around it, with carets under `length` characters. */
export function excerpt(
  text: string,
  lineStart: number,
  offset: number,
  length: number,
  line: number,
): string {
  const clipped = offset - lineStart > REACH;
  const head = text.slice(clipped ? offset - REACH : lineStart, offset);
  const before = clipped ? `…${show(head.replace(/^[\udc00-\udfff]/, ""))}` : show(head);
  const [rest] = text.slice(offset, offset + REACH + 1).split(/[\r\n]/, 1);
  const after = rest.length > REACH ? rest.slice(0, REACH).replace(/[\ud800-\udbff]$/, "") : rest;
  const carets = "^".repeat(Math.max(1, widthOf(show(after.slice(0, length)))));
  const shown = `${before}${show(after)}${after === rest ? "" : "…"}`;
  const gutter = " ".repeat(String(line).length);
  return `  ${line} | ${shown}\n  ${gutter} | ${" ".repeat(widthOf(before))}${carets}`;
}
