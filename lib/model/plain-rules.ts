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
 * The variables that a rule reads, if it is sure to do nothing but call the DSL. `functions` are those that
 * it has given to the DSL, which may have been written anywhere.
 */
export function readsIfPlain(
  source: string,
  functions: readonly unknown[],
  grammar: GrammarLike,
): ReadonlySet<string> | undefined {
  const reader = new PlainReader(grammar);
  const others = functions.map(String).filter((text) => !source.includes(text));
  return [source, ...others].every((text) => reader.isPlain(text)) ? reader.variables : undefined;
}

/** Reads a method and the helpers that it names. A call of any other function is not plain, nor is reading a field. */
class PlainReader {
  readonly variables = new Set<string>();
  private readonly seen = new Set<string>();

  constructor(private readonly grammar: GrammarLike) {}

  isPlain(text: string): boolean {
    if (this.seen.has(text)) return true;
    this.seen.add(text);
    const source = codeOf(text).replaceAll("...", " ").replace(CACHING, "[");
    const body = source.slice(source.indexOf("(") + 1);
    if (source.includes("[native code]") || BRANCH_OR_EFFECT.test(body)) return false;
    if (/[)\]]\s*\(|\b(?:this|super)\s*\[/.test(body) || MAPPED_BY_NAME.test(body)) return false;
    return [...body.matchAll(/([\w$.#]+)\s*(\()?/g)].every(([, path, call]) =>
      this.isPlainUse(path, call !== undefined),
    );
  }

  private isPlainUse(path: string, isCalled: boolean): boolean {
    const { grammar } = this;
    const [, name, more] = /^(?:this|super)\.(#?[\w$]+)(.*)/.exec(path) ?? [];
    if (name === undefined) {
      this.variables.add(path.split(".")[0]);
      return !isCalled || path === "return" || HARMLESS.test(path);
    }
    if (isCalled ? !more && HARMLESS.test(path) : Object.hasOwn(ruleObjectsOf(grammar), name))
      return true;
    const helpers = more
      ? []
      : ancestryOf(grammar).flatMap((each) => sourceOfMember(each, name) ?? []);
    return helpers.length > 0 && helpers.every((helper) => this.isPlain(helper));
  }
}

/** An assignment to a name or to one of its members. A declaration is none. */
const ASSIGNMENT =
  /(?<![\w$.#]|\b(?:const|let|var|static)\s+)([\w$]+)(?:\.[\w$]+|\[[^[\]]*\])*\s*(?:\|\||&&|\?\?)?=(?![=>])/g;

/** The names of the variables that some classes or functions set. */
export function variablesSetBy(code: readonly unknown[]): Set<string> {
  const source = code
    .map((each) => (typeof each === "function" ? Function.prototype.toString.call(each) : ""))
    .join("\n");
  const names = new Set([...codeOf(source).matchAll(ASSIGNMENT)].map(([, name]) => name));
  names.delete("this");
  return names;
}

/** A text without its comments and strings, and with `this` for the `$` of `const $ = this`. */
export function codeOf(text: string): string {
  const source = text.replace(LITERALS, (literal) => (literal.startsWith("/") ? " " : '""'));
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
