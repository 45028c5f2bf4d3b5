import type { Command as Program } from "commander";
import { fileDiagnostic } from "../diagnostics/diagnostic.js";
import type { CommandCall, Flags, Language } from "../language/language.js";
import { addFlags, addParsingFlags } from "./flags.js";
import { filesOf } from "./folders.js";
import { displayName, Input } from "./input.js";
import type { Terminal } from "./terminal.js";

/** Adds the commands that a language brings, unless `parent` has one of that name. */
export function addLanguageCommands(parent: Program, language: Language, terminal: Terminal): void {
  for (const [name, command] of Object.entries(language.commands ?? {})) {
    if (parent.commands.some((other) => other.name() === name)) continue;
    const added = parent.command(name).description(command.description);
    if (command.arguments.trim() !== "") added.arguments(command.arguments);
    const flags = [...(command.flags ?? []), ...(language.flags ?? [])];
    addParsingFlags(addFlags(added, command.flags), language).action(async () => {
      const input = new Input({ ...language, flags }, added.opts<Flags>(), terminal);
      try {
        const args = command.takesFolders ? [...filesOf(input, added.args)] : added.args;
        await command.run(callWith(input, args));
      } catch (error) {
        input.reportFault(error);
      }
    });
  }
}

function callWith(input: Input, args: readonly string[]): CommandCall {
  const { flags, terminal } = input;
  return {
    args,
    flags,
    parse: (path) => input.parse(path) as unknown as ReturnType<CommandCall["parse"]>,
    read: (path) => input.read(path),
    write: (data) => terminal.write(data),
    report: (problem) =>
      terminal.report([
        "severity" in problem
          ? problem
          : fileDiagnostic(displayName(problem.file), "error", problem.message),
      ]),
  };
}
