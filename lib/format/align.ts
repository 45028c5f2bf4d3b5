// Finds out which items of the source the handlers have printed, and where.
import { countWhile } from "../diagnostics/lines.js";
import type { Item } from "./script.js";

/** A token, or a piece of a handler's string, in the order of the output. */
export interface Word {
  text: string;
  /** The white space before it. */
  space: string;
  /** The indexes of the first and the last item that it stands for, or `NONE`. */
  first: number;
  last: number;
  /** Whether it is known to be whole tokens or a whole comment. */
  isWhole: boolean;
}

export const NONE = -1;

/** How many words a handler may add, or tokens drop, before its strings are no longer followed. */
const WINDOW = 8;

export interface Alignment<W extends Word> {
  /** The items that they stand for are in source order. */
  readonly words: readonly W[];
  /** The comments and error nodes that a handler's strings hold. */
  readonly shown: ReadonlySet<number>;
}

/**
 * Tokens say themselves what they stand for, and as many of them as keep their order are believed.
 * Strings are compared with the items that are missing between those. This changes the words.
 */
export function align<W extends Word>(words: readonly W[], items: readonly Item[]): Alignment<W> {
  const shown = new Set<number>();
  for (const { first } of words)
    if (first !== NONE && items[first].kind === "error") shown.add(first);
  keepLongestRise(words);
  const aligned: W[] = [];
  let [start, next] = [0, 0];
  for (let at = 0; at <= words.length; at++) {
    const word = words.at(at);
    if (word?.first === NONE) continue;
    if (start < at) {
      const until = word?.first ?? items.length;
      const matcher = bestMatch(words.slice(start, at), items, next, until);
      for (const each of matcher.result) aligned.push(each);
      for (const index of matcher.shown) shown.add(index);
    }
    if (word) aligned.push(word);
    [start, next] = [at + 1, (word?.last ?? 0) + 1];
  }
  return { words: withoutMissing(aligned, items), shown };
}

/**
 * Strings hold an error node if a handler has copied a node's text. But a handler's own `")"` may also
 * look like a stray bracket, so both readings are tried.
 */
function bestMatch<W extends Word>(
  words: readonly W[],
  items: readonly Item[],
  from: number,
  until: number,
): Matcher<W> {
  if (!items.slice(from, until).some(({ kind }) => kind === "error"))
    return new Matcher(words, items, from, until, false).match();
  const [own, copied] = [false, true].map((takesErrors) =>
    new Matcher(
      words.map((word) => ({ ...word })),
      items,
      from,
      until,
      takesErrors,
    ).match(),
  );
  return copied.misses < own.misses ? copied : own;
}

function withoutMissing<W extends Word>(words: readonly W[], items: readonly Item[]): W[] {
  return words.filter(({ text, first, last, space }, at) => {
    if (text !== "" && (first === NONE || first !== last || items[first].kind !== "missing"))
      return true;
    const next = words.at(at + 1);
    if (next && space !== "" && !next.space.includes("\n")) next.space = space;
    return false;
  });
}

function keepLongestRise(words: readonly Word[]): void {
  const ends: number[] = [];
  const previous = new Int32Array(words.length);
  for (const [at, { first }] of words.entries()) {
    if (first === NONE) continue;
    const isHigher = (length: number): boolean => words[ends[length]].first < first;
    const length =
      ends.length > 0 && isHigher(ends.length - 1)
        ? ends.length
        : countWhile(ends.length, isHigher);
    previous[at] = length > 0 ? ends[length - 1] : NONE;
    if (length === ends.length || words[ends[length]].first > first) ends[length] = at;
  }
  for (let at = words.length - 1, kept = ends.at(-1); at >= 0; at--) {
    if (at === kept) kept = previous[at];
    else words[at].first = words[at].last = NONE;
  }
}

/** The items from `first` to `last`, which the words up to the index `end` spell. */
interface Extent {
  readonly first: number;
  readonly last: number;
  readonly end: number;
  /** The items among them that are not tokens. */
  readonly comments: readonly number[];
  /** Where the text of those words has marks that the source lacks. */
  readonly madeUp: readonly (readonly [from: number, to: number])[];
}

/** Matches a run of words with the items from `next` up to `until`. */
class Matcher<W extends Word> {
  readonly result: W[] = [];
  /** The indexes of the comments and error nodes that the words hold. */
  readonly shown: number[] = [];
  /** How many words and tokens found no match. */
  misses = 0;
  private text = "";
  private readonly starts: number[] = [];
  /** For the end of each word in `text`, the index of the word. */
  private readonly ends = new Map<number, number>();
  /** The indexes of the items that a word may stand for. */
  private readonly code: number[] = [];

