import { DefinitionError } from "../diagnostics/errors.js";
import { ancestryOf, grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { mergeEntries } from "./merge.js";
import { modesOf, relexed, type Entry, type Modes } from "./token-list.js";

function listedBy(grammar: GrammarLike): Entry[] {
  return [...modesOf(grammar.tokens, `${grammarName(grammar)}.tokens`).lists.values()].flat();
}

/** The lists that a grammar's ancestors have. A combination that a subclass has had to settle has none. */
function inheritedBy(grammar: GrammarLike): Entry[] {
  return ancestryOf(grammar)
    .slice(1)
    .flatMap((ancestor) => {
      try {
        return listedBy(ancestor);
      } catch (error) {
        if (error instanceof DefinitionError) return [];
        throw error;
      }
    });
}

/** A grammar's token list, in which a token that takes the name of one that the base had replaces it. */
export function ownTokens(grammar: GrammarLike): Modes {
  const modes = modesOf(grammar.tokens, `${grammarName(grammar)}.tokens`);
  const listed = new Set([...modes.lists.values()].flat().flatMap(({ types }) => types));
  const dropped = inheritedBy(grammar)
    .flatMap(({ types }) => types)
    .filter((type) => !listed.has(type));
  const withNamesakes = (entry: Entry): Entry => {
    const namesakes = dropped.filter(({ name }) => name === entry.lexAs.name);
    return namesakes.length === 0
      ? entry
      : { ...entry, types: [...new Set([...namesakes, ...entry.types])] };
  };
  return {
    ...modes,
    lists: new Map([...modes.lists].map(([mode, list]) => [mode, list.map(withNamesakes)])),
  };
}

/** The same list with other names for its modes, in the tokens that push them too. */
export function withModesRenamed(modes: Modes, rename: (mode: string) => string): Modes {
  const follow = (entry: Entry): Entry => {
    const { PUSH_MODE } = entry.lexAs;
    return PUSH_MODE && rename(PUSH_MODE) !== PUSH_MODE
      ? relexed(entry, { PUSH_MODE: rename(PUSH_MODE) })
      : entry;
  };
  const lists = new Map([...modes.lists].map(([mode, list]) => [rename(mode), list.map(follow)]));
  return { ...modes, defaultMode: rename(modes.defaultMode), lists };
}

/** The token list for dialects of one base. */
export function combinedTokens([leader, ...others]: readonly GrammarLike[]): Modes {
  let merged = ownTokens(leader);
  const seen = [leader];
  for (const dialect of others) {
    const names = [seen.map(grammarName).join(" with "), grammarName(dialect)] as const;
    const base =
      ancestryOf(dialect).find((each) => seen.flatMap(ancestryOf).includes(each)) ?? leader;
    merged = mergeModes(merged, ownTokens(dialect), ownTokens(base), names);
    seen.push(dialect);
  }
  return merged;
}

function mergeModes(
  first: Modes,
  given: Modes,
  base: Modes,
  names: readonly [string, string],
): Modes {
  const { defaultMode } = first;
  const aligned = (modes: Modes): Modes =>
    withModesRenamed(modes, (mode) => (mode === modes.defaultMode ? defaultMode : mode));
  const [second, common] = [aligned(given), aligned(base)];
  const lists = new Map([...first.lists, ...second.lists]);
  for (const mode of lists.keys()) {
    const [ours, theirs, before] = [first, second, common].map((each) => each.lists.get(mode));
    if (ours === undefined || theirs === undefined) continue;
    const has = (list: readonly Entry[], { types }: Entry): boolean =>
      list.some((other) => other.types.includes(types[0]));
    if (
      before === undefined &&
      !(ours.every((each) => has(theirs, each)) && theirs.every((each) => has(ours, each)))
    ) {
      throw new DefinitionError(
        `${names.join(" and ")} both add a lexer mode "${mode}", with different tokens. Rename one.`,
      );
    }
    // A token of the base that one dialect leaves out of its list is left out of the merged one.
    const without = (list: readonly Entry[], other: readonly Entry[]): Entry[] =>
      list.filter((entry) => has(other, entry) || !has(before ?? [], entry));
    lists.set(
      mode,
      mergeEntries(without(ours, theirs), without(theirs, ours), {
        kind: "combine",
        names,
        base: before ?? [],
      }),
    );
  }
  return { defaultMode, lists, form: first.form === second.form ? first.form : "both" };
}
