import { createReadStream, statSync } from "node:fs";
import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { ParseError, PassError } from "../diagnostics/errors.js";
import type { DecodedFile } from "../files/decode.js";
import { Bytes, parseDecoded, readError, type FileOptions } from "../files/read.js";
import type { Flags, Language } from "../language/language.js";
import type { ParseOptions } from "../parse/options.js";
import type { TreeNode } from "../tree/node.js";
import { adoptedModules } from "./adopted.js";
import { isGiven } from "./flags.js";
import type { Terminal } from "./terminal.js";

export function displayName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

export function hasErrors(diagnostics: readonly Diagnostic[]): boolean {
  return diagnostics.some(({ severity }) => severity === "error");
}

/** Reads and parses the files of one call. */
export class Input {
  private latest?: { path: string; options: ParseOptions & FileOptions };

  constructor(
    readonly language: Language,
    readonly flags: Flags,
    readonly terminal: Terminal,
  ) {
    terminal.reportsJson = isGiven("diagnostics", flags, language) && flags.diagnostics === "json";
  }

  async *read(path: string): AsyncGenerator<Uint8Array> {
    const name = displayName(path);
    let done = 0;
    const started = Date.now();
    let shownAt = started;
    try {
      const size = path === "-" ? 0 : statSync(path).size;
      const stream =
        path === "-" ? process.stdin : createReadStream(path, { highWaterMark: 1 << 18 });
      for await (const chunk of stream as AsyncIterable<Uint8Array>) {
        yield chunk;
        done += chunk.length;
        if (Date.now() - shownAt < 200) continue;
        shownAt = Date.now();
        const share = size > 0 ? ` (${Math.floor((100 * done) / size)}%)` : "";
        this.terminal.progress(`${name}: ${(done / 1e6).toFixed(1)} MB${share}`);
      }
    } catch (error) {
      throw readError(name, error);
    } finally {
      if (shownAt !== started) this.terminal.progress(undefined);
    }
  }

  async bytesOf(path: string): Promise<Bytes> {
    const bytes = new Bytes(displayName(path), this.optionsFor(path));
    for await (const chunk of this.read(path)) bytes.add(chunk);
    return bytes;
  }

  /** The tree has error nodes if there were syntax errors. */
  treeOf(path: string, file: DecodedFile, changes?: ParseOptions): TreeNode {
    const { grammar } = this.language;
    const options = { ...this.optionsFor(path), ...changes };
    return (
      adoptedModules.get(grammar)?.treeOf(file, options) ?? parseDecoded(file, grammar, options)
    );
  }

  /** Reads and parses a file, and prints its diagnostics. */
  async recover(path: string): Promise<TreeNode> {
    const tree = this.treeOf(path, (await this.bytesOf(path)).decode());
    this.terminal.report(tree.source.diagnostics);
    return tree;
  }

  async parse(path: string): Promise<TreeNode> {
    const tree = await this.recover(path);
    // Its diagnostics have been printed.
    if (hasErrors(tree.source.diagnostics)) throw new ParseError([]);
    return tree;
  }

  /** Reports a fault in the input, so that the call can go on. Anything else is thrown again. */
  reportFault(error: unknown): void {
    this.terminal.report(this.faultsOf(error));
  }

  /** The diagnostics of a fault in the input. Anything else is thrown again. */
  faultsOf(error: unknown): readonly Diagnostic[] {
    if (!(error instanceof ParseError || error instanceof PassError)) throw error;
    if (error.cause instanceof Error && process.env.DEBUG)
      this.terminal.note(error.cause.stack ?? "");
    return error.diagnostics;
  }

  /** A language is asked once for each file. */
  optionsFor(path: string): ParseOptions & FileOptions {
    if (this.latest?.path === path) return this.latest.options;
    const { encoding, engine, maxInputLength, maxTokens, maxDepth, maxDiagnostics } = this.flags;
    const common = { encoding, engine, maxInputLength, maxTokens, maxDepth, maxDiagnostics };
    const own = this.language.parseOptions?.(this.flags, path === "-" ? undefined : path);
    const options = { ...common, ...own, recover: true } as ParseOptions & FileOptions;
    this.latest = { path, options };
    return options;
  }
}
