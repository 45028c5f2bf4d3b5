import type { TokenType } from "chevrotain";
import type { RuleObject } from "./rule.js";

export interface Callee {
  readonly rule: RuleObject;
}

/** `index` is the numeric suffix of the DSL method, as in `CONSUME2`. */
export interface Terminal {
  readonly kind: "token";
  readonly index: number;
  readonly type: TokenType;
  readonly field: string;
}

export interface Call<C extends Callee> {
  readonly kind: "call";
  readonly index: number;
  readonly target: C;
  readonly field: string;
}

export interface Choice<C extends Callee> {
  readonly kind: "choice";
  readonly index: number;
  readonly alternatives: readonly Alternative<C>[];
  readonly ignoreAmbiguities?: boolean;
  readonly maxLookahead?: number;
}

export interface Alternative<C extends Callee> {
  readonly body: Body<C>;
  readonly gated?: boolean;
  readonly ignoreAmbiguities?: boolean;
}

export interface Repeat<C extends Callee> {
  readonly kind: "option" | "many" | "atLeastOne";
  readonly index: number;
  readonly body: Body<C>;
  readonly separator?: Terminal;
  readonly maxLookahead?: number;
}

/** One DSL call in a rule, as recorded. `C` is what a subrule call points to. */
export type Production<C extends Callee = Callee> = Terminal | Call<C> | Choice<C> | Repeat<C>;

export type Body<C extends Callee = Callee> = readonly Production<C>[];

/** Every production of a body, nested ones and separators included. */
export function productionsOf<C extends Callee>(body: Body<C>): Production<C>[] {
  return body.flatMap((production): Production<C>[] => {
    if (production.kind === "token" || production.kind === "call") return [production];
    if (production.kind === "choice") {
      return [production, ...production.alternatives.flatMap((each) => productionsOf(each.body))];
    }
    const separator = production.separator ? [production.separator] : [];
    return [production, ...productionsOf(production.body), ...separator];
  });
}

/** The tokens and subrule calls of a body. */
export function leavesOf<C extends Callee>(body: Body<C>): (Terminal | Call<C>)[] {
  return productionsOf(body).filter((each) => each.kind === "token" || each.kind === "call");
}
