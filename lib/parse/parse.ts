import { DiagnosticList, type Diagnostic } from "../diagnostics/diagnostic.js";
import { DefinitionError, isStackOverflow, ParseError } from "../diagnostics/errors.js";
import type { SourceText } from "../diagnostics/lines.js";
import { describeValue } from "../diagnostics/wording.js";
import type { Scan } from "../lex/scan.js";
import type { Definition, Model } from "../model/model.js";
import { asGrammar } from "../rule/grammar-like.js";
import { asRule, RuleObject } from "../rule/rule.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import type { TreeNode } from "../tree/node.js";
import type { Piece } from "../tree/pieces.js";
import { TreeSource } from "../tree/source.js";
import { analysisOf, type Analysis } from "./analysis.js";
import { ChevrotainRun } from "./chevrotain/run.js";
import { DEFAULT_LIMITS, type Limits, type ParseOptions, type Report } from "./options.js";
import { DiagnosingRun } from "./recovery/diagnosing-run.js";

/**
 * Valid input is parsed once, by the fastest engine that can. Other input is parsed again by
 * Chevrotain with the bookkeeping that good messages need, so every engine gives the same errors.
 * `earlier` are the diagnostics from decoding a file.
 */
export function parse(
  grammar: unknown,
  text: string,
  options: ParseOptions = {},
  earlier: readonly Diagnostic[] = [],
): TreeNode {
  const analysis = analysisOf(asGrammar(grammar, "parse, called on its class,"));
  const { model } = analysis;
  if (typeof text !== "string") {
    throw new DefinitionError(
      `${model.name}.parse needs a string, but got ${describeValue(text)}.`,
    );
  }
  const start = startOf(model, options);
  const limits = limitsOf(options);
  const { maxInputLength, maxDepth, maxDiagnostics } = limits;
  const recover = options.recover === true;
  const diagnostics = new DiagnosticList(maxDiagnostics, earlier);
  const file = { name: options.file, text };
  if (text.length > maxInputLength) {
    const message = `The input is longer than ${maxInputLength} characters (limit maxInputLength)`;
    diagnostics.add({ file, offset: 0, length: 0 }, "error", message);
    throw new ParseError(diagnostics.items);
  }

  const source = sourceOf(model, file, options, diagnostics);
  const scan = scanWithin(analysis, source, limits, recover ? 10 * maxDiagnostics : 1, diagnostics);
  return (source.unlinkedRoot =
    attempt(analysis, scan, start, maxDepth, options) ??
    new DiagnosingRun(analysis, scan, { maxDepth, recover, diagnostics }).parse(start));
}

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
  const { grammar } = model;
  const pieces = (grammar as Preprocessing).preprocess?.(
    file,
    options,
    diagnostics.add.bind(diagnostics),
  );
  if (options.recover !== true && diagnostics.items.some(({ severity }) => severity === "error")) {
    throw new ParseError(diagnostics.items);
  }
  const source = new TreeSource(file, model, diagnostics.limit, pieces);
  source.diagnostics = diagnostics.items;
  return source;
}

function attempt(
  analysis: Analysis,
  scan: Scan,
  start: Definition,
  maxDepth: number,
  options: ParseOptions,
): TreeNode | undefined {
  try {
    if (options.engine === "chevrotain" || analysis.engine.name === "chevrotain") {
      return new ChevrotainRun(analysis, scan, maxDepth).parse(start);
    }
    return analysis.specialised(scan, start, maxDepth);
  } catch (error) {
    if (isStackOverflow(error)) return undefined;
    throw error;
  }
}

function scanWithin(
  { scanner }: Analysis,
  source: TreeSource,
  { maxTokens }: Limits,
  maxInvalid: number,
  diagnostics: DiagnosticList,
): Scan {
  const scan = scanner.scan(source, maxTokens, maxInvalid);
  if (scan.stopped === undefined || scan.stopped === "invalid") return scan;
  const start = scan.startOf(scan.count - 1);
  const message =
    scan.stopped === "count"
      ? `The input has more than ${maxTokens} tokens (limit maxTokens)`
      : "The next token is too long for its regular expression";
  diagnostics.add(source.span(start, start), "error", message);
  throw new ParseError(diagnostics.items);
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
  const start =
    model.main.definitions.get(rule) ??
    model.definitions.find((definition) => definition.rule === rule) ??
    model.definitions.find((definition) => definition.rule.lineage.includes(rule));
  if (start) return start;
  throw new DefinitionError(`${String(rule)} is not a rule that ${model.name} can start at.`);
}

export function limitsOf(options: Partial<Limits>): Limits {
  const limit = (name: keyof Limits): number => {
    const value = options[name] ?? DEFAULT_LIMITS[name];
    if (value >= 1) return value;
    throw new DefinitionError(`${name} must be at least 1, but is ${describeValue(value)}.`);
  };
  return {
    maxInputLength: limit("maxInputLength"),
    maxTokens: limit("maxTokens"),
    maxDepth: limit("maxDepth"),
    maxDiagnostics: limit("maxDiagnostics"),
  };
}
