import { createToken } from "chevrotain";

const ESCAPE = String.raw`\\(?:[^\dxu\r]|\r\n?|0(?!\d)|x[\da-fA-F]{2}|u[\da-fA-F]{4})`;

function quoted(quote: string): string {
  const plain = String.raw`[^${quote}\\\r\n]*`;
  return `${quote}${plain}(?:${ESCAPE}${plain})*${quote}`;
}

/** Tried after `StringLiteral`, so it takes only the strings that JSON does not have. */
export const Json5String = createToken({
  name: "Json5String",
  pattern: new RegExp(`${quoted('"')}|${quoted("'")}`),
  label: "a string",
});

const EXPONENT = String.raw`(?:[eE][+-]?\d+)?`;
const WHOLE = String.raw`(?:0|[1-9]\d*)`;

/** The numbers that JSON does not have, but for the two that are also names. */
export const Json5Number = createToken({
  name: "Json5Number",
  pattern: new RegExp(
    [
      String.raw`[+-]?0[xX][\da-fA-F]+`,
      String.raw`[+-]?(?:\.\d+|${WHOLE}\.(?!\d))${EXPONENT}`,
      String.raw`\+${WHOLE}(?:\.\d+)?${EXPONENT}`,
      "[+-](?:Infinity|NaN)",
    ].join("|"),
  ),
  label: "a number",
});

export const InfinityLiteral = createToken({ name: "InfinityLiteral", pattern: "Infinity" });
export const NaNLiteral = createToken({ name: "NaNLiteral", pattern: "NaN" });

const NAME_START = String.raw`[$_\p{L}\p{Nl}]`;
const NAME_PART = String.raw`[$_\p{L}\p{Nl}\p{Mn}\p{Mc}\p{Nd}\p{Pc}\u200c\u200d]`;
const UNICODE_ESCAPE = String.raw`\\u[\da-fA-F]{4}`;
let names: { readonly written: RegExp; readonly meant: RegExp } | undefined;

/** An ECMAScript 5 IdentifierName. An escape must stand for a character that could be written. */
function matchName(text: string, offset: number): [string] | null {
  names ??= {
    written: new RegExp(
      `(?:${NAME_START}|${UNICODE_ESCAPE})${NAME_PART}*(?:${UNICODE_ESCAPE}${NAME_PART}*)*`,
      "uy",
    ),
    meant: new RegExp(`^${NAME_START}${NAME_PART}*$`, "u"),
  };
  names.written.lastIndex = offset;
  const name = names.written.exec(text)?.[0];
  if (name === undefined || !name.includes("\\")) return name === undefined ? null : [name];
  const meant = name.replace(/\\u(.{4})/g, (_, code: string) =>
    /^d[89a-f]/i.test(code) ? " " : String.fromCharCode(parseInt(code, 16)),
  );
  return names.meant.test(meant) ? [name] : null;
}

export const Identifier = createToken({
  name: "Identifier",
  pattern: matchName,
  label: "a name",
  // Past Latin-1, Chevrotain files start characters in blocks, so one of each block is enough.
  start_chars_hint: [
    ...Array.from({ length: 0x100 }, (_, code) => String.fromCharCode(code)).filter((each) =>
      /[A-Za-z$_\\\xaa-\xff]/.test(each),
    ),
    ...Array.from({ length: 0x1fe }, (_, block) => 0x100 + block * 0x80),
  ],
});

/** JSON5 also ends a line at U+2028 and U+2029. */
export const Json5LineComment = createToken({
  name: "Json5LineComment",
  pattern: /\/\/[^\r\n\u2028\u2029]*/,
  group: "comments",
});
