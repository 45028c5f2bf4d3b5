import { DefinitionError } from "../diagnostics/errors.js";
import {
  isSameOperator,
  membersOf,
  OperatorTable,
  positionOf,
  type Level,
  type Operator,
} from "./precedence.js";
import { behaviourOf, isLexable } from "./token-types.js";

/** A level of a dialect's table, and where it stands among those of the base: 2n + 1 is level n, 2n the gap before. */
interface Placed {
  readonly level: Level;
  readonly place: number;
}

function has(level: Level, operator: Operator): boolean {
  return membersOf(level).some((each) => isSameOperator(each, operator));
}

/** Finds each level of the base in a dialect's table, as the level that has most of its operators. */
function placed({ levels }: OperatorTable, base: readonly Level[]): Placed[] {
  const places = new Map<Level, number>();
  let from = 0;
  for (const [index, original] of base.entries()) {
    const overlap = (level: Level): number =>
      level.kind === original.kind
        ? membersOf(original).filter((each) => has(level, each)).length
        : 0;
    const [best] = levels.slice(from).sort((a, b) => overlap(b) - overlap(a));
    if (best === undefined || overlap(best) === 0) continue;
    places.set(best, 2 * index + 1);
    from = levels.indexOf(best) + 1;
  }
  let gap = 0;
  return levels.map((level) => {
    const place = places.get(level);
    if (place !== undefined) gap = place + 1;
    return { level, place: place ?? gap };
  });
}

/**
 * One table with what each of two dialects has changed in that of their base. Of two new levels in
 * one place, that of the first dialect is the looser.
 */
export function mergeOperators(
  first: OperatorTable,
  second: OperatorTable,
  base: OperatorTable | undefined,
  names: readonly [string, string],
): OperatorTable {
  const original = base?.levels ?? [];
  const [ours, theirs] = [placed(first, original), placed(second, original)];
  const clash = ({ name }: Operator): never => {
    throw new DefinitionError(
      `${names.join(" and ")} each give the operator ${name} a meaning or a level of their own. ` +
        "Give the combined grammar static operators of its own.",
    );
  };
  const isCounterpart = (a: Placed, b: Placed): boolean =>
    a.place === b.place &&
    a.level.kind === b.level.kind &&
    a.level.separator === b.level.separator &&
    (a.place % 2 === 1 || membersOf(a.level).some((each) => has(b.level, each)));
  /** A level without the operators of the base that the other dialect has taken out of it. */
  const pruned = (own: Placed, others: readonly Placed[]): Level => {
    const before: Level | undefined = original[(own.place - 1) / 2];
    const stays = (operator: Operator): boolean =>
      !before ||
      !has(before, operator) ||
      others.some((other) => other.place === own.place && has(other.level, operator));
    return {
      ...own.level,
      operators: own.level.operators.filter(stays),
      rules: own.level.rules.filter(stays),
    };
  };
  const merged = ours.map((own) => ({ ...own, level: pruned(own, theirs) }));
  let previous = -1;
  for (const other of theirs) {
    const level = pruned(other, ours);
    const at = merged.findIndex((own) => isCounterpart(own, other));
    if (at >= 0) {
      const own = merged[at].level;
      const isNew = (operator: Operator): boolean => !has(own, operator);
      merged[at].level = {
        ...own,
        operators: [...own.operators, ...level.operators.filter(isNew)],
        rules: [...own.rules, ...level.rules.filter(isNew)],
      };
      previous = at;
    } else {
      // It goes after the first dialect's levels in its gap, but before one that both dialects have.
      const ahead = merged.findIndex(
        (own, index) =>
          index > previous &&
          (own.place > other.place ||
            theirs.some(
              (each) =>
                isCounterpart(own, each) &&
                each.level !== own.level &&
                ours.some((mine) => isCounterpart(mine, each)),
            )),
      );
      previous = ahead < 0 ? merged.length : ahead;
      merged.splice(previous, 0, { place: other.place, level });
    }
  }
  const levels = merged.map(({ level }) => level);
  const all = levels.flatMap((level) =>
    membersOf(level).map((operator) => ({ operator, position: positionOf(level) })),
  );
  const listedBy = ({ levels: own }: OperatorTable, operator: Operator): boolean =>
    own.some((level) => has(level, operator));
  for (const [at, { operator, position }] of all.entries()) {
    const isTwin = (other: Operator): boolean =>
      "PATTERN" in operator &&
      "PATTERN" in other &&
      isLexable(operator) &&
      behaviourOf(operator) === behaviourOf(other) &&
      ![first, second].some((table) => listedBy(table, operator) && listedBy(table, other));
    if (
      all
        .slice(0, at)
        .some(
          (other) =>
            other.position === position &&
            (isSameOperator(other.operator, operator) || isTwin(other.operator)),
        )
    )
      clash(operator);
  }
  return new OperatorTable(levels);
}
