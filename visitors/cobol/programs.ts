import {
  cobolProgram,
  cobolTokens,
  type CobolProgramIdentification,
  type CobolProgramUsing,
} from "../../grammars/cobol/index.js";
import { tokensOf, type Node } from "../../lib/index.js";
import { unquoted } from "./constants.js";
import type { Description } from "./description.js";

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

/** The program that a node is in. A copybook has none. */
export function programOf(node: Node): Node | undefined {
  let above: Node | undefined = node;
  while (above && above.rule.name !== cobolProgram.program.name) above = above.parent;
  return above;
}

export function byProgram(records: readonly Description[]): Map<Node | undefined, Description[]> {
  const groups = new Map<Node | undefined, Description[]>();
  for (const record of records) {
    const program = programOf(record.node);
    if (groups.get(program)?.push(record) === undefined) groups.set(program, [record]);
  }
  return groups;
}

export function spelled(node: Node): string {
  const words = tokensOf(node).map(({ image, tokenType }) =>
    tokenType === cobolTokens.Literal ? image : image.toUpperCase(),
  );
  return words.reduce(
    (text, word, at) =>
      text + (/^[():]$/.test(word) || /^[(:]$/.test(words[at - 1]) ? "" : " ") + word,
  );
}

/** A BY phrase holds until the next. */
export function argumentsOf(using: CobolProgramUsing | undefined): Argument[] {
  let by: Argument["by"] = "reference";
  return (using?.fields.args ?? []).flatMap(({ fields: { mode, identifier, constant } }) => {
    if (mode)
      by = /^R/i.test(mode.image) ? "reference" : /^C/i.test(mode.image) ? "content" : "value";
    const value = identifier ?? constant;
    const text = value ? spelled(value) : "";
    // 1,2 is two arguments with no space between them.
    return (/^\d+,\d+$/.test(text) ? text.split(",") : [text]).map((each) => ({ text: each, by }));
  });
}
