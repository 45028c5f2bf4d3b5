// Words that the grammar reads as the name of an item, though in their place they may mean something else.
import { ibmCobol as ibm } from "../../../grammars/cobol/ibm/index.js";
import type { Node, Rule, Token } from "../../../lib/index.js";
import { keyOf } from "../programs.js";

const ANYWHERE = /^(?:OMITTED|NOTHING|OPTIONAL|COMMIT|ROLLBACK)$/;

const SCREEN_ATTRIBUTES = `AUTO AUTO-SKIP AUTOTERMINATE BACKGROUND-COLOU?R BEEP BELL BLINK COL COLOU?R
  CONVERSION CURSOR DEFAULT ECHO EMPTY-CHECK EOL EOS ERASE FOREGROUND-COLOU?R FULL HIGHLIGHT LEFTLINE
  LENGTH-CHECK LOWER LOWLIGHT NO-ECHO OVERLINE POS PROMPT PROTECTED REQUIRED REVERSE REVERSE-VIDEO SCREEN
  SECURE TAB TIME-?OUT UNDERLINE UPDATE UPPER`;

const SCREEN = new RegExp(`^(?:${SCREEN_ATTRIBUTES.replace(/\s+/g, "|")})$`);

/** By the rule of the node that holds the word. */
const BY_PLACE: readonly (readonly [Rule, RegExp])[] = [
  [ibm.advancing, /^(?:C\d\d|S0\d|CSP|FORMFEED)$/],
  [ibm.displayStatement, SCREEN],
  [ibm.screenPhrase, SCREEN],
  [ibm.initializeStatement, /^DEFAULT$/],
  [ibm.functionCall, /^SYSTEM-OFFSET$/],
];

/** Whether the word of a `dataItem` is a name only if the program declares it. */
export function mayBeNoName(word: string, { parent }: Node): boolean {
  return (
    ANYWHERE.test(word) || BY_PLACE.some(([rule, words]) => parent?.is(rule) && words.test(word))
  );
}

/** Numbers such as `X#FF`, and the end of `1,5E3`, which the lexer cuts at a decimal comma. */
const NUMBER = /^(?:[BOXH]#[\dA-F]+|\d+E\d+)$/;

/** Whether a word that no entry declares is one that GnuCOBOL reads as a literal or a phrase. */
export function isGnuCobolWord(token: Token, node: Node): boolean {
  const word = keyOf(token);
  const { parent } = node;
  if (parent?.is(ibm.useAfterError)) return /^(?:CONDITION|EC-[\w-]+)$/.test(word);
  if (node.is(ibm.fileName)) return /^(?:DISP|LEAVE|REREAD)$/.test(word);
  if (!/^BX?$/.test(word)) return NUMBER.test(word);
  const { file, endOffset } = token.location;
  return file === token.source.file && /['"]/.test(token.source.text.charAt(endOffset + 1));
}
