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

/** The parameters of a function, or the name of a constant. */
const DECLARATION = /\([^()]*\)\s*(?:=>|\{)|[\w$]+\s*=>|\bconst\s+[\w$]+/g;

/** A word that is no variable: a number, a member of some expression, or a keyword. */
const NO_VARIABLE = /^(?:[\d.]|(?:const|return|function|this|true|false|null|undefined|void)$)/;

/** What the source of a rule shows. */
export interface Reading {
  /** The first thing that it does besides calling the DSL, such as "calls isType". */
  readonly otherCode: string | undefined;
  /** If there is none: what it reads from around its class, such as `tokens.Comma`. */
  readonly variables: ReadonlySet<string>;
}

/** `functions` are those that the rule has given to the DSL, which may have been written anywhere. */
export function readRule(
  source: string,
  functions: readonly unknown[],
  grammar: GrammarLike,
): Reading {
  const reader = new Reader(grammar);
  let otherCode = reader.otherCodeAmong([source]);
  for (const text of functions.map(String))
    if (!reader.hasRead(text)) otherCode ??= reader.otherCodeAmong([text]);
  return { otherCode, variables: reader.variables };
}

/** Reads a method and the helpers that it names. A call of any other function counts, and so does reading a field. */
class Reader {
  readonly variables = new Set<string>();
  private readonly seen = new Set<string>();

  constructor(private readonly grammar: GrammarLike) {}

  /** Whether a function is written inside one that has been read. A private helper is known without its strings. */
  hasRead(text: string): boolean {
    const forms = [text, text.replace(LITERALS, '""')];
    return [...this.seen].some((outer) => forms.some((form) => outer.includes(form)));
  }

  otherCodeAmong(texts: readonly string[]): string | undefined {
    let found: string | undefined;
    for (const text of texts) if (!this.seen.has(text)) found ??= this.otherCodeIn(text);
    return found;
  }

  private otherCodeIn(text: string): string | undefined {
    this.seen.add(text);
    const source = codeOf(text).replaceAll("...", " ").replace(CACHING, "[");
    const body = source.slice(source.indexOf("(") + 1);
    const effect = BRANCH_OR_EFFECT.exec(body)?.[0];
    if (effect !== undefined) return `has "${effect}"`;
    if (/\b(?:this|super)\s*\[/.test(body)) return "reads a member by a computed name";
    if (source.includes("[native code]") || /[)\]]\s*\(/.test(body) || MAPPED_BY_NAME.test(body))
      return "calls a function whose source is not in sight";
    const locals =
      source
        .match(DECLARATION)
        ?.join()
        .split(/[^\w$]+/) ?? [];
    for (const [, path, next] of body.matchAll(/([\w$.#]+)\s*([(:])?/g)) {
      if (next === ":") continue;
      const isCalled = next === "(" && path !== "return";
      if (/^(?:this|super)\./.test(path)) {
        const found = this.otherCodeInMember(path, isCalled);
        if (found !== undefined) return found;
        continue;
      }
      if (isCalled && !HARMLESS.test(path)) return `calls ${path}`;
      const read = isCalled ? path.replace(/\.?[\w$]+$/, "") : path;
      if (read !== "" && !NO_VARIABLE.test(read) && !locals.includes(read.split(".")[0]))
        this.variables.add(read);
    }
    return undefined;
  }

  private otherCodeInMember(path: string, isCalled: boolean): string | undefined {
    const { grammar } = this;
    const [, name, ...more] = path.split(".");
    const isOwn = more.length === 0;
    if (isCalled ? isOwn && HARMLESS.test(path) : Object.hasOwn(ruleObjectsOf(grammar), name))
      return undefined;
    const helpers = isOwn
      ? ancestryOf(grammar).flatMap((each) => sourceOfMember(each, name) ?? [])
      : [];
    if (helpers.length > 0) return this.otherCodeAmong(helpers);
    return `${isCalled ? "calls" : "reads"} ${path}`;
  }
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
