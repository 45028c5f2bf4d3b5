// What a rule's own code may do to other rules, as far as its source and that of its helpers show.
import { ancestryOf, type GrammarLike } from "../rule/grammar-like.js";
import { isParserMember, ruleObjectsOf } from "../rule/rules-of.js";
import { codeOf, DSL_METHOD, HARMLESS, MAPPED_BY_NAME, sourcesOfMethod } from "./source-text.js";

/** A path, and the bracket that makes it a call. */
const PATH = /([\w$.#]+)\s*(\()?/g;

/** What else a gate or an action may seem to call, and that sets no name. */
const ONLY_READS =
  /^(?:if|for|while|switch|catch|return|tokenMatcher)$|\.(?:test|has|includes|startsWith|endsWith|toLowerCase|toUpperCase)$/;

/** A call of an expression or a class, text that may hide one, and a gate or an action that is not written in its place. */
const HIDDEN_CALL =
  /[)\]]\s*\(|\?\.\(|[`/]|\bnew\b|\bGATE\s*[,}]|(?:\bGATE:|\.ACTION\()(?!\s*(?:__name\(\s*)?(?:\(\)\s*=>|function\b|this\.BACKTRACK\())/;

/** A regular expression that is tested at once, and has no quote to hide the code after it. */
const TESTED_PATTERN = /(?<=(?:[(,:!&|]|=>|\breturn)\s*)\/[^/"'`\n]+\/[a-z]*(?=\.test\()/g;

/** A declaration, or a change to a field of the instance itself. */
const OWN_CHANGE =
  /\b(?:const|let)\s+(?:[\w$]+|\{[^{}]*\}|\[[^[\]]*\])\s*=|\bthis\.[\w$#]+\s*(?:\+\+|--|[-+|&?]*=(?![=>]))|(?:\+\+|--)this\.[\w$#]+(?![\w$.[])/g;

const CHANGE = /\+\+|--|\bdelete\b|<<=|>>=|(?<![=!<>])=(?![=>])/;

/** What a `SUBRULE`, an `OPERATORS` or a `ONE_OF` is given to call. */
const CALLED = /\.(?:SUBRULE\d?\(|subrule\([^,]*,|OPERATORS\()([^,)]*)|\.ONE_OF\(([^)]*)/g;

export class RuleCode {
  /** The rule's functions and the helpers that they name, without comments and strings. */
  private readonly sources: string[] = [];

  /** `fields` are the names that an instance has, which hide any helper. */
  constructor(
    texts: readonly string[],
    private readonly grammar: GrammarLike,
    private readonly fields: readonly string[],
  ) {
    const all = new Set(texts);
    for (const text of all) {
      const source = codeOf(text).replace(TESTED_PATTERN, "pattern");
      this.sources.push(source);
      for (const [, path, call] of source.matchAll(PATH)) {
        if (!call && this.isRule(path)) continue;
        const [owner, name] = path.split(".");
        if ((owner !== "this" && owner !== "super") || name === undefined) continue;
        for (const helper of [...this.methodsNamed(name), ...this.accessorsNamed(name)])
          all.add(helper);
      }
    }
  }

  /** Whether it may change a name around the class: by itself, or through a function whose source is not in sight. */
  get reachesOut(): boolean {
    return this.sources.some((source) => {
      const body = source.slice(source.indexOf("(") + 1);
      if (source.includes("[native code]") || HIDDEN_CALL.test(body) || MAPPED_BY_NAME.test(body))
        return true;
      if (CHANGE.test(body.replace(OWN_CHANGE, ""))) return true;
      return [...body.matchAll(PATH)].some(([, path, call]) => call && !this.isInSight(path));
    });
  }

  /** Whether it may call a rule that its recording does not show, because a variable says which. */
  get callsIndirectly(): boolean {
    return this.sources.some((source) =>
      [...source.matchAll(CALLED)].some(([, one, list]) =>
        (one ?? list).split(",").some((path) => path.trim() !== "" && !this.isRule(path.trim())),
      ),
    );
  }

  private isRule(path: string): boolean {
    return Object.hasOwn(ruleObjectsOf(this.grammar), memberIn(path) ?? "");
  }

  private isInSight(called: string): boolean {
    const name = memberIn(called);
    if (name === undefined) return HARMLESS.test(called) || ONLY_READS.test(called);
    return (
      DSL_METHOD.test(name) ||
      isParserMember(this.grammar, name) ||
      this.methodsNamed(name).length > 0
    );
  }

  private methodsNamed(name: string): string[] {
    return this.fields.includes(name) ? [] : sourcesOfMethod(this.grammar, name);
  }

  private accessorsNamed(name: string): string[] {
    return ancestryOf(this.grammar).flatMap(({ prototype }) => {
      const accessors: { get?: unknown; set?: unknown } =
        Object.getOwnPropertyDescriptor(prototype, name) ?? {};
      return [accessors.get, accessors.set].filter(Boolean).map(String);
    });
  }
}

/** The `name` of `this.name` or `super.name`. */
function memberIn(path: string): string | undefined {
  return /^(?:this|super)\.([\w$#]+)$/.exec(path)?.[1];
}
