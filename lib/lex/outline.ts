import { RegExpParser, type Disjunction, type Term } from "@chevrotain/regexp-to-ast";
import type { TokenType } from "chevrotain";
import { literalOf } from "../model/token-types.js";
import {
  ANY_CHAR,
  ASCII,
  BEYOND_ASCII,
  charRange,
  charSetOf,
  inAnyCase,
  type CharSet,
} from "./char-set.js";

/** What can be told of a pattern's matches without running it. Each set may be too large, never too small. */
export interface Outline {
  readonly first: CharSet;
  /** The second character of a match that has one. */
  readonly second: CharSet;
  readonly canBeEmpty: boolean;
  readonly canBeOneLong: boolean;
  /**
   * Present if the pattern is one character of `first` and then as many of these as there are. Both
   * sets are then exact within ASCII.
   */
  readonly run?: CharSet;
}

const EMPTY: Outline = { first: 0n, second: 0n, canBeEmpty: true, canBeOneLong: false };
const UNKNOWN: Outline = {
  first: ANY_CHAR,
  second: ANY_CHAR,
  canBeEmpty: true,
  canBeOneLong: true,
};

/** The parts of a pattern in which a bracket or an anchor is only a character. */
export const ESCAPES_AND_CLASSES = /\\[^]|\[(?:\\[^]|[^\]\\])*\]/g;

const outlines = new WeakMap<RegExp, Outline>();

/** The outline of a token's pattern. Nothing is known of a custom pattern. */
export function outlineOf(type: TokenType): Outline {
  const { PATTERN } = type;
  if (typeof PATTERN === "string") return ofText(PATTERN, false);
  if (!(PATTERN instanceof RegExp)) return UNKNOWN;
  let outline = outlines.get(PATTERN);
  if (outline === undefined) {
    const literal = literalOf(type);
    const isPlain = literal !== undefined && /^i?$/.test(PATTERN.flags);
    outline = isPlain ? ofText(literal, PATTERN.ignoreCase) : ofRegExp(PATTERN);
    outlines.set(PATTERN, outline);
  }
  return outline;
}

const hints = new WeakMap<object, CharSet>();

/** The characters that a token can start with. */
export function startsOf(type: TokenType): CharSet {
  const { START_CHARS_HINT: hint, PATTERN } = type;
  if (Array.isArray(hint) && typeof PATTERN !== "string") {
    if (!hints.has(hint)) hints.set(hint, charSetOf(hint));
    return hints.get(hint) as CharSet;
  }
  const { first, canBeEmpty } = outlineOf(type);
  return canBeEmpty ? ANY_CHAR : first;
}

function oneOf(first: CharSet): Outline {
  return { first, second: 0n, canBeEmpty: false, canBeOneLong: true };
}

function ofText(text: string, ignoreCase: boolean): Outline {
  const codes = text
    .slice(0, 2)
    .split("")
    .map((each) => each.charCodeAt(0));
  return codes.map((code) => oneOf(rangeOf(code, code, ignoreCase))).reduce(followedBy, EMPTY);
}

function rangeOf(from: number, to: number, ignoreCase: boolean): CharSet {
  let set = charRange(from, to);
  if (!ignoreCase) return set;
  if (to - from > 512) set |= BEYOND_ASCII;
  for (let code = Math.max(from, 128); code <= to && to - from <= 512; code++) {
    const character = String.fromCharCode(code);
    set |= charSetOf([character.toUpperCase(), character.toLowerCase()]) & BEYOND_ASCII;
  }
  return inAnyCase(set);
}

function followedBy(a: Outline, b: Outline): Outline {
  return {
    first: a.first | (a.canBeEmpty ? b.first : 0n),
    second: a.second | (a.canBeOneLong ? b.first : 0n) | (a.canBeEmpty ? b.second : 0n),
    canBeEmpty: a.canBeEmpty && b.canBeEmpty,
    canBeOneLong: (a.canBeOneLong && b.canBeEmpty) || (a.canBeEmpty && b.canBeOneLong),
  };
}

function either(a: Outline, b: Outline): Outline {
  return {
    first: a.first | b.first,
    second: a.second | b.second,
    canBeEmpty: a.canBeEmpty || b.canBeEmpty,
    canBeOneLong: a.canBeOneLong || b.canBeOneLong,
  };
}

/** The syntax tree of a pattern, if it can be read. Under the `u` flag it is right only within ASCII. */
function treeOf(
  { source, flags, ignoreCase, unicode }: RegExp,
  shorten = (whole: string): string => whole,
): Disjunction | undefined {
  // The parser of regular expressions reads these escapes in another way than JavaScript does.
  if (flags.includes("v") || /\\(?:[ck]|0\d)|\[[^\]]*\\[1-9]/.test(source)) return undefined;
  if (unicode && ignoreCase && /\\P|\[\^/.test(source)) return undefined;
  try {
    const short = shorten(unicode ? withoutUnicode(source) : source);
    // It also takes the count after a lookahead for text.
    if (/\(\?[=!].*\)\{\d/.test(short)) return undefined;
    return new RegExpParser().pattern(`/${withoutComplements(short)}/`).value;
  } catch {
    return undefined;
  }
}

/** The tree of a pattern, if the `charactersOf` each of its sets are exact within ASCII. */
export function exactTreeOf(pattern: RegExp): Disjunction | undefined {
  // After a class escape and a dash, the parser may see a range that JavaScript does not.
  const isDoubtful =
    pattern.unicode || pattern.dotAll || /\\[dsw]-[^\]]|\\[1-9]/i.test(pattern.source);
  return isDoubtful ? undefined : treeOf(pattern);
}

function ofRegExp(pattern: RegExp): Outline {
  const { ignoreCase, unicode } = pattern;
  const tree = treeOf(pattern, withEmptyLookaheads);
  if (tree === undefined) return UNKNOWN;
  const outline = new Outliner(pattern).disjunction(tree);
  if (!unicode) return { ...outline, run: new Outliner(pattern).run(tree) };
  // Under both flags, the Kelvin sign and the long s match ASCII letters.
  const first = outline.first | BEYOND_ASCII | (ignoreCase ? charSetOf("kKsS") : 0n);
  return { ...outline, first, second: ANY_CHAR };
}

/** An outline takes no notice of what a lookahead holds, and in a keyword's pattern that is often the most. */
function withEmptyLookaheads(source: string): string {
  return source.replace(
    /\\[^]|\[(?:\\[^]|[^\]\\])*\]|(\(\?[=!])(?:\\[^]|\[(?:\\[^]|[^\]\\])*\]|[^\\[()])*\)/g,
    (part, opener?: string) => (opener ? `${opener})` : part),
  );
}

