export { Calc } from "./calc.js";
export * from "./calc.nodes.js";
export { Scientific } from "./scientific.js";
export * from "./scientific.nodes.js";
export * from "./tokens.js";
