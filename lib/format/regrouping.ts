// Where a token source reads line ends, a line break in the wrong place cuts one statement in two, or
// joins two. The written tokens stay the same then, so only a parse of the output can tell.
import { ParseError } from "../diagnostics/errors.js";
import { quote } from "../diagnostics/wording.js";
import { grammarOf } from "../grammar/lex-like.js";
import { parse } from "../parse/parse.js";
import { hasSyntaxErrors } from "../pass/blame.js";
import { asNode, TreeNode } from "../tree/node.js";
import { descend } from "../tree/traverse.js";
import { Unformattable, type Script } from "./script.js";

/** What stands between a written token and the one before it. */
interface Seam {
  readonly text: string;
  /** Where that earlier token starts. */
  readonly previous: number;
  /** The types of the empty tokens between them. */
  readonly made: string;
  /** The innermost node that holds both. */
  readonly holder: TreeNode;
}

/** `origins` leads from where a token starts in the output to where it starts in the source. */
export function checkGrouping(
  { root }: Script,
  output: string,
  origins: ReadonlyMap<number, number>,
): void {
  const tree = asNode(root, "run");
  const grammar = grammarOf(tree.source);
  if (!grammar?.tokenSource || grammar.preprocess || tree.parent || hasSyntaxErrors(tree)) return;
  const read = (text: string): TreeNode | ParseError => {
    try {
      return parse(grammar, text);
    } catch (error) {
      if (error instanceof ParseError) return error;
      throw error;
    }
  };
  const after = read(output);
  // A tree that was parsed with options, such as another start rule, cannot be judged without them.
  const refuse = (offset: number, message: string): void => {
    if (!(read(tree.source.text) instanceof ParseError)) throw new Unformattable(offset, message);
  };
  if (after instanceof ParseError) {
    const [{ offset, message }] = after.diagnostics;
    const nearest = [...origins].findLast(([start]) => start <= offset)?.[1] ?? 0;
    return refuse(nearest, `Once formatted, the text would not parse here: ${message}`);
  }
  const before = seamsIn(tree);
  for (const [start, seam] of seamsIn(after)) {
    const origin = origins.get(start) ?? -1;
    const old = before.get(origin);
    if (!old || old.made === seam.made || old.previous !== origins.get(seam.previous)) continue;
    const first = origins.get(seam.holder.start) ?? old.holder.start;
    if (seam.holder.rule !== old.holder.rule || first !== old.holder.start) {
      const message = `Once formatted, the white space before ${quote(seam.text)} would give the text another meaning`;
      return refuse(origin, message);
    }
  }
}

/** By the offset of each written token but the first. */
function seamsIn(root: TreeNode): Map<number, Seam> {
  const seams = new Map<number, Seam>();
  const path: TreeNode[] = [];
  let [previous, made, shared] = [-1, "", 0];
  for (const [part, depth] of descend(root)) {
    shared = Math.min(shared, depth);
    if (part instanceof TreeNode) {
      path[depth] = part;
    } else if (part.image === "") {
      made += ` ${part.tokenTypeIdx}`;
    } else {
      const holder = path[shared - 1];
      if (previous >= 0) seams.set(part.start, { text: part.image, previous, made, holder });
      [previous, made, shared] = [part.start, "", depth];
    }
  }
  return seams;
}
