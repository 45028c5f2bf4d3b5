// Calling a regular expression takes longer than matching a short token. So a pattern that is in much use
// is written out as JavaScript, which backtracks in the same order. That code knows ASCII and the common
// constructs. Where it meets anything else it asks the regular expression, so the result is always that one's.
import type { Disjunction, Group, Quantifier, Term } from "@chevrotain/regexp-to-ast";
import { Constants } from "../codegen/evaluate.js";
import { stickyOf } from "../model/token-types.js";
import { ASCII, bitsIn, charRange, inAnyCase, tableOf, type CharSet } from "./char-set.js";
import { exactTreeOf, Outliner } from "./outline.js";

/** Gives the end of the match at an offset, or `NO_MATCH`. `codes` are those of the text, as `Codes` has them. */
type Match = (text: string, codes: Uint16Array, at: number) => number;

export const NO_MATCH = -1;

/** Inside the generated code: only the regular expression can tell. */
const ASK = -2;

/** A pattern is written out after this many uses, so that a program that parses little does not pay for it. */
export const USES_BEFORE_COMPILING = 2000;

/** When one pattern is written out, so are the others with this many uses. */
const USES_TO_JOIN = 50;

/** The code for a longer pattern would be too large for V8 to optimise. */
const LONGEST_SOURCE = 1000;

const WORD = inAnyCase(charRange(65, 90)) | charRange(48, 57) | charRange(95);

/** Runs one pattern for the generated lexer, which calls `compiled` once there is one. */
export class Matcher {
  compiled: Match | undefined = undefined;
  private uses = 0;
  private readonly sticky: RegExp;

  /** `waiting` has the matchers of one lexer that have not been written out. */
  constructor(
    private readonly pattern: RegExp,
    private readonly waiting: Set<Matcher>,
  ) {
    this.sticky = stickyOf(pattern);
    waiting.add(this);
  }

  match(text: string, at: number): number {
    const { sticky } = this;
    if (this.uses < USES_BEFORE_COMPILING && ++this.uses === USES_BEFORE_COMPILING) {
      // Each time a pattern is written out V8 has to optimise the lexer again, so they go together.
      for (const matcher of this.waiting) matcher.compileIfInUse();
    }
    sticky.lastIndex = at;
    return sticky.test(text) ? sticky.lastIndex : NO_MATCH;
  }

  compileIfInUse(): void {
    if (this.uses < USES_TO_JOIN) return;
    this.waiting.delete(this);
    this.uses = USES_BEFORE_COMPILING;
    this.compiled = compile(this.pattern);
  }
}

/** Gives nothing for a pattern that cannot be read exactly. */
export function compile(pattern: RegExp): Match | undefined {
  const tree = pattern.source.length <= LONGEST_SOURCE ? exactTreeOf(pattern) : undefined;
  if (tree === undefined) return undefined;
  const writer = new PatternWriter(new Outliner(pattern));
  const whole = writer.functionFor(tree);
  const source = `${writer.functions.join("\n")}
    return (text, codes, at) => {
      const end = ${whole}(codes, at);
      if (end !== ${ASK}) return end;
      sticky.lastIndex = at;
      return sticky.test(text) ? sticky.lastIndex : ${NO_MATCH};
    }; // ${compilations++}`;
  return writer.constants.evaluate(source, { sticky: stickyOf(pattern) });
}

/** Equal texts would share what V8 learns, so each is numbered. */
let compilations = 0;

/** Writes what follows a part of the pattern, given the variable that holds its end. That code goes on if it fails. */
type Then = (at: string) => string;

const SUCCEED: Then = (at) => `return ${at};`;
const GIVE_UP: Then = () => `return ${ASK};`;

/** Each method gives statements that return the end of a match, or `ASK`, and go on if there is no match. */
class PatternWriter {
  readonly constants = new Constants();
  readonly functions: string[] = [];
  private names = 0;

  constructor(private readonly outliner: Outliner) {}

  functionFor(tree: Disjunction): string {
    return this.declare(this.disjunction(tree, "at", SUCCEED));
  }

  private declare(body: string): string {
    const name = this.name("part");
    this.functions.push(
      `function ${name}(codes, at) { let code, end;\n${body}\nreturn ${NO_MATCH}; }`,
    );
    return name;
  }

