import { createToken, Lexer, type ITokenConfig, type TokenType } from "chevrotain";

/** Any token that a stretch of uninterpreted text may hold, but for periods and parentheses. */
export const Plain = createToken({ name: "Plain", pattern: Lexer.NA, label: "a word" });

/** A user's word, or a keyword that older programs also use as one. */
export const Name = createToken({
  name: "Name",
  pattern: Lexer.NA,
  label: "a name",
  categories: Plain,
});

const LETTER = String.raw`\w$#@\u00c0-\u1fff\u3040-\ud7ff`;
/** A placeholder that REPLACING has not replaced. */
const TAG = String.raw`:[\w-]+:`;
/** It lists what may follow a word. The letters would be slow to compile without regard to case. */
const WORD_ENDS = String.raw`(?![^\0-"%-,./:-?[-^${"`"}{-\xbf]|${TAG})`;

/** A reserved word in any letter case. A space in `source` stands for any white space. */
export function keyword(name: string, source: string, more: Partial<ITokenConfig> = {}): TokenType {
  const pattern = new RegExp(`(?:${source.replaceAll(" ", String.raw`\s+`)})${WORD_ENDS}`, "i");
  return createToken({
    name,
    pattern,
    label: /^[\w -]+/.exec(source)?.[0],
    categories: Plain,
    ...more,
  });
}

export const Comment = createToken({ name: "Comment", pattern: /\*>[^\r\n]*/, group: "comments" });
export const Period = createToken({ name: "Period", pattern: "." });
export const OpenParen = createToken({ name: "OpenParen", pattern: "(" });
export const CloseParen = createToken({ name: "CloseParen", pattern: ")" });
export const Operator = createToken({
  name: "Operator",
  pattern: /[-+*/=<>:&]/,
  categories: Plain,
});

