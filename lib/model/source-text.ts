// What the readers of a grammar's source text have in common.
import { ancestryOf, type GrammarLike } from "../rule/grammar-like.js";

/** Comments, strings, and templates that have no tag and no substitution. */
export const LITERALS =
  /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|(?<=[:(,]\s*)`[^`$\\]*`/g;

export const DSL_METHOD =
  /^(?:(?:CONSUME|SUBRULE|OR|OPTION|MANY|AT_LEAST_ONE)(?:_SEP)?\d?|consume|subrule|or|option|many|atLeastOne|OPERATORS|ONE_OF|EMBED)$/;

/** Functions that are known to change nothing. `__name` is what bundlers add to keep names. */
export const HARMLESS = /(?:^|\.)(?:EMPTY_ALT|precedence|rulesOf|__name|function)$|\.map$/;

/** A function that `map` gets by its name, so that its text is not in sight. */
export const MAPPED_BY_NAME = /\.map\(\s*(?!this\.|super\.)[\w$.]+\s*[,)]/;

const PRIVATE_HEAD = /(?<!\.)(#[\w$]+)\s*\([^()]*\)\s*\{/g;

/** A text without its comments and strings, and with `this` for the `$` of `const $ = this`. */
export function codeOf(text: string): string {
  const source = text.replace(LITERALS, (literal) => (literal.startsWith("/") ? " " : '""'));
  const alias = /\bconst\s+([\w$]+)\s*=\s*this\s*[;,\n]/.exec(source)?.[1];
  if (alias === undefined) return source;
  return source.replace(/(?<![\w$.#])[\w$]+(?=[.[])/g, (name) => (name === alias ? "this" : name));
}

/** The text of each definition of a method, in a grammar and in those that it extends. */
export function sourcesOfMethod(grammar: GrammarLike, name: string): string[] {
  return ancestryOf(grammar).flatMap((each) => {
    if (name.startsWith("#")) return privateMethodsOf(each).get(name) ?? [];
    const value: unknown = Object.getOwnPropertyDescriptor(each.prototype, name)?.value;
    return typeof value === "function" ? String(value) : [];
  });
}

const privateMethods = new WeakMap<GrammarLike, Map<string, string[]>>();

/** By name: the texts of a class's own private methods and accessors, which are cut out of its source. */
function privateMethodsOf(grammar: GrammarLike): ReadonlyMap<string, string[]> {
  let texts = privateMethods.get(grammar);
  if (texts !== undefined) return texts;
  privateMethods.set(grammar, (texts = new Map()));
  const source = Function.prototype.toString.call(grammar).replace(LITERALS, '""');
  for (const { 0: head, 1: name, index } of source.matchAll(PRIVATE_HEAD)) {
    let end = index + head.length;
    for (let depth = 1; depth > 0 && end < source.length; end++)
      depth += Number(source[end] === "{") - Number(source[end] === "}");
    texts.set(name, [...(texts.get(name) ?? []), source.slice(index, end)]);
  }
  return texts;
}
