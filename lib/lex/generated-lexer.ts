import { Lexer } from "chevrotain";
import { Constants } from "../codegen/evaluate.js";
import { fixedness, isCustom, literalOf, stickyOf } from "../model/token-types.js";
import {
  ANY_CHAR,
  ASCII,
  BEYOND_ASCII,
  bitOf,
  bitsIn,
  charSetOf,
  tableOf,
  type CharSet,
} from "./char-set.js";
import { Codes } from "./codes.js";
import { contest, type Candidate } from "./contest.js";
import { Matcher, NO_MATCH } from "./matcher.js";
import { outlineOf } from "./outline.js";
import type { CandidatesByMode, Lex } from "./sink.js";

/** The case of a mode's `switch` that takes every character beyond ASCII. */
const WIDE = 128;

/**
 * Generates a lexer with one function for each mode. It switches on the first character, compares
 * fixed text directly, and runs other patterns as loops or by a `Matcher`, so it makes no strings.
 * `ids` has the type id of each candidate. With `onTape`, plain tokens bypass the sink.
 */
export function generateLexer(
  modes: CandidatesByMode,
  all: readonly Candidate[],
  ids: readonly number[],
  onTape: boolean,
): Lex {
  const constants = new Constants();
  const names = [...modes.keys()];
  const pushes = all.map(({ lexAs }) => (lexAs.PUSH_MODE ? names.indexOf(lexAs.PUSH_MODE) : -1));
  const writer = new ModeWriter(constants, ids, onTape, pushes);
  const functions = [...modes.values()].map((list, index) => writer.write(list, index));
  const source = `
    // Deals with any match. It returns whether the mode has changed.
    function take(sink, stack, index, at, end, payload) {
      const candidate = all[index], pops = Boolean(candidate.lexAs.POP_MODE), push = pushes[index];
      if (end === at) sink.matchedNothing(candidate, at);
      if (pops && push < 0 && stack.length === 1) { sink.addUnopened(candidate, at, end, payload); return false; }
      sink.add(candidate, at, end, payload);
      if (pops) stack.pop();
      if (push >= 0) stack.push(push);
      return pops || push >= 0;
    }
    ${functions.join("\n")}
    const modes = [${names.map((_, index) => `mode${index}`).join()}];
    return (text, mode, sink) => {
      const stack = [mode], codes = Codes.of(text);
      for (let at = 0; at < text.length;) at = modes[stack[stack.length - 1]](text, codes.array, at, sink, stack);
      codes.release();
    };`;
  return constants.evaluate(source, { all, pushes, contest, bitOf, Codes });
}

class ModeWriter {
  private readonly matchers = new Set<Matcher>();

  constructor(
    private readonly constants: Constants,
    private readonly ids: readonly number[],
    private readonly onTape: boolean,
    /** By candidate: the index of the mode that it enters, or -1. */
    private readonly pushes: readonly number[],
  ) {}

  /** The function lexes until the mode changes, and returns how far it has come. */
  write(list: readonly Candidate[], index: number): string {
    const byCode = Array.from({ length: WIDE + 1 }, (): Candidate[] => []);
    for (const candidate of list) {
      for (const code of bitsIn(candidate.starts & ASCII)) byCode[code].push(candidate);
      if (candidate.starts > ASCII) byCode[WIDE].push(candidate);
    }
    const keys = byCode.map((candidates, code) =>
      code === WIDE ? "wide" : candidates.map((each) => each.index).join(),
    );
    const distinct = [...new Set(keys)];
    const caseOf = this.constants.nameOf(Uint8Array.from(keys, (key) => distinct.indexOf(key)));
    const cases = distinct.map((key, at) => {
      const code = keys.indexOf(key);
      return `case ${at}:\n${byCode[code].map((each) => this.attempt(each, byCode[code], code === WIDE)).join("\n")}\nbreak;`;
    });
    // "found" is a type id for a token that goes straight onto the tape, else the complement of a candidate's index.
    return `function mode${index}(text, codes, at, sink, stack) {
      const { length } = text, { scan, tokens, groups } = sink, most = 3 * sink.limits.maxTokens;
      let { tape } = scan, top = 3 * scan.count, room = Math.min(tape.length, most);
      try { while (at < length) {
        let code = codes[at], found = 0, end = at, other = at, next = 0, match, payload;
        ${this.skipping(byCode)}
        switch (${caseOf}[code < ${WIDE} ? code : ${WIDE}]) {\n${cases.join("\n")}\n}
        if (found > 0 && top < room) {
          tape[top] = found; tape[top + 1] = at; tape[top + 2] = at = end; top += 3;
          continue;
        }
        scan.count = top / 3 | 0; top = -1;
        if (found === 0) end = sink.addInvalid(at);
        else if (take(sink, stack, found < 0 ? ~found : ${this.constants.nameOf(this.indexById(list))}[found], at, end, payload)) return end;
        ({ tape } = scan); top = 3 * scan.count; room = Math.min(tape.length, most);
        at = end;
      } } finally {
        if (top >= 0) scan.count = top / 3 | 0;
      }
      return at;
    }`;
  }

