import { tokenMatcher } from "chevrotain";
import { ibmTokens } from "../../../grammars/cobol/ibm/index.js";
import { cobolTokens } from "../../../grammars/cobol/index.js";
import type { Node, Token } from "../../../lib/index.js";
import { isDeclared, keyOf } from "../programs.js";
import type { Access } from "./access.js";

/** By the word that starts a clause of a file, a report or a screen: what it does with its item. */
const CLAUSES: Readonly<Record<string, Access>> = {
  STATUS: "written",
  ASSIGN: "read",
  LINAGE: "read",
  PASSWORD: "read",
  PADDING: "read",
  SOURCE: "read",
  SUM: "read",
  CONTROL: "read",
  CONTROLS: "read",
  FROM: "read",
  RELATIVE: "both",
  ACTUAL: "both",
  DEPENDING: "both",
  KEY: "both",
  TO: "both",
  USING: "both",
  CURSOR: "both",
};

/** A name with its qualifiers, in text that the grammar keeps as tokens. */
export interface Mention {
  readonly names: Token[];
  readonly access: Access;
}

/** The words among some tokens that are the name of an item. Each has the access of its clause. */
export function mentionsIn(node: Node, tokens: readonly Token[]): Mention[] {
  const mentions: Mention[] = [];
  let access: Access = "both";
  tokens.forEach((token, at) => {
    const [word, before] = [keyOf(token), at > 0 ? keyOf(tokens[at - 1]) : ""];
    const latest = mentions.at(-1);
    if (/^(?:OF|IN)$/.test(before) && at > 1 && latest?.names.at(-1) === tokens[at - 2]) {
      if (!tokenMatcher(token, ibmTokens.OtherReserved)) latest.names.push(token);
    } else if (isDeclared(word, node) && token.tokenType !== cobolTokens.Literal) {
      mentions.push({ names: [token], access });
    } else if (Object.hasOwn(CLAUSES, word) && before !== "ASSIGN") {
      access = CLAUSES[word];
    }
  });
  return mentions;
}
