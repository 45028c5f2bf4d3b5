// A recording shows a rule's DSL calls, but not what else its method does. The source text does.
import { ancestryOf, type GrammarLike } from "../rule/grammar-like.js";
import { ruleObjectsOf } from "../rule/rules-of.js";

const LITERALS = /\/\*[^]*?\*\/|\/\/.*|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/g;

/** The usual way to keep an array of alternatives: `this.alts || (this.alts = [`, or with `??=`. */
const CACHING = /([\w$.#]+)\s*(?:(?:\|\||\?\?)\s*\(\s*\1\s*=|\|\|=|\?\?=)\s*\[/g;

const BRANCH_OR_EFFECT =
  /\b(?:if|for|while|switch|try|throw|delete|new)\b(?!\s*:)|\?|&&|\|\||\+\+|--|`|(?<![=!<>]|\bconst\s+[\w$]+\s*)=(?![=>])/;

/** The DSL, and functions that are known to change nothing. `__name` is what bundlers add to keep names. */
const HARMLESS =
  /(?:^|\.)(?:(?:CONSUME|SUBRULE|OR|OPTION|MANY|AT_LEAST_ONE)(?:_SEP)?\d?|consume|subrule|or|option|many|atLeastOne|OPERATORS|ONE_OF|EMBED|EMPTY_ALT|map|precedence|rulesOf|__name|function)$/;

/** A function that `map` gets by its name, so that its text is not in sight. */
const MAPPED_BY_NAME = /\.map\(\s*(?!this\.|super\.)[\w$.]+\s*[,)]/;

/**
 * Whether a method is sure to do nothing but call the DSL, always in the same way. The helpers of its
 * class are read too. A call of any other function counts against it, and so does reading a field,
 * or one of `variables`.
 */
export function isPlainDsl(
  method: unknown,
  grammar: GrammarLike,
  seen = new Set<unknown>(),
  variables?: ReadonlySet<string>,
): boolean {
  if (seen.has(method)) return true;
  seen.add(method);
  const source = withoutAliases(String(method).replace(LITERALS, '""'))
    .replaceAll("...", " ")
    .replace(CACHING, "[");
  const body = source.slice(source.indexOf("(") + 1);
  if (source.includes("[native code]") || BRANCH_OR_EFFECT.test(body)) return false;
  if (/[)\]]\s*\(|\b(?:this|super)\s*\[/.test(body) || MAPPED_BY_NAME.test(body)) return false;
  const rules = ruleObjectsOf(grammar);
  return [...body.matchAll(/([\w$.#]+)\s*(\()?/g)].every(([, path, isCalled]) => {
    const [, name, more] = /^(?:this|super)\.(#?[\w$]+)(.*)/.exec(path) ?? [];
    if (variables?.has(path.split(".")[0])) return false;
    if (name === undefined) return !isCalled || path === "return" || HARMLESS.test(path);
    if (isCalled ? !more && HARMLESS.test(path) : Object.hasOwn(rules, name)) return true;
    const helpers = more
      ? []
      : ancestryOf(grammar).flatMap((each) => sourceOfMember(each, name) ?? []);
    return (
      helpers.length > 0 && helpers.every((helper) => isPlainDsl(helper, grammar, seen, variables))
    );
  });
}

/** An assignment to a name or to one of its members. A declaration is none. */
const ASSIGNMENT =
  /(?<![\w$.#]|\b(?:const|let|var|static)\s+)([\w$]+)(?:\.[\w$]+|\[[^[\]]*\])*\s*(?:\|\||&&|\?\?)?=(?![=>])/g;

/** The names of the variables that some classes or functions set. */
export function variablesSetBy(code: readonly unknown[]): Set<string> {
  const source = code
    .map((each) => (typeof each === "function" ? Function.prototype.toString.call(each) : ""))
    .join("\n");
  const names = new Set(
    [...withoutAliases(source.replace(LITERALS, '""')).matchAll(ASSIGNMENT)].map(
      ([, name]) => name,
    ),
  );
  names.delete("this");
  return names;
}

/** Writes `this` for the `$` of `const $ = this`. */
function withoutAliases(source: string): string {
  const alias = /\bconst\s+([\w$]+)\s*=\s*this\s*[;,\n]/.exec(source)?.[1];
  if (alias === undefined) return source;
  return source.replace(/(?<![\w$.#])[\w$]+(?=[.[])/g, (name) => (name === alias ? "this" : name));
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
