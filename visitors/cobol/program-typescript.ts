import { cobolProgram, type CobolProgramProgram } from "../../grammars/cobol/index.js";
import type { WalkerTable } from "../../lib/index.js";
import type { Description } from "./description.js";
import { camelCase, Identifiers, upperFirst } from "./identifiers.js";
import { argumentsOf, byProgram, programName } from "./programs.js";
import { literal } from "./runtime-source.js";
import { docComment, TypeScript } from "./typescript.js";

/** Adds the parameters of each program's PROCEDURE DIVISION USING, in order. */
export class ProgramTypeScript extends TypeScript {
  private programs: CobolProgramProgram[] = [];

  protected override handlers(): WalkerTable {
    return super.handlers().enter(cobolProgram.program, (node) => this.programs.push(node));
  }

  protected override beforeRun(): void {
    this.programs = [];
  }

  protected override more(): string[] {
    const records = byProgram(this.layout.records);
    return this.programs.map((program) => this.parameters(program, records.get(program) ?? []));
  }

  protected parameters(program: CobolProgramProgram, records: readonly Description[]): string {
    const { identification, procedure } = program.fields;
    const parameters = argumentsOf(procedure?.fields.using);
    const labels = new Identifiers();
    const members = parameters.map(({ text }) => {
      const record = records.find(({ name }) => name === text);
      return `  ${labels.claim(camelCase(text))}: ${(record && this.typeNames.get(record)) ?? "unknown"},\n`;
    });
    const formsOf = (name: string): string[] => [`${upperFirst(name)}Parameters`, `${name}Using`];
    const name = programName(identification);
    const [type, list] = formsOf(this.identifiers.claim(camelCase(name), formsOf));
    const entries = parameters.map(
      ({ text, by }) => `  { name: ${literal(text)}, by: "${by}" },\n`,
    );
    return (
      `${docComment(`The parameters of ${name}, in order. One without a known layout is unknown.`)}\n` +
      `export type ${type} = [\n${members.join("")}];\n\nexport const ${list} = [\n${entries.join("")}] as const;`
    );
  }
}
