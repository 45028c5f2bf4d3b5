import type { Report } from "../../../lib/index.js";
import { responseOf } from "./cics.js";
import { evaluate, isConstantLiteral, type Outcome } from "./expression.js";
import type { Edit, MappedText } from "./mapped-text.js";
import { withoutCommentLines, type TextWord } from "./text-words.js";

// A search skips ahead by the length of its shortest alternative, so long and short ones are kept apart.
const LONG_SIGNS = /CONSTANT[\s,;]|DFH|LENGTH[\s,;]+(?:OF|\*>)/i;
/** Bare words are found twice as fast, so they are looked for first. */
const LONG_WORDS = /CONSTANT|DFH|LENGTH/i;
/** Each lookbehind says that a word starts there. The search could not skip if it came first. */
const SHORT_SIGNS = /78(?<![\w-]..)[\s,;]+\d*[^\s\d]|H['"](?<![\w-]..)/i;

/** False if the program text surely has no constant to work out. */
export function mayHaveConstants(text: string): boolean {
  return hasSigns(text) && hasSigns(withoutCommentLines(text));
}

function hasSigns(text: string): boolean {
  return (
    text.includes("&") || (LONG_WORDS.test(text) && LONG_SIGNS.test(text)) || SHORT_SIGNS.test(text)
  );
}

const BEFORE_VALUE = /^(?:OCCURS|TO|VALUES?|ARE|ALL|THRU|THROUGH|FALSE|\()$/;

/**
 * Puts the value of each constant where a data description entry uses it, so that the grammar and
 * the passes see a literal. A value that needs a layout, such as LENGTH OF, is left in braces.
 */
export class Constants {
  private readonly edits: Edit[] = [];
  private readonly values = new Map<string, Outcome>();

  constructor(
    private readonly source: MappedText,
    private readonly variables: ReadonlyMap<string, string>,
    private readonly report: Report,
  ) {}

  editsIn(words: readonly TextWord[]): Edit[] {
    let inData = true;
    let start = 0;
    words.forEach(({ key }, at) => {
      if (key === "DIVISION" || key === "PROGRAM-ID") inData = words[at - 1]?.key === "DATA";
      if (key === "END-EXEC") start = at + 1;
      if (key !== ".") return;
      if (inData && /^\d\d?$/.test(words[start].key)) this.entry(words.slice(start, at));
      start = at + 1;
    });
    return this.edits;
  }

  private entry(words: readonly TextWord[]): void {
    const [level, name] = words;
    const isStandard = Number(level.key) === 1 && words[2]?.key === "CONSTANT";
    if (level.key !== "78" && !isStandard) return this.uses(words);
    const first = words.findIndex(
      ({ key }, at) => at > 1 && !/^(?:CONSTANT|IS|GLOBAL|AS|FROM|VALUES?)$/.test(key),
    );
    if (first < 3) return;
    const value = this.valueOf(words.slice(first), !isStandard);
    if (value === undefined) return;
    this.values.set(name.key, value);
    // The standard's form becomes a level 78, so that passes have one form to know.
    if (isStandard) this.replace([level], "78");
    if (isStandard || first > 4 || words[2].key === "GLOBAL")
      this.replace(words.slice(2, first), "VALUE");
    this.replace(words.slice(first), written(value));
  }

  private uses(words: readonly TextWord[]): void {
    let takesValue = false;
    for (let at = 1; at < words.length; at++) {
      const { key } = words[at];
      const end = takesValue ? this.endOfValue(words, at) : at;
      if (end === at) {
        takesValue = BEFORE_VALUE.test(key) || (takesValue && key === "IS");
        continue;
      }
      const own = words.slice(at, end);
      const isPlain = own.length === 1 && isConstantLiteral(key) && !/^H['"]/i.test(key);
      const value = isPlain ? undefined : this.valueOf(own, true);
      if (value) this.replace(own, written(value));
      at = end - 1;
    }
  }

  /** The index after the terms, joined by ampersands, that start at `start`. */
  private endOfValue(words: readonly TextWord[], start: number): number {
    const keyAt = (at: number): string => words[at]?.key ?? "";
    let end = start;
    for (let at = start; ; at = end + 1) {
      const key = keyAt(at);
      if (/^DFH(?:RESP|VALUE)$/.test(key) && keyAt(at + 1) === "(" && keyAt(at + 3) === ")") {
        end = at + 4;
      } else if (key === "LENGTH" && keyAt(at + 1) === "OF") {
        for (end = at + 1; /^(?:OF|IN)$/.test(keyAt(end));) end += 2;
      } else if (isConstantLiteral(key) || this.values.has(key) || this.variables.has(key)) {
        end = at + 1;
      }
      if (end <= at || keyAt(end) !== "&") return Math.min(end, words.length);
    }
  }

  private valueOf(words: readonly TextWord[], leftToRight: boolean): Outcome | undefined {
    const lookup = (term: string): string | undefined => {
      const own = this.values.get(term);
      if (own) return own.isKnown ? own.text : undefined;
      return this.variables.get(term) ?? responseOf(term);
    };
    const text = words.map(({ start, end }) => this.source.text.slice(start, end)).join(" ");
    const value = evaluate(text, lookup, leftToRight);
    if (value === undefined) {
      const span = this.source.spanOf(words[0].start, words[words.length - 1].end);
      this.report(span, "error", "Expected literals joined by &, or arithmetic on whole numbers");
    }
    return value;
  }

  private replace(words: readonly TextWord[], text: string): void {
    const [{ start }, { end }] = [words[0], words[words.length - 1]];
    if (this.source.text.slice(start, end) !== text) this.edits.push({ start, end, text });
  }
}

function written({ text, isKnown }: Outcome): string {
  return isKnown ? text : `{${text}}`;
}
