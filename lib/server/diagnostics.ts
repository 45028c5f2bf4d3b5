// Diagnostics in the form of the protocol, and their fixes.
import {
  CodeActionKind,
  DiagnosticSeverity,
  ResponseError,
  type ClientCapabilities,
  type CodeAction,
  type CodeActionParams,
  type Location,
  type Diagnostic as Shown,
} from "vscode-languageserver";
import type { Diagnostic, RelatedPlace } from "../diagnostics/diagnostic.js";
import type { Analysis } from "./analysis.js";
import { workspaceEdit } from "./edits.js";
import { offsetAt, rangeOf } from "./places.js";
import type { View, Workspace } from "./workspace.js";

/** A diagnostic as the editor gets it, and the document that it is for. */
export function show(
  diagnostic: Diagnostic,
  analysis: Analysis,
  workspace: Workspace,
): { uri: string; shown: Shown } {
  const locate = ({ file: name, offset, length = 0 }: Diagnostic | RelatedPlace): Location[] => {
    const file = workspace.fileNamed(analysis, name);
    if (file !== analysis.document) return file ? workspace.locate({ file, offset, length }) : [];
    return [{ uri: analysis.document.uri, range: rangeOf({ file, offset, length }) }];
  };
  const { severity, message, code, related = [], file, line, column } = diagnostic;
  const place = locate(diagnostic).at(0);
  const relatedInformation = related.flatMap((other) =>
    locate(other).map((location) => ({ location, message: other.message })),
  );
  const shown: Shown = {
    // A diagnostic in a text that is no file goes to the start of the document, and names its place.
    range: place?.range ?? rangeOf({ file: analysis.document, offset: 0, length: 0 }),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    message: place ? message : `${file}:${line}:${column}: ${message}`,
    source: analysis.tools.language.grammar.name,
    ...(code !== undefined && { code }),
    ...(relatedInformation.length > 0 && { relatedInformation }),
  };
  return { uri: place?.uri ?? analysis.document.uri, shown };
}

/** A pass that never ends must not hold back what the others have found for longer than this. */
const PATIENCE = 250;

/** The parser's diagnostics and the lint's. `onLate` is called for each pass that ends too late. */
export async function diagnosticsOf(
  analysis: Analysis,
  onLate: () => void = () => {},
): Promise<Diagnostic[]> {
  const found: (readonly Diagnostic[])[] = [];
  let isLate = false;
  const runs = analysis.tools.lint.map(async (make, index) => {
    found[index] = (await analysis.outcomeOf(make)).diagnostics;
    if (isLate) onLate();
  });
  let timer: NodeJS.Timeout | undefined;
  await Promise.race([
    Promise.all(runs),
    new Promise((end) => (timer = setTimeout(end, PATIENCE))),
  ]);
  clearTimeout(timer);
  isLate = true;
  return [...analysis.diagnostics, ...found.flat()];
}

/** The fixes of the diagnostics that touch a range. */
export async function quickFixes(
  { document, analysis }: View,
  { range, context }: CodeActionParams,
  workspace: Workspace,
  client: ClientCapabilities,
): Promise<CodeAction[]> {
  const kind = CodeActionKind.QuickFix;
  if (context?.only?.some((each) => each === kind || each === "") === false) return [];
  const [from, to] = [offsetAt(document, range.start), offsetAt(document, range.end)];
  const actions = (await diagnosticsOf(analysis)).flatMap((diagnostic) => {
    const { fixes = [], offset, length = 0 } = diagnostic;
    if (fixes.length === 0 || offset > to || offset + length < from) return [];
    const { uri, shown } = show(diagnostic, analysis, workspace);
    return (uri === document.uri ? fixes : []).flatMap(({ title, edits }, index) => {
      const changes = edits.map((it) => ({ ...it, file: workspace.fileNamed(analysis, it.file) }));
      const edit = workspaceEdit(changes, workspace, client);
      if (edit instanceof ResponseError) return [];
      return [{ title, kind, diagnostics: [shown], isPreferred: index === 0, edit }];
    });
  });
  return distinct(actions);
}

/** Leaves out each item that has the same content as an earlier one. */
export function distinct<T>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [JSON.stringify(item), item])).values()];
}
