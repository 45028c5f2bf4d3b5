import type { Diagnostic } from "../diagnostics/diagnostic.js";
import { asPart, spanOf } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";
import { Core, Refusal } from "./core.js";
import type { ReportOptions } from "./report.js";

/** What every kind of pass has. Extend `Visitor`, `Reducer`, `Walker` or `Rewriter`. */
export abstract class Pass {
  readonly #core: Core;

  protected constructor(kind: "Visitor" | "Reducer" | "Walker" | "Rewriter") {
    this.#core = new Core(this, kind);
  }

  abstract run(node: Node): unknown;

  /** The warnings and errors that the last run reported. */
  get diagnostics(): readonly Diagnostic[] {
    return this.#core.diagnostics.items;
  }

  /** The place to reset state. It is also called for a pass that the running one includes. */
  protected beforeRun(_root: Node): void {}

  protected reportWarning(where: Node | Token, message: string, options?: ReportOptions): void {
    this.#core.report(asPart(where, "reportWarning"), "warning", message, options);
  }

  /** The run goes on. The command line then exits with 1. */
  protected reportError(where: Node | Token, message: string, options?: ReportOptions): void {
    this.#core.report(asPart(where, "reportError"), "error", message, options);
  }

  /** Ends the run with a `PassError` that has this message and location. */
  protected failAt(where: Node | Token, message: string): never {
    throw new Refusal(spanOf(asPart(where, "failAt")), message);
  }
}
