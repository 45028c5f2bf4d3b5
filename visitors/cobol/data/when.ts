import { DefinitionError } from "../../../lib/index.js";
import { CODE_PAGES } from "../code-pages.js";
import type { Description } from "../description.js";
import { namesOf } from "../names.js";
import { storageOf } from "../plan.js";
import { CobolCodec } from "../runtime/records.js";
import {
  RecordError,
  type CobolBytesSoFar,
  type CobolCodecOptions,
  type CobolField,
  type CodecOptions,
} from "../runtime/types.js";

/** One `--when FIELD=VALUE:NAME`. */
export interface Rule {
  readonly written: string;
  /** The field's name, and then its qualifiers. */
  readonly field: readonly string[];
  readonly value: string;
  readonly name: string;
}

/** Whether a rule holds. `base` is how far the enclosing occurrences have moved what it chooses. */
export type Test = (bytes: CobolBytesSoFar, base: number) => boolean;

export function ruleOf(written: string): Rule {
  const [, field, value, name] = /^([^=]+)=(.*):([^:]+)$/s.exec(written) ?? [];
  if (field === undefined)
    throw new DefinitionError(`--when takes FIELD=VALUE:NAME, not ${written}.`);
  const names = field
    .trim()
    .toUpperCase()
    .split(/\s+(?:OF|IN)\s+/);
  return { written, field: names, value, name: name.trim().toUpperCase() };
}

/** The alternatives in a record that have a name. */
export function alternativesNamed(name: string, record: Description): Description[] {
  return namesOf(record)
    .find([name])
    .filter((item) =>
      item.parent?.children.some((each) => each.original === (item.original ?? item)),
    );
}

/** The test of a rule for one record or alternative. Its field is in the first of `records` that has it. */
export function testOf(
  rule: Rule,
  target: Description,
  records: readonly Description[],
  options: CodecOptions,
): Test {
  const refuse = (problem: string): never => {
    throw new DefinitionError(`--when ${rule.written}: ${problem}.`);
  };
  const name = rule.field.join(" OF ");
  const found =
    records
      .map((record) =>
        namesOf(record)
          .find(rule.field)
          .filter(({ level }) => level !== 88 && level !== 66),
      )
      .find(({ length }) => length > 0) ?? refuse(`${name} is not in ${target.record.name}`);
  // Every alternative may start with a field of that name, and then they are one and the same.
  const field = found.find((each) => isWithin(each, target)) ?? found[0];
  if (
    found.some(({ offset }) => offset !== field.offset) &&
    found.filter((each) => isWithin(each, target)).length !== 1
  )
    refuse(`${name} is ambiguous. Qualify it with OF`);
  const tables = tablesAround(field);
  if (!tables.every((table) => table !== target && isWithin(target, table)))
    refuse(`${name} is in a table that ${target.name} is not in`);
  const slides = options.slide ?? field.unit.compiler.slides;
  const [own, others] = [field, target].map((item) => (slides ? moversOf(item) : []));
  if (
    own.length > 0 &&
    (own.length !== others.length || own.some((each, at) => each !== others[at]))
  )
    refuse(`the place of ${name} depends on a variable table`);
  const matches = matcherOf(field, rule.value, options, refuse);
  return ({ data, shift }, base) => {
    // An outer occurrence is longer than all the inner ones together, so division tells them apart.
    const inner = tables.reduce((rest, { length }) => rest % length, base);
    const at = base - inner + field.offset - (own.length > 0 ? shift : 0);
    return matches(data.subarray(at, at + field.length));
  };
}

function isWithin(item: Description | undefined, group: Description): boolean {
  return item !== undefined && (item === group || isWithin(item.parent, group));
}

/** The tables that an item is or is in, outermost first. */
function tablesAround(item: Description | undefined): Description[] {
  return item ? [...tablesAround(item.parent), ...(item.occurs ? [item] : [])] : [];
}

/** The variable tables that can move an item: those before it, or in an earlier occurrence. */
function moversOf(item: Description): Description[] {
  const [outermost] = tablesAround(item.parent);
  return item.record.all.filter(
    (table) =>
      table.occurs?.fields.counter &&
      !isWithin(item, table) &&
      (table.offset < item.offset || (outermost && isWithin(table, outermost))),
  );
}

function matcherOf(
  field: Description,
  value: string,
  { codePage, floats, nativeOrder, trimLowValues }: CodecOptions,
  refuse: (problem: string) => never,
): (bytes: Uint8Array) => boolean {
  const { name, length } = field;
  const hex = /^X(['"])((?:[\dA-F]{2})+)\1$/i.exec(value)?.[2];
  if (hex !== undefined) {
    if (hex.length !== 2 * length) refuse(`${name} has ${2 * length} hexadecimal digits`);
    const wanted = Buffer.from(hex, "hex");
    return (bytes) => wanted.equals(bytes);
  }
  const storage = field.children.length > 0 ? { type: "text" as const } : storageOf(field);
  const fields = [{ ...storage, name, key: "value", offset: 0, length }];
  const codec = new CobolCodec<{ value: unknown }>(
    { type: "group", name, offset: 0, length, fields },
    CODE_PAGES,
  );
  const options = {
    codePage,
    floats,
    nativeOrder,
    trimLowValues,
    pad: true,
    lenient: true as const,
  };
  try {
    // Going through the bytes makes 07 and 7 one value.
    const given = { value: storage.type === "float" ? Number(value) : value };
    const wanted = codec.decode(codec.encode(given, options), options).value;
    return (bytes) => codec.decode(bytes, options).value === wanted;
  } catch (error) {
    if (!(error instanceof RecordError)) throw error;
    return refuse(`${name} cannot hold that value`);
  }
}

/**
 * Chooses the alternative of the first rule that holds. If none does, the alternatives that no rule
 * names are left.
 */
export function selectorOf(
  rules: readonly Rule[],
  record: Description,
  options: CodecOptions,
): CobolCodecOptions["select"] {
  const tests = rules.flatMap((rule) =>
    alternativesNamed(rule.name, record).map((target) => ({
      target,
      test: testOf(rule, target, [record], options),
    })),
  );
  const plans = new Map<CobolField, { cases: [Test, CobolField[]][]; others: CobolField[] }>();
  const planFor = ({ fields = [] }: CobolField): NonNullable<ReturnType<typeof plans.get>> => {
    const cases = tests.flatMap(({ target, test }): [Test, CobolField[]][] => {
      const named = fields.filter(
        ({ name, offset }) => name === target.name && offset === target.offset,
      );
      return named.length > 0 ? [[test, named]] : [];
    });
    return {
      cases,
      others: fields.filter((field) => !cases.some(([, named]) => named.includes(field))),
    };
  };
  if (tests.length === 0) return undefined;
  return (bytes, choice, base) => {
    const plan = plans.get(choice) ?? planFor(choice);
    plans.set(choice, plan);
    if (plan.cases.length === 0) return undefined;
    return plan.cases.find(([test]) => test(bytes, base))?.[1] ?? plan.others;
  };
}
