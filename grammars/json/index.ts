export { Json } from "./json.js";
export * from "./json.nodes.js";
export * from "./json5-tokens.js";
export { Json5 } from "./json5.js";
export * from "./json5.nodes.js";
export { Jsonc } from "./jsonc.js";
export * from "./jsonc.nodes.js";
export * from "./tokens.js";
