import type { Piece, Report, SourceText } from "../../../lib/index.js";
import { Directives } from "./directives.js";
import { indexOfColumn, MARGIN, type Line, type Lines } from "./lines.js";
import type { SettingsPiece } from "./settings.js";

/** `variable` has the left margin of `fixed`, and no right margin. */
export type Format = "fixed" | "variable" | "free";

const LISTING = /^\s*(?:EJECT|SKIP[123]|TITLE\s+(?:'[^']*'|"[^"]*"))\s*\.?\s*$/i;
const COMMENT_ENTRY =
  /^\s*(?:AUTHOR|INSTALLATION|DATE-WRITTEN|DATE-COMPILED|SECURITY|REMARKS)(?![\w-])/i;
const DIVISION =
  /^\s*(?:(ID|IDENTIFICATION|ENVIRONMENT|DATA|PROCEDURE)\s+DIVISION(?=\s*(?:\.|$|USING|RETURNING))|PROGRAM-ID)(?![\w-])/i;
const LATER_HEADER =
  /[\r\n].{6} {0,4}(?:ID|IDENTIFICATION|ENVIRONMENT|DATA|PROCEDURE)\s+DIVISION/gi;
const DIRECTIVE =
  /^(?:\d{6})?\s*(?:>>\s*([\w-]+)|\$(SET|IF|ELIF|ELSE|END|END-IF|DISPLAY)(?![\w-]))(.*)/i;
/** A directive that reads or changes the compilation variables. */
const USES_VARIABLES = /^(?:[^*]{6})?\s*(?:>>\s*|\$)(?:IF|ELIF|ELSE-IF|WHEN|DEFINE|SET)\b/i;
const OPTIONS = /^(?:\d{6})?\s*(?:CBL|PROCESS)\s(.*)/i;
/** Code that starts in column 7, and so only looks like a debugging line. */
const WORD_WITH_D =
  /^(?:DATA\s+DIVISION|DECLARATIVES|DELETE|DEPENDING|DESCENDING|DISPLAY|DIVIDE)\b/i;
/** On a full card, column 7 is never code. A letter there marks an optional line, which is read. */
const OPTIONAL_CARD = /^\d{6}[A-CE-Z].{65}[\w.]{8}$/;
/** How a comment, a comment entry or a listing directive starts. */
const NOTEWORTHY = /^\s*[*A-Za-z]/;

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
  /** The index of the first line that has not been read. */
  private next = 0;
  private pieces: SettingsPiece[] = [];
  private statement: Statement | undefined;
  /** Comments wait for the statement before them, which may yet be continued. */
  private comments: SettingsPiece[] = [];
  private inCommentEntry = false;
  /** Whether the last code was END PROGRAM, after which the next program may have its options. */
  private followsProgram = false;

  constructor(
    private readonly file: SourceText,
    private readonly lines: Lines,
    private format: Format,
    private readonly report: Report,
    /** The first word of the header of the division that the text starts in, if that is known. */
    private division = "",
    private readonly directives = new Directives({}, () => {}),
  ) {}

  get isAtEnd(): boolean {
    return this.next === this.lines.kinds.length;
  }

  /**
   * The next section of the text. A COPY member can define a variable or switch debugging lines on, so a
   * section ends before a line that depends on that, and the caller reads its members first.
   */
  section(): Piece[] {
    const first = this.next;
    while (!this.isAtEnd) {
      if (this.takeSimpleLines()) continue;
      const line = this.lines.at(this.next);
      if (this.next > first && this.startsSection(line)) break;
      this.line(line);
      this.next++;
    }
    this.flush();
    const { pieces } = this;
    this.pieces = [];
    this.statement = undefined;
    return pieces;
  }

  /** All the sections that are left, for a text that copies no member. */
  rest(): Piece[] {
    const pieces = this.section();
    while (!this.isAtEnd) for (const piece of this.section()) pieces.push(piece);
    return pieces;
  }

  private startsSection({ text }: Line): boolean {
    const endsEnvironment =
      this.division === "ENVIRONMENT" && DIVISION.test(text.replace(/^\d{6}/, ""));
    return endsEnvironment || USES_VARIABLES.test(text);
  }

  /** The short way for entries and comment lines, which are most of a copybook. It says if it took any. */
  private takeSimpleLines(): boolean {
    const { lines, next, format } = this;
    const kind = lines.kinds[next];
    if (kind === "other" || format === "free" || this.inCommentEntry || !this.directives.isActive)
      return false;
    const end = lines.endOfRun(next);
    if (end > next) {
      const { offset, text } = lines.run(next, end);
      this.flush();
      this.statement = undefined;
      this.pieces.push(this.piece(offset, text));
      this.next = end;
      return true;
    }
    const { offset, text } = lines.at(this.next++);
    const to = format === "fixed" ? MARGIN : text.length;
    if (kind === "comment") this.comment(offset + 7, text.slice(7, to));
    else this.code(offset + 7, text.slice(7, to), to - text.length);
    return true;
  }

  private line({ offset, text }: Line): void {
    const hasMargin = this.format !== "free";
    const tab = text.indexOf("\t");
    const column7 = OPTIONAL_CARD.test(text) ? " " : (text[6] ?? " ");
    const mark = hasMargin && (tab < 0 || tab > 6) ? column7 : "";
    const isIndicator = mark !== "" && " */Dd-".includes(mark);
    const from = !hasMargin ? 0 : mark === "" ? tab : isIndicator ? 7 : 6;
    const to = this.format === "fixed" ? indexOfColumn(text, MARGIN) : text.length;
    const code = text.slice(from, to);
    if (mark === "*" && text.indexOf("*") === 6) return this.comment(offset + from, code);
    const directive =
      /[>$]/.test(text) && (DIRECTIVE.exec(text.slice(0, to)) ?? DIRECTIVE.exec(code));
    if (directive && directive[1]?.toUpperCase() === "D") {
      const start = Math.min(to, text.length) - directive[3].length;
      if (this.directives.isDebugging && this.directives.isActive)
        return this.begin(offset + start, directive[3], to - text.length);
    }
    if (directive) this.directive({ offset, text }, directive);
    if (directive || !this.directives.isActive) return this.comment(offset + from, code);
    const mayBeOptions = this.followsProgram || (!this.division && !this.statement);
    const options =
      mayBeOptions && (OPTIONS.exec(text.slice(0, to)) ?? (mark === " " && OPTIONS.exec(code)));
    if (options) {
      this.options(offset, options[1]);
      return this.comment(offset, text);
    }
    const floating = /^ {0,5}(?=\*>)/.exec(text)?.[0].length;
    if (floating !== undefined) return this.comment(offset + floating, text.slice(floating));
    if (mark === "-" && !this.inCommentEntry)
      return this.continuation(offset + from, code, to - text.length);
    const isMarked = isIndicator && mark !== " " && !WORD_WITH_D.test(mark + code);
    const isComment = isMarked && !(/d/i.test(mark) && this.directives.isDebugging);
    if (isComment || this.isNoCode(offset, code, from)) return this.comment(offset + from, code);
    if (code.trim() === "") return;
    const start = /d/i.test(mark) && !isMarked ? from - 1 : from;
    this.code(offset + start, text.slice(start, to), to - text.length);
  }

  private code(offset: number, code: string, padding: number): void {
    this.directives.noteCode(code);
    this.followsProgram = /^\s*END\s+PROGRAM\s/i.test(code);
    this.begin(offset, code, padding);
  }

  private begin(offset: number, code: string, padding: number): void {
    this.flush();
    this.statement = { last: this.piece(offset, code), padding, open: "" };
  }

  private isNoCode(offset: number, code: string, from: number): boolean {
    if (code.trim() === "") return false;
    const isHeader = /^\s*[A-Za-z]/.test(code) && DIVISION.test(code);
    // A header in area B is part of a comment entry, unless the program keeps its headers there.
    this.inCommentEntry &&=
      this.format !== "free" &&
      /^(?: {4}|\t)/.test(code) &&
      (!isHeader || this.hasHeaderInAreaA(offset));
    if (this.inCommentEntry) return true;
    if (isHeader) this.division = DIVISION.exec(code)?.[1]?.toUpperCase() ?? "ID";
    if (!NOTEWORTHY.test(code)) return false;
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

  private hasHeaderInAreaA(after: number): boolean {
    LATER_HEADER.lastIndex = after;
    return LATER_HEADER.test(this.file.text);
  }

  private directive({ offset, text }: Line, [, standard, microFocus, rest]: string[]): void {
    const name = (standard ?? microFocus).toUpperCase();
    const span = { file: this.file, offset, length: text.length };
    this.directives.obey(name, rest, span, microFocus !== undefined);
    if (!this.directives.isActive || (name !== "SET" && !name.startsWith("SOURCE"))) return;
    const format = /\b(FREE|FIXED|VARIABLE)\b/i.exec(rest)?.[1].toLowerCase();
    if (format && /SOURCE/i.test(name + rest)) this.format = format as Format;
    if (name === "SET") this.options(offset, rest);
  }

  private options(offset: number, list: string): void {
    const settings = this.directives.settingsIn(list);
    if (Object.keys(settings).length > 0)
      this.comments.push({ file: this.file, offset, length: 0, text: " ", settings });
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
    if (!/^\s*\*>/.test(text))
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
