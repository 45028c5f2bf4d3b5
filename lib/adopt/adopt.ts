import type { CstNode, CstParser, IToken } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import { adoptedGrammars } from "../model/adopted.js";
import { DEFAULT_LIMITS } from "../parse/options.js";
import { TreeSource } from "../tree/source.js";
import type { UntypedNode, UntypedRule } from "../tree/types.js";
import { isCstNode } from "./draft.js";
import { TreeMaker } from "./from-cst.js";
import { AdoptedRules } from "./rules.js";

export interface AdoptOptions {
  /** The name of the input in diagnostics. */
  readonly file?: string;
  /** The lexer's comment tokens. By default the CST's own `comments`, where it has them. */
  readonly comments?: readonly IToken[];
}

/** The rules of a plain Chevrotain grammar, and a way to turn its CSTs into trees. */
export interface Adopted {
  rule(name: string): UntypedRule;
  /** `text` is what the CST was parsed from. */
  tree(cst: CstNode, text: string, options?: AdoptOptions): UntypedNode;
}

/**
 * Lets every kind of pass run over the CSTs of a plain Chevrotain parser, of any version. Given
 * the parser, fields get exact cardinalities and names are checked. Without it, a field is an
 * array if the node has such parts, and absent if not.
 */
export function adopt(parser?: Pick<CstParser, "getSerializedGastProductions">): Adopted {
  if (parser !== undefined && typeof parser.getSerializedGastProductions !== "function") {
    throw new DefinitionError(
      `adopt needs an instance of a CstParser or nothing, but got ${describeValue(parser)}. ` +
        "For a CST, call adopt().tree(cst, text).",
    );
  }
  const rules = new AdoptedRules(parser);
  const adopted: Adopted = {
    rule: (name) => rules.rule(name) as unknown as UntypedRule,
    tree(cst, text, options = {}) {
      if (!isCstNode(cst) || typeof text !== "string") {
        throw new DefinitionError("tree needs a CST and the text that it was parsed from.");
      }
      const source = new TreeSource(
        { name: options.file, text },
        rules,
        DEFAULT_LIMITS.maxDiagnostics,
      );
      const comments = options.comments ?? (cst as { comments?: IToken[] }).comments ?? [];
      return new TreeMaker(source, rules).treeOf(cst, comments) as unknown as UntypedNode;
    },
  };
  adoptedGrammars.set(adopted, rules);
  return adopted;
}

export function isAdopted(value: unknown): value is Adopted {
  return typeof value === "object" && value !== null && adoptedGrammars.has(value);
}
