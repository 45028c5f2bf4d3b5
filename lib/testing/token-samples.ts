import { RegExpParser, type Disjunction, type Term } from "@chevrotain/regexp-to-ast";
import type { TokenType } from "chevrotain";
import { literalOf, matcherOf } from "../model/token-types.js";
import type { Random } from "./random.js";

const PRINTABLE = Array.from({ length: 95 }, (_, at) => String.fromCharCode(32 + at));

/** Tried for a pattern that cannot be read backwards, such as a function. */
const COMMON = [
  "a",
  "name",
  "X",
  "Ab1",
  "0",
  "7",
  "42",
  "1.5",
  '"text"',
  "'text'",
  "\n",
  "é",
  "λ",
  "я",
  "中",
  ...PRINTABLE,
];

function sampleOf({ value }: Disjunction, random: Random): string {
  return random
    .pick(value)
    .value.map((term) => sampleTerm(term, random))
    .join("");
}

function sampleTerm(term: Term, random: Random): string {
  if (term.type !== "Character" && term.type !== "Set" && term.type !== "Group") return "";
  const { atLeast = 1, atMost = 1 } = term.quantifier ?? {};
  const once = (): string => {
    if (term.type === "Group") return sampleOf(term.value, random);
    if (term.type === "Character") return String.fromCharCode(term.value);
    const ranges = term.value.map((item) =>
      typeof item === "number" ? { from: item, to: item } : item,
    );
    if (term.complement) {
      const isListed = (code: number): boolean =>
        ranges.some(({ from, to }) => from <= code && code <= to);
      return random.pick(PRINTABLE.filter((each) => !isListed(each.charCodeAt(0)))) ?? "";
    }
    const { from, to } = random.pick(ranges);
    return String.fromCharCode(from + random.below(to - from + 1));
  };
  return Array.from(
    { length: atLeast + random.below(Math.min(atMost - atLeast, 3) + 1) },
    once,
  ).join("");
}

function readable({ PATTERN }: TokenType): Disjunction | undefined {
  try {
    return PATTERN instanceof RegExp && !PATTERN.unicode
      ? new RegExpParser().pattern(String(PATTERN)).value
      : undefined;
  } catch {
    return undefined;
  }
}

/** A source of texts that a token's pattern matches whole. It gives nothing if it finds none. */
export function samplerOf(type: TokenType, random: Random): () => string | undefined {
  const sampler = samplerAsWritten(type, random);
  if (!(type.PATTERN instanceof RegExp && type.PATTERN.ignoreCase)) return sampler;
  const match = matcherOf(type);
  return () => {
    const text = sampler();
    const other = text && random.pick([text.toLowerCase(), text.toUpperCase()]);
    return other && match(other, 0, [], {})?.[0] === other ? other : text;
  };
}

function samplerAsWritten(type: TokenType, random: Random): () => string | undefined {
  const literal = literalOf(type);
  if (literal !== undefined) return () => literal;
  const match = matcherOf(type);
  const fits = (text: string): boolean => match(text, 0, [], {})?.[0] === text;
  const pattern = readable(type);
  return () => {
    for (let tries = 0; pattern && tries < 20; tries++) {
      const text = sampleOf(pattern, random);
      if (fits(text)) return text;
    }
    return random.pick(COMMON.filter(fits));
  };
}
