import { DefinitionError } from "../diagnostics/errors.js";
import { listOf, quote } from "../diagnostics/wording.js";
import type { Embedding } from "../model/macros.js";
import { consumedBy, type Model, type Scope } from "../model/model.js";
import { categoriesOf, isLexable } from "../model/token-types.js";
import { grammarName, type GrammarLike } from "../rule/grammar-like.js";
import { embeddedModes } from "./embedding.js";
import { mergeEntries } from "./merge.js";
import { ownTokens, withModesRenamed } from "./own-tokens.js";
import { entryOf, relexed, startsOfEntry, type Entry } from "./token-list.js";
import {
  commentsInWhitespaceOf,
  skipsSpace,
  SPACES,
  whitespaceOf,
  withWhitespace,
} from "./whitespace.js";

const MAIN_MODE = "main";

type Lists = Map<string, Entry[]>;

/** The lexer modes of a model: the main grammar's, its imports', and a set for each embedded guest. */
export class LexerModes {
  /** The first is the mode that lexing starts in. */
  readonly lists: Lists = new Map([[MAIN_MODE, []]]);
  private readonly guests = new Map<Embedding, string>();
  private readonly withoutWhitespace = new Set<string>();

  constructor(private readonly model: Model) {
    this.build(model.main, MAIN_MODE);
  }

  /** The place in `lists` of a mode of the main grammar. */
  indexOf(mode: string): number {
    const { defaultMode, lists } = ownTokens(this.model.grammar);
    if (lists.has(mode))
      return mode === defaultMode ? 0 : [...this.lists.keys()].indexOf(`${MAIN_MODE}/${mode}`);
    const known = listOf([...lists.keys()].map(quote), "and");
    throw new DefinitionError(
      `${this.model.name} has no lexer mode ${quote(String(mode))}. It has ${known}.`,
    );
  }

  private build(host: Scope, name: string, embedding?: Embedding): void {
    const scopes = new Set([host]);
    for (const scope of scopes) for (const guest of scope.imports) scopes.add(guest);
    const lists = this.listsOf(host.grammar, name, name);
    const spaces = whitespaceOf(host.grammar);
    for (const [index, guest] of [...scopes].slice(1).entries()) {
      const prefix = hasSameModes(host.grammar, guest.grammar) ? name : `${name}+${index}`;
      const guestLists = this.listsOf(guest.grammar, name, prefix, true);
      const own = lists.get(name) ?? [];
      spaces.unshift(...commentsInWhitespaceOf(guest.grammar));
      const needed = neededBy(guest, guestLists.get(name) ?? [], own, spaces);
      const names = [grammarName(host.grammar), grammarName(guest.grammar)] as const;
      guestLists.set(name, mergeEntries(own, needed, { kind: "import", names }));
      for (const [mode, list] of guestLists) lists.set(mode, list);
    }
    for (const inner of [...scopes].flatMap((scope) => scope.embeddings))
      this.open(lists, name, inner);
    for (const [mode, list] of lists) {
      checkLongerAlts(list, host.grammar);
      const whole = this.withoutWhitespace.has(mode)
        ? list
        : withWhitespace(list, mode === name ? spaces : whitespaceOf(host.grammar));
      this.lists.set(mode, whole);
    }
    if (embedding === undefined) return;
    // Where the guest pushes its own default mode, it is inside something that it has opened.
    for (const [mode, list] of embeddedModes(
      `${name} embedded`,
      this.lists.get(name) ?? [],
      embedding.close,
    )) {
      this.lists.set(mode, list);
    }
  }

  /** A grammar's lists under names that no other grammar's have. Its default mode becomes `main`. */
  private listsOf(grammar: GrammarLike, main: string, prefix: string, isGuest = false): Lists {
    const own = ownTokens(grammar);
    const rename = (mode: string): string => {
      if (!own.lists.has(mode))
        throw new DefinitionError(`${grammarName(grammar)}.tokens has no mode "${mode}".`);
      return mode === own.defaultMode ? main : `${prefix}/${mode}`;
    };
    for (const mode of (grammar.modesWithoutWhitespace ?? []).map(rename)) {
      if (!isGuest || mode !== main) this.withoutWhitespace.add(mode);
    }
    return withModesRenamed(own, rename).lists;
  }

  /** Makes the opening delimiter switch to the guest's mode, wherever the host lists it. */
  private open(lists: Lists, main: string, embedding: Embedding): void {
    let mode = this.guests.get(embedding);
    if (mode === undefined) {
      mode = `${grammarName(embedding.guest)} ${this.guests.size + 1}`;
      this.guests.set(embedding, mode);
      this.build(this.model.scopeOf(embedding.guest), mode, embedding);
    }
    const opens = ({ types }: Entry): boolean => types.includes(embedding.open);
    const switching = (entry: Entry): Entry => relexed(entry, { PUSH_MODE: `${mode} embedded` });
    if (![...lists.values()].flat().some(opens)) {
      lists.set(
        main,
        mergeEntries(lists.get(main) ?? [], [switching(entryOf(embedding.open))], { kind: "add" }),
      );
    }
    for (const [name, list] of lists)
      lists.set(
        name,
        list.map((entry) => (opens(entry) ? switching(entry) : entry)),
      );
  }
}

/** Whether the host has each further mode of the guest too, so that one token can push it for both. */
function hasSameModes(host: GrammarLike, guest: GrammarLike): boolean {
  const [ours, theirs] = [host, guest].map(ownTokens);
  return [...theirs.lists].every(([mode, list]) => {
    if (mode === theirs.defaultMode) return true;
    const own = mode === ours.defaultMode ? undefined : ours.lists.get(mode);
    return own?.length === list.length && own.every(({ lexAs }, at) => lexAs === list[at].lexAs);
  });
}

/**
 * What a guest brings: the tokens that the rules in use consume, and its comments. White space that it
 * lists as a token goes into `spaces`, to be tried after all that the host has.
 */
function neededBy(
  guest: Scope,
  list: readonly Entry[],
  host: readonly Entry[],
  spaces: Entry[],
): Entry[] {
  const consumed = new Set([...guest.definitions.values()].flatMap(consumedBy));
  const needed = list.flatMap((entry): Entry[] => {
    const { lexAs, types } = entry;
    if (lexAs.GROUP === undefined)
      return types.flatMap(categoriesOf).some((type) => consumed.has(type)) ? [entry] : [];
    if (!skipsSpace(entry) || host.some((other) => other.types.includes(types[0]))) return [entry];
    spaces.push(entry);
    const starts = startsOfEntry(entry) & ~SPACES;
    return starts === 0n ? [] : [{ ...entry, starts }];
  });
  const isLeftOut = (type: Entry["lexAs"]): boolean =>
    list.some((entry) => entry.types.includes(type)) &&
    ![...needed, ...host].some((entry) => entry.types.includes(type));
  return needed.map((entry) => ({
    ...entry,
    longerAlts: entry.longerAlts.filter((type) => !isLeftOut(type)),
  }));
}

function checkLongerAlts(list: readonly Entry[], grammar: GrammarLike): void {
  const listed = new Set(list.flatMap(({ types }) => types));
  for (const { lexAs, longerAlts, rivals } of list) {
    const missing = longerAlts.find((type) => !listed.has(type));
    if (missing === undefined || rivals === "all" || !isLexable(lexAs)) continue;
    throw new DefinitionError(
      `In ${grammarName(grammar)}.tokens: ${lexAs.name} has the longer_alt ${missing.name}, which is not in the same list.`,
    );
  }
}
