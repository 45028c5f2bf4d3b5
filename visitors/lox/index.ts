export * from "./format.js";
export * from "./languages.js";
export * from "./lint.js";
export * from "./names.js";
