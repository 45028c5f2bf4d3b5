import { ibmCobol } from "../../grammars/cobol/ibm/index.js";
import {
  cobolProgram,
  copybook,
  type CobolProgramCall,
  type CobolProgramIdentification,
} from "../../grammars/cobol/index.js";
import { tokensOf, Walker, type Node, type Token, type WalkerTable } from "../../lib/index.js";
import { cicsCommandOf, executeBlocksIn } from "./cics-calls.js";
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
  /** The EXEC CICS command, whose COMMAREA is then the one argument. A CALL has none. */
  readonly command?: "LINK" | "XCTL";
  /** The CHANNEL of such a command, as written. */
  readonly channel?: string;
  readonly file: string | undefined;
  readonly line: number;
}

/** For a dynamic call, the text that its item starts with. A call graph shows it. */
export const initialValues = new WeakMap<Call, string>();

/** Whether a literal is the whole of a name, in characters that no code page has to decode. */
function isPlainName({ image, source, location }: Token): boolean {
  const joins = /\s*&/y;
  joins.lastIndex = location.endOffset + 1;
  return (
    !/^[A-Z]?X['"]/i.test(image) && !(location.file === source.file && joins.test(source.text))
  );
}

/** Lists each program's CALL statements and EXEC CICS LINK and XCTL commands, in source order. */
export class Calls extends Walker<Call[]> {
  private calls: Call[] = [];
  private caller = "";
  /** The text that each item of the current program starts with, by name. */
  #values = new Map<string, string>();
  /** The blocks of the program that start with EXECUTE, by the next call or EXEC block after them. */
  #waiting = new Map<Node | undefined, Token[][]>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(cobolProgram.identification, this.identification)
      .enter(cobolProgram.entries, ({ fields }) => {
        for (const entry of fields.entries) this.#noteValue(entry);
        this.skipChildren();
      })
      .enter(cobolProgram.call, this.call)
      .enter([cobolProgram.exec, ibmCobol.cicsStatement], (node) => {
        this.#catchUp(node);
        this.#exec(node, tokensOf(node));
      });
  }

  protected override beforeRun(root: Node): void {
    if (hasSyntaxErrors(root)) this.failAt(root, "Calls may be missed after a syntax error");
    this.calls = [];
    this.#waiting = new Map();
  }

  protected identification(node: CobolProgramIdentification): void {
    this.#catchUp(undefined);
    this.caller = programName(node);
    this.#values = new Map();
    this.#waiting = executeBlocksIn(node.parent?.as(cobolProgram.program)?.fields.procedure);
  }

  protected call(node: CobolProgramCall): void {
    const { literal, identifier, using, returning } = node.fields;
    const { location } = node;
    this.#catchUp(node);
    if (literal && !isPlainName(literal)) {
      return this.reportWarning(
        literal,
        "This name is in hexadecimal or joined by &, so the call is not listed",
      );
    }
    this.#add({
      caller: this.caller,
      program: identifier ? spelled(identifier) : unquoted(literal?.image ?? "''").trim(),
      dynamic: identifier !== undefined,
      arguments: argumentsOf(using),
      ...(returning && { returning: spelled(returning.fields.identifier) }),
      file: location.file,
      line: location.startLine,
    });
  }

  #add(call: Call): void {
    const initial = call.dynamic ? this.#values.get(call.program) : undefined;
    if (initial) initialValues.set(call, initial);
    this.calls.push(call);
  }

  #noteValue(entry: Node): void {
    if (!entry.is(copybook.dataEntry) || !entry.fields.name) return;
    const values = entry.fields.clauses.find((clause) => clause.is(copybook.values));
    const image = values?.fields.ranges[0].fields.from.fields.value.image ?? "";
    if (/^['"]/.test(image))
      this.#values.set(entry.fields.name.image.toUpperCase(), unquoted(image).trim());
  }

  #catchUp(next: Node | undefined): void {
    for (const tokens of this.#waiting.get(next) ?? []) this.#exec(tokens[0], tokens);
  }

  #exec(node: Node | Token, tokens: readonly Token[]): void {
    const { name: command, options } = cicsCommandOf(tokens.slice(1, -1)) ?? {};
    if (options === undefined || (command !== "LINK" && command !== "XCTL")) return;
    const [program, area, channel] = ["PROGRAM", "COMMAREA", "CHANNEL"].map((option) =>
      options.get(option),
    );
    if (program === undefined)
      return this.reportWarning(node, `This ${command} names no PROGRAM, so it is not listed`);
    const dynamic = !/^['"]/.test(program);
    this.#add({
      caller: this.caller,
      program: dynamic ? program : unquoted(program).trim(),
      dynamic,
      arguments: area === undefined ? [] : [{ text: area, by: "reference" }],
      command,
      ...(channel && { channel }),
      file: node.location.file,
      line: node.location.startLine,
    });
  }

  protected override afterRun(): Call[] {
    this.#catchUp(undefined);
    return this.calls;
  }
}

/** Calls as lines to read. */
export function callList(calls: readonly Call[]): string {
  const lines = calls.map((call) => {
    const { caller, program, dynamic, arguments: args, returning, command, channel, line } = call;
    const using = args
      .map(({ text, by }) => (by === "reference" ? text : `${text} by ${by}`))
      .join(", ");
    const callee = dynamic ? `the program named in ${program}` : program;
    const phrases = [
      `${caller} calls ${callee}`,
      command && `with ${command}`,
      using && `using ${using}`,
      channel && `on channel ${channel}`,
      returning && `returning ${returning}`,
    ];
    return `${phrases.filter(Boolean).join(" ")} (line ${line})\n`;
  });
  return lines.join("");
}
