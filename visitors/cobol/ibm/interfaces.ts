import type { Node } from "../../../lib/index.js";
import { WithLayout } from "../with-layout.js";
import type { Access } from "./access.js";
import { listedItems } from "./listed-items.js";
import { IbmNames, usesOf } from "./names.js";
import { Signatures } from "./signatures.js";
import type { Uses } from "./uses.js";

/** What a program, or an ENTRY of one, does with its parameters. */
export interface ProgramInterface {
  readonly program: string;
  /** The named elementary items of the parameters, and the groups of mere FILLER, in source order. */
  readonly items: readonly { readonly name: string; readonly access: Access }[];
}

/** Gives the interface of each program. A use counts wherever it stands, whether or not a run gets there. */
export class Interfaces extends WithLayout<ProgramInterface[]> {
  protected readonly names: typeof IbmNames = IbmNames;
  /** By default it is the one that `names` has. */
  protected readonly uses: typeof Uses | undefined;

  protected override afterRun(root: Node): ProgramInterface[] {
    const { layout, names, uses = usesOf(names) } = this;
    const { all } = new Signatures(root, {
      layout,
      names,
      uses,
      warn: this.reportWarning.bind(this),
    });
    const order = new Map(layout.records.map((record, index) => [record, index]));
    return all.map(({ name: program, parameters }) => ({
      program,
      items: [...new Map(parameters.flatMap((parameter) => [...listedItems(parameter)]))]
        .sort(([a], [b]) => (order.get(a.record) ?? 0) - (order.get(b.record) ?? 0))
        .map(([{ name }, access]) => ({ name, access })),
    }));
  }
}

/** Interfaces as lines to read. */
export function interfaceTable(interfaces: readonly ProgramInterface[]): string {
  const lines = interfaces.flatMap(({ program, items }) => [
    items.length > 0 ? program : `${program} has no parameters with named items`,
    ...items.map(({ name, access }) => `  ${access.padEnd(7)}  ${name}`),
  ]);
  return lines.map((line) => `${line}\n`).join("");
}
