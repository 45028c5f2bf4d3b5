import { DefinitionError, type CommandCall, type Flags, type Node } from "../../../lib/index.js";
import { CODE_PAGES } from "../code-pages.js";
import { namesIn, type Description } from "../description.js";
import { layoutFor, numberFlag, strings } from "../flags.js";
import type { Plan } from "../plan.js";
import { cobolPageNamed } from "../runtime/bytes.js";
import { CobolCodec, cobolMaxRecordSize } from "../runtime/records.js";
import { RecordError, type CobolCodecOptions, type CobolField } from "../runtime/types.js";
import { WithLayout } from "../with-layout.js";
import { codecOptionsOf, kindOfFraming } from "./flags.js";
import type { Framing } from "./framing.js";
import { alternativesNamed, ruleOf, selectorOf, testOf, type Rule, type Test } from "./when.js";

/** One of the records that a file may hold. */
export interface RecordType {
  readonly plan: Plan;
  readonly codec: CobolCodec<Record<string, unknown>>;
  readonly options: CobolCodecOptions;
  /** Tells how many bytes of a record are in use. */
  readonly measure: (bytes: Uint8Array) => number;
}

/** The records of a copybook as one compiler lays them out. Those that are incomplete have no plan. */
export interface Layouts {
  readonly records: readonly Description[];
  readonly plans: readonly Plan[];
}

/** The copybook cannot describe a data file. */
export class CopybookError extends Error {}

export const NO_RECORD = "No --when chooses a record for it. Name one for such cases with --record";

class Plans extends WithLayout<Layouts> {
  protected override afterRun(): Layouts {
    return { records: this.layout.records, plans: this.plans() };
  }
}

export function layoutsOf(tree: Node, flags: Flags, report?: CommandCall["report"]): Layouts {
  const pass = new Plans(layoutFor(flags));
  const layouts = pass.run(tree);
  for (const diagnostic of pass.diagnostics) report?.(diagnostic);
  return layouts;
}

/** All that a copybook and the flags say of a data file. */
export class FileFormat {
  readonly types: readonly RecordType[];
  readonly framing: Framing;
  private readonly cases: { test: Test; type: RecordType }[] = [];
  private readonly otherwise: RecordType | undefined;

  /** With `takesAny`, a copybook with several records needs no flag that chooses among them. */
  constructor(
    { records, plans }: Layouts,
    readonly flags: Flags,
    takesAny = false,
  ) {
    const rules = strings(flags.when).map(ruleOf);
    const ruled = records.filter((record) => rules.some(({ name }) => name === record.name));
    const options = codecOptionsOf(flags, records.at(0)?.unit.settings.codePage);
    const others = ruled.length > 0 && !flags.record ? [] : chosenRecords(records, flags, takesAny);
    const used = [...new Set([...ruled, ...others])];
    checkNames(used, rules, flags, options);
    if (used.length === 0) throw new CopybookError("There is no record in it");
    const maxRecordSize = options.maxRecordSize ?? cobolMaxRecordSize;
    const recordLength = numberFlag(flags, "recordLength");
    this.types = used.map((record) => {
      const plan = plans.find((each) => each.record === record);
      if (!plan) throw new CopybookError(`The layout of ${record.name} is incomplete`);
      if (Math.max(plan.root.length, recordLength ?? 0) > maxRecordSize)
        throw new CopybookError(
          `A record of ${record.name} is larger than ${maxRecordSize} bytes (limit maxRecordSize)`,
        );
      return typeOf(plan, { ...options, select: selectorOf(rules, record, options) });
    });
    for (const rule of rules) {
      const type = this.types.find(({ plan }) => plan.record.name === rule.name);
      const { record } = type?.plan ?? {};
      if (type && record)
        this.cases.push({ type, test: testOf(rule, record, [record, ...records], options) });
    }
    this.otherwise = this.types.find(({ plan }) => plan.record === others[0]);
    const kind = kindOfFraming(flags);
    const longest = Math.max(...this.types.map(({ plan }) => plan.root.length));
    if (kind === "variable") checkVariable(this.types, flags, options);
    this.framing = {
      kind,
      length: kind === "fixed" ? (recordLength ?? longest) : longest,
      excludesHeader: Boolean(flags.lengthExcludesHeader ?? (flags.compiler ?? "ibm") !== "ibm"),
      isLittleEndian: flags.lengthLittleEndian === true,
      page: cobolPageNamed(options.codePage, CODE_PAGES),
      maxRecordSize,
      measure: (bytes) => this.measure(bytes),
    };
  }

  /** Whether `--when` chooses among records. */
  get hasRecordRules(): boolean {
    return this.cases.length > 0;
  }

