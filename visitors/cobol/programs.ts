import {
  cobolProgram,
  cobolTokens,
  copybook,
  type CobolProgramArgument,
  type CobolProgramIdentification,
  type CobolProgramUsing,
} from "../../grammars/cobol/index.js";
import { isNode, tokensOf, type Node, type Source, type Token } from "../../lib/index.js";
import { unquoted } from "./constants.js";
import type { Description } from "./description.js";
import { grouped } from "./grouped.js";
import { programOf, settingsOf } from "./settings.js";

export interface Argument {
  /** As it stands in the program, with single spaces, and names in upper case. */
  readonly text: string;
  readonly by: "reference" | "content" | "value";
}

/** The COBOL passes read deep into nodes, so they do not take a tree that has error nodes. */
export function hasSyntaxErrors({ source }: Node): boolean {
  return source.diagnostics.some(({ severity }) => severity === "error");
}

export function programName({ fields: { name } }: CobolProgramIdentification): string {
  return name.tokenType === cobolTokens.Literal ? unquoted(name.image) : name.image.toUpperCase();
}

export function byProgram(records: readonly Description[]): Map<Node | undefined, Description[]> {
  return grouped(records, ({ node }) => programOf(node));
}

export function rootOf(node: Node): Node {
  let root = node;
  while (root.parent) root = root.parent;
  return root;
}

/** A word as COBOL compares it. */
export function keyOf({ image }: Token): string {
  return image.toUpperCase();
}

export function spelled(node: Node): string {
  return joined(
    tokensOf(node).map(({ image, tokenType }) =>
      tokenType === cobolTokens.Literal ? image : image.toUpperCase().replace(/\s+/g, " "),
    ),
  );
}

/** Words with single spaces between them, and none inside or before parentheses. */
export function joined(words: readonly string[]): string {
  return words.reduce(
    (text, word, at) =>
      text + (/^[():]$/.test(word) || /^[(:]$/.test(words[at - 1]) ? "" : " ") + word,
  );
}

/** Statements that the grammar does not know, since some compilers allow their verbs as names. */
const OTHER_VERBS = new RegExp(
  "^(?:CHAIN|COMMIT|DISABLE|ENABLE|EXAMINE|EXECUTE|GENERATE|INITIALISE|INITIATE|OTHERWISE|PURGE|" +
    "RAISE|RECEIVE|RESUME|ROLLBACK|SEND|SUPPRESS|TERMINATE|THEN|TRANSFORM|UNLOCK|VALIDATE|" +
    "END-(?:CHAIN|RECEIVE|SEND))$",
);
/** Words of GnuCOBOL and Micro Focus that say how the next argument is passed. */
const MODIFIERS = /^(?:OPTIONAL|UNSIGNED|SIZE|AUTO|DEFAULT)$/;

const declared = new WeakMap<Source, Set<string>>();

/** Whether any data description entry in the tree of a node has the name. */
export function isDeclared(name: string, node: Node): boolean {
  let names = declared.get(node.source);
  if (names === undefined) {
    const root = rootOf(node);
    declared.set(node.source, (names = new Set()));
    for (const pending = [root]; pending.length > 0;) {
      const next = pending.pop() ?? root;
      if (next.is(copybook.dataEntry)) names.add(next.fields.name?.image.toUpperCase() ?? "");
      else if (next.rule.name !== "procedure")
        for (const child of next.children) if (isNode(child)) pending.push(child);
    }
  }
  return names.has(name);
}

/** The arguments of a USING up to the next statement, and which of them only qualify another. */
function partsOf(using: CobolProgramUsing): { node: CobolProgramArgument; isOperand: boolean }[] {
  const { args } = using.fields;
  const words = args.map(({ fields }) => (fields.identifier ? spelled(fields.identifier) : ""));
  const isWord = (pattern: RegExp, at: number): boolean =>
    pattern.test(words[at]) && !isDeclared(words[at], using);
  const end = words.findIndex((_, at) => at > 0 && isWord(OTHER_VERBS, at));
  return args.slice(0, end < 0 ? undefined : end).map((node, at) => {
    const isSize = words[at] === "" && isWord(/^SIZE$/, at - 1);
    return { node, isOperand: !isSize && !isWord(MODIFIERS, at) };
  });
}

/** False for a word that the grammar has taken for an argument, and that is none. */
export function isOperand({ parent }: Node): boolean {
  const using = parent?.parent;
  if (!using?.is(cobolProgram.using)) return true;
  return partsOf(using).some((part) => part.node === parent && part.isOperand);
}

/** A BY phrase holds until the next. */
export function argumentsOf(using: CobolProgramUsing | undefined): Argument[] {
  let by: Argument["by"] = "reference";
  return (using ? partsOf(using) : []).flatMap((part) => {
    const { mode, identifier, constant } = part.node.fields;
    if (mode)
      by = /^R/i.test(mode.image) ? "reference" : /^C/i.test(mode.image) ? "content" : "value";
    const value = identifier ?? constant;
    if (!value || !part.isOperand) return [];
    const text = spelled(value);
    // Unless the decimal point is a comma, 1,2 is two arguments with no space between them.
    const isList = /^\d+,\d+$/.test(text) && !settingsOf(value).decimalComma;
    return (isList ? text.split(",") : [text]).map((each) => ({ text: each, by }));
  });
}