  private name(stem: string): string {
    return `${stem}${this.names++}`;
  }

  /** The same as a call, for what is needed in several places. Copies would multiply. */
  private shared(then: Then): Then {
    const body = then("at");
    if (body === SUCCEED("at")) return SUCCEED;
    const name = this.declare(body);
    return (at) => `if ((end = ${name}(codes, ${at})) !== ${NO_MATCH}) return end;`;
  }

  private disjunction({ value }: Disjunction, at: string, then: Then): string {
    const rest = value.length > 1 ? this.shared(then) : then;
    return value.map((alternative) => this.sequence(alternative.value, at, rest)).join("\n");
  }

  private sequence(terms: readonly Term[], at: string, then: Then): string {
    if (terms.length === 0) return then(at);
    return this.term(terms[0], at, (end) => this.sequence(terms.slice(1), end, then));
  }

  private term(term: Term, at: string, then: Then): string {
    const { type } = term;
    if (type === "Group") return this.group(term, at, then);
    if (type === "Character" || type === "Set")
      return this.characters(
        this.outliner.charactersOf(term) as CharSet,
        term.quantifier,
        at,
        then,
      );
    if ((type === "Lookahead" || type === "NegativeLookahead") && term.value) {
      return `if ((end = ${this.functionFor(term.value)}(codes, ${at})) === ${ASK}) return end;
        if (end ${type === "Lookahead" ? "!==" : "==="} ${NO_MATCH}) { ${then(at)} }`;
    }
    if (type !== "WordBoundary" && type !== "NonWordBoundary") return GIVE_UP(at);
    const before = `${at} > 0 && ${this.test(WORD, `${at} - 1`)}`;
    return `if ((${before}) ${type === "WordBoundary" ? "!==" : "==="} (${this.test(WORD, at)})) { ${then(at)} }`;
  }

  private group({ value, quantifier }: Group, at: string, then: Then): string {
    if (quantifier === undefined) return this.disjunction(value, at, then);
    const { atLeast, atMost, greedy } = quantifier;
    const rest = this.shared(then);
    // A group that matches and may repeat is left to the regular expression. So is one that may be empty,
    // for which that has rules of its own.
    const isOnce = atMost === 1 && !this.outliner.disjunction(value).canBeEmpty;
    const entering = this.disjunction(value, at, isOnce ? rest : GIVE_UP);
    if (atLeast > 0) return entering;
    return greedy ? `${entering}\n${rest(at)}` : `${rest(at)}\n${entering}`;
  }

  private characters(
    set: CharSet,
    quantifier: Quantifier | undefined,
    at: string,
    then: Then,
  ): string {
    const end = this.name("at");
    // It follows a test that has failed.
    const doubt = set > ASCII ? `if (code >= 128) return ${ASK};` : "";
    if (quantifier === undefined)
      return `if (${this.test(set, at)}) { const ${end} = ${at} + 1; ${then(end)} } else { ${doubt} }`;
    const { atLeast, atMost, greedy } = quantifier;
    const isFull = atMost === Infinity ? "" : `if (${end} - ${at} === ${atMost}) break;`;
    const step = `${isFull} if (!(${this.test(set, end)})) { ${doubt} break; }`;
    const isEnough = `${end} - ${at} >= ${atLeast}`;
    if (!greedy)
      return `for (let ${end} = ${at}; ; ${end}++) { if (${isEnough}) { ${then(end)} } ${step} }`;
    return `let ${end} = ${at}; for (; ; ${end}++) { ${step} }
      for (; ${isEnough}; ${end}--) { ${then(end)} }`;
  }

  /** Whether the character at an offset is in ASCII and in a set. Its code is left in `code`. */
  private test(set: CharSet, at: string): string {
    const ascii = set & ASCII;
    const [one, other, third] = bitsIn(ascii);
    const read = `(code = codes[${at}])`;
    if (one !== undefined && other === undefined) return `${read} === ${one}`;
    if (third === undefined && (one ^ other) === 32) return `(${read} | 32) === ${other}`;
    return `${read} < 128 && ${this.constants.nameOf(ascii, () => tableOf(ascii))}[code] === 1`;
  }
}
