import {
  cobolProgram,
  copybook,
  type CobolProgramArgument,
  type CopybookDataEntry,
  type CopybookReference,
} from "../../grammars/cobol/index.js";
import type { Node, WalkerTable } from "../../lib/index.js";
import { contradictionsOf, misfitOf } from "./clause-checks.js";
import { rangesOf } from "./constants.js";
import { namesIn, type Description } from "./description.js";
import { Names, namesOf } from "./names.js";
import { byProgram, programOf } from "./programs.js";
import { WithLayout } from "./with-layout.js";

/** Words that a program can pass without defining them. */
const REGISTERS =
  /^(?:ADDRESS|LENGTH|OMITTED|RETURN-CODE|TALLY|WHEN-COMPILED|DFHEIBLK|DFHCOMMAREA|EIB\w+)$/;

/** Reports what a compiler would refuse in data descriptions, besides what `Layout` reports. */
export class CobolLint extends WithLayout<void> {
  private namesByProgram: Map<Node | undefined, Names> | undefined;

  protected override handlers(): WalkerTable {
    return super.handlers().exit(copybook.dataEntry, this.repeatedClauses);
  }

  protected override beforeRun(): void {
    this.namesByProgram = undefined;
  }

  protected repeatedClauses({ fields }: CopybookDataEntry): void {
    const seen = new Set<unknown>();
    for (const clause of fields.clauses) {
      if (seen.has(clause.rule)) this.reportError(clause, "The entry has this clause already");
      if (clause.rule !== copybook.scope) seen.add(clause.rule);
    }
  }

  protected override afterRun(): void {
    for (const entry of this.layout.records.flatMap(({ all }) => all)) {
      for (const problem of contradictionsOf(entry)) this.reportError(entry.place, problem);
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
      this.reportError(redefines, `${name} has ${sizes} of ${original.name}, which it redefines`);
    }
  }

  protected values(entry: Description): void {
    const { values, level, parent } = entry;
    const item = level === 88 && parent ? parent : entry;
    if (values === undefined) return;
    const isList = level === 88 && (item.picture?.scale ?? 1) <= 0;
    for (const { from, through } of rangesOf(values, !isList)) {
      const problem = misfitOf(item, from) ?? (through && misfitOf(item, through));
      if (problem) this.reportError(values, `This VALUE does not fit ${item.name}: ${problem}`);
    }
  }

  protected references(entry: Description): void {
    const { occurs, renames, record } = entry;
    const { counter, keys = [] } = occurs?.fields ?? {};
    const item = counter && this.resolve(counter, namesOf(record), this.namesAround(counter));
    if (counter && item && (item.picture?.category !== "numeric" || item.picture.scale > 0)) {
      this.reportError(counter, `${item.name} counts occurrences, so it must be a whole number`);
    }
    for (const key of keys.flatMap(({ fields }) => fields.references))
      this.resolve(key, new Names([entry]));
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

  /** Looks in `outer` for what `own` lacks. In a copybook, such a name may be the program's. */
  protected resolve(
    reference: CopybookReference,
    own: Names,
    outer?: Names,
  ): Description | undefined {
    const names = namesIn(reference);
    const near = own.find(names);
    const found = near.length > 0 ? near : (outer?.find(names) ?? []);
    if (found.length === 1) return found[0];
    if (found.length === 0) this.unresolved(reference, names.join(" OF "), outer !== undefined);
    else
      this.reportError(
        reference,
        `${names.join(" OF ")} is ambiguous: ${found.length} items fit. Qualify it with OF`,
      );
    return undefined;
  }

  /** The names of the program that a node is in. */
  protected namesAround(node: Node): Names {
    this.namesByProgram ??= new Map(
      Array.from(byProgram(this.layout.records), ([program, records]) => [
        program,
        new Names(records),
      ]),
    );
    return this.namesByProgram.get(programOf(node)) ?? new Names([]);
  }

  /** Only a warning where the name may be in text that is not here. */
  private unresolved(place: Node, name: string, mayBeElsewhere: boolean): void {
    const isUnsure = this.layout.hasGaps || (mayBeElsewhere && programOf(place) === undefined);
    if (isUnsure) this.reportWarning(place, `${name} is not defined in this source`);
    else this.reportError(place, `${name} is not defined`);
  }
}

/** Also checks the names in USING phrases. */
export class ProgramLint extends CobolLint {
  private passed: CopybookReference[] = [];

  protected override handlers(): WalkerTable {
    return super.handlers().enter(cobolProgram.argument, this.argument);
  }

  protected override beforeRun(): void {
    super.beforeRun();
    this.passed = [];
  }

  protected argument({ fields: { identifier } }: CobolProgramArgument): void {
    const { reference, FunctionWord } = identifier?.fields ?? {};
    if (reference && !FunctionWord && !REGISTERS.test(namesIn(reference)[0]))
      this.passed.push(reference);
  }

  protected override afterRun(): void {
    super.afterRun();
    const globals = new Names(
      this.layout.records.filter(({ scopes }) => scopes.includes("GLOBAL")),
    );
    for (const reference of this.passed)
      this.resolve(reference, this.namesAround(reference), globals);
  }
}
