import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import { cobolProgram, type CobolProgramUsing } from "../../../grammars/cobol/index.js";
import { Walker, type Node, type WalkerTable } from "../../../lib/index.js";
import { unquoted } from "../constants.js";
import { programName } from "../programs.js";
import { programOf } from "../settings.js";

/** A way into a program: its header, or an ENTRY statement. */
export interface EntryPoint {
  readonly name: string;
  readonly program: Node | undefined;
  readonly using: CobolProgramUsing | undefined;
  readonly isHeader: boolean;
}

/** Lists the entry points in source order. */
export class EntryPoints extends Walker<EntryPoint[]> {
  private points: EntryPoint[] = [];

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(cobolProgram.program, (program) => {
        const { identification, procedure } = program.fields;
        const name = programName(identification);
        this.points.push({ name, program, using: procedure?.fields.using, isHeader: true });
      })
      .enter(ibm.entryStatement, (node) => {
        const { name, using } = node.fields;
        const program = programOf(node);
        this.points.push({ name: unquoted(name.image).trim(), program, using, isHeader: false });
      });
  }

  protected override beforeRun(): void {
    this.points = [];
  }

  protected override afterRun(): EntryPoint[] {
    return this.points;
  }
}
