// Where a token source reads line ends, a line break in the wrong place cuts one statement in two, or
// joins two. The written tokens stay the same then, so only a parse of the output can tell.
import type { TokenType } from "chevrotain";
import { ParseError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import { grammarOf } from "../grammar/lex-like.js";
import type { Model } from "../model/model.js";
import { productionsOf } from "../model/production.js";
import { parse } from "../parse/parse.js";
import { hasSyntaxErrors } from "../pass/blame.js";
import { errorRuleObject } from "../rule/rule.js";
import { asNode, TreeNode } from "../tree/node.js";
import { descend } from "../tree/traverse.js";
import { Unformattable, type Script } from "./script.js";

/** What stands between two neighbours among the tokens that both the source and the output have. */
interface Seam {
  /** The later token. */
  readonly text: string;
  /** Where the earlier one starts in the source. */
  readonly previous: number;
  /** The types of the tokens between them that are empty or only white space. */
  readonly blanks: string;
  /** Whether other tokens stand between them, which the formatter has dropped or added. */
  readonly hasOthers: boolean;
  readonly touchesError: boolean;
  /** The innermost node that holds both. */
  readonly holder: TreeNode;
  /** How many of the two are that node's own, as an operator is. */
  readonly own: number;
  /** Whether a separator of one of that node's lists stands between them. */
  readonly isSeparated: boolean;
  /** Where the first such token under that node starts in the source. */
  firstOfHolder(): number | undefined;
}

/** `origins` leads from where a token starts in the output to where it starts in the source. */
export function checkGrouping(
  { root }: Script,
  output: string,
  origins: ReadonlyMap<number, number>,
): void {
  const tree = asNode(root, "run");
  const grammar = grammarOf(tree.source);
  if (!grammar?.tokenSource || grammar.preprocess || tree.parent) return;
  const recover = hasSyntaxErrors(tree);
  const unlimited = { maxInputLength: Infinity, maxTokens: Infinity };
  let after: TreeNode;
  try {
    after = parse(grammar, output, { ...tree.source.options, ...unlimited, recover });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const [{ offset, message }] = error.diagnostics;
    const nearest = [...origins].findLast(([start]) => start <= offset)?.[1] ?? 0;
    throw new Unformattable(nearest, `Once formatted, the text would not parse here: ${message}`);
  }
  const separators = separatorsIn(tree.source.origin as Model);
  const kept = new Set(origins.values());
  const before = seamsIn(tree, separators, (start) => (kept.has(start) ? start : undefined));
  for (const [origin, seam] of seamsIn(after, separators, (start) => origins.get(start))) {
    const old = before.get(origin);
    if (old?.previous !== seam.previous || old.touchesError) continue;
    // A formatter that writes tokens of its own may mean to change the tree.
    if (old.blanks === seam.blanks && (seam.hasOthers || !old.hasOthers)) continue;
    // Recovery may draw the nodes around an error in another way once lines have moved.
    const isSame =
      !seam.touchesError &&
      seam.holder.rule === old.holder.rule &&
      seam.isSeparated === old.isSeparated &&
      (seam.own === old.own || seam.blanks === old.blanks) &&
      (recover || seam.firstOfHolder() === old.firstOfHolder());
    if (isSame) continue;
    const message = `Once formatted, the white space before ${quote(seam.text)} would give the text another meaning`;
    throw new Unformattable(origin, message);
  }
}

/** By the source's offset of the later token. `originOf` gives that for a token which both texts have. */
function seamsIn(
  root: TreeNode,
  separators: ReadonlyMap<unknown, readonly TokenType[]>,
  originOf: (start: number) => number | undefined,
): Map<number, Seam> {
  const seams = new Map<number, Seam>();
  const firsts = new Map<TreeNode, number>();
  const path: TreeNode[] = [];
  let separated: TreeNode | undefined;
  let last: { origin: number; node: TreeNode } | undefined;
  let [blanks, hasOthers, touchesError, shared] = ["", false, false, 0];
  for (const [part, depth] of descend(root)) {
    shared = Math.min(shared, depth);
    if (part instanceof TreeNode) {
      path[depth] = part;
      continue;
    }
    const node = path[depth - 1];
    const isError = node.rule === errorRuleObject || "isInsertedInRecovery" in part;
    touchesError ||= isError;
    const isBlank = part.image.trim() === "";
    const origin = isBlank ? undefined : originOf(part.start);
    if (origin === undefined) {
      if (isBlank) blanks += ` ${part.tokenTypeIdx}`;
      else hasOthers = true;
      if (depth === shared && separators.get(node.rule)?.includes(part.tokenType)) separated = node;
      continue;
    }
    // The least offset, and not the first, so that a formatter may sort a node's parts.
    for (let at = depth - 1; at >= 0 && origin < (firsts.get(path[at]) ?? Infinity); at--)
      firsts.set(path[at], origin);
    if (last) {
      const holder = path[shared - 1];
      seams.set(origin, {
        text: part.image,
        previous: last.origin,
        blanks,
        hasOthers,
        touchesError,
        holder,
        own: Number(last.node === holder) + Number(node === holder),
        isSeparated: separated === holder,
        firstOfHolder: () => firsts.get(holder),
      });
    }
    [last, separated] = [{ origin, node }, undefined];
    [blanks, hasOthers, touchesError, shared] = ["", false, isError, depth];
  }
  return seams;
}

/** By rule, the token types that it takes only to separate the items of a list. */
function separatorsIn({ definitions }: Model): Map<unknown, TokenType[]> {
  return new Map(
    definitions.map(({ rule, body }) => {
      const all = productionsOf(body);
      const types = all.flatMap((each) => (each.kind === "token" ? [each.type] : []));
      const separators = all.flatMap((each) => ("separator" in each && each.separator?.type) || []);
      return [rule, separators.filter((type) => types.indexOf(type) === types.lastIndexOf(type))];
    }),
  );
}
