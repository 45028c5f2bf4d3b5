import { cobolProgram, cobolTokens } from "../../grammars/cobol/index.js";
import { settingsAmong, type ProgramSettings } from "../../grammars/cobol/source/settings.js";
import { tokensOf, type Node } from "../../lib/index.js";

const found = new WeakMap<Node, ProgramSettings>();

/** The program that a node is in. A copybook has none. */
export function programOf(node: Node): Node | undefined {
  let above: Node | undefined = node;
  while (above && above.rule.name !== cobolProgram.program.name) above = above.parent;
  return above;
}

/** The settings of the program or copybook that a node is in, from its header and the options. */
export function settingsOf(node: Node): ProgramSettings {
  const program = programOf(node);
  if (program === undefined) return copybookSettingsOf(node);
  const settings = found.get(program) ?? settingsOfProgram(program);
  found.set(program, settings);
  return settings;
}

export function copybookSettingsOf({ source }: Node): ProgramSettings {
  return settingsAmong(source.comments.slice(0, 1)) ?? {};
}

function settingsOfProgram({ fields }: Node): ProgramSettings {
  const [identification, environment] = [fields.identification, fields.environment].map((part) =>
    part ? tokensOf(part as Node) : [],
  );
  const own = settingsAmong(identification.flatMap(({ commentsBefore }) => commentsBefore));
  // A member that was not found may hold DECIMAL-POINT IS COMMA.
  const isWhole = !environment.some(({ tokenType }) => tokenType === cobolTokens.Copy);
  return isWhole ? { decimalComma: false, ...own } : { ...own };
}
