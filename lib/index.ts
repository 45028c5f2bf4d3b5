export { Grammar, type RuleReference } from "./grammar/grammar.js";

export { adopt, type Adopted, type AdoptOptions } from "./adopt/adopt.js";
export { toCst } from "./adopt/to-cst.js";
export {
  formatDiagnostic,
  type Diagnostic,
  type Severity,
  type Span,
} from "./diagnostics/diagnostic.js";
export { DefinitionError, ParseError, PassError } from "./diagnostics/errors.js";
export type { SourceText } from "./diagnostics/lines.js";
export { precedence, type Precedence, type PrecedenceLevel } from "./grammar/precedence.js";
export { errorRule } from "./grammar/rule.js";
export { rulesOf } from "./grammar/rules-of.js";
export type {
  GrammarClass,
  NodeOf,
  OperatorRule,
  Rule,
  UntypedRule,
  UntypedRules,
} from "./grammar/types.js";
export type { Command, CommandCall, Flag, Flags, Language, PassSetup } from "./language.js";
export { extendTokens, type TokenEdits } from "./lex/extend-tokens.js";
export { engineOf, type Engine } from "./parse/analysis.js";
export type { Limits, ParseOptions, Report } from "./parse/options.js";
export { checkPass, type PassProblem } from "./pass/check.js";
export type { Pass } from "./pass/pass.js";
export { Reducer } from "./pass/reducer.js";
export { Rewriter } from "./pass/rewriter.js";
export type { SourceMap } from "./pass/source-map.js";
export type { Gives, ReducerTable, Values, VisitorTable, WalkerTable } from "./pass/types.js";
export { Visitor } from "./pass/visitor.js";
export { Walker } from "./pass/walker.js";
export type { Piece } from "./tree/pieces.js";
export { tokensOf } from "./tree/traverse.js";
export type { Location, Node, Source, Token, UntypedNode } from "./tree/types.js";
