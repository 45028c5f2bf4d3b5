import type { Diagnostic, DiagnosticList, Severity } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asPart, spanOf, type Part } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";
import { Refusal } from "./blame.js";
import { readTable } from "./read-table.js";
import { extrasOf, type ReportOptions } from "./report.js";
import { diagnosticsFor, enclosingRun, type PassState, type Run, type Table } from "./run.js";
import type { Rewritten } from "./source-map.js";
import type { PassKind } from "./table.js";

/** Set by the class, since only code inside it can read its private field. */
let privateStateOf: (value: object) => PassState | undefined;

/** What every kind of pass has. Extend `Visitor`, `Reducer`, `Walker` or `Rewriter`. */
export abstract class Pass {
  readonly #state: PassState;

  static {
    privateStateOf = (value) => (#state in value ? value.#state : undefined);
  }

  protected constructor(kind: "Visitor" | "Reducer" | "Walker" | "Rewriter") {
    this.#state = new State(this, kind);
  }

  abstract run(node: Node): unknown;

  /** The warnings and errors that the last run reported. */
  get diagnostics(): readonly Diagnostic[] {
    return diagnosticsOf(this.#state);
  }

  /** The place to reset state. It is also called for a pass that the running one includes. */
  protected beforeRun(_root: Node): void {}

  protected reportWarning(where: Node | Token, message: string, options?: ReportOptions): void {
    report(this.#state, asPart(where, "reportWarning"), "warning", message, options);
  }

  /** The run goes on. The command line then exits with 1. */
  protected reportError(where: Node | Token, message: string, options?: ReportOptions): void {
    report(this.#state, asPart(where, "reportError"), "error", message, options);
  }

  /** Ends the run with a `PassError` that has this message and location. */
  protected failAt(where: Node | Token, message: string): never {
    throw new Refusal(spanOf(asPart(where, "failAt")), message);
  }
}

function report(
  state: PassState,
  part: Part,
  severity: Severity,
  message: string,
  options?: ReportOptions,
): void {
  diagnosticsFor(state, part).add(spanOf(part), severity, message, extrasOf(part, options));
}

/** What `diagnostics` gives, even if a subclass has put a member of its own in its place. */
export function diagnosticsOf(state: PassState): readonly Diagnostic[] {
  return (enclosingRun(state) ?? state).diagnostics?.items ?? [];
}

/** The state of a pass that a caller handed to `method`. */
export function stateOf(pass: unknown, method: string): PassState {
  const state = typeof pass === "object" && pass !== null ? privateStateOf(pass) : undefined;
  if (state) return state;
  const advice = typeof pass === "function" ? ` Pass an instance: new ${pass.name}().` : "";
  throw new DefinitionError(`${method} needs a pass, but got ${describeValue(pass)}.${advice}`);
}

class State implements PassState {
  readonly runs: Run[] = [];
  diagnostics: DiagnosticList | undefined = undefined;
  rewritten: Rewritten | undefined = undefined;
  #table: Table | "being read" | undefined;

  constructor(
    readonly pass: object,
    public kind: PassKind,
  ) {}

  get name(): string {
    return this.pass.constructor.name || `(anonymous ${this.kind})`;
  }

  get table(): Table {
    if (typeof this.#table === "object") return this.#table;
    if (this.#table !== undefined) {
      throw new DefinitionError(
        `The table of ${this.name} is needed to make itself. Passes cannot include each other.`,
      );
    }
    this.#table = "being read";
    try {
      return (this.#table = readTable(this, stateOf));
    } catch (error) {
      this.#table = undefined;
      throw error;
    }
  }
}
