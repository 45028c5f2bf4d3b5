import { createToken } from "chevrotain";

export const Comment = createToken({ name: "Comment", pattern: /#[^\r\n]*/, group: "comments" });
export const Newline = createToken({
  name: "Newline",
  pattern: /\r\n?|\n/,
  label: "the end of the line",
});
export const Name = createToken({ name: "Name", pattern: /[A-Za-z_]\w*/, label: "a name" });
export const Decimal = createToken({
  name: "Decimal",
  pattern: /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/,
  label: "a number",
});
export const Equals = createToken({ name: "Equals", pattern: "=" });
export const Plus = createToken({ name: "Plus", pattern: "+" });
export const Minus = createToken({ name: "Minus", pattern: "-" });
export const Power = createToken({ name: "Power", pattern: "**" });
export const Times = createToken({ name: "Times", pattern: "*" });
export const Divide = createToken({ name: "Divide", pattern: "/" });
export const OpenParen = createToken({ name: "OpenParen", pattern: "(" });
export const CloseParen = createToken({ name: "CloseParen", pattern: ")" });

export const Percent = createToken({ name: "Percent", pattern: "%" });
export const Comma = createToken({ name: "Comma", pattern: "," });