  constructor(
    private readonly words: readonly W[],
    private readonly items: readonly Item[],
    private next: number,
    private readonly until: number,
    private readonly takesErrors: boolean,
  ) {
    for (const [at, { space, text }] of words.entries()) {
      this.starts.push(this.text.length + space.length);
      this.text += space + text;
      this.ends.set(this.text.length, at);
    }
    for (let index = next; index < until; index++)
      if (items[index].kind !== "comment" && !this.isLeftOut(items[index])) this.code.push(index);
  }

  match(): this {
    const { words, code } = this;
    let [unmatched, passed] = [0, 0];
    for (let at = 0; at < words.length; at++) {
      const found = this.extentAt(at, this.next) ?? this.nearest(at, passed);
      if (found === undefined) continue;
      const { first, last, end, comments, madeUp } = found;
      const skipped = countWhile(code.length, (index) => code[index] < first);
      this.substitute(words.slice(unmatched, at), code.slice(passed, skipped));
      const word = merged(words.slice(at, end + 1), first, last);
      for (const [from, to] of madeUp.toReversed()) word.text = withoutPart(word.text, from, to);
      if (madeUp.length > 0) word.text = word.text.trim();
      this.result.push(word);
      for (const comment of comments) this.shown.push(comment);
      [at, unmatched, this.next] = [end, end + 1, last + 1];
      passed = countWhile(code.length, (index) => code[index] <= last);
    }
    this.substitute(words.slice(unmatched), code.slice(passed));
    return this;
  }

  private isLeftOut({ kind }: Item): boolean {
    return kind === "error" && !this.takesErrors;
  }

  /** A later token that this word spells, unless it is likelier that the word has been added. */
  private nearest(at: number, passed: number): Extent | undefined {
    const { code, words } = this;
    for (let distance = 0; distance < WINDOW && passed + distance < code.length; distance++) {
      if (
        distance > 0 &&
        at + distance < words.length &&
        this.extentAt(at + distance, code[passed])
      )
        return undefined;
      const found = this.extentAt(at, code[passed + distance]);
      if (found) return found;
    }
    return undefined;
  }

  /** The fewest items from `first` on that spell some words from `at` on. */
  private extentAt(at: number, first: number): Extent | undefined {
    const madeUp: [number, number][] = [];
    const comments: number[] = [];
    let offset = this.starts[at];
    for (let last = first; last < this.until; last++) {
      const { kind, text } = this.items[last];
      const isLeftOut = this.isLeftOut(this.items[last]);
      if (isLeftOut || !this.text.startsWith(text, offset)) {
        if ((isLeftOut || kind === "comment" || kind === "missing") && last > first) continue;
        return undefined;
      }
      if (kind !== "token") comments.push(last);
      const from = offset - this.starts[at];
      if (kind === "missing") madeUp.push([from, from + text.length]);
      offset += text.length;
      const end = this.ends.get(offset);
      if (end !== undefined) return { first, last, end, comments, madeUp };
      while (/\s/.test(this.text.charAt(offset))) offset++;
    }
    return undefined;
  }

  /** Where as many tokens are missing as there are new ones, the handler has respelt them. */
  private substitute(words: readonly W[], missing: readonly number[]): void {
    const tokens = missing.filter((index) => this.items[index].kind !== "error");
    this.misses += words.length + tokens.filter((at) => this.items[at].kind === "token").length;
    const runs: W[][] = [];
    for (const word of words) {
      const run = runs.at(-1);
      const isJoined = word.space === "" && !word.isWhole && !run?.at(-1)?.isWhole;
      if (run && isJoined && words.length !== tokens.length) run.push(word);
      else runs.push([word]);
    }
    const fits = runs.length === tokens.length;
    const replaced = fits ? runs.map((run, at) => merged(run, tokens[at], tokens[at])) : words;
    for (const word of replaced) this.result.push(word);
  }
}

/** Leaves a space if the part stood between two others, which must not be joined. */
function withoutPart(text: string, from: number, to: number): string {
  const [before, after] = [text.slice(0, from), text.slice(to)];
  return before + (/\S$/.test(before) && /^\S/.test(after) ? " " : "") + after;
}

function merged<W extends Word>([word, ...rest]: readonly W[], first: number, last: number): W {
  for (const { space, text } of rest) word.text += space + text;
  return Object.assign(word, { first, last, isWhole: true });
}
