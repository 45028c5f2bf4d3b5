// Why a new name may not do in COBOL, though every reference would keep its meaning.
import { cobolTokens, copybook } from "../../grammars/cobol/index.js";
import { detectFormat } from "../../grammars/cobol/source/format.js";
import { indexOfColumn } from "../../grammars/cobol/source/lines.js";
import { readSource } from "../../lib/files/index.js";
import { tokensOf, type Node, type Renaming, type Token } from "../../lib/index.js";
import { grouped } from "./grouped.js";
import { keyOf, rootOf } from "./programs.js";
import { REGISTERS } from "./registers.js";
import { RESERVED_BY_IBM } from "./reserved.js";
import { programOf } from "./settings.js";

const LONGEST_WORD = 30;
const RIGHT_MARGIN = 72;

export function objectionOfCobol(renaming: Renaming): string | undefined {
  const { declaration, newName, tokens, names } = renaming;
  const { name, node, space } = declaration;
  const [old, key] = [name.toUpperCase(), newName.toUpperCase()];
  if (old === key) return undefined;
  if (key.endsWith("-")) return "a word cannot end with a hyphen";
  if (key.length > Math.max(LONGEST_WORD, old.length))
    return `a word has at most ${LONGEST_WORD} characters`;
  const register = [old, key].find((each) => REGISTERS.has(each));
  if (register) return `the compiler or a translator gives ${register} a meaning`;
  if (RESERVED_BY_IBM.has(key)) return `Enterprise COBOL reserves ${key}`;
  const isEntry = node?.is(copybook.dataEntry) || node?.is(copybook.fileEntry);
  if (node && isEntry && tokensOf(node).some((word) => keyOf(word) === "EXTERNAL"))
    return "other programs know an EXTERNAL item or file by its name";
  const rival = names.declarations.find(
    (other) =>
      other.space !== space &&
      other.name.toUpperCase() === key &&
      other.node &&
      node &&
      programOf(other.node) === programOf(node),
  );
  if (rival) return `the program already has the ${rival.kind} ${rival.name}`;
  const worked = node && firstWorkedOutWith(old, rootOf(node));
  if (worked) return `line ${worked.startLine} uses it before the program is compiled`;
  return objectionOfColumns(tokens, key.length - old.length);
}

/** A picture, a constant or a directive in which the name has given way to a value, and so has no token. */
function firstWorkedOutWith(name: string, root: Node): Token | undefined {
  const directives = root.source.comments.filter(({ image }) => /^\*>\s*(?:>>|\$)/.test(image));
  const wordsOf = (text: string): string[] => text.toUpperCase().match(/'.*?'|".*?"|[\w-]+/g) ?? [];
  const mayHideName = ({ image, text, tokenType }: Token): boolean =>
    image !== text && tokenType !== cobolTokens.Word;
  return [...tokensOf(root).filter(mayHideName), ...directives].find(({ text }) =>
    wordsOf(text).includes(name),
  );
}

/** What a line in fixed format would suffer, if each token grew or shrank by some characters. */
function objectionOfColumns(tokens: readonly Token[], growth: number): string | undefined {
  if (growth === 0) return undefined;
  for (const [name, own] of grouped(tokens, ({ location }) => location.file)) {
    const { source } = own[0];
    const { text } = name === undefined || name === source.file ? source : readSource(name);
    if (detectFormat({ name, text }, "fixed", () => {}) !== "fixed") continue;
    const lines = text.split(/\r\n?|\n/);
    for (const [number, onLine] of grouped(own, ({ startLine }) => startLine)) {
      const line = lines[number - 1] ?? "";
      const margin = indexOfColumn(line, RIGHT_MARGIN);
      const code = line
        .slice(0, margin)
        .replace(/\*>[^'"]*$/, "")
        .trimEnd();
      const count = new Set(onLine.map(({ startOffset }) => startOffset)).size;
      if (code.length + growth * count > margin)
        return `line ${number} would go past column ${RIGHT_MARGIN}`;
      if (growth < 0 && line.slice(margin, margin - growth * count).trim() !== "")
        return `in line ${number}, the text after column ${RIGHT_MARGIN} would become code`;
      if (/['"]/.test(code.replace(/'[^']*'|"[^"]*"/g, "")))
        return `the literal that line ${number} leaves open would change its length`;
    }
  }
  return undefined;
}
