// Chooses the passes of a language that the server may run.
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue, listOf, messageOf, quote } from "../diagnostics/wording.js";
import { Formatter } from "../format/formatter.js";
import type { EditorPass, Flags, Language } from "../language/language.js";
import { adoptedGrammars } from "../model/adopted.js";
import { Scopes } from "../names/scopes.js";
import type { ParseOptions } from "../parse/options.js";
import { stateOf, type Pass } from "../pass/pass.js";
import { Rewriter } from "../pass/rewriter.js";
import { Walker } from "../pass/walker.js";
import { asGrammar } from "../rule/grammar-like.js";
import { mayExecute } from "./interpreters.js";
import { logLine } from "./output.js";

/** Each run gets a new instance, so that no pass keeps a closed document alive in its fields. */
export type Maker = (indent?: string) => Pass;

interface Candidate {
  readonly key: string;
  readonly make: Maker;
  readonly sample: Pass;
}

/** A language, with the flags of the call and the passes for each job. */
export class Tools {
  readonly names: Maker | undefined;
  readonly format: Maker | undefined;
  readonly lint: readonly Maker[];
  private readonly others: readonly Tools[];
  private readonly makers = new Map<EditorPass, Maker>();

  constructor(
    readonly language: Language,
    private readonly flags: Flags,
  ) {
    asGrammar(language?.grammar, "The grammar of the language to serve");
    if (adoptedGrammars.has(language.grammar)) {
      throw new DefinitionError(
        `${language.grammar.name} is an adopted parser, and the language server needs a class that extends Grammar. Port it first.`,
      );
    }
    // A wrong flag should stop the call, and not each parse.
    this.optionsFor(undefined);
    const { names, format, lint, others = [] } = language.editor ?? {};
    const found = names && format && lint ? [] : this.candidates();
    const best = (key: string, fits: (each: Candidate) => boolean): Maker | undefined => {
      const fitting = found.filter(fits);
      const named = fitting.find((each) => each.key === key);
      const heirs = named ? fitting.filter((it) => covers(it.sample, named.sample)) : fitting;
      return (outermost(heirs).at(0) ?? named)?.make;
    };
    this.names = names ? this.makerOf(names) : best("names", (it) => it.sample instanceof Scopes);
    const formats = ({ key, sample }: Candidate): boolean =>
      sample instanceof Formatter || key === "format";
    this.format = format ? this.makerOf(format) : best("format", formats);
    const isLint = ({ key, sample, make }: Candidate): boolean => {
      if (!(sample instanceof Walker) || sample instanceof Rewriter) return false;
      if (make === this.format) return false;
      // A Scopes that the language has passed over for another is not meant for the editor.
      if (sample instanceof Scopes) return make === this.names || !names;
      if (!mayExecute(key, membersOf(sample))) return true;
      logLeftOut(key);
      return false;
    };
    this.lint =
      lint?.map((each) => this.makerOf(each)) ??
      outermost(found.filter(isLint)).map(({ make }) => make);
    this.others = others.map((other) => new Tools(other, flags));
    if (names && !(this.names?.() instanceof Scopes))
      throw new DefinitionError("The pass in editor.names must extend Scopes.");
  }

  /** Whether a file has one of the language's extensions. */
  owns(path: string): boolean {
    return (this.language.extensions ?? []).some((each) =>
      path.toLowerCase().endsWith(each.toLowerCase().replace(/^\.?/, ".")),
    );
  }

  /** The extensions of the language, and those of its `others`. */
  get extensions(): string[] {
    return [this, ...this.others].flatMap(({ language }) => language.extensions ?? []);
  }

  forFile(path = ""): Tools {
    return [this, ...this.others].find((each) => each.owns(path)) ?? this;
  }

  optionsFor(path: string | undefined): ParseOptions {
    const { encoding, engine, maxInputLength, maxTokens, maxDepth, maxDiagnostics } = this.flags;
    const common = { encoding, engine, maxInputLength, maxTokens, maxDepth, maxDiagnostics };
    const own = this.language.parseOptions?.(this.flags, path);
    return { ...common, ...own, file: path, recover: true } as ParseOptions;
  }

  private candidates(): Candidate[] {
    return Object.entries(this.language.passes ?? {}).flatMap(([key, setup]) => {
      // An interpreter is not even made if that can be helped, since it may open what it needs.
      const isA = (kind: new () => Pass): boolean =>
        typeof setup === "function" && setup.prototype instanceof kind;
      if (typeof setup !== "function" && setup?.largeStack) return [];
      if (mayExecute(key, []) && !isA(Scopes) && !isA(Formatter)) {
        if (isA(Walker) && !isA(Rewriter) && !this.language.editor?.lint) logLeftOut(key);
        return [];
      }
      try {
        const make = this.makerOf(key);
        return [{ key, make, sample: make() }];
      } catch (error) {
        logLine(`The pass ${key} is not used, because it cannot be made: ${messageOf(error)}`);
        return [];
      }
    });
  }

  /** One pass has one maker, however it is named, so that it runs once for a tree. */
  private makerOf(given: EditorPass): Maker {
    const { passes = {} } = this.language;
    if (typeof given === "string" && !Object.hasOwn(passes, given)) {
      const keys = Object.keys(passes);
      const known = keys.length > 0 ? `only ${listOf(keys, "and")}` : "none";
      throw new DefinitionError(
        `editor names the pass ${quote(given)}, but the language has ${known}.`,
      );
    }
    const pass: EditorPass = typeof given === "string" ? passes[given] : given;
    if (typeof pass !== "function" && typeof pass?.create !== "function") {
      throw new DefinitionError(
        `editor needs the name of a pass, a class or { create }, but got ${describeValue(pass)}.`,
      );
    }
    const make: Maker =
      this.makers.get(pass) ??
      ((indent) =>
        typeof pass === "function"
          ? new pass()
          : pass.create({ flags: this.flags, print: logLine, indent }));
    this.makers.set(pass, make);
    return make;
  }
}

function logLeftOut(key: string): void {
  logLine(
    `The pass ${key} is not run as lint, since it may execute the program. To run it, list it in editor.lint.`,
  );
}

/** Leaves out each pass that another extends or includes, as a dialect's does with its base's. */
function outermost(candidates: readonly Candidate[]): Candidate[] {
  return candidates.filter(({ sample }) => !candidates.some((it) => covers(it.sample, sample)));
}

function covers(outer: Pass, { constructor }: Pass): boolean {
  return (
    outer.constructor !== constructor &&
    membersOf(outer).some((member) => member instanceof constructor)
  );
}

function membersOf(pass: Pass): object[] {
  try {
    return stateOf(pass, "serve").table.passes.map((member) => member.pass);
  } catch {
    // A mistake in its table is logged when the pass runs.
    return [pass];
  }
}
