// oxlint-disable-next-line no-control-regex
const UNPRINTABLE = /[\0-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ufeff]/g;

/** Spells out the characters that a terminal would obey rather than show. */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (character) => `\\u${hex(character).toLowerCase()}`);
}

function hex(character: string): string {
  return (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
}

/** A piece of input in quotes, shortened if it is long. */
export function quote(text: string): string {
  const short = text.length > 40 ? `${text.slice(0, 37)}...` : text;
  const escaped = printable(short.replaceAll("\n", "\\n").replaceAll("\r", "\\r"));
  return escaped.includes('"') ? `'${escaped}'` : `"${escaped}"`;
}

const LOOKALIKES: readonly (readonly [RegExp, string])[] = [
  [/[\u00a0\u202f\u2007]/, "a non-breaking space"],
  [/[\u2018-\u201f]/, "a curly quote"],
  [/[\u2010-\u2015\u2212]/, "a typographic dash"],
  [/[\u200b-\u200d\u2060]/, "a zero-width character"],
  [/[\u2000-\u200a\u3000]/, "a typographic space"],
  // oxlint-disable-next-line no-control-regex
  [/\x1b/, "the start of a terminal's colour code"],
  [/\u00ad/, "a soft hyphen"],
  [/\ufeff/, "a byte order mark"],
  [/\ufffd/, "a replacement character, left by decoding with the wrong encoding"],
];

/** Shows the first character of a text, and names it if it is easily taken for another. */
export function describeCharacter(text: string): string {
  const [character] = text;
  if (/[ -~]/.test(character)) return quote(character);
  const name = LOOKALIKES.find(([pattern]) => pattern.test(character))?.[1];
  const code = `U+${hex(character)}`;
  return name === undefined ? `${quote(character)} (${code})` : `${name} (${code})`;
}

/** "a", "a or b", "a, b or c". */
export function listOf(items: readonly string[], conjunction = "or"): string {
  if (items.length < 2) return items.join("");
  return `${items.slice(0, -1).join(", ")} ${conjunction} ${items[items.length - 1]}`;
}

/** Names a value that stands where something else belongs. */
export function describeValue(value: unknown): string {
  if (typeof value === "string") return `the string ${quote(value)}`;
  if (typeof value === "function") return `the function ${value.name || "(anonymous)"}`;
  if (Array.isArray(value)) return "an array";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