  typeFor(data: Uint8Array): RecordType | undefined {
    for (const { test, type } of this.cases) if (test({ data, shift: 0 }, 0)) return type;
    return this.otherwise;
  }

  private measure(bytes: Uint8Array): number | string {
    try {
      const length = this.typeFor(bytes)?.measure(bytes) ?? NO_RECORD;
      return length === 0 ? "It would have no bytes" : length;
    } catch (error) {
      if (!(error instanceof RecordError)) throw error;
      return error.message;
    }
  }
}

function typeOf(plan: Plan, options: CobolCodecOptions): RecordType {
  const { root } = plan;
  const counters = new CobolCodec(countersOf(root) ?? { ...root, fields: [] }, CODE_PAGES);
  const strictly = {
    ...options,
    select: undefined,
    choose: undefined,
    lenient: undefined,
    pad: true,
  };
  return {
    plan,
    codec: new CobolCodec(root, CODE_PAGES),
    options,
    measure: (bytes) => counters.measure(bytes, strictly),
  };
}

/** Only the parts of a record that its length depends on: variable tables and their counters. */
function countersOf(field: CobolField): CobolField | undefined {
  const fields = field.fields?.flatMap((each) => countersOf(each) ?? []);
  if (field.slot !== undefined) return field;
  if (fields?.length) return { ...field, fields };
  return field.table?.counter === undefined ? undefined : { ...field, fields: [] };
}

function chosenRecords(
  all: readonly Description[],
  { record }: Flags,
  takesAny: boolean,
): readonly Description[] {
  const records = all.some(({ level }) => level !== 77)
    ? all.filter(({ level }) => level !== 77)
    : all;
  if (record === undefined && (records.length < 2 || takesAny)) return records;
  const found = all.find(({ name }) => name === String(record).toUpperCase());
  if (found) return [found];
  throw new DefinitionError(
    `Choose a record with --record: ${records.map(({ name }) => name).join(", ")}.`,
  );
}

function counterNamesIn(records: readonly Description[]): string[] {
  return records
    .flatMap(({ all }) => all)
    .flatMap(({ occurs }) => (occurs?.fields.counter ? [namesIn(occurs.fields.counter)[0]] : []));
}

/** Refuses a flag that names something which the records lack. */
function checkNames(
  records: readonly Description[],
  rules: readonly Rule[],
  flags: Flags,
  { counts = {} }: CobolCodecOptions,
): void {
  if (records.length === 0) return;
  const where = records.map(({ name }) => name).join(" or ");
  const stray = strings(flags.choose).find(
    (name) => !records.some(({ all }) => all.some((entry) => entry.name === name.toUpperCase())),
  );
  if (stray) throw new DefinitionError(`--choose names ${stray}, which is not in ${where}.`);
  const idle = rules.find(
    ({ name }) =>
      !records.some((record) => record.name === name || alternativesNamed(name, record).length > 0),
  );
  if (idle)
    throw new DefinitionError(
      `--when names ${idle.name}, which is no record, and no REDEFINES in ${where}.`,
    );
  const unused = Object.keys(counts).find((name) => !counterNamesIn(records).includes(name));
  if (unused) throw new DefinitionError(`--count names ${unused}, on which no table depends.`);
}

/** With nothing between them, records have only their counters to say where they end. */
function checkVariable(
  types: readonly RecordType[],
  flags: Flags,
  { counts = {} }: CobolCodecOptions,
): void {
  if (flags.recordLength)
    throw new DefinitionError("--record-length does not go with --framing variable.");
  for (const { table } of types.flatMap(({ plan }) => [...plan.entries.keys()])) {
    if (table?.counter === undefined || table.slot !== undefined || table.counter in counts)
      continue;
    throw new DefinitionError(
      `--framing variable needs --count ${table.counter}=N, since that counter is not in the record.`,
    );
  }
}

/** Parses the copybook of a command. It gives nothing if it has reported that no record can be read. */
export async function formatFor(
  call: CommandCall,
  takesAny: boolean,
): Promise<{ tree: Node; format: FileFormat } | void> {
  const [copybook, data] = call.args;
  if (copybook === "-" && data === "-")
    throw new DefinitionError("Standard input can be read only once.");
  const tree = await call.parse(copybook);
  const layouts = layoutsOf(tree, call.flags, (problem) => call.report(problem));
  try {
    return { tree, format: new FileFormat(layouts, call.flags, takesAny) };
  } catch (error) {
    if (!(error instanceof CopybookError)) throw error;
    call.report({ file: copybook, message: error.message });
  }
}
