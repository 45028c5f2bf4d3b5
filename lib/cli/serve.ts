import { Option, type Command } from "commander";
import type { Flags, Language } from "../language/language.js";
import { claimStandardOutput } from "../server/output.js";
import { addParsingFlags } from "./flags.js";
import { loadLanguage, type Aliases } from "./languages.js";

/** Call this before the language is loaded, because a module may print while it loads. */
export function prepareToServe(args: readonly string[]): void {
  if (!args.includes("--help") && !args.includes("-h")) claimStandardOutput();
}

/** Adds the `serve` command. The server's own modules are loaded only when it runs. */
export function addServe(program: Command, loaded: Language | undefined, aliases: Aliases): void {
  const command = addParsingFlags(program.command("serve"), loaded)
    .description("be a language server for an editor, on standard input and output")
    .argument("<language>")
    .action(async (name: string, flags: Flags) => {
      const language = await loadLanguage(name, aliases);
      const { serve } = await import("../server/index.js");
      serve(language, { flags });
    });
  const fromEditors = [
    new Option("--stdio", "has no effect, and is accepted because editors pass it"),
    // The library of the protocol reads this one itself, and exits when that process is gone.
    new Option("--clientProcessId <id>").hideHelp(),
  ];
  for (const option of fromEditors)
    if (!command.options.some(({ long }) => long === option.long)) command.addOption(option);
}
