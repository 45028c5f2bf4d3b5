import { CobolBytes } from "./bytes.js";
import type { CobolField } from "./types.js";

/**
 * Tells what encoding a decoded record would give, without encoding it. Where every field has a fixed
 * place and is written in the usual way, the named ones come back as they were, and the bytes between
 * them are the same in every record.
 */
export class CobolShortcut {
  /** The start and then the end of each stretch of named fields, if the layout allows the shortcut. */
  private readonly named: number[] | undefined;
  /** An earlier record as it was encoded. */
  private model: CobolBytes | undefined;
  private asciiSign: string | undefined;

  constructor(record: CobolField) {
    const named: number[] = [];
    this.named = addNamedStretches(record, 0, named) ? named : undefined;
  }

  encoded(read: CobolBytes): CobolBytes | undefined {
    const { named, model } = this;
    if (!named || !model || !this.hasModelFor(read) || !isUsualRecord(read, model))
      return undefined;
    for (let index = 0; index < named.length; index += 2)
      model.data.set(read.data.subarray(named[index], named[index + 1]), named[index]);
    return model;
  }

  /** Takes note of a record that had to be encoded. */
  learn(read: CobolBytes, written: CobolBytes): void {
    if (!this.named || this.hasModelFor(read) || !isUsualRecord(read, written)) return;
    this.model = new CobolBytes(written.data.slice(), written.page, written.options);
    this.model.spans = written.spans;
    this.asciiSign = read.options.asciiSign;
  }

  private hasModelFor({ page, isLittle, options }: CobolBytes): boolean {
    const { model } = this;
    return (
      model?.page === page && model.isLittle === isLittle && this.asciiSign === options.asciiSign
    );
  }
}

function isUsualRecord(read: CobolBytes, written: CobolBytes): boolean {
  const { hasUnusualNumber, faults, options, end } = read;
  return !hasUnusualNumber && !faults?.length && !options.trimLowValues && end >= written.end;
}

/** Gives `false` for an item whose place or whose bytes depend on more than its value. */
function addNamedStretches(field: CobolField, base: number, stretches: number[]): boolean {
  const { type, key, table, fields, length } = field;
  if (type === "choice" || type === "float" || field.charset !== undefined) return false;
  if (table && (table.counter !== undefined || (key === undefined && fields))) return false;
  const count = table?.max ?? 1;
  if (fields) {
    for (let index = 0; index < count; index++) {
      if (!fields.every((each) => addNamedStretches(each, base + index * length, stretches)))
        return false;
    }
  } else if (key !== undefined) {
    const start = base + field.offset;
    if (stretches[stretches.length - 1] === start) stretches.pop();
    else stretches.push(start);
    stretches.push(start + count * length);
  }
  return true;
}
