import { evaluate } from "../../grammars/cobol/source/expression.js";
import type { Description } from "./description.js";
import { Names } from "./names.js";

/** Far more than constants are ever built on each other, and far less than the stack holds. */
const DEEPEST = 200;

/**
 * Works out the parts in braces of a text in an entry: constants such as LENGTH OF, which the source
 * reader has left to the layout. It gives nothing if one needs an item that has no place yet.
 */
export function workedOut(text: string, entry: Description): string | undefined {
  const { constants, records } = entry.unit;
  const known = new Map<Description, string | undefined>();
  const literalOf = (expression: string, owner: Description, depth: number): string | undefined => {
    const outcome = evaluate(expression.replace(/^\{(.*)\}$/, "$1"), (term) => {
      const constant = constants.get(term);
      if (constant === undefined) return measured(term, owner, records);
      const image = constant.values?.fields.ranges[0].fields.from.fields.value.image;
      if (!known.has(constant) && image !== undefined && depth < DEEPEST) {
        known.set(constant, undefined);
        known.set(constant, literalOf(image, constant, depth + 1));
      }
      return known.get(constant);
    });
    return outcome?.isKnown ? outcome.text : undefined;
  };
  let isKnown = true;
  const result = text.replace(/^\{.*\}$|\{.*?\}/g, (part) => {
    const literal = literalOf(part, entry, 0);
    isKnown &&= literal !== undefined;
    return literal ?? part;
  });
  return isKnown ? result : undefined;
}

/** LENGTH OF an item, START OF it, or NEXT: the offset after the item before the constant. */
function measured(
  term: string,
  { parent }: Description,
  records: readonly Description[],
): string | undefined {
  const [, kind, path = ""] = /^(LENGTH|START) (?:OF )?(.+)/.exec(term) ?? [];
  const [item, other] = kind ? new Names(records).find(path.split(/ (?:OF|IN) /)) : [];
  let value = NaN;
  if (item && !other) value = kind === "LENGTH" ? item.length : item.offset;
  else if (term === "NEXT" && parent)
    value = parent.offset + (parent.children.length > 0 ? 0 : parent.length * parent.count);
  return Number.isNaN(value) ? undefined : String(value);
}
