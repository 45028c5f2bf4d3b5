import { EOF, type TokenType } from "chevrotain";
import { CompletionItemKind, type CompletionItem } from "vscode-languageserver";
import { ParseError } from "../diagnostics/errors.js";
import { groupsExpectedAt, type ExpectedGroups } from "../grammar/expected-at.js";
import { errorRule } from "../grammar/rules-of.js";
import { isLexable } from "../model/token-types.js";
import { ResolvedNames } from "../names/names.js";
import type { Declaration } from "../names/types.js";
import { analysisOf } from "../parse/analysis.js";
import type { Analysis } from "./analysis.js";
import { kindOf } from "./kinds.js";
import { rangeOf } from "./places.js";
import { matches, spellingsOf } from "./spellings.js";
import type { Tools } from "./tools.js";
import { wordsAt, wordsIn } from "./words.js";
import type { View } from "./workspace.js";

/** The marks that languages put between the names of a path. */
const PATH_MARKS = new Set([".", "?.", "::", "->"]);

/** The characters after which an editor should ask for completions by itself. */
export function triggersOf({ language, names }: Tools): string[] {
  if (names === undefined) return [];
  try {
    const marks = analysisOf(language.grammar).vocabulary.types.flatMap(spellingsOf);
    return [...new Set(marks.filter((mark) => PATH_MARKS.has(mark)).map((mark) => mark.slice(-1)))];
  } catch {
    // A mistake in the grammar is reported when a document is parsed.
    return [];
  }
}

/**
 * The names that are visible at an offset, nearest first, then the keywords and marks that fit there.
 * Where a trigger has asked, only members are given, since its character may as well end a sentence.
 */
export async function complete(
  view: View,
  own: Analysis,
  at: number,
  onlyMembers: boolean,
): Promise<CompletionItem[]> {
  const { document } = view;
  const { tokens, groups, offset } = expectedIn(own, at);
  const typed = document.text.slice(offset, at);
  // The cursor is inside a string, or some other token that is no word.
  if (tokens.length === 0 || /[\s"'`]/.test(typed)) return [];
  const names = (await namesFor(view, tokens, offset, at, onlyMembers)).map(
    (declaration): CompletionItem => {
      return { label: declaration.name, kind: kindOf(declaration).item, detail: declaration.kind };
    },
  );
  const fixed = (onlyMembers ? [] : groups.flatMap((group) => keywordsOf(group, typed))).flatMap(
    (type) =>
      spellingsOf(type).map((text): CompletionItem => {
        const kind = /\p{L}/u.test(text) ? CompletionItemKind.Keyword : CompletionItemKind.Operator;
        return { label: inCaseOf(typed, text, type), kind };
      }),
  );
  // A keyword that is also a name, such as `this`, is offered once.
  const items = [...new Map([...names, ...fixed].map((item) => [item.label, item])).values()];
  const range = rangeOf({ file: document, offset, length: typed.length });
  return items.map((item, index) => ({
    ...item,
    sortText: String(index).padStart(String(items.length).length, "0"),
    textEdit: { range, newText: item.label },
  }));
}

function expectedIn(analysis: Analysis, at: number): ExpectedGroups {
  const { tools, document, options } = analysis;
  try {
    return analysis.within(() =>
      groupsExpectedAt(tools.language.grammar, document.text, at, options),
    );
  } catch (error) {
    // The text is past a limit, as its diagnostic says.
    if (error instanceof ParseError) return { tokens: [], groups: [], labels: [], offset: at };
    throw error;
  }
}

/**
 * The types of one `CONSUME`. Where it takes only words, those that a name could spell are most often
 * soft keywords with no meaning here. They are left out, until one is being typed.
 */
function keywordsOf(group: readonly TokenType[], typed: string): TokenType[] {
  const classes = group.filter((type) => isLexable(type) && spellingsOf(type).length === 0);
  const isSoft = (text: string): boolean =>
    classes.length > 0 &&
    classes.every((type) => matches(type, text)) &&
    !(typed !== "" && text.toLowerCase().startsWith(typed.toLowerCase()));
  return group.filter((type) => !spellingsOf(type).some(isSoft));
}

/** A keyword that ignores case is offered in the case in which it is being typed. */
function inCaseOf(typed: string, text: string, type: TokenType): string {
  const [lower, upper] = [typed.toLowerCase(), typed.toUpperCase()];
  const cased = typed === lower ? text.toLowerCase() : typed === upper ? text.toUpperCase() : text;
  return lower !== upper && isLexable(type) && matches(type, cased) ? cased : text;
}

/**
 * The text as it stands is often broken at the cursor. So some name is put there, and the names pass
 * says what it makes of that: a reference in some namespace, a step of a path, or a new name.
 */
async function namesFor(
  { document, analysis }: View,
  expected: readonly TokenType[],
  from: number,
  to: number,
  onlyMembers: boolean,
): Promise<readonly Declaration[]> {
  const names = await analysis.names();
  const types = expected.filter((type) => spellingsOf(type).length === 0 && type !== EOF);
  const fits = ({ name, token }: Declaration): boolean =>
    types.some((type) => type === token?.tokenType || (isLexable(type) && matches(type, name)));
  const fileName = wordsIn(analysis.tree, document.key).at(0)?.file.name ?? document.name;
  const visible = names?.visibleAt(from, fileName).filter(fits) ?? [];
  const sample = [...visible, ...(names?.declarations.filter(fits) ?? [])];
  const { name } = sample.find(({ token }) => token) ?? sample.at(0) ?? {};
  if (name === undefined) return [];

  // A name that is taken may be treated in a way of its own, so a longer one is tried first.
  const longer = name + name.slice(-1).repeat(3);
  const trialName = types.some((type) => matches(type, longer)) ? longer : name;
  const text = document.text.slice(0, from) + trialName + document.text.slice(to);
  const trial = analysis.withTexts(new Map([[document.key, text]]));
  const tried = await trial.names();
  const word = wordsAt(wordsIn(trial.tree, document.key), from).at(0);
  if (!(tried instanceof ResolvedNames) || word?.node === undefined)
    return onlyMembers ? [] : visible;
  if (onlyMembers && !tried.isMember(word.token)) return [];
  const choices = tried.choicesFor(word.token)?.filter(fits);
  if (choices) return choices;
  // A name that starts its node might as well start another kind, in which it would be a reference.
  return word.node.is(errorRule) || word.node.children[0] === word.token ? visible : [];
}
