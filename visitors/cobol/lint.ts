import {
  cobolProgram,
  copybook,
  type CobolProgramIdentifier,
  type CopybookDataEntry,
  type CopybookReference,
} from "../../grammars/cobol/index.js";
import type { Node, WalkerTable } from "../../lib/index.js";
import { contradictionsOf, misfitOf } from "./clause-checks.js";
import { rangesOf } from "./constants.js";
import { namesIn, type Description } from "./description.js";
import { Names, namesOf } from "./names.js";
import { isWholeNumber } from "./plan.js";
import { byProgram, isOperand } from "./programs.js";
import { programOf } from "./settings.js";
import { WithLayout } from "./with-layout.js";

/** Words that a program can use without defining them: the compiler or the CICS translator does. */
const REGISTERS =
  /^(?:OMITTED|NOTHING|RETURN-CODE|TALLY|WHEN-COMPILED|DFHEIBLK|DFHCOMMAREA|[DE]IB\w+|(?:SORT|XML|JSON)-(?:RETURN|CODE|EVENT|TEXT|STATUS))$/;

/** Reports what a compiler would refuse in data descriptions, besides what `Layout` reports. */
export class CobolLint extends WithLayout<void> {
  private scopes: { programs: Map<Node | undefined, Names>; global: Names } | undefined;
  /** The names of files, indexes and constants. */
  private otherNames = new Set<string>();

  protected override handlers(): WalkerTable {
    return super
      .handlers()
      .exit(copybook.dataEntry, this.repeatedClauses)
      .exit([copybook.fileEntry, copybook.indexes], ({ fields }) => {
        for (const { image } of "name" in fields ? [fields.name] : fields.names)
          this.otherNames.add(image.toUpperCase());
      });
  }

  protected override beforeRun(): void {
    this.scopes = undefined;
    this.otherNames = new Set();
  }

  protected repeatedClauses({ fields }: CopybookDataEntry): void {
    if (fields.level.image === "78" && fields.name)
      this.otherNames.add(fields.name.image.toUpperCase());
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
      this.reportWarning(redefines, `${name} has ${sizes} of ${original.name}, which it redefines`);
    }
  }

  protected values(entry: Description): void {
    const { values, level, parent } = entry;
    const item = level === 88 && parent ? parent : entry;
    if (values === undefined) return;
    for (const { from, through } of rangesOf(entry) ?? []) {
      const problem = misfitOf(item, from) ?? (through && misfitOf(item, through));
      if (problem) this.reportError(values, `This VALUE does not fit ${item.name}: ${problem}`);
    }
  }

  protected references(entry: Description): void {
    const { occurs, renames, record } = entry;
    const { counter, keys = [] } = occurs?.fields ?? {};
    const item = counter && this.resolve(counter, namesOf(record), ...this.namesAround(counter));
    if (counter && item && !isWholeNumber(item)) {
      this.reportError(counter, `${item.name} counts occurrences, so it must be a whole number`);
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

  /** Looks in `outer` for what `own` lacks. In a copybook, such a name may be the program's. */
  protected resolve(
    reference: CopybookReference,
    own: Names,
    ...outer: Names[]
  ): Description | undefined {
    const written = namesIn(reference).slice(
      /^(?:ADDRESS|LENGTH)$/.test(namesIn(reference)[0]) ? 1 : 0,
    );
    // A file's name may be the last qualifier.
    const names = this.otherNames.has(written[written.length - 1]) ? written.slice(0, -1) : written;
    if (names.length === 0) return undefined;
    const found =
      [own, ...outer].map((each) => each.find(names)).find(({ length }) => length > 0) ?? [];
    if (found.length === 1) return found[0];
    if (found.length === 0 && names.some((name) => REGISTERS.test(name))) return undefined;
    if (found.length === 0) this.unresolved(reference, names.join(" OF "), outer.length > 0);
    else
      this.reportError(
        reference,
        `${names.join(" OF ")} is ambiguous: ${found.length} items fit. Qualify it with OF`,
      );
    return undefined;
  }

  /** The names of the program that a node is in, and then the GLOBAL ones of any program. */
  protected namesAround(node: Node): Names[] {
    const { records } = this.layout;
    this.scopes ??= {
      programs: new Map(
        Array.from(byProgram(records), ([program, own]) => [program, new Names(own)]),
      ),
      global: new Names(records.filter(({ scopes }) => scopes.includes("GLOBAL"))),
    };
    return [this.scopes.programs.get(programOf(node)) ?? new Names([]), this.scopes.global];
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
    return super.handlers().enter(cobolProgram.identifier, this.identifier);
  }

  protected override beforeRun(): void {
    super.beforeRun();
    this.passed = [];
  }

  protected identifier(node: CobolProgramIdentifier): void {
    if (!node.fields.FunctionWord && isOperand(node)) this.passed.push(node.fields.reference);
  }

  protected override afterRun(): void {
    super.afterRun();
    for (const reference of this.passed) {
      const [own, ...outer] = this.namesAround(reference);
      this.resolve(reference, own, ...outer);
    }
  }
}
