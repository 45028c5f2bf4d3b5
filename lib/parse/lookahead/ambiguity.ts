import { listOf } from "../../diagnostics/wording.js";
import type { TokenSet } from "../../lex/vocabulary.js";
import type { Definition } from "../../model/model.js";
import { tokenNotation } from "../../model/notation.js";
import { dslNameOf, type Alternative, type Choice } from "../../model/production.js";
import type { Decision, Route } from "./decision.js";

const MOST_PAIRS = 3;

/** Whether the grammar has said how an alternative is told from the others. */
export function isExempt(
  choice: Choice<Definition>,
  alternative: Alternative<Definition>,
): boolean {
  return (
    choice.ignoreAmbiguities === true ||
    (alternative.ignoreAmbiguities ?? alternative.gated === true)
  );
}

function covers(wide: TokenSet, narrow: TokenSet): boolean {
  return wide === narrow || wide.takes.includes(narrow.written);
}

/**
 * Whether the earlier of two routes that fit one input hides the later. As in Chevrotain, an `OR` lets the
 * first win where two categories only overlap. A `ONE_OF` does not, for its dialects cannot see each other.
 */
function hides({ path: earlier }: Route, { path: later }: Route, isStrict: boolean): boolean {
  if (earlier.length > later.length) return false;
  if (isStrict || earlier.every((set, at) => covers(later[at], set))) return true;
  return earlier.length === later.length && earlier.every((set, at) => covers(set, later[at]));
}

/** Says which alternatives of a choice the lookahead cannot tell apart, with one example for each pair. */
export function ambiguityIn({ owner, fork, verdicts }: Decision): string | undefined {
  if (fork.kind !== "choice") return undefined;
  const isMacro = owner.isUnion === true || owner.operators !== undefined;
  const nameOf = ({ alternative }: Route): string => {
    const [first] = fork.alternatives[alternative].body;
    if (!isMacro) return String(alternative + 1);
    return first.kind === "call" ? String(first.target.rule) : "an operator";
  };
  const pairs = new Map<string, string>();
  for (const verdict of verdicts) {
    const routes = verdict.routes.filter(
      ({ alternative }) => !isExempt(fork, fork.alternatives[alternative]),
    );
    for (const [at, earlier] of routes.entries()) {
      for (const later of routes.slice(at + 1).filter((each) => hides(earlier, each, isMacro))) {
        const example = earlier.path.map(({ written }) => tokenNotation(written)).join(" ");
        const names = listOf([earlier, later].map(nameOf), "and");
        const why =
          example === ""
            ? `: ${nameOf(earlier)} can match nothing, so it must come last`
            : ` can both start with ${example}`;
        if (!pairs.has(names)) pairs.set(names, `  ${names}${why}`);
      }
    }
  }
  if (pairs.size === 0) return undefined;
  const method = owner.isUnion ? "ONE_OF" : isMacro ? "OPERATORS" : dslNameOf(fork);
  return [
    `Ambiguous alternatives in ${method} of ${String(owner.rule)}:`,
    ...[...pairs.values()].slice(0, MOST_PAIRS),
    ...(pairs.size > MOST_PAIRS ? [`  and ${pairs.size - MOST_PAIRS} more pairs`] : []),
  ].join("\n");
}

export const AMBIGUITY_ADVICE =
  "Put the longer alternative first, move the common start out of the choice, or raise static maxLookahead. " +
  'For a common start of any length, set static lookaheadStrategy = unbounded, from "chevrotain-passes/lookahead". ' +
  "If the first match of an OR should win, set IGNORE_AMBIGUITIES. " +
  "Lookahead does not ask the gates of the rules that an alternative calls, so if those tell them apart, give the alternative a GATE, in an OR.";
