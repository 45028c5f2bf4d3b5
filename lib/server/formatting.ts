import type { TokenType } from "chevrotain";
import type { FormattingOptions, TextEdit } from "vscode-languageserver";
import { PassError } from "../diagnostics/errors.js";
import { Formatter } from "../format/formatter.js";
import { TreeNode } from "../tree/node.js";
import { descend, tokensOf } from "../tree/traverse.js";
import type { Analysis } from "./analysis.js";
import { refusal } from "./edits.js";
import { rangeOf, type Document } from "./places.js";
import { wordsIn } from "./words.js";

/** The edit that formats a document. The new text is parsed first, and must say what the old one does. */
export async function format(analysis: Analysis, options: FormattingOptions): Promise<TextEdit[]> {
  const { document } = analysis;
  const text = await formatted(analysis, options);
  if (text === undefined || text === document.text) return [];
  const after = analysis.withTexts(new Map([[document.key, text]]));
  // Recovery may read a broken text in another way once its lines have moved.
  const withRules = !analysis.hasSyntaxErrors;
  const made = withRules ? emptyTypesIn(analysis, after) : new Set<TokenType>();
  const isSame =
    after.tree !== undefined &&
    !(withRules && after.hasSyntaxErrors) &&
    isSameContent(contentOf(after, withRules, made), contentOf(analysis, withRules, made)) &&
    remarksOf(after) === remarksOf(analysis);
  if (isSame) return [editBetween(document, text)];
  throw refusal("The formatter would change more than the layout, so the text is left as it is");
}

async function formatted(
  analysis: Analysis,
  { tabSize, insertSpaces }: FormattingOptions,
): Promise<string | undefined> {
  const { tree, tools, document } = analysis;
  const pass = tools.format?.(insertSpaces ? " ".repeat(tabSize) : "\t");
  if (tree === undefined || pass === undefined) return undefined;
  if (pass instanceof Formatter) {
    const options = { indent: tabSize, tabs: !insertSpaces, lineEnd: "keep" } as const;
    return analysis.within(() => pass.run(tree, options));
  }
  try {
    const text = await analysis.within(() => pass.run(tree));
    if (typeof text !== "string") throw refusal(`${pass.constructor.name} gives no text`);
    const lineEnd = /\r\n?|\n/.exec(document.text)?.[0] ?? "\n";
    return text.includes("\r") ? text : text.replaceAll("\n", lineEnd);
  } catch (error) {
    // Only a Formatter is sure to know what to do with an error node.
    if (error instanceof PassError && analysis.hasSyntaxErrors) return undefined;
    throw error;
  }
}

/** The types that a token source has put in. Such a token may also be written, as a semicolon is. */
function emptyTypesIn(...analyses: Analysis[]): Set<TokenType> {
  const tokens = analyses.flatMap(({ tree }) => (tree ? tokensOf(tree) : []));
  return new Set(tokens.filter(({ image }) => image === "").map(({ tokenType }) => tokenType));
}

/** A token in its context, and the marks before it of the types that a token source puts in. */
interface Step {
  readonly token: string;
  readonly marks: number;
  readonly writtenMarks: number;
}

/** A written mark may give way to one that is put in, and the other way round. */
function isSameContent(one: readonly Step[], other: readonly Step[]): boolean {
  const fits = ({ token, marks, writtenMarks }: Step, at: number): boolean =>
    token === other[at].token &&
    (marks === other[at].marks || writtenMarks === other[at].writtenMarks);
  return one.length === other.length && one.every(fits);
}

/**
 * The tokens of a tree, and then its end. One that is only white space, or is empty, is layout. Where that
 * has a meaning, it shows in the rules that start at each token, or else in the layout tokens between two others.
 */
function contentOf({ tree }: Analysis, withRules: boolean, made: ReadonlySet<TokenType>): Step[] {
  const steps: Step[] = [];
  const path: string[] = [];
  const layout: string[] = [];
  let [kept, marks, writtenMarks] = [0, 0, 0];
  for (const [part, depth] of descend(tree as TreeNode)) {
    kept = Math.min(kept, depth);
    if (part instanceof TreeNode) {
      path[depth] = String(part.rule);
      continue;
    }
    const { tokenType, image } = part;
    if ("isInsertedInRecovery" in part) continue;
    if (made.has(tokenType)) {
      marks++;
      if (image.trim() !== "") writtenMarks++;
      continue;
    }
    if (image.trim() === "" && (image === "" || /[\r\n]/.test(image))) {
      if (steps.length > 0 && (image === "" || layout.at(-1) !== tokenType.name))
        layout.push(tokenType.name);
      continue;
    }
    const context = withRules ? [kept, ...path.slice(kept, depth)] : layout;
    steps.push({ token: JSON.stringify([tokenType.name, image, context]), marks, writtenMarks });
    [kept, marks, writtenMarks, layout.length] = [depth, 0, 0, 0];
  }
  return [...steps, { token: "", marks, writtenMarks }];
}

/** All that stands between the tokens, without white space: the comments, whether kept or skipped. */
function remarksOf({ tree, document: { key, text } }: Analysis): string {
  let [remarks, reached] = ["", 0];
  for (const { node, offset, length } of wordsIn(tree, key)) {
    if (node === undefined) continue;
    remarks += text.slice(reached, offset);
    reached = Math.max(reached, offset + length);
  }
  return (remarks + text.slice(reached)).replace(/\s/g, "");
}

/** One edit that leaves out the lines that are the same at either end. */
function editBetween(file: Document, text: string): TextEdit {
  const old = file.text;
  const most = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < most && old[head] === text[head]) head++;
  while (head > 0 && old[head - 1] !== "\n") head--;
  while (tail < most - head && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  while (tail > 0 && old.at(-1 - tail) !== "\n") tail--;
  const range = rangeOf({ file, offset: head, length: old.length - head - tail });
  return { range, newText: text.slice(head, text.length - tail) };
}
