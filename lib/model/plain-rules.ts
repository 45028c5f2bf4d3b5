// A recording shows a rule's DSL calls, but not what else its method does. The source text does.
import { ancestryOf, type GrammarLike } from "../rule/grammar-like.js";

const LITERALS = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

/** The usual way to keep an array of alternatives: `this.alts || (this.alts = [`, or with `??=`. */
const CACHING = /([\w$.#]+)\s*(?:(?:\|\||\?\?)\s*\(\s*\1\s*=|\|\|=|\?\?=)\s*\[/g;

const BRANCH_OR_EFFECT =
  /\b(?:if|for|while|switch|try|throw|delete|new)\b(?!\s*:)|\?|&&|\|\||\+\+|--|`|(?<![=!<>]|\bconst\s+[\w$]+\s*)=(?![=>])/;

/** The DSL, and functions that are known to change nothing. `__name` is what bundlers add to keep names. */
const HARMLESS =
  /(?:^|\.)(?:(?:CONSUME|SUBRULE|OR|OPTION|MANY|AT_LEAST_ONE)(?:_SEP)?\d?|consume|subrule|or|option|many|atLeastOne|OPERATORS|ONE_OF|EMBED|EMPTY_ALT|map|precedence|rulesOf|__name|function)$/;

/**
 * Whether a method is sure to do nothing but call the DSL, always in the same way. The helpers of its
 * class are read too. A call of any other function counts against it.
 */
export function isPlainDsl(
  method: unknown,
  grammar: GrammarLike,
  seen = new Set<unknown>(),
): boolean {
  if (seen.has(method)) return true;
  seen.add(method);
  const source = String(method)
    .replace(LITERALS, '""')
    .replaceAll("...", " ")
    .replace(CACHING, "[");
  const body = source.slice(source.indexOf("(") + 1);
  if (source.includes("[native code]") || BRANCH_OR_EFFECT.test(body) || /[)\]]\s*\(/.test(body))
    return false;
  return [...body.matchAll(/([\w$.#]+)\s*\(/g)].every(([, callee]) => {
    if (HARMLESS.test(callee) || callee === "return") return true;
    const name = /^(?:this|super)\.(#?[\w$]+)$/.exec(callee)?.[1];
    const helpers =
      name === undefined
        ? []
        : ancestryOf(grammar).flatMap((each) => sourceOfMember(each, name) ?? []);
    return helpers.length > 0 && helpers.every((helper) => isPlainDsl(helper, grammar, seen));
  });
}

/** The text of a method that a class itself defines. That of a private one is cut out of the class's. */
function sourceOfMember(grammar: GrammarLike, name: string): string | undefined {
  if (!name.startsWith("#")) {
    const value: unknown = Object.getOwnPropertyDescriptor(grammar.prototype, name)?.value;
    return typeof value === "function" ? String(value) : undefined;
  }
  const source = Function.prototype.toString.call(grammar).replace(LITERALS, '""');
  const head = new RegExp(`(?<!\\.)${name.replaceAll("$", "\\$")}\\s*\\([^()]*\\)\\s*\\{`).exec(
    source,
  );
  if (head === null) return undefined;
  let end = head.index + head[0].length;
  for (let depth = 1; depth > 0 && end < source.length; end++)
    depth += Number(source[end] === "{") - Number(source[end] === "}");
  return source.slice(head.index, end);
}