export const Literal = createToken({
  name: "Literal",
  pattern: /(?:[NU]X|[XNGZUH])?(?:'[^'\r\n]*(?:''[^'\r\n]*)*'|"[^"\r\n]*(?:""[^"\r\n]*)*")/i,
  label: "a literal",
  categories: Plain,
});

const BETWEEN_RANGES = String.raw`(?<=THR\w{1,4}\s{1,80})\d+,\d+\s+THR`;

/**
 * The decimal point may be a comma, but not in a list such as 1,2,3 or 1 THRU 2,4 THRU 5. The first
 * lookahead only turns a plain integer away quickly.
 */
export const Decimal = createToken({
  name: "Decimal",
  pattern: new RegExp(
    String.raw`(?=\d*[-+.,])(?:[+-]?(?:\d*\.\d+(?:E[+-]?\d+)?|(?<!\d,)(?!${BETWEEN_RANGES})\d+,\d+(?!,\d))|[+-],?\d+)${WORD_ENDS}`,
    "i",
  ),
  label: "a number",
  categories: Plain,
  start_chars_hint: "+-.0123456789".split(""),
});

export const Integer = createToken({
  name: "Integer",
  pattern: new RegExp(String.raw`\d+${WORD_ENDS}`),
  label: "a number",
  categories: Plain,
});

/** The source reader puts braces around a constant that it cannot work out, such as LENGTH OF. */
export const DeferredValue = createToken({
  name: "DeferredValue",
  pattern: /\{(?:'[^'\r\n]*'|"[^"\r\n]*"|[^'"{}\r\n])+\}/,
  label: "a number",
  categories: Integer,
});

/** As the greatest count of a table. Anywhere else it is a name. */
export const Unbounded = keyword(
  "Unbounded",
  String.raw`UNBOUNDED(?<=OCCURS (?:\S+ TO )?UNBOUNDED)`,
  { label: "a number", categories: Integer },
);

export const Word = createToken({
  name: "Word",
  pattern: new RegExp(`(?:[${LETTER}]|${TAG})[${LETTER}-]*(?:${TAG}[${LETTER}-]*)*`),
  label: "a name",
  categories: Name,
});

export const Picture = keyword("Picture", "PICTURE|PIC", { push_mode: "picture" });
export const Is = keyword("Is", "IS");

/** It may hold commas and periods, but one right before a space is a separator. */
export const PictureString = createToken({
  name: "PictureString",
  pattern: /[!-~\xa1-\u1fff\u2030-\u2fff\u3001-\ud7ff\ufdfc\uff01-\uffe6]+?(?=[.,;]?(?!\S))/,
  label: "a picture string",
  categories: Plain,
  pop_mode: true,
});

export const Exec = keyword("Exec", "EXEC", { push_mode: "exec", categories: [] });
export const EndExec = keyword("EndExec", "END-EXEC", { pop_mode: true, categories: [] });
export const ExecText = createToken({
  name: "ExecText",
  pattern: /'[^'\r\n]*'|"[^"\r\n]*"|[\w-]+|[!-+\--:<-\uffff]/,
  label: "text",
});

export const Usage = keyword(
  "Usage",
  "BINARY|COMP(?:UTATIONAL)?(?:-[1-5])?|DISPLAY(?:-1)?|INDEX|NATIONAL|UTF-8|PACKED-DECIMAL|" +
    "POINTER(?:-32)?|(?:PROCEDURE|FUNCTION)-POINTER|OBJECT REFERENCE",
  { label: "a usage" },
);
/** The usages of GnuCOBOL and Micro Focus. IBM reserves none of them, so each is also a name. */
export const VendorUsage = keyword(
  "VendorUsage",
  "BINARY-(?:CHAR|SHORT|INT|LONG-LONG|LONG|DOUBLE|C-LONG)(?: (?:UN)?SIGNED)?|" +
    "COMP(?:UTATIONAL)?-[6NX]|DOUBLE|PROGRAM-POINTER|(?:UN)?SIGNED-(?:SHORT|INT|LONG)|" +
    "FLOAT(?:-(?:SHORT|LONG|EXTENDED|BINARY-(?:32|64|128)|DECIMAL-(?:16|34)))?",
  { label: "a usage", categories: [Usage, Name] },
);
export const Figurative = keyword(
  "Figurative",
  "ZERO(?:E?S)?|(?:SPACE|QUOTE|NULL|(?:HIGH|LOW)-VALUE)S?",
  {
    label: "a figurative constant",
  },
);

export const All = keyword("All", "ALL");
export const Are = keyword("Are", "ARE");
export const BlankWhenZero = keyword("BlankWhenZero", "BLANK");
export const By = keyword("By", "BY");
export const ByteLength = keyword("ByteLength", "BYTE-LENGTH", { categories: Name });
export const Character = keyword("Character", "CHARACTER", { categories: Name });
export const Copy = keyword("Copy", "COPY");
export const Depending = keyword("Depending", "DEPENDING");
export const False = keyword("False", "FALSE|(?:WHEN )?(?:SET )?TO FALSE|WHEN (?:SET )?FALSE");
export const FileLevel = keyword("FileLevel", "FD|SD", { categories: Name });
export const Filler = keyword("Filler", "FILLER");
export const GroupUsage = keyword("GroupUsage", "GROUP-USAGE");
export const Indexed = keyword("Indexed", "INDEXED");
export const Justified = keyword("Justified", "JUSTIFIED|JUST");
export const Key = keyword("Key", "KEY", { categories: Name });
export const Native = keyword("Native", "NATIVE", { categories: Name });
export const Occurs = keyword("Occurs", "OCCURS");
export const Of = keyword("Of", "OF|IN");
export const On = keyword("On", "ON");
export const Order = keyword("Order", "ASCENDING|DESCENDING", { label: "ASCENDING or DESCENDING" });
export const Position = keyword("Position", "LEADING|TRAILING", { label: "LEADING or TRAILING" });
export const Redefines = keyword("Redefines", "REDEFINES");
export const Renames = keyword("Renames", "RENAMES");
export const Scope = keyword("Scope", "EXTERNAL|GLOBAL|VOLATILE", { label: "EXTERNAL or GLOBAL" });
/** Like EXTERNAL, these say that an item's storage comes from elsewhere. */
export const VendorScope = keyword("VendorScope", "BASED|ANY (?:LENGTH|NUMERIC)", {
  categories: [Scope, Name],
});
export const Separate = keyword("Separate", "SEPARATE");
export const Side = keyword("Side", "RIGHT|LEFT", { categories: Name });
export const Sign = keyword("Sign", "SIGN");
export const Synchronized = keyword("Synchronized", "SYNC|SYNCHRONIZED|SYNCHRONISED");
export const Through = keyword("Through", "THROUGH|THRU");
export const Times = keyword("Times", "TIMES", { categories: Name });
export const To = keyword("To", "TO");
export const UsageWord = keyword("UsageWord", "USAGE");
export const Value = keyword("Value", "VALUES?", { label: "VALUE" });
export const When = keyword("When", "WHEN");

// prettier-ignore
export const TOKENS = {
  defaultMode: "text",
  modes: {
    text: [
      Comment, Literal, Decimal, Integer, Period, OpenParen, CloseParen,
      Picture, Usage, Value, Filler, Figurative, Occurs, Redefines, Is, Exec, All, Are,
      BlankWhenZero, By, ByteLength, Character, Copy, Depending, False, FileLevel, GroupUsage,
      Indexed, Justified, Key, Native, Of, On, Order, Position, Renames, Scope, Separate, Side,
      Sign, Synchronized, Through, Times, To, UsageWord, When, VendorUsage, VendorScope,
      Unbounded, Word, Operator, DeferredValue,
    ],
    picture: [Comment, Is, PictureString],
    exec: [Comment, EndExec, ExecText],
  },
};
