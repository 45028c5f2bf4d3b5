import { DefinitionError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import { describeValue } from "../diagnostics/wording.js";
import { asPart } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";
import { coreOf, type Core } from "./core.js";
import { Edits } from "./edits.js";
import { joined, sourceMapOf, type SourceMap, type Stretch } from "./source-map.js";
import { Walker } from "./walker.js";

/** By the pass that drives the run, so that included Rewriters edit one text. */
const editsByDriver = new WeakMap<Core, Edits | undefined>();

/**
 * Choose a Rewriter to change parts of the source and leave every other character alone. It is a
 * Walker whose `run` returns the whole edited text.
 */
export class Rewriter extends Walker<string> {
  readonly #core = coreOf(this, "Rewriter");
  #last?: { readonly source: SourceText; readonly stretches: readonly Stretch[] };

  constructor() {
    super();
    this.#core.kind = "Rewriter";
    this.#core.onStart = (root) => {
      const outer = editsByDriver.get(this.#core);
      editsByDriver.set(this.#core, new Edits(root));
      return () => editsByDriver.set(this.#core, outer);
    };
  }

  protected override afterRun(root: Node): string {
    if (this.#core.driver !== this.#core) return "";
    const { file: name, text } = root.source;
    this.#last = { source: { name, text }, stretches: this.#edits.apply() };
    return joined(this.#last.stretches);
  }

  /** Maps the text that the last run returned back to its source. */
  sourceMap(): SourceMap {
    if (this.#last === undefined) throw new DefinitionError("sourceMap needs a run before it.");
    return sourceMapOf(this.#last.source, this.#last.stretches);
  }

  protected replace(part: Node | Token, text: string): void {
    this.#edit("replace", part, text);
  }

  protected insertBefore(part: Node | Token, text: string): void {
    this.#edit("insertBefore", part, text);
  }

  protected insertAfter(part: Node | Token, text: string): void {
    this.#edit("insertAfter", part, text);
  }

  protected remove(part: Node | Token): void {
    this.#edit("replace", asPart(part, "remove"), "");
  }

  /** Replaces `source.text.slice(start, end)`, for text that is no node or token, such as space. */
  protected replaceRange(start: number, end: number, text: string): void {
    const { length } = this.#edits.root.source.text;
    if (!(
      Number.isInteger(start) &&
      Number.isInteger(end) &&
      0 <= start &&
      start <= end &&
      end <= length
    )) {
      throw new DefinitionError(
        `replaceRange needs offsets from 0 to ${length}, but got ${start} and ${end}.`,
      );
    }
    this.#edits.add("replace", { start, end }, asText(text, "replaceRange"));
  }

  /**
   * A part's text with the edits made to it so far. A later replacement around the part takes the
   * place of those edits. Around an edit that was not read, it is a conflict.
   */
  protected textOf(part: Node | Token): string {
    return this.#edits.textOf(asPart(part, "textOf"));
  }

  get #edits(): Edits {
    const edits = editsByDriver.get(this.#core.driver);
    if (edits) return edits;
    throw new DefinitionError("A Rewriter edits only while it runs.");
  }

  #edit(
    action: "replace" | "insertBefore" | "insertAfter",
    part: Node | Token,
    text: string,
  ): void {
    this.#edits.add(action, this.#edits.rangeOf(asPart(part, action)), asText(text, action));
  }
}

function asText(value: unknown, method: string): string {
  if (typeof value === "string") return value;
  throw new DefinitionError(`${method} needs a string, but got ${describeValue(value)}.`);
}
