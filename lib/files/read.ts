import { Buffer, constants } from "node:buffer";
import { fileURLToPath } from "node:url";
import { fileDiagnostic } from "../diagnostics/diagnostic.js";
import { ParseError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import type { Limits, Parsed, ParseOptions, ParseOptionsOf } from "../parse/options.js";
import { limitsOf, parse } from "../parse/parse.js";
import type { TreeNode } from "../tree/node.js";
import type { Rule } from "../tree/types.js";
import { decode, fileError, type DecodedFile } from "./decode.js";

// An import of this module would also load all of Node's streams, which slows the start.
const { closeSync, openSync, readSync } = process.getBuiltinModule("node:fs");

export interface FileOptions extends Partial<Pick<Limits, "maxInputLength">> {
  /**
   * Such as `windows-1252`, `shift_jis` or `cp037`. A byte order mark overrides it. Without either,
   * UTF-8 and UTF-16 are told apart, and anything else is read as Windows-1252 with a warning.
   */
  readonly encoding?: string;
}

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file",
  ENOTDIR: "There is no such file",
  EISDIR: "This is a folder, not a file",
  EACCES: "There is no permission to read this file",
};

export function readError(name: string, error: unknown): ParseError {
  if (error instanceof ParseError) return error;
  const reason = REASONS[(error as NodeJS.ErrnoException).code ?? ""];
  return fileError(name, reason ?? `The file cannot be read: ${messageOf(error)}`);
}

/** Collects a file's bytes, and stops as soon as they cannot be a text within the limit. */
export class Bytes {
  private readonly chunks: Uint8Array[] = [];
  private readonly limit: number;
  private size = 0;

  constructor(
    private readonly name: string,
    private readonly options: FileOptions,
  ) {
    this.limit = limitsOf(options).maxInputLength;
  }

  add(chunk: Uint8Array): void {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size <= Math.min(3 * this.limit + 4, constants.MAX_STRING_LENGTH)) return;
    throw fileError(
      this.name,
      `The file is longer than ${this.limit} characters (limit maxInputLength)`,
    );
  }

  get all(): Uint8Array {
    return Buffer.concat(this.chunks);
  }

  decode(): DecodedFile {
    return decode(this.all, this.name, this.options.encoding);
  }
}

/** The language server puts its open documents in the place of files here, and learns which are read. */
export const reading: { through?: (path: string, fromDisk: () => DecodedFile) => DecodedFile } = {};

/** Reads a file as `parseFile` does. It throws a `ParseError` if the file is missing or no text. */
export function readSource(path: string | URL, options: FileOptions = {}): DecodedFile {
  const name = path instanceof URL ? fileURLToPath(path) : path;
  const fromDisk = (): DecodedFile => readFromDisk(name, options);
  return reading.through ? reading.through(name, fromDisk) : fromDisk();
}

function readFromDisk(name: string, options: FileOptions): DecodedFile {
  const bytes = new Bytes(name, options);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(name, "r");
    for (let length = 1; length > 0;) {
      const chunk = Buffer.allocUnsafe(1 << 16);
      length = readSync(descriptor, chunk);
      bytes.add(chunk.subarray(0, length));
    }
  } catch (error) {
    throw readError(name, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  return bytes.decode();
}

/** An empty file gets one message: a warning if the grammar allows it, else an error. */
export function parseDecoded(
  file: DecodedFile,
  grammar: GrammarClass,
  given: ParseOptions,
): TreeNode {
  const options = { ...given, file: given.file ?? file.name };
  if (file.text !== "") return parse(grammar, file.text, options, file.diagnostics);
  const warning = fileDiagnostic(options.file, "warning", "The file is empty");
  try {
    return parse(grammar, "", { ...options, recover: false }, [warning]);
  } catch (error) {
    throw error instanceof ParseError ? fileError(options.file, warning.message) : error;
  }
}

/** Reads, decodes and parses a file. Any fault of the file is a `ParseError`. */
export function parseFile<G extends GrammarClass, R extends Rule = never>(
  path: string | URL,
  grammar: G,
  options?: ParseOptionsOf<G> & FileOptions & { readonly rule?: R },
): Parsed<R> {
  return parseDecoded(readSource(path, options), grammar, options ?? {}) as unknown as Parsed<R>;
}
