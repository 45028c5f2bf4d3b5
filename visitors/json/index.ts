export * from "./format.js";
export * from "./languages.js";
export * from "./lint.js";
export * from "./to-json.js";
export * from "./value.js";
