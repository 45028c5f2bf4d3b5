// A recording shows a rule's DSL calls, but not what else its method does. The source text does.
import { EMPTY_ALT } from "chevrotain";
import type { GrammarLike } from "../rule/grammar-like.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import { RuleCode } from "./rule-code.js";
import {
  codeOf,
  DSL_METHOD,
  HARMLESS,
  LITERALS,
  MAPPED_BY_NAME,
  sourcesOfMethod,
} from "./source-text.js";

/** The usual way to keep an array of alternatives: `OR(this.alts || (this.alts = [`, or with `??=`. */
const CACHING =
  /((?:\.OR\d?\(|\.or\(\d+,|\bDEF:)[\s(]*)([\w$.#]+)\s*(?:(?:\|\||\?\?)\s*\(\s*\2\s*=|\|\|=|\?\?=)\s*\[/g;

/** A slash may start a regular expression, whose quotes would hide the code after it. */
const BRANCH_OR_EFFECT =
  /\b(?:if|for|while|switch|try|throw|delete|new|arguments)\b(?!\s*:)|[?`/]|&&|\|\||\+\+|--|(?<![=!<>]|\bconst\s+[\w$]+\s*)=(?![=>])/;

/** The two uses of a bare `this` that hide no member: another name for it, and as the receiver in a `map`. */
const OPEN_THIS = /(\bconst\s+[\w$]+\s*=\s*|\.map\([\w$.#]+,\s*)this(?![\w$.])/g;

/** The parameters of a function, or the name of a constant. */
const DECLARATION = /\([^()]*\)\s*(?:=>|\{)|[\w$]+\s*=>|\bconst\s+[\w$]+/g;

/** A word that is no variable: a number, a member of some expression, or a keyword. */
const NO_VARIABLE = /^(?:[\d.]|(?:const|return|function|true|false|null|undefined|void)$)/;

/** An alternative that is worked out where its array is made, rather than when it runs. */
const COMPUTED_ALTERNATIVE =
  /\.\.\.|[[,]\s*[\w$.#]+\s*(?:\(|\]|,\s*\{\s*ALT)|\bALT:\s*[\w$.]+\s*[,}]/;

const EMPTY_ALT_TEXT = String(EMPTY_ALT());

/** What the source of a rule shows. */
export interface Reading {
  /** The first thing that it does besides calling the DSL, such as "calls isType". */
  readonly otherCode: string | undefined;
  /** If there is none: what it reads from around its class, such as `tokens.Comma`. */
  readonly variables: ReadonlySet<string>;
  /** And the names of the helpers that it uses. */
  readonly helpers: ReadonlySet<string>;
  /** And the fields in which it keeps alternatives. */
  readonly caches: readonly string[];
  /** Reads on past any other code. Only a grammar with a dynamic rule needs that. */
  code(): RuleCode;
}

/**
 * `functions` are those that the rule has given to the DSL, which may have been written anywhere. `fields` are
 * the names that an instance has, which hide any helper.
 */
export function readRule(
  source: string,
  functions: readonly unknown[],
  grammar: GrammarLike,
  fields: readonly string[],
): Reading {
  const reader = new Reader(grammar, fields);
  let otherCode = parameterReadIn(source) ?? reader.otherCodeAmong([source]);
  const texts = functions.map(String).filter((text) => text !== EMPTY_ALT_TEXT);
  for (const text of texts)
    if (!reader.hasRead(text))
      otherCode ??=
        reader.otherCodeAmong([text]) ?? "gives the DSL a function from outside its class";
  const { variables, helpers, caches } = reader;
  let read: RuleCode | undefined;
  const code = (): RuleCode => (read ??= new RuleCode([source, ...texts], grammar, fields));
  return { otherCode, variables, helpers, caches, code };
}

/** A recording has no arguments, so it does not show what a parameter is for. It may even be a gate. */
function parameterReadIn(source: string): string | undefined {
  const [, list = "", body = ""] = /\(([^)]*)\)([^]*)/.exec(codeOf(source)) ?? [];
  const read = list.match(/[\w$]+/g)?.find((name) => body.split(/[^\w$]+/).includes(name));
  return read && `reads its parameter ${read}`;
}

/** Reads a method and the helpers that it names. A call of any other function counts, and so does reading a field. */
class Reader {
  readonly variables = new Set<string>();
  readonly helpers = new Set<string>();
  readonly caches: string[] = [];
  private readonly seen = new Set<string>();

  constructor(
    private readonly grammar: GrammarLike,
    private readonly fields: readonly string[],
  ) {}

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
    const code = codeOf(text);
    for (const [, , cache] of code.matchAll(CACHING)) {
      // A watch empties a cache, so that it sees what fills it. It cannot reach a private one.
      if (/^this\.[\w$]+$/.test(cache)) this.caches.push(cache.slice("this.".length));
      else if (cache.includes("#") && COMPUTED_ALTERNATIVE.test(code))
        return `works out alternatives for ${cache}`;
    }
    const source = code.replaceAll("...", " ").replace(CACHING, "$1[").replace(OPEN_THIS, "$1null");
    const body = source.slice(source.indexOf("(") + 1);
    const effect = BRANCH_OR_EFFECT.exec(body)?.[0];
    if (effect !== undefined) return effect === "`" ? "has a template literal" : `has "${effect}"`;
    if (/[\w$)\]](?<!\breturn)\s*\[/.test(body)) return "reads a member by a computed name";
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
      if (path === "this") return "passes this on";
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
    if (isCalled ? isOwn && DSL_METHOD.test(name) : Object.hasOwn(ruleObjectsOf(grammar), name))
      return undefined;
    const helpers = isOwn && !this.fields.includes(name) ? sourcesOfMethod(grammar, name) : [];
    if (helpers.length === 0) return `${isCalled ? "calls" : "reads"} ${path}`;
    this.helpers.add(name);
    const found = this.otherCodeAmong(helpers);
    return found && !found.includes(", in ") ? `${found}, in ${name}` : found;
  }
}
