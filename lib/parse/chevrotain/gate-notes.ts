import type { Definition } from "../../model/model.js";
import type { Choice } from "../../model/production.js";
import type { Cursor } from "../cursor.js";
import { passes, type Gated } from "../lookahead/decision.js";

/**
 * The same gates, which also note their answers on the cursor. A gate that has read past the next token is not
 * believed, because the mistake that is sought may be what has closed it.
 */
export function noted(
  { notes, attempts, at }: Cursor,
  fork: Choice<Definition>,
  given: readonly Gated[],
): readonly Gated[] {
  if (notes === undefined || at < notes.from || attempts > 0) return given;
  const isOpen = given.map(() => true);
  const choice = { at, fork, isOpen, hasReadToken: false };
  notes.choices.push(choice);
  const ask = (way: number, parser: object): boolean => {
    notes.readTo = -1;
    const answer = passes(given[way], parser);
    const isBelieved = notes.readTo <= at;
    choice.hasReadToken ||= notes.readTo === at;
    isOpen[way] = answer || !isBelieved;
    // If this way is taken, the later gates are not asked. Mostly they wait for other words.
    for (let later = way + 1; answer && isBelieved && later < given.length; later++)
      isOpen[later] = given[later].GATE === undefined;
    return answer;
  };
  return given.map((each, way) =>
    each.GATE === undefined
      ? each
      : {
          GATE(this: object) {
            return ask(way, this);
          },
        },
  );
}
