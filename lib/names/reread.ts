import { grammarOf } from "../grammar/lex-like.js";
import { analysisOf } from "../parse/analysis.js";
import { jobFor } from "../parse/parse.js";
import type { TreeSource } from "../tree/source.js";
import type { Token } from "../tree/types.js";
import type { NameEdit } from "./types.js";

/**
 * A preprocessor may replace a new name, or go by the columns. This makes the edits of a source's own
 * file, and gives the first token that then becomes anything but the new name.
 */
export function firstReadDifferently(
  source: TreeSource,
  edits: readonly NameEdit[],
  newName: string,
): Token | undefined {
  const grammar = grammarOf(source);
  const own = edits.filter(({ file }) => file === source.file);
  if (!grammar?.preprocess || own.length === 0) return undefined;
  let [edited, reached] = ["", 0];
  for (const { offset, length, text } of own) {
    edited += source.text.slice(reached, offset) + text;
    reached = offset + length;
  }
  const options = { ...source.options, maxInputLength: Infinity, recover: true };
  const [was, is] = [source.text, edited + source.text.slice(reached)].map((text) => {
    const { scan } = jobFor(analysisOf(grammar), text, options);
    return Array.from({ length: scan.count }, (_, at): Token => scan.tokenAt(at));
  });
  return firstChanged(was, is, newName);
}

/** Of the tokens before and after a rename, the first that has become anything but the new name. */
export function firstChanged(
  was: readonly Token[],
  is: readonly Token[],
  newName: string,
): Token | undefined {
  const differs = ({ image }: Token, at: number): boolean =>
    is.at(at)?.image !== image && is.at(at)?.image !== newName;
  return was.find(differs) ?? is.at(was.length);
}
