import { isAdopted } from "../adopt/adopt.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { listOf, quote } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import type { Language, PassSetup } from "../language/language.js";
import { Pass } from "../pass/pass.js";
import { ancestryOf, asGrammar, isGrammar } from "../rule/grammar-like.js";
import { adoptedIn } from "./adopted.js";
import { importFile, importModule, type Exports } from "./modules.js";

/** Names for modules, each as users would give it: `PATH` or `PATH#EXPORT`. */
export type Aliases = Readonly<Record<string, string>>;

const MODULE = /^(.*\.[cm]?[jt]sx?)(?:#([^#/\\]+))?$/s;

export function namesLanguage(argument: string, aliases: Aliases): boolean {
  return Object.hasOwn(aliases, argument) || MODULE.test(argument);
}

/** The file of a LANGUAGE argument that is `PATH` or `PATH#EXPORT`. */
export function pathOf(argument: string): string {
  return argument.replace(MODULE, "$1");
}

/** Runs the module that `argument` names, so it must be the one in the LANGUAGE position. */
export async function loadLanguage(argument: string, aliases: Aliases): Promise<Language> {
  const isBundled = Object.hasOwn(aliases, argument);
  const match = MODULE.exec(isBundled ? aliases[argument] : argument);
  if (match === null) {
    const known = listOf([...Object.keys(aliases), "the path of a .js or .ts module"]);
    throw new DefinitionError(`Unknown language ${quote(argument)}. Choose ${known}.`);
  }
  const [, path, name] = match as (string | undefined)[] as [string, string, string | undefined];
  const exports = await (isBundled ? importFile(path) : importModule(path));
  const chosen = exports[name ?? "default"];
  if (name !== undefined && chosen === undefined)
    throw new DefinitionError(`${path} has no export ${name}.`);
  if (typeof chosen === "object" && chosen !== null && "grammar" in chosen) {
    asGrammar(chosen.grammar, `The language in ${path}`);
    return chosen as Language;
  }
  const passes = Object.entries(exports).filter(([, value]) => isPassClass(value));
  const isAsked = name !== undefined && isAdopted(chosen);
  const adopted =
    isAsked || !Object.values(exports).some(isGrammar)
      ? adoptedIn(exports, chosen, path)
      : undefined;
  return {
    grammar: adopted ?? (isGrammar(chosen) ? chosen : onlyGrammar(exports, path)),
    extensions: isTexts(exports.extensions) ? exports.extensions : undefined,
    passes: Object.fromEntries(passes.map(([key, value]) => [kebab(key), value as new () => Pass])),
  };
}

function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === "string");
}

function isPassClass(value: unknown): boolean {
  return typeof value === "function" && value.prototype instanceof Pass;
}

function kebab(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, "-").toLowerCase();
}

/** The one exported grammar that no other extends, combines or imports. */
function onlyGrammar(exports: Exports, path: string): GrammarClass {
  const all = Object.entries(exports).filter((entry): entry is [string, GrammarClass] =>
    isGrammar(entry[1]),
  );
  const builtOn = all.flatMap(([, grammar]) => [
    ...ancestryOf(grammar).slice(1),
    ...grammar.imports.flatMap(ancestryOf).filter((guest) => guest !== grammar),
  ]);
  const last = all.filter(([, grammar]) => !builtOn.includes(grammar));
  if (new Set(last.map(([, grammar]) => grammar)).size === 1) return last[0][1];
  throw new DefinitionError(
    last.length === 0
      ? `${path} exports no class that extends Grammar, no result of adopt, and no default { grammar, passes }. If it ` +
          "seems to, it imports another copy of chevrotain-passes than the one that is running."
      : `${path} exports several grammars. Choose ${listOf(last.map(([name]) => `${path}#${name}`))}.`,
  );
}

/** The key in `passes` that a name on the command line stands for. */
export function passKey(language: Language, name: string): string {
  const { grammar, passes = {}, passesElsewhere = {} } = language;
  const names = Object.keys(passes);
  const key = names.find((each) => each === name) ?? names.find((each) => each === kebab(name));
  if (key !== undefined) return key;
  const known = names.length > 0 ? `Choose ${listOf(names)}` : "Its module exports no pass";
  const advice = Object.hasOwn(passesElsewhere, name) ? passesElsewhere[name] : `${known}.`;
  throw new DefinitionError(`${grammar.name} has no pass ${quote(name)}. ${advice}`);
}

export function passSetup(language: Language, name: string): PassSetup {
  const { passes = {} } = language;
  const setup = passes[passKey(language, name)];
  return typeof setup === "function" ? { create: () => new setup() } : setup;
}
