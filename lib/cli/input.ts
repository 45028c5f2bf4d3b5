import { createReadStream, statSync } from "node:fs";
import { ParseError, PassError } from "../diagnostics/errors.js";
import { Bytes, parseDecoded, readError, type FileOptions } from "../files/read.js";
import type { Flags, Language } from "../language/language.js";
import type { ParseOptions } from "../parse/options.js";
import type { TreeNode } from "../tree/node.js";
import type { Terminal } from "./terminal.js";

export function displayName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** Reads and parses the files of one call. */
export class Input {
  constructor(
    readonly language: Language,
    readonly flags: Flags,
    readonly terminal: Terminal,
  ) {}

  async *read(path: string): AsyncGenerator<Uint8Array> {
    const name = displayName(path);
    let done = 0;
    let shownAt = Date.now();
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
      this.terminal.progress(undefined);
    }
  }

  /** Prints the file's diagnostics. Its tree has error nodes if there were syntax errors. */
  async recover(path: string): Promise<TreeNode> {
    const { encoding, engine, maxInputLength, maxTokens, maxDepth, maxDiagnostics } = this.flags;
    const common = { encoding, engine, maxInputLength, maxTokens, maxDepth, maxDiagnostics };
    const own = this.language.parseOptions?.(this.flags, path === "-" ? undefined : path);
    const options = { ...common, ...own, recover: true } as ParseOptions & FileOptions;
    const bytes = new Bytes(displayName(path), options);
    for await (const chunk of this.read(path)) bytes.add(chunk);
    const tree = parseDecoded(bytes.decode(), this.language.grammar, options);
    this.terminal.report(tree.source.diagnostics);
    return tree;
  }

  async parse(path: string): Promise<TreeNode> {
    const tree = await this.recover(path);
    const isBroken = tree.source.diagnostics.some(({ severity }) => severity === "error");
    // Its diagnostics have been printed.
    if (isBroken) throw new ParseError([]);
    return tree;
  }

  /** Reports a fault in the input, so that the call can go on. Anything else is thrown again. */
  reportFault(error: unknown): void {
    if (!(error instanceof ParseError || error instanceof PassError)) throw error;
    this.terminal.report(error.diagnostics);
    if (error.cause instanceof Error && process.env.DEBUG)
      this.terminal.note(error.cause.stack ?? "");
  }
}