  /**
   * Skips the mode's white space ahead of the `switch`. It stands between most tokens, and a processor
   * foresees a plain branch better than a jump by table.
   */
  private skipping(byCode: readonly (readonly Candidate[])[]): string {
    const [space] = byCode[" ".charCodeAt(0)];
    if (!space || !this.isPlain(space) || space.lexAs.GROUP !== Lexer.SKIPPED) return "";
    if (space.longerAlts.length > 0 || outlineOf(space.lexAs).run === undefined) return "";
    const own = bitsIn(space.starts & ASCII).filter(
      (code) =>
        byCode[code][0] === space && !space.rivals.some((each) => byCode[code].includes(each)),
    );
    const then = "if ((at = end) === length) break; code = codes[at];";
    return `if (code < 128 && ${this.tableOf(charSetOf(own))}[code] === 1) ${this.matching(space, "end", true, then)}`;
  }

  private isPlain({ lexAs }: Candidate): boolean {
    return !lexAs.PUSH_MODE && !lexAs.POP_MODE && !outlineOf(lexAs).canBeEmpty;
  }

  private goesOnTape(candidate: Candidate): boolean {
    return this.onTape && this.isPlain(candidate) && candidate.lexAs.GROUP === undefined;
  }

  private indexById(list: readonly Candidate[]): number[] {
    const indexes: number[] = [];
    for (const each of list) if (this.goesOnTape(each)) indexes[this.ids[each.index]] = each.index;
    return indexes;
  }

  /** Tries one candidate, and on a match leaves the `switch`. `neighbours` can start with the same character. */
  private attempt(candidate: Candidate, neighbours: readonly Candidate[], isWide: boolean): string {
    const { lexAs, longerAlts, starts } = candidate;
    const rivals = candidate.rivals.filter((each) => neighbours.includes(each));
    const takers = [...new Set([...longerAlts, ...rivals])];
    const isSimple =
      takers.every((each) => each.rivals.length === 0) &&
      rivals.every(
        (each) => each.longerAlts.length === 0 && fixedness(each.lexAs) <= fixedness(lexAs),
      ) &&
      (rivals.length === 0 || takers.length === 1);
    const payload = isCustom(lexAs) ? `match${candidate.index}.payload` : "undefined";
    const then = isSimple
      ? takers
          .map((each) =>
            this.matching(
              each,
              "other",
              neighbours.includes(each) && !isWide,
              `if (other > end) { end = other; ${this.taking(each)} }`,
            ),
          )
          .join("\n") + this.taking(candidate)
      : `match = contest({ candidate: all[${candidate.index}], length: end - at, payload: ${payload} }, text, at, tokens, groups);
         found = ~match.candidate.index; end = at + match.length; payload = match.payload; break;`;
    const code = this.matching(candidate, "end", !isWide, then);
    const isHinted = isWide && (starts & BEYOND_ASCII) !== BEYOND_ASCII && lexAs.START_CHARS_HINT;
    return isHinted
      ? `if (${this.constants.nameOf(new Set(bitsIn(starts)))}.has(bitOf(code))) { ${code} }`
      : code;
  }

