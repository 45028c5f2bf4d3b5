import { AsyncLocalStorage } from "node:async_hooks";
import { statSync } from "node:fs";
import { fileDiagnostic, type Diagnostic } from "../diagnostics/diagnostic.js";
import { ParseError, PassError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import { messageOf } from "../diagnostics/wording.js";
import type { DecodedFile } from "../files/decode.js";
import { reading } from "../files/read.js";
import { errorRule } from "../grammar/rules-of.js";
import { ResolvedNames } from "../names/names.js";
import type { Names } from "../names/types.js";
import type { ParseOptions } from "../parse/options.js";
import { parse } from "../parse/parse.js";
import { diagnosticsOf, stateOf, type Pass } from "../pass/pass.js";
import type { Node } from "../tree/types.js";
import { keyOf, writtenAt, type Document } from "./places.js";
import type { Maker, Tools } from "./tools.js";

/** What an analysis needs of the server. */
export interface Surroundings {
  /** The open document of a file, by its key. */
  opened(key: string): Document | undefined;
  /** Tells the user of a mistake in the language's own code. */
  log(what: string, error: unknown): void;
}

export interface Outcome {
  /** A pass that has failed has none. */
  readonly result?: unknown;
  readonly diagnostics: readonly Diagnostic[];
}

/** The analysis for which the language's code is running. It follows that code across an `await`. */
const active = new AsyncLocalStorage<Analysis>();

/** What is known of one version of a document: its tree, and the results of the passes that have run. */
export class Analysis {
  /** Stands for it where its tree must not be kept alive. */
  readonly id = Symbol();
  /** There is none if the text is past a limit. */
  readonly tree: Node | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The other files that the parse and the passes have read, by key. */
  readonly reads = new Map<string, { stamp: unknown; file?: SourceText }>();
  private readonly outcomes = new Map<Maker, Promise<Outcome>>();

  static {
    reading.through = (path, fromDisk) => active.getStore()?.read(path, fromDisk) ?? fromDisk();
  }

  constructor(
    readonly document: Document,
    readonly tools: Tools,
    readonly surroundings: Surroundings,
  ) {
    try {
      this.tree = this.within(() => parse(tools.language.grammar, document.text, this.options));
      this.diagnostics = this.tree.source.diagnostics;
    } catch (error) {
      if (!(error instanceof ParseError)) surroundings.log("The parser failed", error);
      this.diagnostics =
        error instanceof ParseError
          ? error.diagnostics.slice(-1)
          : [fileDiagnostic(document.name, "error", `The parser failed: ${messageOf(error)}`)];
    }
  }

  get options(): ParseOptions {
    const { name, uri } = this.document;
    return { ...this.tools.optionsFor(name === uri ? undefined : name), file: name };
  }

  /** Whether every other file that it has read is still as it was. */
  get isCurrent(): boolean {
    return [...this.reads].every(([key, { stamp }]) => stamp === this.stampOf(key));
  }

  get hasSyntaxErrors(): boolean {
    return this.diagnostics.some(({ severity }) => severity === "error");
  }

  /** The analysis that it would be if some files, given by key, had other texts. */
  withTexts(texts: ReadonlyMap<string, string>): Analysis {
    const { document, tools, surroundings } = this;
    const changed = (key: string): Document | undefined => {
      const text = texts.get(key);
      return text === undefined ? undefined : { ...document, key, text };
    };
    return new Analysis(changed(document.key) ?? document, tools, {
      opened: (key) => changed(key) ?? surroundings.opened(key),
      log: surroundings.log,
    });
  }

  /** Runs the language's own code, for which `readSource` then gives the open documents. */
  within<T>(action: () => T): T {
    return active.run(this, action);
  }

  /** Runs a pass, unless it has run. It never throws. */
  outcomeOf(make: Maker): Promise<Outcome> {
    const outcome = this.outcomes.get(make) ?? this.within(() => this.perform(make));
    this.outcomes.set(make, outcome);
    return outcome;
  }

  async names(): Promise<Names | undefined> {
    const { names } = this.tools;
    const result = names && ((await this.outcomeOf(names)).result as Partial<Names> | undefined);
    return result?.declarationOf && (result as Names);
  }

  /** Its tree, and those that the tree imports. */
  async roots(): Promise<readonly Node[]> {
    const names = await this.names();
    return names instanceof ResolvedNames ? names.roots : this.tree ? [this.tree] : [];
  }

  private async perform(make: Maker): Promise<Outcome> {
    if (this.tree === undefined) return { diagnostics: [] };
    let pass: Pass | undefined;
    const reported = (): readonly Diagnostic[] =>
      pass ? diagnosticsOf(stateOf(pass, "The language server")) : [];
    try {
      pass = make();
      return { result: await pass.run(this.tree), diagnostics: reported() };
    } catch (error) {
      if (this.hasSyntaxErrors && isRefusalOfTree(error, this.tree))
        return { diagnostics: reported() };
      const faults = faultsOf(error);
      if (faults.length === 0)
        this.surroundings.log(`${pass?.constructor.name ?? "A pass"} failed`, error);
      return { diagnostics: [...reported(), ...faults] };
    }
  }

  /** Gives a file to `readSource`, and notes that it was read. */
  read(name: string, fromDisk: () => DecodedFile): DecodedFile {
    const key = keyOf(name);
    if (key === this.document.key) return { name, text: this.document.text, diagnostics: [] };
    const stamp = this.stampOf(key);
    // A file that cannot be read counts too, because it may be there later.
    this.reads.set(key, { stamp });
    const text = this.surroundings.opened(key)?.text;
    const file = text === undefined ? fromDisk() : { name, text, diagnostics: [] };
    this.reads.set(key, { stamp, file });
    return file;
  }

  /** A value that changes whenever a file does. */
  private stampOf(key: string): unknown {
    const document = this.surroundings.opened(key);
    if (document) return document;
    try {
      const { ctimeMs, size } = statSync(key);
      return `${ctimeMs} ${size}`;
    } catch {
      return undefined;
    }
  }
}

/** The diagnostics of an error that the input is to blame for: a `failAt`, or an import that fails. */
function faultsOf(error: unknown): readonly Diagnostic[] {
  if (!(error instanceof PassError)) return [];
  const { cause, diagnostics } = error;
  if (!("cause" in error)) return diagnostics;
  if (!(cause instanceof ParseError)) return [];
  const message = cause.message.split("\n")[0];
  const located = cause.diagnostics.filter(({ excerpt }) => excerpt !== "");
  return [{ ...diagnostics[0], message }, ...located];
}

/** Whether a pass has refused a broken tree as a whole, or one of its error nodes. The parser has said why. */
function isRefusalOfTree(error: unknown, tree: Node): boolean {
  if (!(error instanceof PassError) || "cause" in error) return false;
  const [{ offset, length }] = error.diagnostics;
  const whole = writtenAt(tree);
  const isWhole = offset === whole.offset && length === whole.length;
  return error.rule === String(errorRule) || (isWhole && error.rule === String(tree.rule));
}
