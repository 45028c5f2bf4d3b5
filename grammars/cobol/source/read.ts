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
import { detectFormat } from "./format.js";
import { LineReader, type Format } from "./line-reader.js";
import { MappedText } from "./mapped-text.js";
import { identityOf, Members } from "./members.js";
import { replaceInto, Statement, type Replacement } from "./replacing.js";
import { textWordsOf, type TextWord } from "./text-words.js";

export interface CobolOptions extends ParseOptions {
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

/** The program text of a file: out of its columns, with COPY and REPLACE carried out. */
export function readProgramText(file: SourceText, options: CobolOptions, report: Report): Piece[] {
  return new Expander(file, options, report).all();
}

interface Copy {
  readonly name: string;
  readonly library?: string;
  readonly replacements: readonly Replacement[];
  readonly span: Span;
}

class Expander {
  private readonly members: Members;
  private readonly texts = new Map<string, MappedText | undefined>();
  private readonly limit: number;
  private added = 0;
  /** What a member is read with in mind: the main file's format, and the division that it goes in. */
  private format: Format = "fixed";
  private division = "";

  constructor(
    private readonly file: SourceText,
    private readonly options: CobolOptions,
    private readonly report: Report,
  ) {
    this.members = new Members(options.include ?? [], file.name);
    this.limit = options.maxCopyLength ?? 20_000_000;
  }

  all(): Piece[] {
    const pieces = this.programText(this.file);
    // A continuation line may join the halves of such a word.
    if (!/COPY|INCLUDE|REPLACE|[\r\n].{6}-/i.test(this.file.text)) return pieces;
    const source = new MappedText(pieces);
    const { name } = this.file;
    return this.replaced(this.expanded(source, name === undefined ? [] : [identityOf(name)]));
  }

  private programText(file: SourceText): Piece[] {
    const format = this.options.format ?? detectFormat(file, this.format, this.report);
    if (file === this.file) this.format = format;
    return new LineReader(file, format, this.report, this.division).read();
  }

  /** `chain` has the files that are being copied, outermost first. */
  private expanded(source: MappedText, chain: readonly string[]): MappedText {
    const words = textWordsOf(source.text);
    const output: Piece[] = [];
    let copied = 0;
    let inExec = false;
    for (let at = 0; at < words.length; at++) {
      const isInclude =
        words[at].key === "EXEC" &&
        words[at + 1]?.key === "SQL" &&
        words[at + 2]?.key === "INCLUDE";
      if (words[at].key === "REPLACE" && words[at + 1]?.key === "==")
        at = endOfReplace(source, words, at) ?? at;
      if (words[at + 1]?.key === "DIVISION") this.division = words[at].key;
      if (words[at].key === "EXEC" || words[at].key === "END-EXEC")
        inExec = words[at].key === "EXEC" && !isInclude;
      if ((words[at].key !== "COPY" || inExec) && !isInclude) continue;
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
    return new MappedText(output);
  }

  private copy(
    { name, library, replacements, span }: Copy,
    chain: readonly string[],
    output: Piece[],
  ): void {
    const path = this.members.find(name, library, chain.at(-1));
    const identity = path === undefined ? "" : identityOf(path);
    let member: MappedText | undefined;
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
    if (!this.grow(100 + (member?.text.length ?? 0), span)) return;
    if (member === undefined) {
      output.push({ ...span, text: ` COPY '${name.replace(/['\r\n]/g, "")}'. ` });
      return;
    }
    const text = this.expanded(member, [...chain, identity]);
    const words = replacements.length > 0 ? textWordsOf(text.text) : [];
    output.push({ ...span, text: "\n" });
    replaceInto(output, text, { start: 0, end: text.text.length, words }, replacements, (length) =>
      this.grow(length, span),
    );
  }

  private member(path: string, span: Span): MappedText | undefined {
    if (this.texts.has(path)) return this.texts.get(path);
    let text: MappedText | undefined;
    try {
      const file = readSource(path, this.options);
      for (const { offset, severity, message } of file.diagnostics)
        this.report({ file, offset, length: 1 }, severity, message);
      text = new MappedText(this.programText(file));
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      this.report(span, "error", `${path}: ${error.diagnostics[0].message}`);
    }
    this.texts.set(path, text);
    return text;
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
