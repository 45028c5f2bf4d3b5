import { Arrows, FullLox, Lists, Lox } from "../../grammars/lox/index.js";
import type { Language, Names, Token } from "../../lib/index.js";
import { ArrowsCompile, ArrowsFormat, ArrowsInterpret, ArrowsLint, ArrowsNames } from "./arrows.js";
import { LoxCompile } from "./compile.js";
import { LoxFormat } from "./format.js";
import { FullLoxCompile, FullLoxFormat, FullLoxInterpret, FullLoxLint } from "./full.js";
import { LoxInterpret } from "./interpret.js";
import { LoxLint } from "./lint.js";
import { ListsCompile, ListsFormat, ListsInterpret, ListsLint } from "./lists.js";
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

function language(
  grammar: Language["grammar"],
  Names: typeof LoxNames,
  Lint: typeof LoxLint,
  format: typeof LoxFormat,
  Interpret: typeof LoxInterpret,
  compile: typeof LoxCompile,
): Language {
  return {
    grammar,
    extensions: [".lox"],
    passes: {
      names: { create: () => new Names(), show: listing },
      lint: { create: () => new Lint(), show: () => "" },
      format,
      interpret: { create: ({ print }) => new Interpret(print), largeStack: true },
      compile,
    },
    translators: ["compile"],
    editor: { lint: ["lint"] },
  };
}

export const loxLanguage = language(Lox, LoxNames, LoxLint, LoxFormat, LoxInterpret, LoxCompile);

// prettier-ignore
export const arrowsLanguage = language(Arrows, ArrowsNames, ArrowsLint, ArrowsFormat, ArrowsInterpret, ArrowsCompile);

// prettier-ignore
export const listsLanguage = language(Lists, LoxNames, ListsLint, ListsFormat, ListsInterpret, ListsCompile);

// prettier-ignore
export const fullLoxLanguage = language(FullLox, ArrowsNames, FullLoxLint, FullLoxFormat, FullLoxInterpret, FullLoxCompile);
