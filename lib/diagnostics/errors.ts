import { formatDiagnostic, type Diagnostic } from "./diagnostic.js";

/** The input cannot be read as a sentence of the grammar. */
export class ParseError extends Error {
  override readonly name = "ParseError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
  }
}

/** A pass stopped at a node: it refused the input, had no handler, or its handler threw `cause`. */
export class PassError extends Error {
  override readonly name = "PassError";
  readonly diagnostics: readonly Diagnostic[];

  constructor(
    diagnostic: Diagnostic,
    /** The name of the pass's class. */
    readonly pass: string,
    /** The rule of the node, as it prints: `Calc.root`. */
    readonly rule: string,
    options?: { cause: unknown },
  ) {
    super(`${formatDiagnostic(diagnostic)}\n  in pass ${pass}, at rule ${rule}`, options);
    this.diagnostics = [diagnostic];
  }
}

/** A grammar or a pass is written or called wrongly. The input is not at fault. */
export class DefinitionError extends Error {
  override readonly name = "DefinitionError";
}

/**
 * Engines agree neither on the class of this error nor on its text. This runs with the stack nearly
 * full, where compiling a regular expression would abort the process, so it uses none.
 */
export function isStackOverflow(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { name, message } = error;
  if (name === "SyntaxError") return message.endsWith("Stack overflow");
  return name === "InternalError" || (name === "RangeError" && message.includes("call stack"));
}
