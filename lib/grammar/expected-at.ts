import type { TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { analysisOf } from "../parse/analysis.js";
import type { ParseOptionsOf } from "../parse/options.js";
import { jobFor } from "../parse/parse.js";
import { plannerFor } from "../parse/recovery/diagnose.js";
import { expectationsIn } from "../parse/recovery/expectations.js";
import { typeGroupsIn, typesIn } from "../parse/recovery/messages.js";
import { Track } from "../parse/recovery/track.js";
import { asGrammar } from "../rule/grammar-like.js";
import type { GrammarClass } from "./grammar.js";

/** What can come at a place in a text. */
export interface Expected {
  /** The types of token, with Chevrotain's `EOF` if the text can end. */
  readonly tokens: readonly TokenType[];
  /** The `ruleLabels` of the outermost labelled rules that can start. */
  readonly labels: readonly string[];
  /** Where they would start: at the offset that was asked for, or at the word that is being typed there. */
  readonly offset: number;
}

/** Stands for what is being typed, so that the lexer shows which token that is, or that it is in a comment. */
const TYPED = "x";

/**
 * What can come at an offset of a text, for completion. Mistakes before it are repaired as `recover` does,
 * and the text after it does not count. Every gate is taken to be open. In a comment, nothing can come.
 */
export function expectedAt<G extends GrammarClass>(
  grammar: G,
  text: string,
  offset: number,
  options?: ParseOptionsOf<G>,
): Expected {
  const { tokens, labels, offset: start } = groupsExpectedAt(grammar, text, offset, options);
  return { tokens, labels, offset: start };
}

export interface ExpectedGroups extends Expected {
  /** For each `CONSUME` that can come, the types that it takes. */
  readonly groups: readonly (readonly TokenType[])[];
}

export function groupsExpectedAt<G extends GrammarClass>(
  grammar: G,
  text: string,
  offset: number,
  options?: ParseOptionsOf<G>,
): ExpectedGroups {
  const analysis = analysisOf(asGrammar(grammar, "expectedAt"));
  if (typeof text !== "string" || !Number.isInteger(offset) || offset < 0 || offset > text.length) {
    throw new DefinitionError(
      `expectedAt needs a text and an offset in it, but got ${describeValue(typeof text === "string" ? offset : text)}.`,
    );
  }
  const job = jobFor(analysis, text.slice(0, offset) + TYPED + text.slice(offset), {
    ...options,
    recover: true,
  });
  const { scan } = job;
  const { source } = scan;
  // Where the lexer has given up, its last token is all the rest of the text.
  for (let index = 0; index < scan.count - Number(scan.stopped !== undefined); index++) {
    const span = source.span(scan.startOf(index), scan.endOf(index));
    if (span.file !== source.written || span.offset > offset || offset >= span.offset + span.length)
      continue;
    const track = new Track(job, index);
    const state = plannerFor(job, track).stateAtEnd();
    const labels = expectationsIn(state, track.start, analysis.labels).flatMap(
      ({ label }) => label ?? [],
    );
    return {
      tokens: typesIn(track, state),
      groups: typeGroupsIn(track, state),
      labels: [...new Set(labels)].filter((label) => analysis.labels.includes(label)),
      offset: span.offset,
    };
  }
  return { tokens: [], groups: [], labels: [], offset };
}
