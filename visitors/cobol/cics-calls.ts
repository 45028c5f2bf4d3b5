import { cobolProgram } from "../../grammars/cobol/index.js";
import { isToken, tokensOf, type Node, type Token } from "../../lib/index.js";
import { joined, keyOf } from "./programs.js";

/** An EXEC CICS command: its name, and for each option what stands in its parentheses. */
export interface CicsCommand {
  readonly name: string;
  readonly options: ReadonlyMap<string, string>;
}

/** Reads the tokens between EXEC and END-EXEC, unless they are not for CICS. */
export function cicsCommandOf(tokens: readonly Token[]): CicsCommand | undefined {
  const [system, ...words] = wordsOf(tokens);
  if (system !== "CICS") return undefined;
  let name: string | undefined;
  const options = new Map<string, string>();
  let [depth, start] = [0, 0];
  words.forEach((word, at) => {
    // The options that any command takes may stand before it.
    if (depth === 0 && !/^(?:NOHANDLE|NOEDF|SYSEIB|RESP2?|\()$/.test(word)) name ??= word;
    if (word === "(" && depth++ === 0) start = at;
    if (word === ")" && --depth === 0 && at > start + 1)
      options.set(words[start - 1], joined(words.slice(start + 1, at)));
  });
  return name === undefined ? undefined : { name, options };
}

/**
 * The blocks of a procedure division that spell EXEC as EXECUTE, which `CobolProgram` keeps as plain
 * tokens. Each is listed under the next node of the division, or under none at its end.
 */
export function executeBlocksIn(procedure: Node | undefined): Map<Node | undefined, Token[][]> {
  const byNext = new Map<Node | undefined, Token[][]>();
  let blocks: Token[][] = [];
  let open: Token[] | undefined;
  // A dialect that has nodes for its statements has them for these blocks too.
  for (const part of procedure?.rule === cobolProgram.procedure ? procedure.children : []) {
    if (!isToken(part)) {
      if (blocks.length > 0) byNext.set(part, blocks);
      blocks = [];
    }
    // A block that follows a CALL starts among what the grammar takes for its arguments.
    for (const token of isToken(part) ? [part] : tokensOf(part)) {
      if (keyOf(token) === "EXECUTE") blocks.push((open = []));
      open?.push(token);
      if (keyOf(token) === "END-EXEC") open = undefined;
    }
  }
  return byNext.set(undefined, blocks);
}

/** In an EXEC block the lexer cuts a name at a character such as #, so such parts are joined again. */
function wordsOf(tokens: readonly Token[]): string[] {
  const words: string[] = [];
  tokens.forEach(({ image, startOffset }, at) => {
    const word = /['"]$/.test(image) ? image : image.toUpperCase();
    const isJoined =
      at > 0 &&
      tokens[at - 1].endOffset + 1 === startOffset &&
      ![word, tokens[at - 1].image].some((each) => /^[():]$/.test(each));
    words.push(isJoined ? `${words.pop()}${word}` : word);
  });
  return words;
}
