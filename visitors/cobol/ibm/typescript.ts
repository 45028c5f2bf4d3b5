import type { Node } from "../../../lib/index.js";
import { camelCase, Identifiers, upperFirst } from "../identifiers.js";
import { Plan, propertiesOf } from "../plan.js";
import { ProgramTypeScript } from "../program-typescript.js";
import type { CobolField } from "../runtime/types.js";
import { docComment } from "../typescript.js";
import { mayRead, mayWrite, type Access } from "./access.js";
import { listedItems } from "./listed-items.js";
import { IbmNames, usesOf } from "./names.js";
import { Signatures, type Parameter, type Signature } from "./signatures.js";
import type { Uses } from "./uses.js";

/** Adds two types for each program: the parts of its parameters that it may read, and may change. */
export class IbmTypeScript extends ProgramTypeScript {
  protected readonly names: typeof IbmNames = IbmNames;
  /** By default it is the one that `names` has. */
  protected readonly uses: typeof Uses | undefined;
  private signatures: readonly Signature[] = [];

  protected override afterRun(root?: Node): string {
    const { layout, names, uses = usesOf(names) } = this;
    const sources = { layout, names, uses, warn: this.reportWarning.bind(this) };
    this.signatures = root ? new Signatures(root, sources).all : [];
    return super.afterRun();
  }

  protected override more(): string[] {
    return [...super.more(), ...this.signatures.map((signature) => this.inputAndOutput(signature))];
  }

  private inputAndOutput({ name, parameters }: Signature): string {
    const formsOf = (stem: string): string[] => [
      `${upperFirst(stem)}Input`,
      `${upperFirst(stem)}Output`,
    ];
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
    const members = parameters.map((parameter) => {
      const { name, record, items } = parameter;
      const label = labels.claim(camelCase(name));
      if (record === undefined || Number.isNaN(record.length)) return `  ${label}: unknown;\n`;
      const plan = new Plan(record, (entry) => this.propertyOf(entry));
      const listed = listedItems(parameter);
      // A record of mere FILLER has no properties to choose from, so it is given as its bytes.
      if (propertiesOf(plan.root).length === 0)
        return counts(listed.get(record) ?? "none") ? `  ${label}: Uint8Array;\n` : "";
      const kept = (field: CobolField): CobolField[] => {
        const entry = plan.entries.get(field);
        const whole = entry && listed.get(entry);
        if (whole) return counts(whole) ? [field] : [];
        if (field.fields === undefined)
          return field.key !== undefined && entry && counts(items.get(entry) ?? "none")
            ? [field]
            : [];
        const part = { ...field, fields: field.fields.flatMap(kept) };
        if (entry) plan.entries.set(part, entry);
        return part.fields.length > 0 ? [part] : [];
      };
      return kept(plan.root)
        .map((part) => `  ${label}: ${this.typeOf(part, plan, "  ")};\n`)
        .join("");
    });
    return members.some(Boolean) ? `{\n${members.join("")}}` : "{}";
  }
}
