import type { MappedText, ReplacedPiece } from "./mapped-text.js";
import type { TextWord } from "./text-words.js";

export interface Replacement {
  readonly part: "LEADING" | "TRAILING" | undefined;
  readonly keys: readonly string[];
  readonly text: string;
}

/** Reads the operands of one COPY or REPLACE statement. */
export class Statement {
  constructor(
    private readonly source: MappedText,
    private readonly words: readonly TextWord[],
    /** The index of the next word. */
    public at: number,
  ) {}

  /** Moves past the next word if it is one of `keys`. */
  take<Key extends string>(...keys: Key[]): Key | undefined {
    const found = keys.find((key) => key === this.words[this.at]?.key);
    if (found !== undefined) this.at++;
    return found;
  }

  /** A member's or a library's name, without quotes. */
  name(): string | undefined {
    const word = this.words.at(this.at);
    if (word === undefined || word.key === ".") return undefined;
    this.at++;
    return this.source.text.slice(word.start, word.end).replace(/^(['"])(.*)\1$/, "$2");
  }

  /** The pairs up to the period, or nothing if they are not well formed. */
  replacements(): Replacement[] | undefined {
    const replacements: Replacement[] = [];
    while (this.words[this.at]?.key !== ".") {
      const part = this.take("LEADING", "TRAILING");
      const old = this.operand();
      const successor = this.take("BY") && this.operand();
      if (!old?.length || !successor) return undefined;
      const [first, last] = [successor.at(0), successor.at(-1)];
      const text = first && last ? this.source.text.slice(first.start, last.end) : "";
      replacements.push({ part, keys: old.map(({ key }) => key), text });
    }
    return replacements;
  }

  /** Pseudo-text, a literal, or a name with its qualifiers and subscripts. */
  private operand(): TextWord[] | undefined {
    const { words } = this;
    const start = this.at;
    const upTo = (key: string): boolean => {
      while (this.at < words.length && words[this.at].key !== key) this.at++;
      return this.take(key) !== undefined;
    };
    if (this.take("==")) return upTo("==") ? words.slice(start + 1, this.at - 1) : undefined;
    if (this.take(":")) return upTo(":") ? words.slice(start, this.at) : undefined;
    do if (this.name() === undefined) return undefined;
    while (this.take("OF", "IN"));
    while (this.take("(")) if (!upTo(")")) return undefined;
    return words.slice(start, this.at);
  }
}

/** What a replacement makes of the words from `at` on, and how many it takes. */
function matchAt(
  source: MappedText,
  words: readonly TextWord[],
  at: number,
  { part, keys, text }: Replacement,
): { count: number; text: string } | undefined {
  if (part === undefined) {
    return keys.every((key, index) => words[at + index]?.key === key)
      ? { count: keys.length, text }
      : undefined;
  }
  const { key, start, end } = words[at];
  const [affix] = keys;
  if (part === "LEADING") {
    return key.startsWith(affix)
      ? { count: 1, text: text + source.text.slice(start + affix.length, end) }
      : undefined;
  }
  return key.endsWith(affix)
    ? { count: 1, text: source.text.slice(start, end - affix.length) + text }
    : undefined;
}

/**
 * Appends a stretch of `source`, whose text words are `words`, with replacements made. No space is
 * added, so that `:TAG:-NAME` stays one word. `grow` hears of each text that is put in.
 */
export function replaceInto(
  output: ReplacedPiece[],
  source: MappedText,
  stretch: { readonly start: number; readonly end: number; readonly words: readonly TextWord[] },
  replacements: readonly Replacement[],
  grow: (length: number) => boolean,
): void {
  const { words } = stretch;
  const byFirstWord = replacements.some(({ part }) => part)
    ? undefined
    : new Map<string, Replacement[]>();
  for (const each of replacements)
    byFirstWord?.set(each.keys[0], [...(byFirstWord.get(each.keys[0]) ?? []), each]);
  let copied = stretch.start;
  for (let at = 0; at < words.length; at++) {
    for (const replacement of byFirstWord ? (byFirstWord.get(words[at].key) ?? []) : replacements) {
      const match = matchAt(source, words, at, replacement);
      if (match === undefined) continue;
      if (!grow(match.text.length)) return;
      source.copy(copied, words[at].start, output);
      copied = words[at + match.count - 1].end;
      if (match.text !== "")
        output.push({
          ...source.spanOf(words[at].start, copied),
          text: match.text,
          isReplacement: true,
        });
      at += match.count - 1;
      break;
    }
  }
  source.copy(copied, stretch.end, output);
}
