import type { Piece, Report, SourceText } from "../../../lib/index.js";

import { indexOfColumn, linesOf, type Line } from "./lines.js";

/** `variable` has the left margin of `fixed`, and no right margin. */
export type Format = "fixed" | "variable" | "free";

const LISTING = /^\s*(?:EJECT|SKIP[123]|TITLE\s+(?:'[^']*'|"[^"]*"))\s*\.?\s*$/i;
const COMMENT_ENTRY =
  /^\s*(?:AUTHOR|INSTALLATION|DATE-WRITTEN|DATE-COMPILED|SECURITY|REMARKS)(?![\w-])/i;
const DIVISION =
  /^\s*(?:(ID|IDENTIFICATION|ENVIRONMENT|DATA|PROCEDURE)\s+DIVISION(?=\s*(?:\.|$|USING|RETURNING))|PROGRAM-ID)(?![\w-])/i;
const DIRECTIVE = /^(?:\d{6})?\s*(?:>>\s*(\w+)|\$(SET)\b)(.*)/i;
/** Code that starts in column 7, and so only looks like a debugging line. */
const WORD_WITH_D =
  /^(?:DATA\s+DIVISION|DECLARATIVES|DELETE|DEPENDING|DESCENDING|DISPLAY|DIVIDE)\b/i;
const SEQUENCE_AREAS = /\n(?! {6})[\d ]{6}/g;
/** Whatever any of the patterns above can match. */
const NOTEWORTHY = /^\s*(?:[*>$]|[A-Za-z])/;

/** The quote that is open at the end of some code, and where its floating comment starts. */
function scan(code: string, open = ""): { quote: string; end: number } {
  let quote = open;
  for (let at = 0; at < code.length; at++) {
    const character = code[at];
    if (quote === "" && character === "*" && code[at + 1] === ">") return { quote, end: at };
    if (character === quote) quote = "";
    else if (quote === "" && (character === '"' || character === "'")) quote = character;
  }
  return { quote, end: code.length };
}

/** The code of one line, and of the lines that continue it. */
interface Statement {
  /** Its latest piece, which is not in the output yet. */
  last: Piece;
  /** The columns after its last line's text, which count if a literal is continued. */
  padding: number;
  /** A literal's quote that was open at the start of its last piece. */
  open: string;
}

/** Takes the program text out of lines. Each kind of comment becomes a floating one. */
export class LineReader {
  private readonly pieces: Piece[] = [];
  private statement: Statement | undefined;
  /** Comments wait for the statement before them, which may yet be continued. */
  private comments: Piece[] = [];

  private inCommentEntry = false;

  constructor(
    private readonly file: SourceText,
    private format: Format,
    private readonly report: Report,
    /** The first word of the header of the division that the text starts in, if that is known. */
    private division = "",
  ) {}

  read(): Piece[] {
    for (const line of linesOf(
      this.file.text,
      () => this.format !== "free" && !this.inCommentEntry,
    )) {
      if (line.isRun) this.run(line);
      else this.line(line);
    }
    this.flush();
    return this.pieces;
  }

  private run({ offset, text }: Line): void {
    this.flush();
    this.statement = undefined;
    this.pieces.push(this.piece(offset + 6, text.slice(6).replace(SEQUENCE_AREAS, "\n      ")));
  }

  private line({ offset, text }: Line): void {
    const hasMargin = this.format !== "free";
    const tab = text.indexOf("\t");
    const mark = hasMargin && (tab < 0 || tab > 6) ? (text[6] ?? " ") : "";
    const isIndicator = mark !== "" && " */Dd-".includes(mark);
    const from = !hasMargin ? 0 : mark === "" ? tab : isIndicator ? 7 : 6;
    const to = this.format === "fixed" ? indexOfColumn(text, 72) : text.length;
    const code = text.slice(from, to);
    if (mark === "*" && text.indexOf("*") === 6) return this.comment(offset + from, code);
    if (!this.division && !this.statement && /^(?:\d{6})?\s*(?:CBL|PROCESS)\s/i.test(text))
      return this.comment(offset, text);
    const floating = /^ {0,5}(?=\*>)/.exec(text)?.[0].length;
    if (floating !== undefined) return this.comment(offset + floating, text.slice(floating));
    if (mark === "-") return this.continuation(offset + from, code, to - text.length);
    if (isIndicator && mark !== " " && !WORD_WITH_D.test(mark + code)) {
      return this.comment(offset + from, code);
    }
    if (this.isNoCode(offset, text, code, from)) return this.comment(offset + from, code);
    if (code.trim() === "") return;
    const start = /d/i.test(mark) ? from - 1 : from;
    this.begin(offset + start, text.slice(start, to), to - text.length);
  }

  private begin(offset: number, code: string, padding: number): void {
    this.flush();
    this.statement = { last: this.piece(offset, code), padding, open: "" };
  }

  private isNoCode(offset: number, text: string, code: string, from: number): boolean {
    if (code.trim() === "") return false;
    const isHeader = /^\s*[A-Za-z]/.test(code) && DIVISION.test(code);
    this.inCommentEntry &&= !isHeader && this.format !== "free" && /^(?: {4}|\t)/.test(code);
    if (this.inCommentEntry) return true;
    if (isHeader) this.division = DIVISION.exec(code)?.[1]?.toUpperCase() ?? "ID";
    if (!NOTEWORTHY.test(code) && !text.includes(">>")) return false;
    const [, name = "", set = "", rest = ""] = DIRECTIVE.exec(text) ?? DIRECTIVE.exec(code) ?? [];
    if (name || set) return this.directive(offset, text, (name || set).toUpperCase(), rest);
    if (this.division.startsWith("ID") && COMMENT_ENTRY.test(code))
      return (this.inCommentEntry = true);
    const star = /^\s*\*/.exec(code);
    if (star === null) return LISTING.test(code);
    // Further right, an asterisk can also multiply or start a picture.
    const previous = this.statement?.last.text ?? "";
    const isCode =
      this.division === "PROCEDURE" ||
      /PIC(?:TURE)?(?:\s+IS)?$/i.test(previous.trimEnd().slice(-20));
    return from + star[0].length <= 7 || code[star[0].length] === ">" || !isCode;
  }

  private directive(offset: number, text: string, name: string, rest: string): true {
    const format = /\b(FREE|FIXED|VARIABLE)\b/i.exec(rest)?.[1].toLowerCase();
    if (format && /SOURCE/i.test(name + rest)) this.format = format as Format;
    if (name === "IF" || name === "EVALUATE") {
      this.report(
        { file: this.file, offset, length: text.length },
        "error",
        "Conditional compilation is not supported",
      );
    }
    return true;
  }

  private continuation(offset: number, code: string, padding: number): void {
    const { statement } = this;
    const start = code.search(/\S/);
    const last = statement?.last;
    if (start < 0) return;
    const span = { file: this.file, offset: offset + start, length: 1 };
    if (!statement || !last)
      return this.report(span, "error", "There is no line for this one to continue");
    const { quote, end } = scan(last.text, statement.open);
    if (quote !== "" && code[start] !== quote) {
      this.report(span, "error", `A continued literal must go on after a ${quote}`);
    }
    // A literal that was closed in column 72 and reopened twice holds a quote there.
    const reopens =
      quote === "" &&
      statement.padding <= 0 &&
      /['"]$/.test(last.text) &&
      code.startsWith(last.text.slice(-1).repeat(2), start);
    if (quote === "") {
      if (end < last.text.length) this.comment(last.offset + end, last.text.slice(end));
      const kept = last.text.slice(0, end).trimEnd();
      const startsLiteral =
        /['"]/.test(code[start]) && !reopens && !/(?:^|\s)[A-Z]X?$/i.test(kept.slice(-3));
      this.pieces.push(this.piece(last.offset, startsLiteral ? `${kept} ` : kept));
    } else {
      const spaces = " ".repeat(Math.max(0, statement.padding));
      this.pieces.push(last, { ...this.piece(last.offset + last.length, spaces), length: 0 });
    }
    const skipped = start + ((quote !== "" && code[start] === quote) || reopens ? 1 : 0);
    this.statement = {
      last: this.piece(offset + skipped, code.slice(skipped)),
      padding,
      open: quote,
    };
  }

  private comment(offset: number, text: string): void {
    if (!text.trimStart().startsWith("*>"))
      this.comments.push({ file: this.file, offset, length: 0, text: "*>" });
    this.comments.push(this.piece(offset, `${text}\n`));
  }

  private flush(): void {
    const last = this.statement?.last;
    if (last) this.pieces.push(this.piece(last.offset, `${last.text}\n`));
    for (const piece of this.comments) this.pieces.push(piece);
    if (this.comments.length > 0) this.comments = [];
  }

  private piece(offset: number, text: string): Piece {
    return { file: this.file, offset, length: text.length, text };
  }
}
