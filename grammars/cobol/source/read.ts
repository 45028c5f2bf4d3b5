import { basename } from "node:path";
import { readSource } from "../../../lib/files/index.js";
import {
  ParseError,
  type ParseOptions,
  type Piece,
  type Report,
  type SourceText,
  type Span,
} from "../../../lib/index.js";
import { Constants, mayHaveConstants } from "./constants.js";
import { Directives, type DirectiveOptions } from "./directives.js";
import { detectFormat } from "./format.js";
import { leadingCommasIn, mayHaveSettings, unitsOf } from "./headers.js";
import { LineReader, type Format } from "./line-reader.js";
import { Lines } from "./lines.js";
import { MappedText, textOfPieces } from "./mapped-text.js";
import { identityOf, Members } from "./members.js";
import { replaceInto, Statement, type Replacement } from "./replacing.js";
import { settingsComment, type CobolSettings, type SettingsPiece } from "./settings.js";
import { textWordsOf, withoutCommentLines, type TextWord } from "./text-words.js";

export interface CobolOptions extends ParseOptions, CobolSettings, DirectiveOptions {
  /** For the file and its members. By default each one's format is detected. */
  readonly format?: "fixed" | "free";
  /** The folders that hold COPY members. After them, the folder of `file` is searched. */
  readonly include?: readonly string[];
  /** The members' encoding, as for `parseFile`. */
  readonly encoding?: string;
  /** How many characters COPY and REPLACE may add in all. By default 20 million. */
  readonly maxCopyLength?: number;
}

/** Far more than programs use, and far less than the stack holds. */
const DEEPEST_COPY = 100;

/** Code without any of these has no word that `expand` acts on or takes note of. */
const MAY_EXPAND = /COPY|DIVISION|EXEC|78(?![\w-])/i;

/** The program text of a file: out of its columns, with directives, COPY and REPLACE carried out. */
export function readProgramText(file: SourceText, options: CobolOptions, report: Report): Piece[] {
  return new Expander(file, options, report).all();
}

interface Copy {
  readonly name: string;
  readonly library?: string;
  readonly replacements: readonly Replacement[];
  readonly span: Span;
}

/** A file, and the format that it starts in. */
interface Input {
  readonly file: SourceText;
  readonly lines: Lines;
  readonly format: Format;
}

class Expander {
  // Most short texts copy nothing, and making these would be a good part of their time.
  private members: Members | undefined;
  private inputs: Map<string, Input | undefined> | undefined;
  private readonly directives: Directives;
  private readonly limit: number;
  private added = 0;
  /** What a member is read with in mind: the main file's format, and the division that it goes in. */
  private format: Format = "fixed";
  private division = "";
  private inExec = false;

  constructor(
    private readonly file: SourceText,
    private readonly options: CobolOptions,
    private readonly report: Report,
  ) {
    this.directives = new Directives(options, report);
    this.limit = options.maxCopyLength ?? 20_000_000;
  }

  all(): Piece[] {
    const input = this.inputOf(this.file);
    const { name, text } = this.file;
    this.format = input.format;
    // A continuation line may join the halves of such a word.
    const isWhole = !/COPY|INCLUDE|REPLACE|\$IF/i.test(text) && !input.lines.mayHaveContinuation;
    const pieces = isWhole
      ? this.readerOf(input).rest()
      : this.replaced(this.expanded(input, name === undefined ? [] : [identityOf(name)]));
    this.directives.end();
    return this.settled(pieces);
  }

  private inputOf(file: SourceText): Input {
    const lines = new Lines(file.text);
    const format = this.options.format ?? detectFormat(file, this.format, this.report, lines);
    return { file, lines, format };
  }

  private readerOf({ file, lines, format }: Input): LineReader {
    return new LineReader(file, lines, format, this.report, this.division, this.directives);
  }

