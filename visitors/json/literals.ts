const ESCAPES: Readonly<Record<string, string>> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  0: "\0",
};

function unescaped(escape: string): string {
  const letter = escape[1];
  if (letter === "u" || letter === "x") return String.fromCharCode(parseInt(escape.slice(2), 16));
  return /[\r\n\u2028\u2029]/.test(letter) ? "" : (ESCAPES[letter] ?? letter);
}

/** What a string or a JSON5 name means. The lexer has seen to it that its escapes are valid. */
export function stringOf(image: string): string {
  const text = image[0] === '"' || image[0] === "'" ? image.slice(1, -1) : image;
  return text.includes("\\") ? text.replace(/\\(?:u.{4}|x.{2}|\r\n|[^])/g, unescaped) : text;
}

/** What a JSON5 number means. `Number` alone refuses a sign before a hexadecimal one. */
export function numberOf(image: string): number {
  return image[0] === "-" ? -Number(image.slice(1)) : Number(image.replace(/^\+/, ""));
}
