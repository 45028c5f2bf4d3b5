import { InvalidArgumentError, Option, type Command } from "commander";
import type { Flag, Language } from "../language/language.js";
import { DEFAULT_LIMITS } from "../parse/options.js";

function count(value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new InvalidArgumentError("It must be a whole number, at least 1.");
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
  return addFlags(command, language?.flags);
}
