import { LLStarLookaheadStrategy } from "chevrotain-allstar";
import type { LookaheadStrategy } from "../parse/lookahead/predictor.js";

/**
 * For `static lookaheadStrategy`: ALL(*), which looks as far ahead as it takes, at the decisions that a
 * fixed number of tokens cannot settle. The longest match wins, and the first among equals.
 */
export const unbounded: LookaheadStrategy = Object.freeze({
  create: () => new LLStarLookaheadStrategy({ logging: () => {} }),
});
