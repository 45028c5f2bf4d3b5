export * from "./arrows.js";
export * from "./arrows.nodes.js";
export { FullLox } from "./full.js";
export * from "./full.nodes.js";
export * from "./lists.js";
export * from "./lists.nodes.js";
export { Lox } from "./lox.js";
export * from "./lox.nodes.js";
export * from "./tokens.js";
