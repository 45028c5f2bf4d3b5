export { codePage } from "./code-pages.js";
export type { DecodedFile } from "./decode.js";
export { parseFile, readSource, type FileOptions } from "./read.js";
