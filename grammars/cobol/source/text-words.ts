/** The unit that COPY and REPLACE work in. `key` is its text, in upper case unless it is a literal. */
export interface TextWord {
  readonly start: number;
  readonly end: number;
  readonly key: string;
}

const WORD =
  /\*>[^\r\n]*|[A-Z]{0,2}(?:'[^'\r\n]*(?:''[^'\r\n]*)*'?|"[^"\r\n]*(?:""[^"\r\n]*)*"?)|==|[^\s'"():.,;=]+(?:[.,](?![\s'"():.,;=])[^\s'"():.,;=]+)*|[^\s,;]/iy;
/** What stands between words. Any other character starts one. */
const GAP = /[\s,;]*/y;
/** A literal, or a word that is in upper case already. */
const KEEPS_CASE = /^(?:[ -`]*$|\w{0,2}['"])/;

/** The text words of program text. Comments, commas and semicolons are not among them. */
export function textWordsOf(text: string): TextWord[] {
  const words: TextWord[] = [];
  // Sticky tests make no match objects, which would take most of the time.
  for (let end = 0; ;) {
    GAP.lastIndex = end;
    GAP.test(text);
    const start = (WORD.lastIndex = GAP.lastIndex);
    if (!WORD.test(text)) return words;
    end = WORD.lastIndex;
    const image = text.slice(start, end);
    if (image[0] === "*" && image.startsWith("*>")) continue;
    words.push({ start, end, key: KEEPS_CASE.test(image) ? image : image.toUpperCase() });
  }
}

/** Program text without the lines that are only a comment, for a quick search for words. */
export function withoutCommentLines(text: string): string {
  return `\n${text}`.replace(/\n *\*>[^\r\n]*/g, "");
}

export function isLiteral(word: string): boolean {
  return /^\w{0,2}['"]/.test(word);
}