  /** Puts in the values of constants and each program's settings. */
  private settled(pieces: SettingsPiece[]): Piece[] {
    const { decimalComma, currency, separateSign, lp, nsymbol, trunc, apost } = this.options;
    const given = { decimalComma, currency, separateSign, lp, nsymbol, trunc, apost };
    const { variables } = this.directives;
    const text = textOfPieces(pieces);
    const hasSettings =
      Object.values(given).some((value) => value !== undefined) ||
      mayHaveSettings(text) ||
      pieces.some(({ settings }) => settings);
    if (!hasSettings && variables.size === 0 && !mayHaveConstants(text)) return pieces;
    const source = new MappedText(pieces);
    const words = textWordsOf(source.text);
    if (words.length === 0) return pieces;
    const units = unitsOf(source, words, given);
    const comments = units.flatMap(({ programs, settings }) =>
      programs.map((start) => ({ start, end: start, text: settingsComment(settings) })),
    );
    const values = new Constants(source, variables, this.report)
      .editsIn(words)
      .filter((edit) => this.grow(edit.text.length, source.spanOf(edit.start, edit.end)));
    const edits = [...comments, ...values, ...leadingCommasIn(source, words, units)];
    return source.edited(edits.filter((edit) => edit.text !== ""));
  }

  /** `chain` has the files that are being copied, outermost first. */
  private expanded(input: Input, chain: readonly string[]): MappedText {
    const output: Piece[] = [];
    for (const reader = this.readerOf(input); !reader.isAtEnd;)
      this.expand(new MappedText(reader.section()), chain, output);
    return new MappedText(output);
  }

  private expand(source: MappedText, chain: readonly string[], output: Piece[]): void {
    const words = MAY_EXPAND.test(withoutCommentLines(source.text)) ? textWordsOf(source.text) : [];
    let copied = 0;
    for (let at = 0; at < words.length; at++) {
      if (words[at].key === "78" && words[at + 2]?.key === "VALUE" && words[at + 4]?.key === ".")
        this.directives.constants.set(words[at + 1].key, words[at + 3].key);
      const isInclude =
        words[at].key === "EXEC" &&
        words[at + 1]?.key === "SQL" &&
        words[at + 2]?.key === "INCLUDE";
      if (words[at].key === "REPLACE" && words[at + 1]?.key === "==")
        at = endOfReplace(source, words, at) ?? at;
      if (words[at + 1]?.key === "DIVISION") this.division = words[at].key;
      if (words[at].key === "EXEC" || words[at].key === "END-EXEC")
        this.inExec = words[at].key === "EXEC" && !isInclude;
      if ((words[at].key !== "COPY" || this.inExec) && !isInclude) continue;
      const statement = new Statement(source, words, at + (isInclude ? 3 : 1));
      const operands = isInclude ? includeOperands(statement) : copyOperands(statement);
      const { start } = words[at];
      const { end } = words[statement.at - 1];
      const span = source.spanOf(start, end);
      // The EXEC block stays, and its member follows it.
      source.copy(copied, isInclude ? end : start, output);
      if (operands) this.copy({ ...operands, span }, chain, output);
      else
        this.report(
          span,
          "error",
          "Expected COPY name [OF library] [REPLACING a BY b ...] and a period",
        );
      copied = end;
      at = statement.at - 1;
    }
    source.copy(copied, source.text.length, output);
  }

  private copy(
    { name, library, replacements, span }: Copy,
    chain: readonly string[],
    output: Piece[],
  ): void {
    this.members ??= new Members(this.options.include ?? [], this.file.name);
    const path = this.members.find(name, library, chain.at(-1));
    const identity = path === undefined ? "" : identityOf(path);
    let member: Input | undefined;
    if (path === undefined) {
      this.report(
        span,
        "warning",
        `The COPY member ${name} was not found. Name its folder with -I, or the option include`,
      );
    } else if (chain.includes(identity)) {
      const cycle = [...chain.slice(chain.indexOf(identity)), identity].map((each) =>
        basename(each),
      );
      this.report(span, "error", `This COPY is part of a cycle: ${cycle.join(" copies ")}`);
    } else if (chain.length > DEEPEST_COPY) {
      this.report(span, "error", `COPY is nested more than ${DEEPEST_COPY} deep`);
    } else {
      member = this.member(path, span);
    }
    // Each COPY counts for something, or members that only copy others could multiply for ever.
    if (!this.grow(100 + (member?.file.text.length ?? 0), span)) return;
    if (member === undefined) {
      output.push({ ...span, text: ` COPY '${name.replace(/['\r\n]/g, "")}'. ` });
      return;
    }
    const text = this.expanded(member, [...chain, identity]);
    // As in GnuCOBOL, a word that an inner COPY has put in is not replaced again by an outer one.
    const words = (replacements.length > 0 ? textWordsOf(text.text) : []).map((word) =>
      text.isReplacement(word.start, word.end) ? { ...word, key: "" } : word,
    );
    output.push({ ...span, text: "\n" });
    replaceInto(output, text, { start: 0, end: text.text.length, words }, replacements, (length) =>
      this.grow(length, span),
    );
  }

