import { encode, type SourceMapSegment } from "@jridgewell/sourcemap-codec";
import { countWhile, type SourceText } from "../diagnostics/lines.js";

/** A version 3 source map. */
export interface SourceMap {
  readonly version: 3;
  readonly sources: string[];
  readonly sourcesContent: string[];
  readonly names: string[];
  readonly mappings: string;
}

/** A part of a rewritten text. `from` is the offset in the source that it stands for. */
export interface Stretch {
  readonly text: string;
  readonly from: number;
  readonly isCopy: boolean;
}

/** The text that a Rewriter made, and what it was made from. */
export interface Rewritten {
  readonly source: SourceText;
  readonly stretches: readonly Stretch[];
}

/** Unlike `join`, `+` copies no text, which keeps edits that build on each other linear. */
export function joined(stretches: readonly Stretch[]): string {
  return stretches.reduce((whole, { text }) => whole + text, "");
}

/** Maps each word and mark that was copied to itself, and each line of an edit to the edit's place. */
export function sourceMapOf({ source, stretches }: Rewritten): SourceMap {
  const sourceLines = lineStartsOf(source.text);
  const outputLines = lineStartsOf(joined(stretches));
  const lines = outputLines.map((): SourceMapSegment[] => []);
  let offset = 0;
  for (const { text, from, isCopy } of stretches) {
    for (const { index } of text.matchAll(isCopy ? /\w+|./gu : /.+/g)) {
      const [line, column] = positionIn(outputLines, offset + index);
      lines[line].push([column, 0, ...positionIn(sourceLines, isCopy ? from + index : from)]);
    }
    offset += text.length;
  }
  const sources = [source.name ?? "<input>"];
  return { version: 3, sources, sourcesContent: [source.text], names: [], mappings: encode(lines) };
}

function lineStartsOf(text: string): number[] {
  const ends = text.matchAll(/\r\n|[\r\n\u2028\u2029]/g);
  return [0, ...Array.from(ends, (end) => end.index + end[0].length)];
}

/** Unlike a diagnostic, a source map counts from 0, and its columns in UTF-16 units. */
function positionIn(starts: readonly number[], offset: number): [line: number, column: number] {
  const line = countWhile(starts.length, (at) => starts[at] <= offset) - 1;
  return [line, offset - starts[line]];
}
