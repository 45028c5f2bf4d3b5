export {
  Grammar,
  type GrammarClass,
  type RuleLabels,
  type RuleReference,
} from "./grammar/grammar.js";

export { adopt, type Adopted, type AdoptOptions } from "./adopt/adopt.js";
export { toCst } from "./tree/cst.js";
export {
  formatDiagnostic,
  type Diagnostic,
  type Fix,
  type RelatedPlace,
  type Severity,
  type Span,
  type TextEdit,
} from "./diagnostics/diagnostic.js";
export { DefinitionError, ParseError, PassError } from "./diagnostics/errors.js";
export type { SourceText } from "./diagnostics/lines.js";
export { precedence, type Precedence, type PrecedenceLevel } from "./model/precedence.js";
export { combine, type Combined } from "./grammar/combine.js";
export { expectedAt, type Expected } from "./grammar/expected-at.js";
export { engineOf } from "./grammar/engine-of.js";
export { errorRule, rulesOf, type UntypedRules } from "./grammar/rules-of.js";
export type {
  Command,
  CommandCall,
  EditorPass,
  EditorSetup,
  Flag,
  Flags,
  Hovered,
  Language,
  PassSetup,
} from "./language/language.js";
export { extendTokens, type TokenEdits, type TokensWithModes } from "./lex/extend-tokens.js";
export { indentation, type IndentationTokens } from "./lex/indentation.js";
export type { LexedTokens, TokenSource } from "./lex/scanner.js";
export type { SourceToken } from "./lex/token-objects.js";
export type { LookaheadStrategy } from "./parse/lookahead/predictor.js";
export type { Engine } from "./parse/analysis.js";
export type { Limits, ParseOptions, Report } from "./parse/options.js";
export { checkPass, type PassProblem } from "./pass/check.js";
export { extendResults, type ResultsExtender } from "./pass/extend-results.js";
export type { Pass } from "./pass/pass.js";
export { Reducer } from "./pass/reducer.js";
export type { ReportOptions, Where } from "./pass/report.js";
export { resultOf } from "./pass/result-of.js";
export { Rewriter } from "./pass/rewriter.js";
export type { SourceMap } from "./pass/source-map.js";
export type { Gives, ReducerTable, Values, VisitorTable, WalkerTable } from "./pass/types.js";
export { Visitor } from "./pass/visitor.js";
export { Walker } from "./pass/walker.js";
export type { Piece } from "./tree/pieces.js";
export { isNode, isToken } from "./tree/guards.js";
export { tokensOf } from "./tree/traverse.js";
export type {
  Location,
  Node,
  NodeOf,
  OperatorRule,
  Rule,
  Source,
  Token,
  UntypedNode,
  UntypedRule,
} from "./tree/types.js";
export { RenameError } from "./names/rename.js";
export { Scopes } from "./names/scopes.js";
export type {
  BuiltIn,
  Declaration,
  DeclareOptions,
  NameEdit,
  Names,
  OpenOptions,
  ReferOptions,
  Renaming,
} from "./names/types.js";
