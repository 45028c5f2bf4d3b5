import { ibmCobol as ibm, ibmOperands } from "../../../grammars/cobol/ibm/index.js";
import { resultOf, type Node, type Token, type WalkerTable } from "../../../lib/index.js";
import { IS_LENIENT } from "../descriptions.js";
import { Layout } from "../layout.js";
import { NAMES, ProgramLint } from "../lint.js";
import { faultOf, spelledPath } from "../name-faults.js";
import { IbmNames, usesOf } from "./names.js";
import { isGnuCobolWord } from "./place-words.js";
import { prefixOfNamesIn } from "./system-members.js";

/** Also checks every name that a statement uses: items, conditions, files, paragraphs and sections. */
export class IbmLint extends ProgramLint {
  override readonly [NAMES]: typeof IbmNames = IbmNames;
  override readonly [IS_LENIENT] = true;
  /** Each is a name and then its qualifiers. */
  private paths: { node: Node; names: readonly Token[] }[] = [];

  /** The COPY statements whose member was not found. */
  private missing: Node[] = [];

  /** The layout becomes lenient too, so it should serve no other pass. */
  constructor(layout = new Layout()) {
    super(layout);
    layout[IS_LENIENT] = true;
  }

  protected override handlers(): WalkerTable {
    const note = (node: Node, names: readonly Token[]): unknown => this.paths.push({ node, names });
    // The handler of `reference` takes the place of the base's, which is only for CALL. A missing
    // member is noted on exit, since the included layout has the handler on entry.
    return super
      .handlers()
      .enter(ibmOperands.identifier, () => {})
      .enter(ibm.reference, (node) => {
        const isInClause = [ibm.occurs, ibm.keys, ibm.renames].some(
          (rule) => node.parent?.rule === rule,
        );
        if (!isInClause) note(node, node.fields.names);
      })
      .enter([ibm.fileName, ibm.fileControl], (node) => note(node, [node.fields.name]))
      .enter(ibm.classCondition, (node) => note(node, [node.fields.test]))
      .enter(ibm.procedureName, (node) => {
        const { name, section } = node.fields;
        note(node, section ? [name, section] : [name]);
      })
      .exit(ibm.missingCopy, (node) => this.missing.push(node))
      .enter(ibm.watched, (node) => note(node, node.fields.names))
      .enter(ibm.hostVariable, (node) => note(node, node.fields.names.toReversed()));
  }

  protected override beforeRun(): void {
    super.beforeRun();
    [this.paths, this.missing] = [[], []];
  }

  protected override afterRun(): void {
    super.afterRun();
    // A missing member may declare a name that is used a hundred times, so that is said once.
    const doubted = new Set<string>();
    let prefixes: (string | undefined)[] | undefined;
    for (const { node, names } of this.paths) {
      const fault = faultOf(names, resultOf(this[NAMES], node));
      const name = spelledPath(names);
      if (fault === undefined || doubted.has(name)) continue;
      if (!fault.isAmbiguous && names.length === 1 && isGnuCobolWord(names[0], node)) continue;
      prefixes ??= this.gapsOf(node).map(prefixOfNamesIn);
      const isOfSystem = prefixes.some((prefix) => prefix && name.startsWith(prefix));
      if (!fault.isAmbiguous && isOfSystem) continue;
      if (!fault.isAmbiguous && prefixes.includes(undefined)) {
        doubted.add(name);
        this.reportWarning(names[0], `${name} is not defined in this source`);
      } else {
        this.reportError(names[0], fault.message, fault.options);
      }
    }
  }

  private gapsOf(node: Node): (Node | Token)[] {
    return [...this.missing, ...resultOf(usesOf(this[NAMES]), node).gaps];
  }
}
