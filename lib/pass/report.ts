// Reads the options of `reportWarning` and `reportError`, in which nodes and tokens stand for places.
import type { Extras, Fix, Span, TextEdit } from "../diagnostics/diagnostic.js";
import { DefinitionError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import { describeValue } from "../diagnostics/wording.js";
import { asPart, spanOf, type Part } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";

/**
 * A node or token of any tree, or a stretch of a file as it was written. The file is that of the
 * diagnostic unless one is given, and the length is 0 unless one is given.
 */
export type Where =
  | { readonly at: Node | Token }
  | { readonly offset: number; readonly length?: number; readonly file?: string | SourceText };

/** What `reportWarning` and `reportError` can add to a diagnostic. */
export interface ReportOptions {
  /** A short name for this kind of fault, for programs to test. */
  readonly code?: string;
  /** Other places that explain it. They are printed under it. */
  readonly related?: readonly (Where & { readonly message: string })[];
  /**
   * Ways to mend it, the best first. Each edit puts `text` in the place that it names. A fix is not
   * offered if `preprocess` has put one of its nodes together from several files.
   */
  readonly fixes?: readonly {
    readonly title: string;
    readonly edits: readonly (Where & { readonly text: string })[];
  }[];
}

/** Turns the options of a diagnostic at `part` into spans and edits. */
export function extrasOf(part: Part, options: ReportOptions | undefined): Extras | undefined {
  if (options === undefined) return undefined;
  const { code, related = [], fixes = [], ...rest } = asObject(options, "The options");
  const [unknown] = Object.keys(rest);
  if (unknown !== undefined) {
    throw new DefinitionError(
      `A diagnostic has no option "${unknown}". It takes code, related and fixes.`,
    );
  }
  return {
    code: code === undefined ? undefined : asString(code, "The code"),
    related: asList(related, "The related places").map((place) => ({
      ...spanAt(part, place),
      message: asString(place.message, "The message of a related place"),
    })),
    fixes: asList(fixes, "The fixes").flatMap(({ title, edits }): Fix[] => {
      asString(title, "The title of a fix");
      const made = asList(edits, "The edits of a fix").map((edit) => editAt(part, edit));
      return made.every((edit) => edit !== undefined) ? [{ title, edits: made }] : [];
    }),
  };
}

function editAt(part: Part, edit: Where & { readonly text: string }): TextEdit | undefined {
  const text = asString(edit.text, "The text of an edit");
  if ("at" in edit) {
    const { source, start, end } = asPart(edit.at, "An edit");
    const span = source.wholeSpan(start, end);
    return span && { file: span.file.name, offset: span.offset, length: span.length, text };
  }
  // An edit needs no line or column, so it can be for a file of which only the name is known.
  if (typeof edit.file === "string" && fileNamed(part, edit.file) === undefined)
    return { file: edit.file, ...stretchOf(edit, Infinity), text };
  const { file, offset, length } = spanAt(part, edit);
  return { file: file.name, offset, length, text };
}

function spanAt(part: Part, where: Where): Span {
  if ("at" in where) return spanOf(asPart(where.at, "A related place"));
  const given = where.file ?? spanOf(part).file;
  const file = typeof given === "string" ? fileNamed(part, given) : given;
  if (file !== undefined) return { file, ...stretchOf(where, file.text.length) };
  throw new DefinitionError(
    `A related place is in ${describeValue(given)}, which is not the file of its diagnostic. ` +
      "Give a node or a token as `at`, or { name, text } as `file`.",
  );
}

function fileNamed(part: Part, name: string): SourceText | undefined {
  return [spanOf(part).file, part.source.written].find((file) => file.name === name);
}

function stretchOf(
  { offset, length = 0 }: { readonly offset: number; readonly length?: number },
  size: number,
): { offset: number; length: number } {
  const areCounts = [offset, length].every((each) => Number.isInteger(each) && each >= 0);
  if (areCounts && offset + length <= size) return { offset, length };
  throw new DefinitionError(
    "A place needs a node or a token as `at`, or an offset and a length inside its file, but " +
      `the offset is ${describeValue(offset)} and the length is ${describeValue(length)}.`,
  );
}

function asString(value: string, what: string): string {
  return typeof value === "string" ? value : refuse(value, what, "a string");
}

function asObject<T extends object>(value: T, what: string): T {
  const isObject = typeof value === "object" && value !== null && !Array.isArray(value);
  return isObject ? value : refuse(value, what, "an object");
}

function asList<T extends object>(value: readonly T[], what: string): readonly T[] {
  if (!Array.isArray(value)) refuse(value, what, "an array");
  return value.map((item: T) => asObject(item, `Each of ${what.toLowerCase()}`));
}

function refuse(value: unknown, what: string, wanted: string): never {
  throw new DefinitionError(`${what} must be ${wanted}, but got ${describeValue(value)}.`);
}
