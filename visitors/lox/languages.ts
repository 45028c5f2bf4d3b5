import { Lox } from "../../grammars/lox/index.js";
import type { Language, Names, Token } from "../../lib/index.js";
import { LoxFormat } from "./format.js";
import { LoxLint } from "./lint.js";
import { LoxNames } from "./names.js";

/** A line for each written declaration, with the places that refer to it. */
function listing(names: Names): string {
  const place = ({ startLine, startColumn }: Token): string => `${startLine}:${startColumn}`;
  const lines = names.declarations.flatMap((declaration) => {
    const { token, kind, name } = declaration;
    const uses = names.referencesTo(declaration).map(place).join(" ") || "none";
    return token ? [`${place(token)} ${kind} ${name}, references: ${uses}`] : [];
  });
  return lines.join("\n");
}

export const loxLanguage: Language = {
  grammar: Lox,
  extensions: [".lox"],
  passes: {
    names: { create: () => new LoxNames(), show: listing },
    lint: { create: () => new LoxLint(), show: () => "" },
    format: LoxFormat,
  },
};
