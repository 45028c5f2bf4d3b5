// Places where a word may or may not be one of the program's names, so that a rename cannot be sure.
import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import { cobolProgram, copybook } from "../../../grammars/cobol/index.js";
import { isNode, tokensOf, type Node, type Renaming, type Token } from "../../../lib/index.js";
import { keyOf } from "../programs.js";

const DEVICE = /^(?:DIS[CK]|TAPE|RANDOM|CASSETTE|CARD-\w+|MAGNETIC-TAPE|PRINT(?:ER(?:-1)?)?)$/;
const CLAUSE =
  /^(?:ORGANI[SZ]ATION|LINE|RECORD|SEQUENTIAL|INDEXED|RELATIVE|ACCESS|FILE|STATUS|LOCK|RESERVE|SHARING)$/;

export function objectionOfWords(renaming: Renaming, root: Node): string | undefined {
  const { declaration, newName, names } = renaming;
  const key = newName.toUpperCase();
  if (key === declaration.name.toUpperCase()) return undefined;
  const renamed = new Set(renaming.tokens);
  const isNew = (token: Token): boolean =>
    keyOf(token) === key && !names.declarationOf(token) && names.candidatesOf(token).length === 0;
  const isProcedure = declaration.space === "procedure";
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop() ?? root;
    const line = (): number => node.location.startLine;
    // These have words of their own, and mark each name of the program as one.
    if (node.is(ibm.cicsStatement) || node.is(ibm.sqlStatement)) continue;
    if (node.is(cobolProgram.identification)) continue;
    if (node.is(copybook.exec) && hasDoubtfulWord(tokensOf(node), renamed))
      return `the EXEC of line ${line()} may mean something else by that word`;
    if (node.is(ibm.fileControl) && namesTheDataSet(tokensOf(node), node.fields.name, renamed))
      return `the SELECT of line ${line()} finds its file by that name`;
    for (const part of node.children) {
      if (isNode(part)) pending.push(part);
      else if (isProcedure && /^DEBUG-(?:NAME|ITEM|CONTENTS)$/.test(keyOf(part)))
        return `${keyOf(part)} in line ${part.startLine} holds the names of procedures`;
      else if (!isProcedure && declaration.kind !== "file" && isNew(part))
        return `${keyOf(part)} has another meaning in line ${part.startLine}`;
    }
  }
  return undefined;
}

/** The word after ASSIGN is a DD name to IBM. If there is only a device, GnuCOBOL takes the file's own name. */
function namesTheDataSet(tokens: Token[], file: Token, renamed: ReadonlySet<Token>): boolean {
  const start = tokens.findIndex((token) => keyOf(token) === "ASSIGN");
  const target = tokens
    .slice(start < 0 ? Infinity : start + 1)
    .find((token) => !/^(?:TO|EXTERNAL)$/.test(keyOf(token)) && !DEVICE.test(keyOf(token)));
  return renamed.has(target === undefined || CLAUSE.test(keyOf(target)) ? file : target);
}

/** In EXEC DLI, the name of a segment or of its field looks like that of an item. An area is surely one. */
function hasDoubtfulWord(tokens: Token[], renamed: ReadonlySet<Token>): boolean {
  const before = (at: number): string =>
    tokens
      .slice(Math.max(0, at - 2), at)
      .map(keyOf)
      .join("");
  return tokens.some(
    (token, at) => renamed.has(token) && !/^(?:INTO|FROM|PCB|\w*LENGTH)\($|[=:]$/.test(before(at)),
  );
}
