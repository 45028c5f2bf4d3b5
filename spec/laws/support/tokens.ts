// The tokens of random languages. Each is described here by its own regular expression, so that a
// law can say what text a token matches without asking the lexer that it tests.
import { Lexer } from "chevrotain";
import fc from "fast-check";
import { token } from "../../support.js";

const escaped = (text) => text.replace(/[^\w\s]/g, (mark) => (mark === "-" ? mark : `\\${mark}`));

const fixed = (kind) => (text) => ({ key: text, kind, text, samples: [text] });
const pattern = (key, regex, samples, more = {}) => ({
  key,
  kind: "pattern",
  regex,
  samples,
  ...more,
});
const comment = (key, regex, samples) => ({ key, kind: "comment", regex, samples });

/** In the order in which an author would list them: what is longer comes before its beginning. */
const POOL = [
  comment("Dashes", /--[^\n]*/, ["--2\n", "-- in (\n", '--"\n']),
  comment("Slashes", /\/\/[^\n]*/, ["// a\n", "//\n"]),
  comment("Block", /\/\*[^]*?\*\//, ["/**/", "/* ) */", "/*1*/"]),
  ...["->", "==", "**", "-", "=", "*", "/", ".", ","].map(fixed("mark")),
  ...["into", "in", "note", "not", "if"].map(fixed("keyword")),
  pattern("Name", /[a-z]+/i, ["a", "i", "inx", "int", "intox", "none", "notes", "iffy", "no"]),
  pattern("Decimal", /\d+\.\d+/, ["1.5", "20.25"], { isLiteral: true }),
  pattern("Integer", /\d+/, ["1", "20"], { isLiteral: true }),
  pattern("Variable", /\$[a-z]+/, ["$a", "$in"], { isLiteral: true, isCustom: true }),
  pattern("Greek", /\p{Script=Greek}+/u, ["λ", "αβ"]),
  { key: "Group", kind: "several", parts: ["(", ")"].map(fixed("bracket")) },
  {
    key: "String",
    kind: "several",
    parts: [
      { ...fixed("quote")('"'), key: "Quote", options: { push_mode: "text" } },
      { ...fixed("quote")('"'), key: "Unquote", mode: "text", options: { pop_mode: true } },
      pattern("Text", /[^"]+/, ["(", ")", "a --b", " in ", "}}"], { kind: "text", mode: "text" }),
    ],
  },
];

/** What a dialect may put in the place of a token. */
export const SUCCESSORS = {
  not: fixed("keyword")("non"),
  in: fixed("keyword")("no"),
  "*": fixed("mark")("×"),
  "==": fixed("mark")("=:"),
  Integer: pattern("Integer", /\d+(?:_\d+)*/, ["1", "1_000"], { isLiteral: true }),
};

const SPACE = comment("Space", /\s+/, [" "]);
const NEWLINE = pattern("Newline", /\r?\n/, ["\n", "\r\n"], { kind: "line end" });

/** Every text that any token of a random language has as a sample, and two that none matches. */
export const FRAGMENTS = [
  ...POOL.flatMap((each) => each.parts ?? each).flatMap(({ samples }) => samples),
  "?",
  "? ?",
];

/** Picks a token of one of these kinds. `variant` chooses among the ways to write it. */
export function picks(...kinds) {
  const keys = POOL.filter(({ kind }) => kinds.includes(kind)).map(({ key }) => key);
  return fc.record({ key: fc.constantFrom(...keys), variant: fc.constantFrom(0, 0, 1, 2, 3) });
}

/** Makes token types. Languages with one factory share them, and those with two have twins. */
export class TokenFactory {
  made = new Map();

  constructor(prefix, Literal = token(`${prefix}Literal`, Lexer.NA)) {
    Object.assign(this, { prefix, Literal });
  }

  /** The entries for some picks, in the pool's order. Keywords may give way to `name`. */
  entries(chosen, name?) {
    const variantOf = (key) => chosen.find((pick) => pick.key === key)?.variant;
    const wanted = POOL.filter(({ key }) => variantOf(key) !== undefined);
    const own = wanted.find(({ key }) => key === "Name");
    const longer = name ?? (own && this.entry(own, variantOf("Name")));
    return wanted.flatMap((each) =>
      each.parts
        ? each.parts.map((part) => this.entry(part, 0))
        : this.entry(each, variantOf(each.key), longer),
    );
  }

  space() {
    return this.entry(SPACE, 0);
  }

  newline() {
    return this.entry(NEWLINE, 0);
  }

  mark(text) {
    return this.entry(fixed("mark")(text), 0);
  }

  entry(description, variant, name?) {
    const { key, kind, text, isCustom, isLiteral } = description;
    const isOdd = variant % 2 === 1;
    const ignoresCase = kind === "keyword" ? variant >= 2 : key === "Name" && variant < 3;
    const { source, flags } = description.regex ?? new RegExp(escaped(text));
    const regex = new RegExp(source, flags.replace("i", "") + (ignoresCase ? "i" : ""));
    const longer = kind === "keyword" && !isOdd ? name : undefined;
    const group = kind === "comment" ? (isOdd ? "comments" : Lexer.SKIPPED) : undefined;
    const hasHint = isCustom && variant !== 3;
    // Two entries with one signature are twins.
    const signature = String([
      key,
      regex,
      longer?.signature,
      group,
      isCustom && this.prefix,
      hasHint,
    ]);
    if (this.made.has(signature)) return this.made.get(signature);

    const sticky = new RegExp(regex.source, `${regex.flags}y`);
    const exec = (input, offset) => Object.assign(sticky, { lastIndex: offset }).exec(input);
    const written = isCustom
      ? exec
      : text === undefined || ignoresCase || variant === 1
        ? regex
        : text;
    const options = {
      ...description.options,
      ...(longer && { longer_alt: longer.type }),
      ...(group && { group }),
      ...(isLiteral && { categories: this.Literal }),
      ...(isCustom && { line_breaks: false }),
      ...(hasHint && { start_chars_hint: ["$"] }),
    };
    const { samples } = description;
    const entry = {
      ...description,
      signature,
      longer,
      isSkipped: group === Lexer.SKIPPED,
      samples: ignoresCase ? [...samples, samples[0].toUpperCase()] : samples,
      type: token(`${this.prefix}${this.made.size}${key}`, written, options),
      lengthAt: (input, offset) => exec(input, offset)?.[0].length ?? 0,
    };
    this.made.set(signature, entry);
    return entry;
  }
}

/** A token on one line, for the report of a failure. */
export function describeToken({ type, longer }) {
  const written = typeof type.PATTERN === "function" ? "(custom)" : type.PATTERN;
  const group = type.GROUP === Lexer.SKIPPED ? "skipped" : type.GROUP;
  return [type.name, written, longer && "longer_alt", group].filter(Boolean).join(" ");
}
