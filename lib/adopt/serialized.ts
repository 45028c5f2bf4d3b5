import type { Body, Production, Terminal } from "../model/production.js";
import type { RuleObject } from "../rule/rule.js";

/** Chevrotain's serialised grammar, which unlike its classes is the same in every version. */
export interface Serialized {
  readonly type: string;
  readonly name?: string;
  readonly label?: string;
  readonly terminalLabel?: string;
  readonly separator?: Serialized;
  readonly definition?: readonly Serialized[];
}

export function bodyOf(
  definition: readonly Serialized[] = [],
  ruleOf: (name: string) => RuleObject,
): Body {
  return definition.map((item): Production => {
    const { type, name = "", label = name, separator } = item;
    if (type === "Terminal") return terminalOf(item);
    if (type === "NonTerminal")
      return { kind: "call", index: 0, target: { rule: ruleOf(name) }, field: label };
    if (type === "Alternation") {
      const alternatives = (item.definition ?? []).map((each) => ({
        body: bodyOf(each.definition, ruleOf),
      }));
      return { kind: "choice", index: 0, alternatives };
    }
    const kind = type === "Option" ? "option" : type.includes("Mandatory") ? "atLeastOne" : "many";
    return {
      kind,
      index: 0,
      body: bodyOf(item.definition, ruleOf),
      separator: separator && terminalOf(separator),
    };
  });
}

function terminalOf({ name = "", terminalLabel = name }: Serialized): Terminal {
  return { kind: "token", index: 0, type: { name }, field: terminalLabel };
}
