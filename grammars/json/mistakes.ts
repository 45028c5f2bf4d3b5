export interface Mistake {
  readonly message: string;
  readonly offset?: number;
}

/** What is wrong with the string at `start`. `escape` is sticky, and matches a valid escape. */
export function stringMistake(
  text: string,
  start: number,
  escape: RegExp,
  allowsControls: boolean,
): Mistake | undefined {
  for (let offset = start + 1; offset < text.length && !/[\r\n]/.test(text[offset]); offset++) {
    const character = text[offset];
    if (character === text[start]) return undefined;
    if (character < " " && !allowsControls) {
      return {
        message: `Write this control character as ${JSON.stringify(character).slice(1, -1)}`,
        offset,
      };
    }
    if (character !== "\\") continue;
    escape.lastIndex = offset;
    if (!escape.test(text))
      return { message: "This is not a valid escape. Write a backslash as \\\\", offset };
    offset = escape.lastIndex - 1;
  }
  const curly = text
    .slice(start, start + 200)
    .split(/[\r\n]/, 1)[0]
    .search(/[\u2018-\u201f]/);
  if (curly < 0) return { message: "This string is not closed" };
  return { message: "A curly quote does not close a string", offset: start + curly };
}
