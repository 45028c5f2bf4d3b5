import type { TokenType } from "chevrotain";
import type { RuleObject } from "../rule/rule.js";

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
export function productionsOf<C extends Callee>(
  body: Body<C>,
  into: Production<C>[] = [],
): Production<C>[] {
  for (const production of body) {
    into.push(production);
    if (production.kind === "choice") {
      for (const alternative of production.alternatives) productionsOf(alternative.body, into);
    } else if (production.kind !== "token" && production.kind !== "call") {
      productionsOf(production.body, into);
      if (production.separator) into.push(production.separator);
    }
  }
  return into;
}

/** The tokens and subrule calls of a body. */
export function leavesOf<C extends Callee>(body: Body<C>): (Terminal | Call<C>)[] {
  return productionsOf(body).filter((each) => each.kind === "token" || each.kind === "call");
}
