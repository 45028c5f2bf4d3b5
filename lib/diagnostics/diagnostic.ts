import type { TokenType } from "chevrotain";
import { excerpt } from "./excerpt.js";
import { linesOf, type SourceText } from "./lines.js";
import { printable } from "./wording.js";

export type Severity = "error" | "warning";

/**
 * Something wrong with the input, found by the parser or by a pass. The toolkit always gives
 * `length`, `endLine` and `endColumn`. A program that makes a diagnostic itself may leave them out.
 */
export interface Diagnostic {
  readonly severity: Severity;
  readonly message: string;
  readonly file: string | undefined;
  /** From 1. */
  readonly line: number;
  /** From 1, in Unicode code points: a tab or an emoji counts as one. */
  readonly column: number;
  /** From 0, in UTF-16 code units, as strings are indexed. */
  readonly offset: number;
  /** The source line with a caret line under it. Empty for a fault of the file as a whole. */
  readonly excerpt: string;
  /** In UTF-16 code units. */
  readonly length?: number;
  /** The line of the last character. */
  readonly endLine?: number;
  /** The column of the last character, or `column - 1` if the length is 0. */
  readonly endColumn?: number;
  /** A short name for this kind of fault, for programs to test. */
  readonly code?: string;
  /** Other places that explain it, such as an earlier declaration. */
  readonly related?: readonly RelatedPlace[];
  /** Ways to mend it, the best first. They are alternatives: apply at most one. */
  readonly fixes?: readonly Fix[];
  /** For a syntax error, the types of token that could have come. It is not enumerable. */
  readonly expected?: readonly TokenType[];
}

/** A second place that a diagnostic points to. Its members count as the diagnostic's do. */
export interface RelatedPlace {
  readonly message: string;
  readonly file: string | undefined;
  readonly line: number;
  readonly column: number;
  readonly offset: number;
  readonly length: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly excerpt: string;
}

/** Edits that mend a fault if they are all applied. */
export interface Fix {
  readonly title: string;
  readonly edits: readonly TextEdit[];
}

/** Puts `text` in the place of a stretch of a file as it was written, before any `preprocess`. */
export interface TextEdit {
  /** The name of the file, if it has one. */
  readonly file?: string;
  readonly offset: number;
  readonly length: number;
  readonly text: string;
}

/** A stretch of a file as it was written. */
export interface Span {
  readonly file: SourceText;
  readonly offset: number;
  readonly length: number;
}

/** A span that is in the file of the diagnostic, unless it has a file of its own. */
export type NearbySpan = Omit<Span, "file"> & { readonly file?: SourceText };

/** What a diagnostic can have beside its place and its message. */
export interface Extras {
  readonly code?: string;
  readonly related?: readonly (NearbySpan & { readonly message: string })[];
  readonly fixes?: readonly Fix[];
  readonly expected?: readonly TokenType[];
}

function placeAt({ file, offset, length }: Span, message: string): RelatedPlace {
  const lines = linesOf(file);
  const { line, column } = lines.position(offset);
  const end = length > 0 ? lines.position(offset + length - 1) : { line, column: column - 1 };
  return {
    message,
    file: file.name,
    line,
    column,
    offset,
    length,
    endLine: end.line,
    endColumn: end.column,
    excerpt: excerpt(file.text, lines.startOf(line), offset, length, line),
  };
}

/** An edit among the extras that names no file is for the file of `span`. */
export function diagnosticAt(
  span: Span,
  severity: Severity,
  message: string,
  { code, related = [], fixes = [], expected }: Extras = {},
): Diagnostic {
  const places = related.map((each) =>
    placeAt({ ...each, file: each.file ?? span.file }, each.message),
  );
  const withFile = ({ file = span.file.name, offset, length, text }: TextEdit): TextEdit =>
    file === undefined ? { offset, length, text } : { file, offset, length, text };
  const filed = fixes.map(({ title, edits }) => ({ title, edits: edits.map(withFile) }));
  const diagnostic = {
    severity,
    ...placeAt(span, message),
    ...(code !== undefined && { code }),
    ...(places.length > 0 && { related: places }),
    ...(filed.length > 0 && { fixes: filed }),
  };
  // Token types can hold functions. Hidden, they leave a diagnostic fit to be printed or sent to a worker.
  return expected ? Object.defineProperty(diagnostic, "expected", { value: expected }) : diagnostic;
}

export function fileDiagnostic(
  file: string | undefined,
  severity: Severity,
  message: string,
): Diagnostic {
  const start = { file: { name: file, text: "" }, offset: 0, length: 0 };
  return { ...diagnosticAt(start, severity, message), excerpt: "" };
}

/**
 * Lays a diagnostic out for a terminal, with its related places as notes under it. Control
 * characters from the input are made visible.
 */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const notes = (diagnostic.related ?? []).map((place) => formatPlace(place, "note"));
  return [formatPlace(diagnostic, diagnostic.severity), ...notes].join("\n");
}

function formatPlace(place: Diagnostic | RelatedPlace, label: string): string {
  const { file = "<input>", line, column, message, excerpt: shown } = place;
  if (shown === "") return printable(`${file}: ${label}: ${message}`);
  return `${printable(`${file}:${line}:${column}: ${label}: ${message}`)}\n${shown}`;
}

/** Collects diagnostics up to a limit, and then one that says there were more. */
export class DiagnosticList {
  readonly items: Diagnostic[];

  constructor(
    readonly limit: number,
    earlier: readonly Diagnostic[] = [],
  ) {
    this.items = [...earlier];
  }

  get overflowed(): boolean {
    return this.items.length > this.limit;
  }

  add(span: Span, severity: Severity, message: string, extras?: Extras): void {
    if (this.items.length < this.limit) {
      this.items.push(diagnosticAt(span, severity, message, extras));
    } else if (!this.overflowed || (severity === "error" && this.last.severity !== "error")) {
      const more = `Too many diagnostics: only the first ${this.limit} are listed (limit maxDiagnostics)`;
      this.items[this.limit] = diagnosticAt(span, severity, more);
    }
  }

  private get last(): Diagnostic {
    return this.items[this.items.length - 1];
  }
}
