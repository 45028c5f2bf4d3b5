import type { Vocabulary } from "../../lex/vocabulary.js";
import type { Definition } from "../../model/model.js";
import { bodiesOf, type Body, type Production, type Terminal } from "../../model/production.js";
import { bracketsIn, fixedTextOf } from "../../model/token-types.js";

/**
 * What a token does for the text around it. One that `ends` is a keyword that closes what a calling rule
 * has opened, as when `function` is in one rule and the parameters, the block and `end` in another.
 */
export type Pairing = "opens" | "closes" | "ends";

/** Finds the openers and closers of a rule from its form alone: brackets, and pairs such as `if ... end`. */
export function pairsIn({ body }: Definition, vocabulary: Vocabulary): Map<Terminal, Pairing> {
  const pairs = new Map<Terminal, Pairing>();
  const textOf = (production: Production<Definition> | undefined): string => {
    const takes = production?.kind === "token" ? vocabulary.setOf(production.type).takes : [];
    return takes.length === 1 ? (fixedTextOf(vocabulary.spelling(takes[0])) ?? "") : "";
  };
  const search = (sequence: Body<Definition>, isWhole: boolean): void => {
    const open: Terminal[] = [];
    for (const production of sequence) {
      for (const inner of bodiesOf(production))
        search(inner, isWhole && sequence.length === 1 && production.kind === "choice");
      if (production.kind !== "token") continue;
      const count = bracketsIn(textOf(production));
      if (count > 0) open.push(production);
      const opener = count < 0 ? open.pop() : undefined;
      if (opener) pairs.set(opener, "opens").set(production, "closes");
    }
    const [first, last] = [sequence.at(0), sequence.at(-1)];
    const [isKeywordFirst, isKeywordLast] = [first, last].map((each) =>
      /^\W?\w/.test(textOf(each)),
    );
    const isFree = (each: Production<Definition> | undefined): each is Terminal =>
      each?.kind === "token" && !pairs.has(each);
    const holdsMore = sequence.slice(0, -1).some(({ kind }) => kind !== "token");
    const areMarks = !isKeywordFirst && textOf(first) !== "" && /^[^\w\s;,.:]+$/.test(textOf(last));
    if (isFree(first) && isFree(last) && holdsMore && (isKeywordFirst ? isKeywordLast : areMarks)) {
      pairs.set(first, "opens").set(last, "closes");
    } else if (isWhole && isFree(last) && holdsMore && isKeywordLast) {
      pairs.set(last, "ends");
    } else if (isWhole && isFree(first) && isKeywordFirst && sequence.length > 1) {
      pairs.set(first, "opens");
    }
  };
  search(body, true);
  return pairs;
}
