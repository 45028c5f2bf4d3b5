// Loading a module runs it, so an input file or an option's value must never be taken for the
// LANGUAGE. But a language brings options, and so may have to be found before they can be read.
import { readFileSync } from "node:fs";
import { Option, type Command } from "commander";
import { DefinitionError } from "../diagnostics/errors.js";
import { CHANGE_FLAGS, DIAGNOSTICS_FLAG } from "./flags.js";
import { loadLanguage, namesLanguage, pathOf, type Aliases } from "./languages.js";

/**
 * The LANGUAGE among the arguments of `command`, if its options are needed to read the others or to
 * print help. Otherwise it is loaded later, when the call is known to be whole.
 */
export async function languageNeededFor(
  command: Command,
  args: readonly string[],
  aliases: Aliases,
): Promise<string | undefined> {
  // These mean what the language says if it has options of their names, so it must be asked.
  const syntaxes = [...CHANGE_FLAGS, DIAGNOSTICS_FLAG].map(({ syntax }) => syntax);
  const options = command.options.filter(({ flags }) => !syntaxes.includes(flags));
  const yielding = command.options.filter(({ flags }) => syntaxes.includes(flags));
  const end = args.includes("--") ? args.indexOf("--") : args.length;
  if (args.slice(0, end).every((arg) => !isOption(arg) || optionFor(arg, options))) return;

  const known = [...options, new Option("-h, --help")];
  const places = firstOperands(args, known);
  const possible = places.filter((at) => namesLanguage(args[at] ?? "", aliases));
  if (possible.length === 0) return undefined;
  if (places.length === 1) return args[places[0]];
  // An option that only the language knows comes first, and may or may not take a value.
  for (const at of possible) {
    const isBundled = Object.hasOwn(aliases, args[at]);
    if (!isBundled && possible.length > 1) continue;
    const own = isBundled
      ? ((await loadLanguage(args[at], aliases)).flags ?? []).map(({ syntax }) => syntax)
      : syntaxesWrittenIn(pathOf(args[at]));
    const settled = firstOperands(args, [
      ...known,
      ...own.map((each) => new Option(each)),
      ...yielding,
    ]);
    if (settled.length === 1 && settled[0] === at) return args[at];
  }
  const all = [...known, ...yielding];
  const [place, other] = firstOperands(args, all);
  if (other === undefined) return possible.includes(place) ? args[place] : undefined;
  const unknown = args.find((arg) => isOption(arg) && !optionFor(arg, all));
  throw new DefinitionError(
    `unknown option '${unknown}'. If it is the language's own, put it after the language.`,
  );
}

export function isOption(arg: string): boolean {
  return arg.length > 1 && arg.startsWith("-");
}

/** The option that an argument gives, perhaps with its value: `--name=value` or `-Ivalue`. */
function optionFor(arg: string, options: readonly Option[]): Option | undefined {
  return options.find(
    ({ long, short, required, optional }) =>
      arg.split("=")[0] === long ||
      arg === short ||
      ((required || optional) && arg.slice(0, 2) === short),
  );
}

/**
 * Each place where the first argument that is no option and no option's value can stand. A place
 * past the end means that there may be none.
 */
function firstOperands(args: readonly string[], options: readonly Option[]): number[] {
  const reached = new Set([0]);
  const places = new Set<number>();
  for (const at of reached) {
    const arg = args[at] ?? "";
    if (arg === "--" || !isOption(arg)) {
      places.add(arg === "--" ? at + 1 : at);
      continue;
    }
    const option = optionFor(arg, options);
    const hasValue = arg.startsWith("--") ? arg.includes("=") : option && arg.length > 2;
    const takesNext =
      option && (option.required || (option.optional && !isOption(args[at + 1] ?? "")));
    if (hasValue || !takesNext) reached.add(at + 1);
    if (!hasValue && (takesNext || !option)) reached.add(at + 2);
  }
  return [...places];
}

/** The options that a module's text declares, as in `syntax: "--unit <text>"`. It is not run. */
function syntaxesWrittenIn(path: string): string[] {
  const declaration = /\bsyntax:\s*["'`]((?:-\w[ ,|]+)?--\w[\w-]*|-\w)( [<[][\w=-]+[>\]])?["'`]/g;
  try {
    const found = readFileSync(path, "utf8").matchAll(declaration);
    return [...found].map(([, names, value = ""]) => names + value);
  } catch {
    return [];
  }
}
