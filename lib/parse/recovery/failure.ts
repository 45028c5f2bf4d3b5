// What the parser can tell the probe, which runs none of the grammar's code.
import type { TokenSet } from "../../lex/vocabulary.js";
import type { Model } from "../../model/model.js";
import { ancestryOf } from "../../rule/grammar-like.js";
import type { Analysis } from "../analysis.js";
import type { Outcome } from "../attempt.js";
import type { Fault } from "./track.js";

/** Where the parser has failed, by the indexes of the tokens as they were lexed. */
export interface Failure extends Pick<Fault, "mismatch" | "hasLooked" | "thrown" | "gates"> {
  readonly at: number;
  /** The furthest token that it may have looked at. */
  readonly horizon: number;
  readonly wanted: readonly TokenSet[];
}

/** `originOf` undoes the repairs that the parse had. */
export function failureOf(
  { cursor, thrown }: Outcome,
  { tables, vocabulary }: Analysis,
  originOf: (index: number) => number,
): Failure {
  const { at, mismatch, lookedTo } = cursor;
  const routes =
    mismatch && mismatch.kind !== "token" && mismatch.kind !== "call"
      ? tables.decisions.of(mismatch).routes
      : [];
  const wanted =
    mismatch?.kind === "token"
      ? [vocabulary.setOf(mismatch.type)]
      : [...new Set(routes.flatMap(({ path }) => path.slice(0, 1)))];
  const choice = cursor.notes?.choices.at(-1);
  return {
    at: originOf(at),
    horizon: originOf(Math.max(at + tables.decisions.reach - 1, lookedTo)),
    wanted,
    mismatch,
    hasLooked: choice?.fork === mismatch && choice?.hasReadToken,
    thrown,
  };
}

const skipping = new WeakMap<Model, boolean>();

/** Whether a rule's own code may pass over tokens. Then only the parser can tell where the next fault is. */
export function skipsTokens(model: Model): boolean {
  const mentions = (grammar: object): boolean =>
    /\b(?:SKIP_TOKEN|consumeToken|importLexerState|currIdx)\b/.test(
      Function.prototype.toString.call(grammar),
    );
  const skips =
    skipping.get(model) ??
    (model.isDynamic && [...model.scopes.keys()].flatMap(ancestryOf).some(mentions));
  skipping.set(model, skips);
  return skips;
}
