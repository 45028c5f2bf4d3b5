/** A whole expression as one literal, or with `isKnown` false, as far as it could be worked out. */
export interface Outcome {
  readonly text: string;
  readonly isKnown: boolean;
}

/** Gives the literal for a name, or for a phrase such as `LENGTH OF A OF B`, if it knows one. */
export type Lookup = (term: string) => string | undefined;

const TOKEN =
  /[A-Z]{0,2}(?:'[^']*')+|[A-Z]{0,2}(?:"[^"]*")+|DFH\w+\s*\([^)]*\)|(?:LENGTH|START)\s+(?:OF\s+)?[^\s()]+(?:\s+(?:OF|IN)\s+[^\s()]+)*|ALL\s+\S+|\*\*|[*/&()]|[^\s*/&()]+/gi;
const LITERAL =
  /^(?:[+-]?\d*[.,]?\d+(?:E[+-]?\d+)?$|\w{0,2}['"]|ALL\s|(?:ZEROE?|SPACE|QUOTE|NULL|(?:HIGH|LOW)-VALUE)S?$)/i;
const RANKS: Readonly<Record<string, number>> = { "&": 1, "+": 1, "-": 1, "*": 2, "/": 2, "**": 3 };

/** No compiler takes a longer literal, and the limit stops constants that double each other. */
const LONGEST = 8192;

export function isConstantLiteral(word: string): boolean {
  return LITERAL.test(word);
}

/**
 * Works out the value of a constant, or gives nothing if it is malformed. Arithmetic is on whole
 * numbers. A level 78 goes from left to right, and anything else has the usual precedence.
 */
export function evaluate(text: string, lookup: Lookup, leftToRight = false): Outcome | undefined {
  const values: Outcome[] = [];
  const operators: string[] = [];
  const reduceTo = (rank: number): boolean => {
    while (operators.length > 0 && operators.at(-1) !== "(") {
      if (!leftToRight && RANKS[operators[operators.length - 1]] < rank) break;
      const [left, right] = values.splice(-2);
      const value = applied(left, operators.pop() ?? "", right);
      if (value === undefined || value.text.length > LONGEST) return false;
      values.push(value);
    }
    return true;
  };
  let wantsOperand = true;
  for (const token of text.match(TOKEN) ?? []) {
    const isOperator = Object.hasOwn(RANKS, token);
    if (wantsOperand === (isOperator || token === ")")) return undefined;
    if (!wantsOperand && !reduceTo(isOperator ? RANKS[token] : 0)) return undefined;
    if (token === ")" && operators.pop() !== "(") return undefined;
    if (isOperator || token === "(") operators.push(token);
    else if (token !== ")") values.push(operand(token, lookup));
    wantsOperand = isOperator || token === "(";
  }
  return !wantsOperand && reduceTo(0) && operators.length === 0 ? values[0] : undefined;
}

function operand(token: string, lookup: Lookup): Outcome {
  const digits = /^H['"]([\dA-F]+)['"]$/i.exec(token)?.[1];
  if (digits) return { text: String(BigInt(`0x${digits}`)), isKnown: true };
  if (LITERAL.test(token)) return { text: token, isKnown: true };
  const term = token.toUpperCase().replace(/\s+/g, " ");
  const literal = lookup(term);
  return { text: literal ?? term, isKnown: literal !== undefined };
}

function applied(left: Outcome, operator: string, right: Outcome): Outcome | undefined {
  if (!left.isKnown || !right.isKnown)
    return { text: `(${left.text} ${operator} ${right.text})`, isKnown: false };
  if (operator === "&") return joined(left.text, right.text);
  if (![left, right].every(({ text }) => /^[+-]?\d{1,38}$/.test(text))) return undefined;
  const [a, b] = [BigInt(left.text), BigInt(right.text)];
  if ((operator === "/" && b === 0n) || (operator === "**" && (b < 0n || b > 127n)))
    return undefined;
  const results = { "+": a + b, "-": a - b, "*": a * b };
  const value = operator === "/" ? a / b : operator === "**" ? a ** b : results[operator as "+"];
  return { text: String(value), isKnown: true };
}

/** Text and hexadecimal digits cannot be made one literal without knowing the code page. */
function joined(left: string, right: string): Outcome | undefined {
  const [first, second] = [left, right].map((each) => /^(\w*)(['"])(.*)\2$/.exec(each));
  if (!first || !second) return undefined;
  if (first[1].toUpperCase() !== second[1].toUpperCase())
    return { text: `(${left} & ${right})`, isKnown: false };
  const [head, tail] = [first, second].map(([, , quote, text]) =>
    text.replaceAll(quote + quote, quote),
  );
  return { text: `${first[1]}"${(head + tail).replaceAll('"', '""')}"`, isKnown: true };
}
