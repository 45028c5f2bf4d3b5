import { Calc, Scientific } from "../../grammars/calc/index.js";
import type { Language, PassSetup } from "../../lib/index.js";
import { Ast } from "./ast.js";
import { Compile } from "./compile.js";
import { CountOps } from "./count-ops.js";
import { Evaluate } from "./evaluate.js";
import { Fold } from "./fold.js";
import { CalcFormat } from "./format.js";
import { CalcLint } from "./lint.js";
import { CalcNames } from "./names.js";
import {
  ScientificAst,
  ScientificCompile,
  ScientificCountOps,
  ScientificEvaluate,
  ScientificFold,
  ScientificFormat,
  ScientificLint,
} from "./scientific.js";

/** The pass prints as it goes, so its result is only for `--json`. */
function printing(Pass: typeof Evaluate): PassSetup {
  return { create: ({ print }) => new Pass(print), show: () => "" };
}

export const calcLanguage: Language = {
  grammar: Calc,
  extensions: [".calc"],
  passes: {
    evaluate: printing(Evaluate),
    "count-ops": printing(CountOps),
    format: CalcFormat,
    compile: Compile,
    ast: Ast,
    lint: CalcLint,
    fold: Fold,
  },
  translators: ["compile"],
  editor: { names: CalcNames },
};

export const scientificLanguage: Language = {
  grammar: Scientific,
  extensions: [".calc"],
  passes: {
    evaluate: printing(ScientificEvaluate),
    "count-ops": printing(ScientificCountOps),
    format: ScientificFormat,
    compile: ScientificCompile,
    ast: ScientificAst,
    lint: ScientificLint,
    fold: ScientificFold,
  },
  translators: ["compile"],
  editor: { names: CalcNames },
};
