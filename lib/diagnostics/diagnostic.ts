import { excerpt } from "./excerpt.js";
import { linesOf, type SourceText } from "./lines.js";
import { printable } from "./wording.js";

export type Severity = "error" | "warning";

/** Something wrong with the input, found by the parser or by a pass. */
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
}

/** A stretch of a file as it was written. */
export interface Span {
  readonly file: SourceText;
  readonly offset: number;
  readonly length: number;
}

export function diagnosticAt(span: Span, severity: Severity, message: string): Diagnostic {
  const { file, offset, length } = span;
  const lines = linesOf(file);
  const { line, column } = lines.position(offset);
  const shown = excerpt(file.text, lines.startOf(line), offset, length, line);
  return { severity, message, file: file.name, line, column, offset, excerpt: shown };
}

export function fileDiagnostic(
  file: string | undefined,
  severity: Severity,
  message: string,
): Diagnostic {
  return { severity, message, file, line: 1, column: 1, offset: 0, excerpt: "" };
}

/** Lays a diagnostic out for a terminal. Control characters from the input are made visible. */
export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { file = "<input>", line, column, severity, message, excerpt: shown } = diagnostic;
  if (shown === "") return printable(`${file}: ${severity}: ${message}`);
  return `${printable(`${file}:${line}:${column}: ${severity}: ${message}`)}\n${shown}`;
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

  add(span: Span, severity: Severity, message: string): void {
    if (this.items.length < this.limit) {
      this.items.push(diagnosticAt(span, severity, message));
    } else if (!this.overflowed || (severity === "error" && this.last.severity !== "error")) {
      const more = `Too many diagnostics: only the first ${this.limit} are listed (limit maxDiagnostics)`;
      this.items[this.limit] = diagnosticAt(span, severity, more);
    }
  }

  private get last(): Diagnostic {
    return this.items[this.items.length - 1];
  }
}
