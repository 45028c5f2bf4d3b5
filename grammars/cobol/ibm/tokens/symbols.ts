import { createToken, Lexer, type TokenType } from "chevrotain";
import * as t from "../../tokens.js";
import { GAP, Keyword, reserved } from "./define.js";

function symbol(name: string, label: string, pattern: RegExp): TokenType {
  return createToken({ name, pattern, label: `"${label}"`, categories: t.Plain });
}

// Before a digit, + or - is the number's sign, unless it touches the operand before it as in I+1.
export const Plus = symbol(
  "Plus",
  "+",
  /\+(?:(?![.,]?\d)|(?<=[\w)]\+)(?<!(?:VALUE|\bIS|THRU)\+))/i,
);
export const Minus = symbol("Minus", "-", /-(?:(?![.,]?\d)|(?<=\)-))/);
export const Power = symbol("Power", "**", /\*\*/);
export const Star = symbol("Star", "*", /\*(?![*>])/);
export const Slash = symbol("Slash", "/", /\//);
export const Colon = symbol("Colon", ":", /:(?![\w-]+:)/);
export const Ampersand = symbol("Ampersand", "&", /&/);

// A comma is white space, but it does end an argument: MAX(A, (B), -C) has three.
export const ParenAfterComma = symbol("ParenAfterComma", "(", /\((?<=[\w)'"] *[,;]\s*\()/);
export const SignAfterComma = symbol("SignAfterComma", "-", /[+-](?![.,]?\d)(?<=[,;]\s*[+-])/);

const BEFORE_COMMA = /\d+(?=,\d[^()'"\r\n]{0,200}[()])/y;
let lastSeen = { text: "", hasDecimalComma: false };

/** The 1 of `A (1,2)`, which is two subscripts unless the source reader has noted a decimal comma. */
export const ListedInteger = createToken({
  name: "ListedInteger",
  pattern: (text, offset) => {
    BEFORE_COMMA.lastIndex = offset;
    const match = BEFORE_COMMA.exec(text);
    if (match && text !== lastSeen.text)
      lastSeen = { text, hasDecimalComma: text.includes('"decimalComma":true') };
    return lastSeen.hasDecimalComma ? null : match;
  },
  label: "a number",
  categories: t.Integer,
  line_breaks: false,
  start_chars_hint: "0123456789".split(""),
});

export const Comparator = createToken({
  name: "Comparator",
  pattern: Lexer.NA,
  label: "a relational operator",
  categories: Keyword,
});

/** Only a later relation may leave out its subject, so these do not count right after IF or UNTIL. */
const AFTER_SUBJECT = String.raw`(?<!(?<![\w-])(?:IF|UNTIL)\s*)`;

function comparator(name: string, sign: string, notation?: string): TokenType {
  const words = notation ? [(reserved(name, notation).PATTERN as RegExp).source] : [];
  const pattern = new RegExp(`${AFTER_SUBJECT}(?:${[sign, ...words].join("|")})`, "i");
  return createToken({ name, pattern, label: `"${sign}"`, categories: Comparator });
}

export const AtLeast = comparator("AtLeast", ">=", "GREATER [THAN] OR EQUALS? [TO]");
export const AtMost = comparator("AtMost", "<=", "LESS [THAN] OR EQUALS? [TO]");
export const Unequal = comparator("Unequal", "<>");
export const Greater = comparator("Greater", ">", "GREATER [THAN]");
export const Less = comparator("Less", "<", "LESS [THAN]");
export const Equal = comparator("Equal", "=", "EQUALS? [TO]");

/** The NOT that is part of a relational operator, and so carries over to abbreviated relations. */
export const Negation = createToken({
  name: "Negation",
  pattern: new RegExp(
    String.raw`NOT(?=[<>=]|${GAP}(?:[<>=]|(?:GREATER|LESS|EQUALS?)(?![\w-])))`,
    "i",
  ),
  label: "NOT",
  categories: Keyword,
});
