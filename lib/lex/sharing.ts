import { DefinitionError } from "../diagnostics/errors.js";
import { startCodesOf } from "./hooked-lexer.js";
import type { Lexeme } from "./extend-tokens.js";
import { behaviourOf, isLexable, literalOf } from "../model/token-types.js";

/** Whether two tokens can start with one character. Where that cannot be told, they can. */
export function mayStartAlike(a: Lexeme, b: Lexeme): boolean {
  const [first, second] = [startCodesOf(a.lexAs), startCodesOf(b.lexAs)];
  return !first || !second || first.some((code) => second.includes(code));
}

export function isPattern({ lexAs }: Lexeme): boolean {
  return isLexable(lexAs) && literalOf(lexAs) === undefined;
}

/**
 * One token list for a host and a guest. Tokens that match the same text become one. Fixed text
 * goes first and gives way to a longer match. Any other overlap has no right order, and is refused.
 */
export function share(
  host: readonly Lexeme[],
  guest: readonly Lexeme[],
  names: { readonly host: string; readonly guest: string },
): Lexeme[] {
  const merged = [...host];
  for (const lexeme of guest) {
    const listed = merged.findIndex(({ types }) =>
      types.some((each) => lexeme.types.includes(each)),
    );
    const twin = merged.findIndex(
      ({ lexAs }, at) =>
        at !== listed && isLexable(lexAs) && behaviourOf(lexAs) === behaviourOf(lexeme.lexAs),
    );
    const at = twin >= 0 ? twin : listed;
    if (at >= 0) {
      merged[at] = { ...merged[at], types: [...new Set([...merged[at].types, ...lexeme.types])] };
      if (twin >= 0 && listed >= 0) merged.splice(listed, 1);
      continue;
    }
    const rival = host.find((other) => overlap(other, lexeme));
    if (rival) throw overlapError(rival.lexAs.name, lexeme.lexAs.name, names);
    merged.push(lexeme);
  }
  const length = ({ lexAs }: Lexeme): number => literalOf(lexAs)?.length ?? 0;
  return merged
    .map((lexeme) => ({ ...lexeme, yieldsToLonger: length(lexeme) > 0 }))
    .sort((a, b) => length(b) - length(a));
}

function overlap(a: Lexeme, b: Lexeme): boolean {
  if (isPattern(a) && isPattern(b)) return mayStartAlike(a, b);
  const literal = literalOf(a.lexAs);
  return literal !== undefined && literal === literalOf(b.lexAs);
}

function overlapError(own: string, other: string, names: { host: string; guest: string }): Error {
  return new DefinitionError(
    `${names.host}'s token ${own} and ${names.guest}'s token ${other} overlap, so they cannot ` +
      `share one lexer as they are. Use ${other} in place of ${own}, list both in ` +
      `${names.host}.tokens in the order to try them, or EMBED ${names.guest}.`,
  );
}
