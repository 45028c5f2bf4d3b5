import { evaluate, type Lookup } from "./expression.js";
import { charactersOf } from "./settings.js";

/** What a condition needs to know of the compilation variables. */
export interface Variables {
  isDefined(name: string): boolean;
  /** It is only asked for a variable whose value decides the condition. */
  readonly literalOf: Lookup;
}

const TOKEN = /\w{0,2}'[^']*'|\w{0,2}"[^"]*"|[<>]=|<>|[<>=()]|[^\s<>=()]+/g;
const SIGNS: Readonly<Record<string, string>> = {
  GREATER: ">",
  LESS: "<",
  EQUAL: "=",
  EQUALS: "=",
};
const DEEPEST = 100;

/** Whether the condition of a directive holds, or nothing if it is malformed. */
export function holds(text: string, variables: Variables): boolean | undefined {
  const words = (text.match(TOKEN) ?? [])
    .map((word) => (/['"]/.test(word) ? word : word.toUpperCase()))
    .filter((word, at, all) => !/^(?:IS|THAN|TO)$/.test(word) && !isInOrEqual(word, all[at + 1]))
    .map((word) => (Object.hasOwn(SIGNS, word) ? SIGNS[word] : word));
  return words.length > 10 * DEEPEST ? undefined : truthOf(words, variables, true);
}

function isInOrEqual(word: string, next: string | undefined): boolean {
  return word === "OR" && next === "EQUAL";
}

/** Splits at each separator outside parentheses, or gives nothing if those do not pair. */
function split(words: readonly string[], separator: string): string[][] | undefined {
  const parts: string[][] = [[]];
  let depth = 0;
  for (const word of words) {
    depth += word === "(" ? 1 : word === ")" ? -1 : 0;
    if (depth < 0 || depth > DEEPEST) return undefined;
    if (depth === 0 && word === separator) parts.push([]);
    else parts[parts.length - 1].push(word);
  }
  return depth === 0 ? parts : undefined;
}

/** With `matters` false the outcome is settled already, and the words are only checked. */
function truthOf(
  words: readonly string[],
  variables: Variables,
  matters: boolean,
): boolean | undefined {
  for (const separator of ["OR", "AND"]) {
    const parts = split(words, separator);
    if (parts === undefined) return undefined;
    if (parts.length === 1) continue;
    const decisive = separator === "OR";
    let isDecided = false;
    for (const part of parts) {
      const truth = truthOf(part, variables, matters && !isDecided);
      if (truth === undefined) return undefined;
      isDecided ||= truth === decisive;
    }
    return isDecided === decisive;
  }
  if (words[0] === "NOT") return negated(truthOf(words.slice(1), variables, matters));
  if (words[0] === "(" && words.at(-1) === ")" && split(words.slice(1, -1), ""))
    return truthOf(words.slice(1, -1), variables, matters);
  const plain = words.filter((word) => word !== "NOT");
  const truth = simpleTruthOf(plain, matters ? variables : { ...variables, literalOf: () => "0" });
  return plain.length < words.length ? negated(truth) : truth;
}

function negated(truth: boolean | undefined): boolean | undefined {
  return truth === undefined ? undefined : !truth;
}

/** A relation with a variable that has no value is false, as in GnuCOBOL. */
function simpleTruthOf(words: readonly string[], variables: Variables): boolean | undefined {
  if (words.length === 2 && /^(?:DEFINED|SET)$/.test(words[1]))
    return variables.isDefined(words[0]);
  if (words.length === 1) {
    const value = evaluate(words[0], variables.literalOf);
    return value && value.isKnown && !/^(?:B['"]0['"]|0)$/i.test(value.text);
  }
  const isSign = (word: string): boolean => /^[<>=]+$/.test(word);
  const [first, last] = [words.findIndex(isSign), words.findLastIndex(isSign)];
  const operator = words.slice(first, last + 1).join("");
  if (!/^(?:[<>]=?|=|<>)$/.test(operator)) return undefined;
  const [left, right] = [words.slice(0, first), words.slice(last + 1)].map((side) =>
    evaluate(side.join(" "), variables.literalOf),
  );
  if (!left || !right) return undefined;
  if (!left.isKnown || !right.isKnown) return false;
  const [a, b] = [left, right].map(({ text }) =>
    /['"]/.test(text) ? charactersOf(text) : Number(text),
  );
  if (typeof a !== typeof b) return operator === "<>";
  return operator.includes(a < b ? "<" : a > b ? ">" : "=");
}
