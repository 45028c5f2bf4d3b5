export { Keyword } from "./define.js";
export * from "./exec.js";
export * from "./other.js";
export * from "./phrases.js";
export * from "./symbols.js";
export * from "./words.js";
