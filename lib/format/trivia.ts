// Tells what stands between the tokens, from the patterns of the grammar.
import type { TokenType } from "chevrotain";
import { grammarOf, skippedBy } from "../grammar/lex-like.js";
import { matcherOf } from "../model/token-types.js";
import type { Source } from "../tree/types.js";

const matchers = new WeakMap<TokenType, ReturnType<typeof matcherOf>>();

/** How much of a text a token type matches at an offset. */
function lengthAt(type: TokenType, text: string, offset = 0): number {
  let matcher = matchers.get(type);
  if (matcher === undefined) matchers.set(type, (matcher = matcherOf(type)));
  return matcher(text, offset, [], {})?.[0].length ?? 0;
}

/** Whether a comment would take in code that followed it on its line. */
export function runsToLineEnd(type: TokenType, comment: string): boolean {
  const probe = `${comment} x`;
  const length = lengthAt(type, probe);
  return length < comment.length || length === probe.length;
}

/** Whether a token only ends a line. The text of a template may be a line end too, but is content. */
export function isLineEnd(type: TokenType, image: string): boolean {
  return /^\s*$/.test(image) && /[\r\n]/.test(image) && lengthAt(type, `${image}x`) <= image.length;
}

export interface Skipped {
  readonly start: number;
  readonly end: number;
  readonly endsLine: boolean;
}

/** Finds the comments that a lexer skips, and which the tree therefore does not have. */
export class SkippedComments {
  private types?: readonly TokenType[];

  constructor(private readonly source: Source) {}

  /** Whatever is not white space between two offsets, where there is no token. */
  *between(from: number, to: number): Generator<Skipped> {
    const space = this.source.text.slice(from, to);
    if (space.trim() === "") return;
    const grammar = grammarOf(this.source);
    const types = (this.types ??= grammar ? skippedBy(grammar) : []);
    let at = 0;
    for (const { 0: line, index } of space.matchAll(/[^\r\n]+/g)) {
      for (at = Math.max(at, index); at < index + line.length;) {
        if (/\s/.test(space[at])) {
          at++;
          continue;
        }
        // A pattern may take several comments at once, so one line is tried first.
        const inLine = types.find((type) => lengthAt(type, line, at - index) > 0);
        const type = inLine ?? types.find((each) => lengthAt(each, space, at) > 0);
        const length =
          type && (inLine ? lengthAt(type, line, at - index) : lengthAt(type, space, at));
        // With no pattern to go by, all that is left is one comment.
        const text = space.slice(at, length && at + length).trimEnd();
        const isLast = /^[ \t]*[\r\n]/.test(space.slice(at + text.length));
        const endsLine = isLast && (type === undefined || runsToLineEnd(type, text));
        yield { start: from + at, end: from + at + text.length, endsLine };
        at += text.length;
      }
    }
  }
}
