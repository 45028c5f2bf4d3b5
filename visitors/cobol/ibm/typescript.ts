import type { Node } from "../../../lib/index.js";
import { camelCase, Identifiers, upperFirst } from "../identifiers.js";
import { Plan } from "../plan.js";
import { ProgramTypeScript } from "../program-typescript.js";
import type { CobolField } from "../runtime/types.js";
import { docComment } from "../typescript.js";
import { mayRead, mayWrite, type Access } from "./access.js";
import { IbmNames } from "./names.js";
import { Signatures, type Parameter, type Signature } from "./signatures.js";
import { Uses } from "./uses.js";

/** Adds two types for each program: the parts of its parameters that it may read, and may change. */
export class IbmTypeScript extends ProgramTypeScript {
  protected readonly names: typeof IbmNames = IbmNames;
  protected readonly uses: typeof Uses = Uses;
  private signatures: readonly Signature[] = [];

  protected override afterRun(root?: Node): string {
    const { layout, names, uses } = this;
    const sources = { layout, names, uses, warn: this.reportWarning.bind(this) };
    this.signatures = root ? new Signatures(root, sources).all : [];
    return super.afterRun();
  }

  protected override more(): string[] {
    return [...super.more(), ...this.signatures.map((signature) => this.inputAndOutput(signature))];
  }

  private inputAndOutput({ name, parameters }: Signature): string {
    const formsOf = (stem: string): string[] => [`${upperFirst(stem)}Input`, `${upperFirst(stem)}Output`];
    const [input, output] = formsOf(this.identifiers.claim(camelCase(name), formsOf));
    const shared = parameters.filter(({ by }) => by === "reference");
    return [
      docComment(`What ${name} may read of its parameters.`),
      `export interface ${input} ${this.partOf(parameters, mayRead)}\n`,
      docComment(`What ${name} may change of its parameters.`),
      `export interface ${output} ${this.partOf(shared, mayWrite)}`,
    ].join("\n");
  }

  /** An object type with a property for each parameter that has items of some access. */
  private partOf(parameters: readonly Parameter[], counts: (access: Access) => boolean): string {
    const labels = new Identifiers();
    const members = parameters.map(({ name, record, items }) => {
      const label = labels.claim(camelCase(name));
      if (record === undefined || Number.isNaN(record.length)) return `  ${label}: unknown;\n`;
      const plan = new Plan(record, (entry) => this.propertyOf(entry));
      const kept = (field: CobolField): CobolField[] => {
        const entry = plan.entries.get(field);
        if (field.fields === undefined)
          return field.key !== undefined && entry && counts(items.get(entry) ?? "none") ? [field] : [];
        const part = { ...field, fields: field.fields.flatMap(kept) };
        if (entry) plan.entries.set(part, entry);
        return part.fields.length > 0 ? [part] : [];
      };
      return kept(plan.root).map((part) => `  ${label}: ${this.typeOf(part, plan, "  ")};\n`).join("");
    });
    return members.some(Boolean) ? `{\n${members.join("")}}` : "{}";
  }
}
