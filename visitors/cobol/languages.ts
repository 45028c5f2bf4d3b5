import { CobolProgram, Copybook } from "../../grammars/cobol/index.js";
import type { Language, Pass, PassSetup } from "../../lib/index.js";
import { callsCommand } from "./call-graph.js";
import { callList, Calls } from "./calls.js";
import { CobolNames } from "./cobol-names.js";
import { decodeCommand } from "./data/decode-command.js";
import { encodeCommand } from "./data/encode-command.js";
import { FLAGS, layoutFor, parseOptions } from "./flags.js";
import { layoutTable } from "./items.js";
import { JsonSchema } from "./json-schema.js";
import type { Layout } from "./layout.js";
import { CobolLint, ProgramLint } from "./lint.js";
import { ProgramTypeScript } from "./program-typescript.js";
import { TypeScript } from "./typescript.js";

const NEEDS_STATEMENTS = "It needs the statements of a program, so use the language ibm-cobol.";

function withLayout(Pass: new (layout: Layout) => Pass): PassSetup {
  return { create: ({ flags }) => new Pass(layoutFor(flags)) };
}

const layout: PassSetup<Layout> = { create: ({ flags }) => layoutFor(flags), show: layoutTable };
const calls: PassSetup<Calls> = { create: () => new Calls(), show: callList };

export const copybookLanguage: Language = {
  grammar: Copybook,
  extensions: [".cpy", ".copy"],
  passes: {
    layout,
    typescript: withLayout(TypeScript),
    "json-schema": withLayout(JsonSchema),
    lint: withLayout(CobolLint),
  },
  translators: ["typescript"],
  flags: FLAGS,
  parseOptions,
  passesElsewhere: { interface: NEEDS_STATEMENTS },
  commands: { decode: decodeCommand, encode: encodeCommand },
  editor: { lint: ["lint"], names: CobolNames },
};

export const cobolLanguage: Language = {
  ...copybookLanguage,
  grammar: CobolProgram,
  extensions: [".cbl", ".cob", ".cobol"],
  passes: {
    ...copybookLanguage.passes,
    typescript: withLayout(ProgramTypeScript),
    lint: withLayout(ProgramLint),
    calls,
  },
  commands: { ...copybookLanguage.commands, calls: callsCommand },
  editor: { lint: ["lint"], others: [copybookLanguage] },
};
