import {
  cobolProgram,
  type CobolProgramCall,
  type CobolProgramIdentification,
} from "../../grammars/cobol/index.js";
import { Walker, type Node, type WalkerTable } from "../../lib/index.js";
import { unquoted } from "./constants.js";
import { argumentsOf, hasSyntaxErrors, programName, spelled, type Argument } from "./programs.js";

export interface Call {
  readonly caller: string;
  /** The program's name, or for a dynamic call the item that holds it. */
  readonly program: string;
  /** Whether the name is only known when the program runs. */
  readonly dynamic: boolean;
  readonly arguments: readonly Argument[];
  readonly returning?: string;
  readonly file: string | undefined;
  readonly line: number;
}

/** Lists the CALL statements of each program, in source order. */
export class Calls extends Walker<Call[]> {
  private calls: Call[] = [];
  private caller = "";

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(cobolProgram.identification, this.identification)
      .enter(cobolProgram.entries, () => this.skipChildren())
      .enter(cobolProgram.call, this.call);
  }

  protected override beforeRun(root: Node): void {
    if (hasSyntaxErrors(root)) this.failAt(root, "Calls may be missed after a syntax error");
    this.calls = [];
  }

  protected identification(node: CobolProgramIdentification): void {
    this.caller = programName(node);
  }

  protected call({
    fields: { literal, identifier, using, returning },
    location,
  }: CobolProgramCall): void {
    this.calls.push({
      caller: this.caller,
      program: identifier ? spelled(identifier) : unquoted(literal?.image ?? "''").trim(),
      dynamic: identifier !== undefined,
      arguments: argumentsOf(using),
      ...(returning && { returning: spelled(returning.fields.identifier) }),
      file: location.file,
      line: location.startLine,
    });
  }

  protected override afterRun(): Call[] {
    return this.calls;
  }
}

/** Calls as lines to read. */
export function callList(calls: readonly Call[]): string {
  const lines = calls.map(({ caller, program, dynamic, arguments: args, returning, line }) => {
    const using = args
      .map(({ text, by }) => (by === "reference" ? text : `${text} by ${by}`))
      .join(", ");
    const callee = dynamic ? `the program named in ${program}` : program;
    return `${caller} calls ${callee}${using && ` using ${using}`}${returning ? ` returning ${returning}` : ""} (line ${line})\n`;
  });
  return lines.join("");
}
