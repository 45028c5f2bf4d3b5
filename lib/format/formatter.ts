import { diagnosticAt } from "../diagnostics/diagnostic.js";
import { PassError } from "../diagnostics/errors.js";
import { errorRule } from "../grammar/rules-of.js";
import { Reducer } from "../pass/reducer.js";
import { asDefault } from "../pass/table.js";
import type { ReducerTable } from "../pass/types.js";
import type { Node } from "../tree/types.js";
import { withBrokenLinesKept } from "./broken-lines.js";
import { compose } from "./compose.js";
import type { Doc } from "./doc.js";
import { AsWritten } from "./draft.js";
import { layOut } from "./layout.js";
import { DEFAULTS, settingsOf, type FormatOptions, type Settings } from "./options.js";
import { checkGrouping } from "./regrouping.js";
import { breaksIn, Script, Unformattable } from "./script.js";
import { separate } from "./separate.js";
import { spaced } from "./spaced.js";

/**
 * Choose a Formatter to print a tree as source. Its handlers give documents, which say where lines
 * may break. Comments, blank lines and error nodes are the toolkit's care, and not theirs.
 */
export class Formatter extends Reducer<Doc> {
  readonly #settings: Settings;

  constructor(options: FormatOptions = {}) {
    super();
    this.#settings = settingsOf(DEFAULTS, options);
  }

  protected override handlers(): ReducerTable<Doc> {
    return super
      .handlers()
      .on(errorRule, (node) => new AsWritten(node))
      .otherwise(asDefault(spaced));
  }

  /** The text of a node. `options` take the place of the constructor's for this run. */
  override run(node: Node, options?: FormatOptions): string {
    // As a callback of `map`, this gets an index here.
    const settings = settingsOf(this.#settings, typeof options === "object" ? options : {});
    const doc = super.run(node);
    try {
      return print(doc, new Script(node), settings);
    } catch (error) {
      if (!(error instanceof Unformattable)) throw error;
      const file = { name: node.source.file, text: node.source.text };
      const span = { file, offset: error.offset, length: 1 };
      const diagnostic = diagnosticAt(span, "error", error.message);
      throw new PassError(diagnostic, this.constructor.name, String(node.rule));
    }
  }
}

function print(doc: Doc, script: Script, settings: Settings): string {
  const { words, end } = layOut(doc, script, settings);
  const step = settings.tabs ? "\t" : " ".repeat(settings.indent);
  const pieces = withBrokenLinesKept(compose(words, script, step), script);
  // A language may have no place for a line end, so one is never added unasked.
  const endsLine = pieces.length > 0 && breaksIn(end + script.finalSpace) > 0;
  separate(pieces, endsLine ? "\n" : "", script);

  const written = /\r\n?|\n/.exec(script.root.source.text)?.[0] ?? "\n";
  const lineEnd = { lf: "\n", crlf: "\r\n", keep: written }[settings.lineEnd];
  const converted = (text: string): string =>
    breaksIn(text) > 0 ? text.replace(/\r\n?|\n/g, lineEnd) : text;
  // A line end inside a token is part of its value.
  let output = "";
  const origins = new Map<number, number>();
  for (const { space, text, first } of pieces) {
    output += converted(space);
    if (first?.kind === "token") origins.set(output.length, first.start);
    output += first?.kind === "comment" ? converted(text) : text;
  }
  if (endsLine) output += lineEnd;
  checkGrouping(script, output, origins);
  return output;
}
