import { ibmCobol, ibmOperands } from "../../grammars/cobol/ibm/index.js";
import {
  cobolProgram,
  copybook,
  type CobolProgramIdentifier,
  type CopybookDataEntry,
  type CopybookReference,
} from "../../grammars/cobol/index.js";
import { resultOf, type Node, type Token, type WalkerTable } from "../../lib/index.js";
import { contradictionsOf, misfitOf } from "./clause-checks.js";
import { CobolNames } from "./cobol-names.js";
import { rangesOf } from "./constants.js";
import type { Description } from "./description.js";
import { IS_LENIENT } from "./descriptions.js";
import { faultOf, spelledPath } from "./name-faults.js";
import { Names, namesOf } from "./names.js";
import { isWholeNumber } from "./plan.js";
import { byProgram } from "./programs.js";
import { programOf } from "./settings.js";
import { WithLayout } from "./with-layout.js";

/** The key of the pass that resolves names. It is a symbol so that no member of a subclass can collide. */
export const NAMES: unique symbol = Symbol("names");

/** Reports what a compiler would refuse in data descriptions, besides what `Layout` reports. */
export class CobolLint extends WithLayout<void> {
  readonly [NAMES]: typeof CobolNames = CobolNames;
  readonly [IS_LENIENT]: boolean = false;
  #entries: Map<Node | undefined, Description> | undefined;
  #programs: Map<Node | undefined, Names> | undefined;
  #global: Names | undefined;

  protected override handlers(): WalkerTable {
    return super.handlers().exit(copybook.dataEntry, this.repeatedClauses);
  }

  protected override beforeRun(): void {
    this.#entries = this.#programs = this.#global = undefined;
  }

  protected repeatedClauses({ fields }: CopybookDataEntry): void {
    const seen = new Set<unknown>();
    for (const clause of fields.clauses) {
      if (seen.has(clause.rule)) this.#tolerable(clause, "The entry has this clause already");
      if (clause.rule !== copybook.scope) seen.add(clause.rule);
    }
  }

  protected override afterRun(): void {
    for (const entry of this.layout.records.flatMap(({ all }) => all)) {
      for (const { message, isTolerated } of contradictionsOf(entry))
        if (isTolerated) this.#tolerable(entry.place, message);
        else this.reportError(entry.place, message);
      this.redefinition(entry);
      this.values(entry);
      this.references(entry);
    }
  }

  protected redefinition(entry: Description): void {
    const { name, original, redefines, length, count, parent, level, node } = entry;
    if (redefines === undefined) return;
    if (original === undefined) {
      if (parent === undefined) this.unresolved(node, redefines.image.toUpperCase(), true);
    } else if (level !== 1 && length * count > original.length * original.count) {
      const sizes = `${length * count} bytes, larger than the ${original.length * original.count}`;
      this.reportWarning(redefines, `${name} has ${sizes} of ${original.name}, which it redefines`);
    }
  }

  protected values(entry: Description): void {
    const { values, level, parent } = entry;
    const item = level === 88 && parent ? parent : entry;
    if (values === undefined) return;
    for (const { from, through } of rangesOf(entry) ?? []) {
      const problem = misfitOf(item, from) ?? (through && misfitOf(item, through));
      if (problem) this.#tolerable(values, `This VALUE does not fit ${item.name}: ${problem}`);
    }
  }

  protected references(entry: Description): void {
    const { occurs, renames, record } = entry;
    const { counter, keys = [] } = occurs?.fields ?? {};
    const item = counter && this.resolve(counter, namesOf(record), ...this.namesAround(counter));
    if (counter && item && !isWholeNumber(item)) {
      this.#tolerable(counter, `${item.name} counts occurrences, so it must be a whole number`);
    }
    for (const key of keys.flatMap(({ fields }) => fields.references))
      if (key.fields.names[0] !== entry.usageAmongNames) this.resolve(key, new Names([entry]));
    const { from, through } = renames?.fields ?? {};
    const [first, last] = [from, through].map(
      (each) => each && this.resolve(each, namesOf(record)),
    );
    if (
      through &&
      first &&
      last &&
      (last.offset < first.offset || last.offset + last.length <= first.offset + first.length)
    ) {
      this.reportError(
        through,
        `${last.name} must end after ${first.name}, and not start before it`,
      );
    }
  }

