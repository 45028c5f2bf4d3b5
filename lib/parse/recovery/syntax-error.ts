import type { TokenType } from "chevrotain";
import type { Span } from "../../diagnostics/diagnostic.js";
import { describeCharacter, listOf, quote } from "../../diagnostics/wording.js";
import type { Scan } from "../../lex/scan.js";
import { Invalid } from "../../lex/scanner.js";
import type { TreeToken } from "../../tree/token.js";
import type { Analysis } from "../analysis.js";

const MOST_LISTED = 12;

/** Words the error at a token, given the types that could have stood there. */
export function syntaxError(
  analysis: Analysis,
  scan: Scan,
  position: number,
  types: readonly TokenType[],
  customMessage: string,
): { span: Span; message: string } {
  const token = scan.tokenAt(position);
  const { source, start, end } = token;
  if (token.tokenType === Invalid) {
    for (const { grammar } of analysis.model.scopes.values()) {
      const { message, offset = start } = grammar.describeInvalid?.(source.lexed, start) ?? {};
      if (message !== undefined)
        return { span: source.span(offset, Math.min(offset + 1, source.lexed.length)), message };
    }
  }
  const words = [...new Set(types.flatMap((type) => analysis.vocabulary.words(type)))];
  if (words.length > MOST_LISTED) {
    // What is missing is most often a punctuation mark, so those are not among the ones left out.
    words.sort((a, b) => Number(/^"\W"$/.test(b)) - Number(/^"\W"$/.test(a)));
    words.splice(MOST_LISTED - 1, Infinity, `one of ${words.length - MOST_LISTED + 1} others`);
  }
  const found = position < scan.count ? describeToken(token) : describeEnd(scan);
  const expected = customMessage || (words.length > 0 ? `Expected ${listOf(words)}` : undefined);
  const message = expected ? `${expected}, but found ${found}` : `Did not expect ${found}`;
  return { span: source.span(start, end), message };
}

function describeEnd({ count }: Scan): string {
  return count === 0 ? "an empty input" : "the end of the input";
}

function describeToken({ image, tokenType }: TreeToken): string {
  if (/^[\r\n]+$/.test(image)) return "the end of the line";
  if (tokenType !== Invalid || /^\w/.test(image)) return quote(image);
  if (!/^["']/.test(image)) return describeCharacter(image);
  return image.length > 1 && image.endsWith(image[0]) ? quote(image) : "an unclosed quote";
}
