import type { Edit, MappedText } from "./mapped-text.js";
import { charactersOf, merged, type ProgramSettings, type SettingsPiece } from "./settings.js";
import { isLiteral, type TextWord } from "./text-words.js";

/** False if the program text surely has no setting in an environment division. */
export function mayHaveSettings(text: string): boolean {
  return /ENVIRONMENT/i.test(text) && /DECIMAL-POINT|CURRENCY|NUMERIC\s+SIGN|SEQUENCE/i.test(text);
}

/** The text from an outermost PROGRAM-ID to the next, or a whole copybook. */
export interface Unit {
  readonly start: number;
  settings: ProgramSettings;
  /** Where its PROGRAM-ID paragraphs start. A nested program has the settings of its container. */
  readonly programs: number[];
}

/** Finds the settings of each program: `given`, then its compiler options, then its SPECIAL-NAMES. */
export function unitsOf(
  source: MappedText,
  words: readonly TextWord[],
  given: ProgramSettings,
): Unit[] {
  const units: Unit[] = [];
  const lines = optionLinesOf(source);
  /** A program with no options of its own has those of the one before. */
  let options = given;
  const optionsBefore = (offset: number, base: ProgramSettings): ProgramSettings | undefined => {
    const count = lines.findLastIndex(({ start }) => start <= offset) + 1;
    const own = lines.splice(0, count).map(({ settings }) => settings);
    return count === 0 ? undefined : own.reduce(merged, base);
  };
  let depth = 0;
  let inEnvironment = false;
  words.forEach(({ key, start }, at) => {
    if (key === "PROGRAM-ID" && depth++ === 0) {
      options = optionsBefore(start, { ...given, lp: options.lp }) ?? options;
      units.push({ start, settings: options, programs: [] });
    }
    const unit = units.at(-1);
    if (unit === undefined) return;
    if (key === "PROGRAM-ID") unit.programs.push(start);
    if (key === "DIVISION") inEnvironment = words[at - 1].key === "ENVIRONMENT";
    if (inEnvironment) unit.settings = merged(unit.settings, clauseAt(words, at));
    if (key === "PROGRAM" && words[at - 1].key === "END" && depth > 0 && --depth === 0)
      unit.settings = optionsBefore(start, unit.settings) ?? unit.settings;
  });
  if (units.length === 0) units.push({ start: 0, settings: given, programs: [0] });
  const last = units[units.length - 1];
  last.settings = optionsBefore(Infinity, last.settings) ?? last.settings;
  return units;
}

function optionLinesOf({ pieces }: MappedText): { start: number; settings: ProgramSettings }[] {
  let end = 0;
  return pieces.flatMap(({ text, settings }: SettingsPiece) => {
    end += text.length;
    return settings ? [{ start: end - text.length, settings }] : [];
  });
}

/** What the clause of the environment division that starts at a word sets. */
function clauseAt(words: readonly TextWord[], at: number): ProgramSettings {
  const { key } = words[at];
  if (!/^(?:DECIMAL-POINT|CURRENCY|NUMERIC|SEQUENCE)$/.test(key)) return {};
  const [first = "", second, third, fourth = ""] = words
    .slice(at + 1, at + 9)
    .map((word) => word.key)
    .filter((word) => !/^(?:IS|SIGN|WITH)$/.test(word));
  if (key === "DECIMAL-POINT") return first === "COMMA" ? { decimalComma: true } : {};
  if (key === "NUMERIC") return second === "SEPARATE" ? { separateSign: true } : {};
  if (key === "SEQUENCE") {
    const isFiles = words.slice(0, at).some((word) => word.key === "FILE-CONTROL");
    return isFiles ? {} : { alphabet: first };
  }
  if (!isLiteral(first)) return {};
  const hasSymbol = second?.startsWith("PIC") && third === "SYMBOL";
  return { currency: { [charactersOf(hasSymbol ? fourth : first)]: charactersOf(first) } };
}

/** A comma is white space to the lexer, so one that starts a number gets a zero before it. */
export function leadingCommasIn(
  { text }: MappedText,
  words: readonly TextWord[],
  units: readonly Unit[],
): Edit[] {
  if (!units.some(({ settings }) => settings.decimalComma)) return [];
  return words.flatMap(({ key, start, end }) => {
    const isFraction =
      text[start - 1] === "," && /[\s(=]/.test(text[start - 2]) && /^\d+$/.test(key);
    if (!isFraction || !units.findLast((unit) => unit.start <= start)?.settings.decimalComma)
      return [];
    return [{ start: start - 1, end, text: `0,${key}` }];
  });
}
