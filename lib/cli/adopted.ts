// A module that exports the result of `adopt` and a function `parse`, in place of a grammar.
import type { IToken } from "chevrotain";
import { isAdopted, type Adopted } from "../adopt/adopt.js";
import { isCstNode } from "../adopt/draft.js";
import { DiagnosticList } from "../diagnostics/diagnostic.js";
import { DefinitionError, ParseError } from "../diagnostics/errors.js";
import { describeValue, listOf, messageOf } from "../diagnostics/wording.js";
import { fileError, type DecodedFile } from "../files/decode.js";
import { Grammar, type GrammarClass } from "../grammar/grammar.js";
import { adoptedGrammars, type AdoptedGrammar } from "../model/adopted.js";
import type { ParseOptions } from "../parse/options.js";
import { limitsOf } from "../parse/parse.js";
import { TreeNode } from "../tree/node.js";
import type { Exports } from "./modules.js";

/** An error of Chevrotain's lexer, which has an offset, or of its parser, which has a token. */
interface Fault {
  readonly message: string;
  readonly offset?: number;
  readonly length?: number;
  readonly token?: Partial<IToken>;
}

/** What `parse` may give in place of a bare CST, as Chevrotain's own examples do. */
interface Outcome {
  readonly cst?: unknown;
  readonly errors?: readonly Fault[];
  readonly lexErrors?: readonly Fault[];
  readonly parseErrors?: readonly Fault[];
}

/** By the class that stands for it. */
export const adoptedModules = new WeakMap<GrammarClass, AdoptedModule>();

/**
 * A class without rules that stands for a module's adopted parser wherever the command line hands a
 * grammar on. `chosen` is the export that was asked for. Nothing if the module has no adopted parser.
 */
export function adoptedIn(
  exports: Exports,
  chosen: unknown,
  path: string,
): GrammarClass | undefined {
  const all = Object.entries(exports).filter((entry): entry is [string, Adopted] =>
    isAdopted(entry[1]),
  );
  const found = all.filter(([, value]) => !isAdopted(chosen) || value === chosen);
  if (found.length === 0) return undefined;
  if (new Set(found.map(([, value]) => value)).size > 1) {
    const choices = listOf(found.map(([name]) => `${path}#${name}`));
    throw new DefinitionError(`${path} exports several adopted parsers. Choose ${choices}.`);
  }
  const [[name, adopted]] = found;
  const rules = adoptedGrammars.get(adopted) as AdoptedGrammar;
  class StandIn extends Grammar {}
  Object.defineProperty(StandIn, "name", { value: rules.parser?.constructor.name || name });
  adoptedGrammars.set(StandIn, rules);
  adoptedModules.set(StandIn, new AdoptedModule(path, adopted, rules, exports.parse));
  return StandIn;
}

/** Parses files by a module's own function. */
class AdoptedModule {
  constructor(
    private readonly path: string,
    private readonly adopted: Adopted,
    private readonly rules: AdoptedGrammar,
    private readonly parse: unknown,
  ) {}

  /** As a parse with `recover`: where there is a tree in spite of errors, its source lists them. */
  treeOf(file: DecodedFile, options: ParseOptions): TreeNode {
    const { name, text } = file;
    const { maxInputLength, maxDiagnostics } = limitsOf(options);
    if ((options.engine ?? options.maxTokens ?? options.maxDepth) !== undefined) {
      throw new DefinitionError(
        `${this.path} parses by itself, so --engine, --max-tokens and --max-depth do not apply.`,
      );
    }
    if (text.length > maxInputLength)
      throw fileError(
        name,
        `The input is longer than ${maxInputLength} characters (limit maxInputLength)`,
      );

    const { result, faults } = this.attempt(file);
    const diagnostics = new DiagnosticList(maxDiagnostics, file.diagnostics);
    const places = faults.map((fault) => ({ ...placeOf(fault, text), message: fault.message }));
    for (const { offset, length, message } of places.sort((a, b) => a.offset - b.offset))
      diagnostics.add({ file: { name, text }, offset, length }, "error", oneLine(message));
    if (result === undefined && faults.length > 0) throw new ParseError(diagnostics.items);

    const tree = this.asTree(result, text);
    // The function is given only the text, so its tree cannot know the file or the limit.
    Object.assign(tree.source.written, { name });
    Object.assign(tree.source, { maxDiagnostics, diagnostics: diagnostics.items });
    return tree;
  }

  /** Calls the function, and gathers the errors that it gives, throws or leaves in the parser. */
  private attempt({ name, text }: DecodedFile): { result?: unknown; faults: Fault[] } {
    const { parse, path, rules } = this;
    if (typeof parse !== "function") {
      throw new DefinitionError(
        `${path} exports an adopted parser, but no function parse(text) that gives a CST or a tree.`,
      );
    }
    const errorsOfParser = (): readonly Fault[] =>
      (rules.parser as Outcome | undefined)?.errors ?? [];
    // The function may give up before it hands the parser its input, which clears the last file's errors.
    const stale = new Set(errorsOfParser());
    const left = (): Fault[] => errorsOfParser().filter((each) => !stale.has(each));
    try {
      const given: unknown = parse(text);
      const isWrapped = typeof given === "object" && given !== null && "cst" in given;
      const outcome: Outcome = isWrapped ? given : { cst: given };
      const { cst, errors = [], lexErrors = [], parseErrors = [] } = outcome;
      return {
        result: cst,
        faults: [...new Set([...errors, ...lexErrors, ...parseErrors, ...left()])],
      };
    } catch (error) {
      if (left().length > 0) return { faults: left() };
      if ([DefinitionError, TypeError, ReferenceError].some((bug) => error instanceof bug))
        throw error;
      const { token, offset } = Object(error) as Fault;
      if (token === undefined && offset === undefined)
        throw fileError(name, oneLine(messageOf(error)));
      return { faults: [error as Fault] };
    }
  }

  private asTree(result: unknown, text: string): TreeNode {
    const { path } = this;
    if (result instanceof TreeNode) {
      if (result.source.origin === this.rules && result.source.text === text) return result;
      throw new DefinitionError(
        `The function parse of ${path} must make its tree from the whole text, by the adopted parser that the module exports.`,
      );
    }
    if (isCstNode(result)) return this.adopted.tree(result, text) as unknown as TreeNode;
    throw new DefinitionError(
      `The function parse of ${path} must give a CST, a tree or { cst, errors }, but gave ${describeValue(result)}.`,
    );
  }
}

/** The token for the end of the input has no offset. */
function placeOf(
  { token, offset, length }: Fault,
  text: string,
): { offset: number; length: number } {
  const start = token?.startOffset ?? offset ?? NaN;
  return start >= 0 && start <= text.length
    ? { offset: start, length: token?.image?.length ?? length ?? 0 }
    : { offset: text.trimEnd().length, length: 0 };
}

/** Chevrotain's messages have several lines, and a diagnostic has one. */
function oneLine(message: string): string {
  return message
    .split("\n")
    .map((line) => line.trim())
    .join(" ");
}
