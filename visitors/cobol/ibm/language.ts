import { IbmCobol } from "../../../grammars/cobol/ibm/index.js";
import type { Language, PassSetup } from "../../../lib/index.js";
import { layoutFor } from "../flags.js";
import { cobolLanguage } from "../languages.js";
import { Interfaces, interfaceTable } from "./interfaces.js";
import { IbmLint } from "./lint.js";
import { IbmNames } from "./names.js";
import { IbmTypeScript } from "./typescript.js";

const interfaces: PassSetup<Interfaces> = {
  create: ({ flags }) => new Interfaces(layoutFor(flags)),
  show: interfaceTable,
};

export const ibmCobolLanguage: Language = {
  ...cobolLanguage,
  grammar: IbmCobol,
  passes: {
    ...cobolLanguage.passes,
    typescript: { create: ({ flags }) => new IbmTypeScript(layoutFor(flags)) },
    lint: { create: ({ flags }) => new IbmLint(layoutFor(flags)) },
    names: IbmNames,
    interface: interfaces,
  },
};