/** Classes that match the same ASCII characters as these escapes, and all others. */
const COMPLEMENTS: Readonly<Record<string, string>> = {
  "\\D": "\\x00-\\x2f\\x3a-\\uffff",
  "\\S": "\\x00-\\x08\\x0e-\\x1f\\x21-\\uffff",
  "\\W": "\\x00-\\x2f\\x3a-\\x40\\x5b-\\x5e\\x60\\x7b-\\uffff",
};

/** Spells those escapes out inside a class, where the parser reads each as its opposite. */
function withoutComplements(source: string): string {
  return source.replace(ESCAPES_AND_CLASSES, (part) =>
    part.startsWith("[")
      ? // A dash beside such an escape is no range.
        part.replace(/(-?)(\\[DSW])(-?)|\\[^]/g, (all, before, escape: string, after) =>
          escape ? `${before && "\\-"}${COMPLEMENTS[escape]}${after && "\\-"}` : all,
        )
      : part,
  );
}

/** Rewrites what needs the `u` flag into something that matches the same ASCII characters. */
function withoutUnicode(source: string): string {
  const hex = (code: number): string =>
    `\\u${Math.min(code, 0xffff).toString(16).padStart(4, "0")}`;
  let isInClass = false;
  const parts = /\\[pP]\{[^}]*\}|\\u\{\w+\}|\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\[^]|[^]/gu;
  return source.replace(parts, (part) => {
    if (part === "[" || part === "]") isInClass = part === "[";
    if (part.startsWith("\\u{")) return hex(parseInt(part.slice(3), 16));
    if (!/^\\[pP]/.test(part))
      return part.length > 2 || /^[^\0-\uffff]$/u.test(part) ? "\\uffff" : part;
    const property = new RegExp(part, "u");
    const codes = Array.from({ length: 128 }, (_, code) => code);
    const members = codes.filter((code) => property.test(String.fromCharCode(code))).map(hex);
    return isInClass ? `${members.join("")}\\uffff` : `[${members.join("")}\\uffff]`;
  });
}

export class Outliner {
  constructor(private readonly pattern: RegExp) {}

  disjunction({ value }: Disjunction): Outline {
    return value.map((alternative) => this.sequence(alternative.value)).reduce(either);
  }

  /** The set that the pattern runs over, if it has one of the forms `a`, `a+` and `ab*`. */
  run({ value }: Disjunction): CharSet | undefined {
    const terms = value[0].value;
    const sets = terms.map((term) => this.charactersOf(term));
    if (value.length > 1 || this.pattern.dotAll || sets.includes(undefined)) return undefined;
    const form = terms.map((term) => {
      const quantifier = "quantifier" in term ? term.quantifier : undefined;
      if (quantifier === undefined) return "once";
      return quantifier.greedy && quantifier.atMost === Infinity ? quantifier.atLeast : "other";
    });
    return { once: 0n, "1": sets[0], "once,0": sets[1] }[form.join()];
  }

  private sequence(terms: readonly Term[]): Outline {
    let outline = EMPTY;
    for (const term of terms) {
      if (outline.canBeEmpty || outline.canBeOneLong)
        outline = followedBy(outline, this.term(term));
    }
    return outline;
  }

  private term(term: Term): Outline {
    if (term.type === "GroupBackReference") return UNKNOWN;
    // Anything else that takes no character is an assertion.
    if (term.type !== "Group" && term.type !== "Set" && term.type !== "Character") return EMPTY;
    const once =
      term.type === "Group" ? this.disjunction(term.value) : oneOf(this.charactersOf(term) ?? 0n);
    const { atLeast = 1, atMost = 1 } = term.quantifier ?? {};
    const some = atMost > 1 ? either(once, followedBy(once, once)) : once;
    return atLeast === 0 ? either(some, EMPTY) : some;
  }

  charactersOf(term: Term): CharSet | undefined {
    const { ignoreCase, dotAll } = this.pattern;
    if (term.type === "Character") return rangeOf(term.value, term.value, ignoreCase);
    if (term.type !== "Set") return undefined;
    let set = 0n;
    for (const item of term.value) {
      const { from, to } = typeof item === "number" ? { from: item, to: item } : item;
      set |= rangeOf(from, to, ignoreCase);
    }
    if (!term.complement) return set;
    return (ASCII & ~set) | BEYOND_ASCII | (dotAll ? charSetOf("\r\n") : 0n);
  }
}