  /**
   * Gives the entry that the names pass has found for a reference, or reports why there is none.
   * Without `outer` it must be among `own`. In a copybook, a name of `outer` may be the program's.
   */
  protected resolve(
    reference: CopybookReference,
    own: Names,
    ...outer: Names[]
  ): Description | undefined {
    const names = resultOf(this[NAMES], reference);
    const written = reference.fields.names;
    // CobolProgram takes ADDRESS OF and LENGTH OF for the start of a qualified name.
    const path = written.slice(/^(?:ADDRESS|LENGTH)$/i.test(written[0].image) ? 1 : 0);
    const fault = path.length > 0 ? faultOf(path, names) : undefined;
    this.#entries ??= new Map(
      this.layout.records.flatMap(({ all }) => all.map((entry) => [entry.node, entry] as const)),
    );
    const found =
      path.length > 0 ? this.#entries.get(names.declarationOf(path[0])?.node) : undefined;
    if (fault?.isAmbiguous) this.reportError(reference, fault.message, fault.options);
    else if (fault) this.unresolved(reference, spelledPath(path), outer.length > 0);
    else if (found && outer.length === 0 && !own.holds(found))
      this.#tolerable(reference, `${spelledPath(path)} is not defined`);
    else return found;
    return undefined;
  }

  /** The records of the program that a node is in, and then the GLOBAL ones of any program. */
  protected namesAround(node: Node): Names[] {
    const { records } = this.layout;
    this.#programs ??= new Map(
      Array.from(byProgram(records), ([program, own]) => [program, new Names(own)]),
    );
    this.#global ??= new Names(records.filter(({ scopes }) => scopes.includes("GLOBAL")));
    return [this.#programs.get(programOf(node)) ?? new Names([]), this.#global];
  }

  #tolerable(place: Node | Token, message: string): void {
    if (this[IS_LENIENT]) this.reportWarning(place, message);
    else this.reportError(place, message);
  }

  /** Only a warning where the name may be in text that is not here. */
  private unresolved(place: Node, name: string, mayBeElsewhere: boolean): void {
    const isUnsure = this.layout.hasGaps || (mayBeElsewhere && programOf(place) === undefined);
    if (isUnsure) this.reportWarning(place, `${name} is not defined in this source`);
    else this.reportError(place, `${name} is not defined`);
  }
}

/** Also checks the names in CALL statements and in the header of the procedure division. */
export class ProgramLint extends CobolLint {
  private passed: CopybookReference[] = [];

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .enter(cobolProgram.identifier, this.identifier)
      .enter(ibmOperands.identifier, (node) => this.#operand(node));
  }

  protected override beforeRun(): void {
    super.beforeRun();
    this.passed = [];
  }

  protected identifier(node: CobolProgramIdentifier): void {
    if (!node.fields.FunctionWord) this.passed.push(node.fields.reference);
  }

  /** In `IbmCobol` every statement has identifiers. Those of other statements are for `IbmLint`. */
  #operand(node: Node): void {
    const place = [cobolProgram.call, cobolProgram.argument, cobolProgram.returning];
    const item =
      node.is(ibmCobol.addressOf) || node.is(ibmCobol.lengthOf) ? node.fields.item : node;
    if (item.is(ibmCobol.dataItem) && place.some((rule) => node.parent?.rule === rule))
      this.passed.push(item.fields.reference);
  }

  protected override afterRun(): void {
    super.afterRun();
    for (const reference of this.passed) {
      const [own, ...outer] = this.namesAround(reference);
      this.resolve(reference, own, ...outer);
    }
  }
}
