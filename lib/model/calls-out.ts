// A function from outside a grammar's classes can change any name around them, and its source is not in sight.
import type { GrammarLike } from "../rule/grammar-like.js";
import { isParserMember, ruleObjectsOf } from "../rule/rules-of.js";
import { codeOf, DSL_METHOD, HARMLESS, MAPPED_BY_NAME, sourcesOfMethod } from "./source-text.js";

/** What else a gate or an action may seem to call, and that sets no name. */
const ONLY_READS =
  /^(?:if|for|while|switch|catch|return|tokenMatcher)$|\.(?:has|includes|startsWith|endsWith|toLowerCase|toUpperCase)$/;

/** A call of an expression, text that may hide one, and a gate or an action that is not written in its place. */
const HIDDEN_CALL =
  /[)\]]\s*\(|\?\.\(|[`/]|\bGATE\s*[,}]|(?:\bGATE:|\.ACTION\()(?!\s*(?:__name\(\s*)?(?:\(\)\s*=>|function\b|this\.BACKTRACK\())/;

/** Whether some of these functions, or a helper that they name, calls more than the parser and its helpers. */
export function anyCallsOut(
  texts: readonly string[],
  grammar: GrammarLike,
  fields: readonly string[],
): boolean {
  const all = new Set(texts);
  for (const text of all) {
    const source = codeOf(text);
    const body = source.slice(source.indexOf("(") + 1);
    if (source.includes("[native code]") || HIDDEN_CALL.test(body) || MAPPED_BY_NAME.test(body))
      return true;
    for (const [, path, call] of body.matchAll(/([\w$.#]+)\s*(\()?/g)) {
      const member = /^(?:this|super)\.([\w$#]+)$/.exec(path)?.[1];
      const isRule = member !== undefined && Object.hasOwn(ruleObjectsOf(grammar), member);
      const helpers =
        member === undefined || fields.includes(member) || (isRule && !call)
          ? []
          : sourcesOfMethod(grammar, member);
      for (const helper of helpers) all.add(helper);
      const isKnown =
        member === undefined
          ? HARMLESS.test(path) || ONLY_READS.test(path)
          : helpers.length > 0 || isParserMember(grammar, member) || DSL_METHOD.test(member);
      if (call && !isKnown) return true;
    }
  }
  return false;
}
