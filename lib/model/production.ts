import type { TokenType } from "chevrotain";
import type { RuleObject } from "../rule/rule.js";

export interface Callee {
  readonly rule: RuleObject;
}

/** All that a method of the DSL, or an alternative, may be given. */
export interface DslOptions {
  readonly DEF?: unknown;
  readonly ALT?: unknown;
  readonly GATE?: unknown;
  readonly SEP?: unknown;
  readonly ARGS?: unknown;
  readonly LABEL?: string;
  readonly ERR_MSG?: string;
  readonly MAX_LOOKAHEAD?: number;
  readonly IGNORE_AMBIGUITIES?: boolean;
}

interface DslCall {
  /** The numeric suffix of the DSL method, as in `CONSUME2`. */
  readonly index: number;
  /** The grammar's own words for an error here, from `ERR_MSG`. */
  readonly message?: string;
  /** Whether the rule's own code, such as an `if`, can leave it out. */
  isConditional?: boolean;
}

export interface Terminal extends DslCall {
  readonly kind: "token";
  readonly type: TokenType;
  readonly field: string;
}

export interface Call<C extends Callee> extends DslCall {
  readonly kind: "call";
  readonly hasArguments?: boolean;
  readonly target: C;
  readonly field: string;
}

export interface Choice<C extends Callee> extends DslCall {
  readonly kind: "choice";
  readonly alternatives: readonly Alternative<C>[];
  readonly ignoreAmbiguities?: boolean;
  readonly maxLookahead?: number;
}

export interface Alternative<C extends Callee> {
  readonly body: Body<C>;
  readonly gated?: boolean;
  readonly ignoreAmbiguities?: boolean;
}

export interface Repeat<C extends Callee> extends DslCall {
  readonly kind: "option" | "many" | "atLeastOne";
  readonly gated?: boolean;
  readonly body: Body<C>;
  readonly separator?: Terminal;
  readonly maxLookahead?: number;
}

/** One DSL call in a rule, as recorded. `C` is what a subrule call points to. */
export type Production<C extends Callee = Callee> = Terminal | Call<C> | Choice<C> | Repeat<C>;

export type Body<C extends Callee = Callee> = readonly Production<C>[];

const DSL_NAMES = {
  token: "CONSUME",
  call: "SUBRULE",
  choice: "OR",
  option: "OPTION",
  many: "MANY",
  atLeastOne: "AT_LEAST_ONE",
};

/** The DSL method of a production with its suffix, such as `MANY_SEP2`. */
export function dslNameOf({
  kind,
  index,
  separator,
}: Pick<Production, "kind" | "index"> & { separator?: unknown }): string {
  return `${DSL_NAMES[kind]}${separator ? "_SEP" : ""}${index || ""}`;
}

export function isGatedChoice(production: Production): boolean {
  return production.kind === "choice" && production.alternatives.some(({ gated }) => gated);
}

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

/** The bodies directly inside a production. */
export function bodiesOf<C extends Callee>(production: Production<C>): Body<C>[] {
  if (production.kind === "choice") return production.alternatives.map(({ body }) => body);
  return "body" in production ? [production.body] : [];
}
