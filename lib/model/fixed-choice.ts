// A rule that is one `OR` makes a function for each of its alternatives every time it runs, which costs more
// than the choice itself. Where the source shows that these are alike each time, a parse keeps the first.
import { codeOf } from "./source-text.js";

/** What may stand in the `OR`, once its functions are cut out. `__name` is what bundlers add to keep names. */
const LITERAL = String.raw`(?:[[\]{},\d]|[A-Z_]+:|""|true|false|![01]|__name\(0,""\)|EMPTY_ALT\(\))`;

/** Another name for `this`, or the options that several alternatives share. */
const CONSTANT = String.raw`const([\w$]+)=(?:this|(\{LABEL:"",?\}));`;

/** Such a method, without white space. */
const ONE_CHOICE = new RegExp(
  String.raw`^[\w$]+\(\)\{(?:${CONSTANT})*(?:return)?this\.OR\d?\(${LITERAL}*\);?\}$`,
);

/** Whether a method only calls `OR` with `functions`, and they share nothing that belongs to one call. */
export function isFixedChoice(source: string, functions: readonly unknown[]): boolean {
  const texts = functions.map(String).sort((a, b) => b.length - a.length);
  const outline = codeOf(texts.reduce((rest, text) => rest.replaceAll(text, "0"), source)).replace(
    /\s+/g,
    "",
  );
  if (!ONE_CHOICE.test(outline)) return false;
  const shared = [...outline.matchAll(new RegExp(CONSTANT, "g"))].flatMap(([, name, options]) =>
    options ? [name] : [],
  );
  // Strings and comments stay in, because a regular expression can look like the start of one.
  const words = texts
    .join("\n")
    .replace(/(\.(?:CONSUME|SUBRULE)\d?\([\w$.]+,)\s*[\w$]+\)/g, "$1)")
    .split(/[^\w$]+/);
  return !["arguments", "eval", ...shared].some((name) => words.includes(name));
}
