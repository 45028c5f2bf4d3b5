import type { Diagnostic } from "../diagnostics/diagnostic.js";
import type { GrammarClass } from "../grammar/grammar.js";
import type { Declaration, Names } from "../names/types.js";
import type { Pass } from "../pass/pass.js";
import type { Node, Token, UntypedNode } from "../tree/types.js";

/** The values of a call's options, by their long names in camel case. */
export type Flags = Readonly<Record<string, string | readonly string[] | boolean | undefined>>;

export interface Flag {
  /** As in `"-I, --include <dir>"`. With no `<value>` it is a switch. */
  readonly syntax: string;
  readonly description: string;
  readonly choices?: readonly string[];
  /** Whether it may be given several times, and so has an array as its value. */
  readonly repeats?: boolean;
}

/** A pass that needs more than `new` to be run from the command line. */
export interface PassSetup<P extends Pass = Pass> {
  /** `print` writes a line to standard output, and does nothing under `--json`. */
  create(call: { readonly flags: Flags; readonly print: (line: string) => void }): P;
  /** The result as text, without `--json`. If it gives none, a string is itself and data is JSON. */
  show?(result: ReturnType<P["run"]>): string | undefined;
  /** For an interpreter: `run` starts Node again with all the stack that the system gives. */
  readonly largeStack?: boolean;
}

/** What a command is given to do its work. */
export interface CommandCall {
  readonly args: readonly string[];
  readonly flags: Flags;
  /** Parses a file as `run` does, and prints its warnings. */
  parse(path: string): Promise<UntypedNode<`${string}.root`>>;
  /** A file's bytes, or those of standard input for `-`. A terminal shows the progress. */
  read(path: string): AsyncIterable<Uint8Array>;
  /** Writes to standard output, and resolves when there is room for more. */
  write(data: string | Uint8Array): Promise<void>;
  /** Prints a diagnostic, or an error about a file as a whole. Any error makes the exit code 1. */
  report(problem: Diagnostic | { readonly file: string; readonly message: string }): void;
}

/** A command that a language adds: `chevrotain-passes LANGUAGE NAME ARGS...`. */
export interface Command {
  readonly description: string;
  /** As in `"<copybook> <data>"`. */
  readonly arguments: string;
  /** Whether a folder among the arguments stands for its files of the language, as for `run`. */
  readonly takesFolders?: boolean;
  readonly flags?: readonly Flag[];
  /** A `DefinitionError` from here counts as a wrong call. */
  run(call: CommandCall): Promise<void> | void;
}

/** A pass for the language server: a key of `passes`, a class, or a function that makes one. */
export type EditorPass =
  | string
  | (new () => Pass)
  | {
      /** `indent` is one step of the editor's indentation, for a pass that formats. */
      create(call: {
        readonly flags: Flags;
        readonly print: (line: string) => void;
        readonly indent?: string;
      }): Pass;
    };

/** The token that an editor asks about. */
export interface Hovered {
  readonly token: Token;
  /** The node that holds the token. */
  readonly node: Node;
  readonly declaration: Declaration | undefined;
  readonly names: Names | undefined;
}

/** What the language server uses. A pass that is not named here is sought among `passes`. */
export interface EditorSetup {
  /** A `Scopes`. */
  readonly names?: EditorPass;
  /** The passes that run on each change, for their diagnostics. */
  readonly lint?: readonly EditorPass[];
  /** A `Formatter`, or any other pass that gives text. */
  readonly format?: EditorPass;
  /** Markdown to show for a token, under its declaration if it has one. */
  hover?(at: Hovered): string | undefined | Promise<string | undefined>;
  /** Languages for the files that have their extensions and not this one's, such as headers. */
  readonly others?: readonly Language[];
}

/** What the command line needs to know of a language. A module exports it as its default. */
export interface Language {
  readonly grammar: GrammarClass;
  readonly passes?: Readonly<Record<string, (new () => Pass) | PassSetup>>;
  /** By the name of a pass that users may seek here in vain: a sentence on where to find it. */
  readonly passesElsewhere?: Readonly<Record<string, string>>;
  /** Such as `".calc"`. A folder on the command line stands for its files that end in these. */
  readonly extensions?: readonly string[];
  /** The passes whose text is not in this language, and which `--write` must not put in a file's place. */
  readonly translators?: readonly string[];
  /** Options for every command that parses. */
  readonly flags?: readonly Flag[];
  /** Turns flags into further options for `parse`. */
  parseOptions?(flags: Flags, path: string | undefined): object;
  readonly commands?: Readonly<Record<string, Command>>;
  readonly editor?: EditorSetup;
}
