import { createToken } from "chevrotain";

const Name = createToken({ name: "Name", pattern: /[a-z]+/ });
const keywords = { Let: "let", If: "if", Else: "else", While: "while" };
const others = {
  Num: /\d+/,
  Equals: "=",
  Plus: "+",
  Less: "<",
  Semi: ";",
  Comma: ",",
  Open: "(",
  Close: ")",
  Begin: "{",
  End: "}",
};
const make = (patterns, more) =>
  Object.entries(patterns).map(([name, pattern]) => [
    name,
    createToken({ name, pattern, ...more }),
  ]);

export const T = Object.fromEntries([
  ...make(keywords, { longer_alt: Name }),
  ["Name", Name],
  ...make(others),
]);
