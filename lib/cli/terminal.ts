import { once } from "node:events";
import { writeSync } from "node:fs";
import { formatDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.js";
import { printable } from "../diagnostics/wording.js";

/** Keeps tabs and line ends, and spells out what else a terminal would obey. */
function harmless(text: string): string {
  return text.replace(/[^\t\n\r]+|\r(?!\n)/g, printable);
}

function jsonOf(diagnostic: Diagnostic): string {
  return JSON.stringify({ ...diagnostic, expected: diagnostic.expected?.map(({ name }) => name) });
}

/**
 * Writes to standard output, and waits while a pipe is full. The stream would keep the rest in memory,
 * and tell of a reader that has gone, only once the pass has ended, which may be never.
 */
function writeAndWait(text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) {
    try {
      done += writeSync(process.stdout.fd, bytes, done);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN")
        return void process.stdout.emit("error", error);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Results go to standard output, in large writes unless it is a terminal. Everything else goes to standard error. */
export class Terminal {
  /** Whether any error has been reported. */
  failed = false;
  /** Set if a child process has made the call in the place of this one. */
  childExitCode: number | undefined;
  /** Whether each diagnostic is printed as a line of JSON. */
  reportsJson = false;
  private pending = "";
  private showsProgress = false;

  constructor() {
    for (const stream of [process.stdout, process.stderr]) {
      stream.on("error", (error: NodeJS.ErrnoException) => {
        // A reader that has seen enough, such as `head`, is no failure.
        if (error.code === "EPIPE") process.exit(this.failed ? 1 : 0);
        if (stream === process.stdout)
          this.note(`error: The output cannot be written: ${error.message}`);
        process.exit(1);
      });
    }
  }

  /** Adds a line end if the text has none. */
  line(text: string): void {
    this.text(text.endsWith("\n") ? text : `${text}\n`);
  }

  text(text: string): void {
    this.pending += text;
    // Someone may be watching a long run.
    if (process.stdout.isTTY) return this.flush();
    if (this.pending.length <= 1 << 16) return;
    // What the stream still holds must go first.
    if (process.stdout.writableLength > 0) return this.flush();
    writeAndWait(this.pending);
    this.pending = "";
  }

  async write(data: string | Uint8Array): Promise<void> {
    if (typeof data === "string") this.pending += data;
    this.flush();
    if (typeof data !== "string") process.stdout.write(data);
    if (process.stdout.writableNeedDrain) await once(process.stdout, "drain");
  }

  flush(): void {
    if (this.pending === "") return;
    if (process.stdout.isTTY) this.progress(undefined);
    process.stdout.write(process.stdout.isTTY ? harmless(this.pending) : this.pending);
    this.pending = "";
  }

  report(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      this.failed ||= diagnostic.severity === "error";
      this.note(this.reportsJson ? jsonOf(diagnostic) : formatDiagnostic(diagnostic));
    }
  }

  note(text: string): void {
    this.flush();
    this.progress(undefined);
    process.stderr.write(`${harmless(text)}\n`);
  }

  /** One line that is written over, and only on a terminal. `undefined` clears it. */
  progress(text: string | undefined): void {
    if (!process.stderr.isTTY || (text === undefined && !this.showsProgress)) return;
    this.showsProgress = text !== undefined;
    process.stderr.write(`\r\x1b[K${printable(text ?? "")}`);
  }
}
