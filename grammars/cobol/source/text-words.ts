/** The unit that COPY and REPLACE work in. `key` is its text, in upper case unless it is a literal. */
export interface TextWord {
  readonly start: number;
  readonly end: number;
  readonly key: string;
}

const WORD =
  /\*>[^\r\n]*|[A-Z]{0,2}(?:'[^'\r\n]*(?:''[^'\r\n]*)*'?|"[^"\r\n]*(?:""[^"\r\n]*)*"?)|==|[^\s'"():.,;=]+(?:[.,](?![\s'"():.,;=])[^\s'"():.,;=]+)*|[^\s,;]/gi;

/** The text words of program text. Comments, commas and semicolons are not among them. */
export function textWordsOf(text: string): TextWord[] {
  const words: TextWord[] = [];
  for (const { 0: image, index: start } of text.matchAll(WORD)) {
    if (image.startsWith("*>")) continue;
    words.push({
      start,
      end: start + image.length,
      key: isLiteral(image) ? image : image.toUpperCase(),
    });
  }
  return words;
}

export function isLiteral(word: string): boolean {
  return /^\w{0,2}['"]/.test(word);
}
