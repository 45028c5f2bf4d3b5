// Why a new name may not do in COBOL, though every reference would keep its meaning.
import { copybook } from "../../grammars/cobol/index.js";
import { detectFormat } from "../../grammars/cobol/source/format.js";
import { indexOfColumn } from "../../grammars/cobol/source/lines.js";
import { readSource } from "../../lib/files/index.js";
import type { Renaming, Token } from "../../lib/index.js";
import { grouped } from "./grouped.js";
import { REGISTERS } from "./registers.js";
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
  const clauses = node?.as(copybook.dataEntry)?.fields.clauses ?? [];
  if (clauses.some((clause) => /^(?:IS\s+)?EXTERNAL$/i.test(clause.text)))
    return "other programs know an EXTERNAL item by its name";
  const rival = names.declarations.find(
    (other) =>
      other.space !== space &&
      other.name.toUpperCase() === key &&
      other.node &&
      node &&
      programOf(other.node) === programOf(node),
  );
  if (rival) return `the program already has the ${rival.kind} ${rival.name}`;
  const pushed = firstPushedOut(tokens, key.length - old.length);
  return pushed && `line ${pushed.startLine} would go past column ${RIGHT_MARGIN}`;
}

/** A token on a line in fixed format that would be too long, if each token grew by some characters. */
function firstPushedOut(tokens: readonly Token[], growth: number): Token | undefined {
  if (growth <= 0) return undefined;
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
      if (code.length + growth * count > margin) return onLine[0];
    }
  }
  return undefined;
}
