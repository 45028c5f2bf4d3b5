export { Copybook } from "./copybook.js";
export * from "./copybook.nodes.js";
export { CobolProgram } from "./program.js";
export * from "./program.nodes.js";
export type { CobolOptions } from "./source/read.js";
export type { CobolSettings } from "./source/settings.js";
export * as cobolTokens from "./tokens.js";
