import { codePage } from "../../lib/files/index.js";
import type { CobolCodePages } from "./runtime/types.js";

const NATIONAL = Array.from({ length: 9 }, (_, at) => String(1141 + at));
const NAMES = ["037", "273", "500", "1047", "1140", "ascii", "latin1", "1252", ...NATIONAL];

/** The code pages of records. In UTF-8, only the characters of ASCII are single bytes. */
export const CODE_PAGES: CobolCodePages = Object.fromEntries([
  ...NAMES.map((name) => [name, codePage(name)]),
  ["utf-8", codePage("ascii")],
]) as CobolCodePages;
