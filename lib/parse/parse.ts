import { DiagnosticList, type Diagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError, ParseError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import { describeValue } from "../diagnostics/wording.js";
import type { Definition, Model } from "../model/model.js";
import { asGrammar } from "../rule/grammar-like.js";
import { asRule, RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import type { TreeNode } from "../tree/node.js";
import { checkPieces, type Piece } from "../tree/pieces.js";
import { TreeSource } from "../tree/source.js";
import { analysisOf, type Analysis } from "./analysis.js";
import { attempt, type Job } from "./attempt.js";
import type { Complaint } from "./cursor.js";
import { DEFAULT_LIMITS, type Limits, type ParseOptions, type Report } from "./options.js";
import { diagnose } from "./recovery/diagnose.js";

/**
 * Valid input is parsed once, and pays nothing for recovery. Any other goes to `diagnose`, which works from
 * the grammar alone, so every engine gives the same errors. `earlier` are from decoding a file.
 */
export function parse(
  grammar: unknown,
  text: string,
  options: ParseOptions = {},
  earlier: readonly Diagnostic[] = [],
): TreeNode {
  const job = jobFor(
    analysisOf(asGrammar(grammar, "parse, called on its class,")),
    text,
    options,
    earlier,
  );
  const { scan, lexical } = job;
  const outcome = attempt(job, scan);
  const { root, cursor } = outcome;
  const isClean = root && cursor.complaints.length + lexical.length === 0 && !scan.stopped;
  const tree = isClean ? root : diagnose(job, outcome, options.recover === true);
  scan.source.unlinkedRoot = tree;
  scan.release();
  return tree;
}

/** Checks the arguments of a parse, and lexes its text. */
export function jobFor(
  analysis: Analysis,
  text: string,
  options: ParseOptions,
  earlier: readonly Diagnostic[] = [],
): Job {
  const { model, modes, scanner } = analysis;
  const { args, engine, mode } = options;
  if (typeof text !== "string") {
    throw new DefinitionError(
      `${model.name}.parse needs a string, but got ${describeValue(text)}.`,
    );
  }
  if (args !== undefined && !Array.isArray(args)) {
    throw new DefinitionError(`The option args needs an array, but got ${describeValue(args)}.`);
  }
  const startsAtRoot = options.rule === undefined && !(options instanceof RuleObject);
  const start = startsAtRoot
    ? (analysis.root ??= startOf(model, options))
    : startOf(model, options);
  const { maxInputLength, maxTokens, maxDepth, maxDiagnostics } = limitsOf(options);
  const diagnostics = new DiagnosticList(maxDiagnostics, earlier);
  const file = { name: options.file, text };
  if (text.length > maxInputLength) {
    const message = `The input is longer than ${maxInputLength} characters (limit maxInputLength)`;
    diagnostics.add({ file, offset: 0, length: 0 }, "error", message);
    throw new ParseError(diagnostics.items);
  }

  const source = sourceOf(model, file, options, diagnostics);
  const lexical: Complaint[] = [];
  const scan = scanner.scan(source, {
    maxTokens,
    maxInvalid:
      options.recover === true ? Math.max(MOST_INVALID, 10 * maxDiagnostics) : MOST_INVALID,
    mode: mode === undefined ? 0 : modes.indexOf(mode),
    report: (offset, message) =>
      void lexical.push({ start: offset, end: Math.min(offset + 1, source.lexed.length), message }),
  });
  if (scan.stopped === "count" || scan.stopped === "length") {
    const offset = scan.startOf(scan.count - 1);
    const message =
      scan.stopped === "count"
        ? `The input has more than ${maxTokens} tokens (limit maxTokens)`
        : "The next token is too long for its regular expression";
    diagnostics.add(source.span(offset, offset), "error", message);
    throw new ParseError(diagnostics.items);
  }
  return {
    analysis,
    start,
    args,
    maxDepth,
    isForced: engine === "chevrotain",
    scan,
    diagnostics,
    lexical,
  };
}

/** After this many stretches of invalid text, the lexer takes the rest as one. */
const MOST_INVALID = 1000;

interface Preprocessing {
  preprocess?(file: SourceText, options: ParseOptions, report: Report): Piece[];
}

/** A function of its own, so that the pieces are garbage before the tree is built. */
function sourceOf(
  model: Model,
  file: SourceText,
  options: ParseOptions,
  diagnostics: DiagnosticList,
): TreeSource {
  const grammar = model.grammar as Preprocessing;
  const pieces = grammar.preprocess?.(file, options, (span, severity, message) =>
    diagnostics.add(span, severity, message),
  );
  if (grammar.preprocess) checkPieces(pieces, `${model.name}.preprocess`);
  if (options.recover !== true && diagnostics.items.some(({ severity }) => severity === "error")) {
    throw new ParseError(diagnostics.items);
  }
  const source = new TreeSource(file, model, diagnostics.limit, pieces);
  source.diagnostics = diagnostics.items;
  source.options = options;
  return source;
}

export function startOf(model: Model, options: ParseOptions): Definition {
  if (options instanceof RuleObject) {
    throw new DefinitionError(`To start at ${String(options)}, pass it as an option: { rule }.`);
  }
  const { root } = ruleObjectsOf(model.grammar);
  if (options.rule === undefined && root === undefined) {
    throw new DefinitionError(`${model.name} has no rule named root. Add one, or pass { rule }.`);
  }
  const rule = options.rule === undefined ? root : asRule(options.rule, "The option rule");
  const latest = model.main.definitions.get(ruleObjectsOf(model.grammar)[rule.name]);
  // A ONE_OF that adds to a rule makes no node, so it can stand in for that rule here as in a field.
  if (latest?.isUnion && latest.rule.lineage.includes(rule)) return latest;
  const start =
    model.main.definitions.get(rule) ??
    model.definitions.find((definition) => definition.rule === rule) ??
    model.definitions.find((definition) => definition.rule.lineage.includes(rule));
  if (start) return start;
  throw new DefinitionError(`${String(rule)} is not a rule that ${model.name} can start at.`);
}

export function limitsOf(options: Partial<Limits>): Limits {
  // Each is read by its own name, since a computed key would cost a short parse a few per cent.
  return {
    maxInputLength: limit(
      "maxInputLength",
      options.maxInputLength ?? DEFAULT_LIMITS.maxInputLength,
    ),
    maxTokens: limit("maxTokens", options.maxTokens ?? DEFAULT_LIMITS.maxTokens),
    maxDepth: limit("maxDepth", options.maxDepth ?? DEFAULT_LIMITS.maxDepth),
    maxDiagnostics: limit(
      "maxDiagnostics",
      options.maxDiagnostics ?? DEFAULT_LIMITS.maxDiagnostics,
    ),
  };
}

function limit(name: keyof Limits, value: number): number {
  if (value >= 1) return value;
  throw new DefinitionError(`${name} must be at least 1, but is ${describeValue(value)}.`);
}
