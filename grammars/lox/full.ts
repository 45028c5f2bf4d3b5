import { combine } from "../../lib/index.js";
import { Arrows } from "./arrows.js";
import { Lists } from "./lists.js";

/** Lox with both arrow functions and lists. */
export class FullLox extends combine(Arrows, Lists) {}