  private taking(candidate: Candidate): string {
    const { lexAs, index } = candidate;
    if (this.isPlain(candidate) && lexAs.GROUP === Lexer.SKIPPED) return "at = end; continue;";
    if (this.goesOnTape(candidate)) return `found = ${this.ids[index]}; break;`;
    const payload = isCustom(lexAs) ? `payload = match${index}.payload;` : "";
    return `${this.changingMode(candidate)} found = ${~index}; ${payload} break;`;
  }

  /** The short way for a token that changes the mode, where it can neither fail nor meet a limit. */
  private changingMode({ lexAs, index }: Candidate): string {
    // A custom pattern, which may have a payload, counts as one that can be empty.
    if (!this.onTape || lexAs.GROUP !== undefined || outlineOf(lexAs).canBeEmpty) return "";
    const push = this.pushes[index];
    if (push < 0 && !lexAs.POP_MODE) return "";
    return `if (top < room${push < 0 ? " && stack.length > 1" : ""}) {
      tape[top] = ${this.ids[index]}; tape[top + 1] = at; tape[top + 2] = end; top += 3;
      ${lexAs.POP_MODE ? "stack.pop();" : ""} ${push < 0 ? "" : `stack.push(${push});`}
      return end;
    }`;
  }

  /** Runs `then` with the end of the match in the variable `end`. `startsWell` if the first character is known to fit. */
  private matching(candidate: Candidate, end: string, startsWell: boolean, then: string): string {
    const { lexAs, index, match, starts } = candidate;
    const { PATTERN } = lexAs;
    if (isCustom(lexAs)) {
      return `{ const match${index} = ${this.constants.nameOf(match)}(text, at, tokens, groups);
        if (match${index}) { ${end} = at + match${index}[0].length; ${then} } }`;
    }
    const { first, second, run, canBeEmpty, canBeOneLong } = outlineOf(lexAs);
    const isFirstKnown = startsWell && (starts & ~first) === 0n;
    const literal = literalOf(lexAs);
    const isText =
      literal !== undefined &&
      (fixedness(lexAs) === 2 || (/^[ -~]+$/.test(literal) && (PATTERN as RegExp).flags === "i"));
    if (isText)
      return `if (${textTest(literal, fixedness(lexAs) === 1, isFirstKnown)}) { ${end} = at + ${literal.length}; ${then} }`;
    if (run !== undefined && isFirstKnown) {
      const regex = this.constants.nameOf(stickyOf(PATTERN as RegExp));
      const test = `(${regex}.lastIndex = at, ${regex}.test(text))`;
      const loop = `while ((next = codes[${end}]) < 128 && ${this.tableOf(run)}[next] === 1) ${end}++;`;
      const beyond = run > ASCII ? `if (next >= 128 && ${test}) ${end} = ${regex}.lastIndex;` : "";
      return `{ ${end} = at + 1; ${run === 0n ? "" : loop + beyond} ${then} }`;
    }
    const isLonger = !canBeEmpty && !canBeOneLong && second !== ANY_CHAR;
    const sieve = isLonger
      ? `at + 1 < length && ((next = codes[at + 1]) >= 128 || ${this.tableOf(second)}[next] === 1) && `
      : "";
    const matcher = this.constants.nameOf(
      PATTERN,
      () => new Matcher(PATTERN as RegExp, this.matchers),
    );
    const call = `${matcher}.compiled !== undefined ? ${matcher}.compiled(text, codes, at) : ${matcher}.match(text, at)`;
    return `if (${sieve}(next = ${call}) !== ${NO_MATCH}) { ${end} = next; ${then} }`;
  }

  private tableOf(set: CharSet): string {
    return this.constants.nameOf(set & ASCII, () => tableOf(set));
  }
}

/** Compares fixed text code by code. It never reads past the end, which would slow the lexer for good. */
function textTest(text: string, ignoreCase: boolean, isFirstKnown: boolean): string {
  const tests = text.split("").map((character, at) => {
    const read = `codes[at + ${at}]`;
    return ignoreCase && /[a-z]/i.test(character)
      ? `(${read} | 32) === ${character.toLowerCase().charCodeAt(0)}`
      : `${read} === ${character.charCodeAt(0)}`;
  });
  return [
    text.length > 1 ? `at + ${text.length} <= length` : "true",
    ...tests.slice(Number(isFirstKnown)),
  ].join(" && ");
}
