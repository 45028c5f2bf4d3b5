export { callGraph, type Caller } from "./call-graph.js";
export { Calls, type Call } from "./calls.js";
export { Codecs, type Codec } from "./codecs.js";
export type { Description, Sign } from "./description.js";
export { CobcLayout, GnuCobolLayout } from "./gnucobol-layout.js";
export type { Access } from "./ibm/access.js";
export { Interfaces, type ProgramInterface } from "./ibm/interfaces.js";
export { ibmCobolLanguage } from "./ibm/language.js";
export { IbmLint } from "./ibm/lint.js";
export { IbmNames } from "./ibm/names.js";
export { IbmTypeScript } from "./ibm/typescript.js";
export { Uses } from "./ibm/uses.js";
export { layoutTable, type Item } from "./items.js";
export { JsonSchema, type Schema } from "./json-schema.js";
export { cobolLanguage, copybookLanguage } from "./languages.js";
export { Layout } from "./layout.js";
export { CobolLint, ProgramLint } from "./lint.js";
export type { Picture } from "./picture.js";
export type { Plan } from "./plan.js";
export { ProgramTypeScript } from "./program-typescript.js";
export type { Argument } from "./programs.js";
export {
  RecordError,
  type CobolField,
  type CobolLenience,
  type CobolProblem,
  type CodecOptions,
} from "./runtime/types.js";
export { TypeScript } from "./typescript.js";
export type { Usage } from "./usages.js";
export { WithLayout } from "./with-layout.js";