  private member(path: string, span: Span): Input | undefined {
    this.inputs ??= new Map();
    if (this.inputs.has(path)) return this.inputs.get(path);
    let input: Input | undefined;
    try {
      const file = readSource(path, this.options);
      for (const { offset, severity, message } of file.diagnostics)
        this.report({ file, offset, length: 1 }, severity, message);
      input = this.inputOf(file);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.report(span, "error", `${path}: ${error.diagnostics[0].message}`);
    }
    this.inputs.set(path, input);
    return input;
  }

  /** Each REPLACE statement holds until the next. */
  private replaced(source: MappedText): Piece[] {
    if (!/REPLACE\s/i.test(source.text)) return [...source.pieces];
    const words = textWordsOf(source.text);
    const output: Piece[] = [];
    let current = {
      start: 0,
      first: 0,
      replacements: [] as Replacement[],
      span: source.spanOf(0, 1),
    };
    const finish = (end: number, last: number): void => {
      const { start, first, replacements, span } = current;
      replaceInto(
        output,
        source,
        { start, end, words: words.slice(first, last) },
        replacements,
        (length) => this.grow(length, span),
      );
    };
    for (let at = 0; at < words.length; at++) {
      if (words[at].key !== "REPLACE" || !/^(?:==|OFF|LEADING|TRAILING)$/.test(words[at + 1]?.key))
        continue;
      const statement = new Statement(source, words, at + 1);
      const replacements = statement.take("OFF") ? [] : statement.replacements();
      const span = source.spanOf(words[at].start, words[at].end);
      if (!replacements || !statement.take("."))
        this.report(span, "error", "Expected REPLACE OFF or REPLACE a BY b ..., and a period");
      finish(words[at].start, at);
      at = statement.at - 1;
      current = { start: words[at].end, first: at + 1, replacements: replacements ?? [], span };
    }
    finish(source.text.length, words.length);
    return output;
  }

  private grow(length: number, span: Span): boolean {
    const wasWithin = this.added <= this.limit;
    this.added += length;
    if (wasWithin && this.added > this.limit) {
      this.report(
        span,
        "error",
        `COPY and REPLACE add more than ${this.limit} characters (limit maxCopyLength)`,
      );
    }
    return this.added <= this.limit;
  }
}

/** The word COPY in the pseudo-text of a REPLACE is no statement. */
function endOfReplace(
  source: MappedText,
  words: readonly TextWord[],
  at: number,
): number | undefined {
  const statement = new Statement(source, words, at + 1);
  statement.replacements();
  return statement.at - 1;
}

function copyOperands(statement: Statement): Omit<Copy, "span"> | undefined {
  const name = statement.name();
  const library = statement.take("OF", "IN") && statement.name();
  statement.take("SUPPRESS");
  const replacements = statement.take("REPLACING") ? statement.replacements() : [];
  return name !== undefined && replacements && statement.take(".")
    ? { name, library, replacements }
    : undefined;
}

function includeOperands(statement: Statement): Omit<Copy, "span"> | undefined {
  const name = statement.name();
  statement.take("END-EXEC");
  statement.take(".");
  return name === undefined ? undefined : { name, replacements: [] };
}
