import type { TokenType } from "chevrotain";
import type { Body, Callee, Production } from "./production.js";
import { leavesOf } from "./production.js";
import type { Recording } from "./recorder.js";
import type { RuleObject } from "../rule/rule.js";
import { literalOf } from "./token-types.js";

/** How to write the tokens and rules of a production. */
export interface Naming {
  token(type: TokenType): string;
  rule(rule: RuleObject): string;
}

export function tokenNotation(type: TokenType): string {
  const literal = literalOf(type);
  return literal === undefined ? type.name : JSON.stringify(literal);
}

/** A rule's body on one line, in EBNF. `key:Word` has a label, and `(a / ",")*` a separator. */
export function notationOf({ body, operators }: Recording<Callee>, naming: Naming): string {
  if (operators === undefined) return sequence(body, naming, true) || "(nothing)";
  const operand = leavesOf(body).find((leaf) => leaf.kind === "call");
  const levels = operators.levels.map(({ kind, operators: types, separator }, level) => {
    const rules = leavesOf(body).flatMap((leaf) =>
      leaf.kind === "call" && leaf.field === `postfix ${level}`
        ? [naming.rule(leaf.target.rule)]
        : [],
    );
    const tokens = [...types, ...(separator && types.length > 0 ? [separator] : [])].map((type) =>
      naming.token(type),
    );
    return `${kind} ${[...tokens, ...new Set(rules)].join(" ")}`;
  });
  return `${operand && naming.rule(operand.target.rule)} with operators ${levels.join(" < ")}`;
}

function sequence(body: Body, naming: Naming, isAlone: boolean): string {
  return body.map((each) => one(each, naming, isAlone && body.length === 1)).join(" ");
}

function one(production: Production, naming: Naming, isAlone: boolean): string {
  if (production.kind === "token" || production.kind === "call") {
    const { field } = production;
    const [name, text] =
      production.kind === "token"
        ? [production.type.name, naming.token(production.type)]
        : [production.target.rule.name, naming.rule(production.target.rule)];
    return field === name ? text : `${field}:${text}`;
  }
  if (production.kind === "choice") {
    const text = production.alternatives
      .map(({ body }) => sequence(body, naming, false) || "()")
      .join(" | ");
    return isAlone ? text : `(${text})`;
  }
  const { kind, body, separator } = production;
  const mark = { option: "?", many: "*", atLeastOne: "+" }[kind];
  if (separator)
    return `(${sequence(body, naming, false)} / ${naming.token(separator.type)})${mark}`;
  const isLeaf = body.length === 1 && (body[0].kind === "token" || body[0].kind === "call");
  return isLeaf
    ? `${sequence(body, naming, true)}${mark}`
    : `(${sequence(body, naming, true)})${mark}`;
}
