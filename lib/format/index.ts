export * from "./doc.js";
export { Formatter } from "./formatter.js";
export type { FormatOptions } from "./options.js";
