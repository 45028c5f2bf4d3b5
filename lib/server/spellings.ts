// Tells keywords and marks from names and literals, by their patterns alone.
import { RegExpParser, type Disjunction, type Term } from "@chevrotain/regexp-to-ast";
import type { TokenType } from "chevrotain";
import { fixedTextOf, isLexable, matcherOf } from "../model/token-types.js";

/** A pattern that matches more texts than this is taken for a name or a literal. */
const MOST = 64;

/** Texts, or nothing if there are too many. */
type Texts = readonly string[] | undefined;

const known = new WeakMap<TokenType, readonly string[]>();

/** Each way to write a keyword or a mark, as `PIC` and `PICTURE`. Any other token has none. */
export function spellingsOf(type: TokenType): readonly string[] {
  let spellings = known.get(type);
  if (spellings === undefined) {
    const fixed = fixedTextOf(type);
    const all = fixed === undefined ? listed(type) : [fixed];
    known.set(type, (spellings = all.filter((text) => /^\S(?:.*\S)?$/.test(text))));
  }
  return spellings;
}

/** Whether a pattern matches the whole of a text. A token source's type is taken to match any. */
export function matches(type: TokenType, text: string): boolean {
  try {
    return !isLexable(type) || matcherOf(type)(text, 0, [], {})?.[0] === text;
  } catch {
    // A custom pattern may count on the tokens before it.
    return false;
  }
}

function listed(type: TokenType): readonly string[] {
  const { PATTERN } = type;
  if (!(PATTERN instanceof RegExp) || !isLexable(type)) return [];
  try {
    const source = PATTERN.source.replace(/\\s[+*]?|\\[^]/g, (part) =>
      part[1] === "s" ? " " : part,
    );
    const texts = textsOf(new RegExpParser().pattern(`/${source}/`).value) ?? [];
    // Patterns such as [a-z] and \d stand for names and numbers.
    if (texts.some((text) => /^(?:\p{L}$|[-+]?\d)/u.test(text))) return [];
    return [...new Set(texts)].filter((text) => matches(type, text));
  } catch {
    // The parser of regular expressions does not know all of their newer syntax.
    return [];
  }
}

function textsOf({ value }: Disjunction): Texts {
  const each = value.map((alternative) => alternative.value.map(textsOfTerm).reduce(joined, [""]));
  return each.includes(undefined) ? undefined : limited(each.flatMap((texts) => texts ?? []));
}

function joined(firsts: Texts, seconds: Texts): Texts {
  return firsts && seconds && limited(firsts.flatMap((a) => seconds.map((b) => a + b)));
}

function limited(texts: readonly string[]): Texts {
  return texts.length > MOST ? undefined : texts;
}

function textsOfTerm(term: Term): Texts {
  if (term.type === "GroupBackReference") return undefined;
  // Anything else that takes no character is an assertion.
  if (term.type !== "Group" && term.type !== "Set" && term.type !== "Character") return [""];
  const { atLeast = 1, atMost = 1 } = term.quantifier ?? {};
  const once = term.type === "Group" ? textsOf(term.value) : charactersOf(term);
  if (once === undefined || atMost !== 1) return undefined;
  return atLeast === 0 ? ["", ...once] : once;
}

function charactersOf(term: Extract<Term, { type: "Set" | "Character" }>): Texts {
  if (term.type === "Character") return [String.fromCharCode(term.value)];
  const ranges = term.value.map((it) => (typeof it === "number" ? { from: it, to: it } : it));
  if (term.complement || ranges.some(({ from, to }) => to - from > 9)) return undefined;
  const characters = ranges.flatMap(({ from, to }) =>
    Array.from({ length: to - from + 1 }, (_, at) => String.fromCharCode(from + at)),
  );
  // A set such as [Ss] is one letter in either case.
  const isOneLetter = characters.every((it) => it.toUpperCase() === characters[0].toUpperCase());
  return isOneLetter ? characters.slice(0, 1) : characters;
}
