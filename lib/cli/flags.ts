import { InvalidArgumentError, Option, type Command } from "commander";
import type { Flag, Flags, Language } from "../language/language.js";
import { DEFAULT_LIMITS } from "../parse/options.js";

function count(value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a whole number, at least 1.");
}

/** The options of `run` that change files, or ask what would change. */
export const CHANGE_FLAGS: readonly Flag[] = [
  { syntax: "--write", description: "put the text that the pass gives into each file" },
  { syntax: "--fix", description: "apply the fixes of the passes' diagnostics to each file" },
  { syntax: "--check", description: "write nothing, and fail if a file would change" },
];

export const DIAGNOSTICS_FLAG: Flag = {
  syntax: "--diagnostics <format>",
  description: "print each diagnostic as text, or as a line of JSON",
  choices: ["text", "json"],
};

/** A language may have an option with the name of one of those above, and then it is the language's. */
function isTaken(name: string, own: readonly Flag[] = []): boolean {
  return own.some(({ syntax }) => new Option(syntax).attributeName() === name);
}

export function unlessTaken(flags: readonly Flag[], own: readonly Flag[] | undefined): Flag[] {
  return flags.filter(({ syntax }) => !isTaken(new Option(syntax).attributeName(), own));
}

/** Whether a call has the toolkit's option of some name. */
export function isGiven(name: string, flags: Flags, language: Language): boolean {
  return flags[name] !== undefined && !isTaken(name, language.flags);
}

export function addFlags(command: Command, flags: readonly Flag[] = []): Command {
  for (const { syntax, description, choices, repeats } of flags) {
    const option = new Option(syntax, description);
    if (choices) option.choices(choices);
    if (repeats)
      option.argParser((value, earlier: string[] | undefined) => [...(earlier ?? []), value]);
    command.addOption(option);
  }
  return command;
}

/** The options of every command that parses a file, and then those of the language. */
export function addParsingFlags(command: Command, language: Language | undefined): Command {
  const { maxInputLength, maxTokens, maxDepth, maxDiagnostics } = DEFAULT_LIMITS;
  command
    .option("--encoding <name>", "the source's encoding, such as windows-1252 or cp037")
    .addOption(new Option("--engine <name>", "force Chevrotain's engine").choices(["chevrotain"]))
    .option("--max-input-length <n>", `characters in a file (default: ${maxInputLength})`, count)
    .option("--max-tokens <n>", `tokens in a file (default: ${maxTokens})`, count)
    .option("--max-depth <n>", `levels of nesting (default: ${maxDepth})`, count)
    .option(
      "--max-diagnostics <n>",
      `messages for a parse or a pass (default: ${maxDiagnostics})`,
      count,
    );
  addFlags(command, language?.flags);
  const isFree = !command.options.some((option) => option.attributeName() === "diagnostics");
  return addFlags(command, isFree ? [DIAGNOSTICS_FLAG] : []);
}
