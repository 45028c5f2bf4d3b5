import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { DefinitionError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import { diagram } from "../explain/diagram.js";
import { explain } from "../explain/explain.js";
import type { Flags, Language } from "../language/language.js";
import { addLanguageCommands } from "./commands.js";
import { addFlags, addParsingFlags, CHANGE_FLAGS, isGiven, unlessTaken } from "./flags.js";
import { Input } from "./input.js";
import { isOption, languageNeededFor } from "./language-position.js";
import { onLargeStack } from "./large-stack.js";
import { loadLanguage, namesLanguage, passSetup, type Aliases } from "./languages.js";
import { rewrite } from "./rewrite.js";
import { passesFor, run } from "./run.js";
import { addServe, prepareToServe } from "./serve.js";
import { Terminal } from "./terminal.js";
import { tree } from "./tree.js";
import { types } from "./types.js";

/** What the executable supplies, since the toolkit itself knows no language. */
export interface Bundle {
  readonly languages: Aliases;
  readonly examples: readonly string[];
}

const TAKE_LANGUAGE_OPTIONS = ["run", "tree", "explain", "serve"];

/** Runs the command line. It gives 0 for success, 1 for a fault in the input, 2 for a wrong call. */
export async function main(argv: readonly string[], bundle: Bundle): Promise<number> {
  const terminal = new Terminal();
  try {
    await (await programFor(argv, bundle, terminal)).parseAsync(argv, { from: "user" });
    return terminal.childExitCode ?? (terminal.failed ? 1 : 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    const isExpected = error instanceof DefinitionError || !(error instanceof Error);
    terminal.note(`error: ${isExpected ? messageOf(error) : error.stack}`);
    return 2;
  } finally {
    terminal.flush();
  }
}

/** A language brings options and commands, so it is loaded before the arguments are read. */
async function programFor(
  argv: readonly string[],
  bundle: Bundle,
  terminal: Terminal,
): Promise<Command> {
  const { languages, examples } = bundle;
  const { version } = createRequire(import.meta.url)("chevrotain-passes/package.json") as {
    version: string;
  };
  const help =
    `\nLANGUAGE is ${Object.keys(languages).join(", ")}, or the path of your own\n` +
    "JavaScript or TypeScript module. A FILE of - is standard input.\n\n" +
    `Examples:\n${examples.map((example) => `  chevrotain-passes ${example}`).join("\n")}\n\n` +
    "Exit codes: 0 for success, 1 for a fault in the input, 2 for a wrong call.";
  const program = new Command("chevrotain-passes")
    .description("Parse once, and run any number of passes over the tree.")
    .version(version)
    .exitOverride()
    .showHelpAfterError("Add --help to see how to call it.")
    .addHelpText("after", help);

  const [first = "", ...rest] = argv;
  if (first === "serve") prepareToServe(rest);
  const builtIn = addBuiltIns(new Command(), undefined, languages, terminal).commands.find(
    (command) => command.name() === first,
  );
  const named =
    builtIn && TAKE_LANGUAGE_OPTIONS.includes(first)
      ? await languageNeededFor(builtIn, rest, languages)
      : undefined;
  const language = named === undefined ? undefined : await loadLanguage(named, languages);
  addBuiltIns(program, language, languages, terminal);
  if (!isOption(first) && namesLanguage(first, languages)) {
    addLanguageCommands(
      program.command(first).description("the language's own commands"),
      await loadLanguage(first, languages),
      terminal,
    );
  } else if (!builtIn) {
    for (const name of Object.keys(languages)) {
      addLanguageCommands(program, await loadLanguage(name, languages), terminal);
    }
  }
  return program;
}

function addBuiltIns(
  program: Command,
  loaded: Language | undefined,
  aliases: Aliases,
  terminal: Terminal,
): Command {
  const inputFor = async (name: string, flags: Flags): Promise<Input> =>
    new Input(await loadLanguage(name, aliases), flags, terminal);
  const passes = loaded ? `: ${Object.keys(loaded.passes ?? {}).join(", ")}` : "";

  const running = program.command("run").option("--json", "print the results as JSON");
  addParsingFlags(addFlags(running, unlessTaken(CHANGE_FLAGS, loaded?.flags)), loaded)
    .description("parse each file once and run passes over its tree")
    .argument("<language>")
    .argument("<passes>", `names separated by commas${passes}`)
    .argument("<files...>", "files, or folders of them")
    .action(async (name: string, list: string, files: string[], flags: Flags) => {
      const input = await inputFor(name, flags);
      const [write, check, fix] = ["write", "check", "fix"].map((flag) =>
        isGiven(flag, flags, input.language),
      );
      const passes = passesFor(input, list, files);
      const code = passes.some(({ setup }) => setup.largeStack) ? await onLargeStack() : undefined;
      if (code !== undefined) terminal.childExitCode = code;
      else if (write || check || fix) await rewrite(input, passes, files, { write, check, fix });
      else await run(input, passes, files);
    });

  addParsingFlags(program.command("tree"), loaded)
    .description("print a file's tree")
    .arguments("<language> <file>")
    .action(async (name: string, file: string, flags: Flags) => {
      const input = await inputFor(name, flags);
      await tree(input, file).catch((error: unknown) => input.reportFault(error));
    });

  program
    .command("types")
    .description("write the node types of a module's grammars beside it")
    .arguments("<modules...>")
    .option("--check", "write nothing, and fail if a file is stale")
    .action(async (modules: string[], { check }: Flags) =>
      types(terminal, modules, check === true),
    );

  addFlags(program.command("explain"), loaded?.flags)
    .description("print each rule, where it comes from, and a pass's handler for it")
    .arguments("<language> [pass]")
    .action(async (name: string, pass: string | undefined, flags: Flags) => {
      const language = await loadLanguage(name, aliases);
      const setup = pass === undefined ? undefined : passSetup(language, pass);
      terminal.line(explain(language.grammar, setup?.create({ flags, print: () => {} })));
    });

  program
    .command("diagram")
    .description("print one HTML page of railroad diagrams")
    .arguments("<language>")
    .option("-o, --output <file>", "write the page to a file")
    .action(async (name: string, { output }: { output?: string }) => {
      const page = diagram((await loadLanguage(name, aliases)).grammar);
      if (output === undefined) return terminal.text(page);
      try {
        writeFileSync(output, page);
      } catch (cause) {
        throw new DefinitionError(`Cannot write ${output}: ${messageOf(cause)}`, { cause });
      }
    });

  addServe(program, loaded, aliases);
  return program;
}
