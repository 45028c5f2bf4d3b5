import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { asPart } from "../tree/node.js";
import type { Node, Token } from "../tree/types.js";
import type { EditKind } from "./edit.js";
import type { Edits } from "./edits.js";
import { stateOf } from "./pass.js";
import { runOf } from "./run.js";
import { joined, sourceMapOf, type SourceMap } from "./source-map.js";
import { WalkRun } from "./walk-run.js";
import { Walker } from "./walker.js";

/**
 * Choose a Rewriter to change parts of the source and leave every other character alone. It is a
 * Walker whose `run` returns the whole edited text.
 */
export class Rewriter extends Walker<string> {
  readonly #state = stateOf(this, "Rewriter");

  constructor() {
    super();
    this.#state.kind = "Rewriter";
  }

  protected override afterRun(root: Node): string {
    // An included Rewriter leaves the text to the one that runs.
    if (this.#run.state !== this.#state) return "";
    const { file: name, text } = root.source;
    const stretches = this.#edits.apply();
    this.#state.rewritten = { source: { name, text }, stretches };
    return joined(stretches);
  }

  /** Maps the text that the last run returned back to its source. */
  sourceMap(): SourceMap {
    const { rewritten } = this.#state;
    if (rewritten) return sourceMapOf(rewritten);
    throw new DefinitionError("sourceMap needs a run before it, and one that gave a text.");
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
    this.#edits.replaceRange({ start, end }, asText(text, "replaceRange"), this.#run.node);
  }

  /**
   * A part's text with the edits made to it so far. A later replacement around the part takes the
   * place of those edits. Around an edit that was not read, it is a conflict.
   */
  protected textOf(part: Node | Token): string {
    return this.#edits.textOf(asPart(part, "textOf"));
  }

  get #run(): WalkRun {
    const run = runOf(this.#state);
    if (run instanceof WalkRun) return run;
    throw new DefinitionError("A Rewriter edits only while it runs.");
  }

  /** Only a Rewriter can include a Rewriter, so its run always has edits. */
  get #edits(): Edits {
    return this.#run.edits as Edits;
  }

  #edit(kind: EditKind, part: Node | Token, text: string): void {
    this.#edits.add(kind, asPart(part, kind), asText(text, kind));
  }
}

function asText(value: unknown, method: string): string {
  if (typeof value === "string") return value;
  throw new DefinitionError(`${method} needs a string, but got ${describeValue(value)}.`);
}
