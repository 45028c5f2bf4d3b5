// Random token lists as people write them for Chevrotain, over an alphabet so small that they overlap.
import { createTokenInstance, Lexer } from "chevrotain";
import { Random } from "../../../lib/testing/random.js";
import { token } from "../../support.js";

const WORDS = ["a", "ab", "abc", "b", "ba", "k", "ks", "é", "éa", "a1", "a-b"];
const MARKS = ["-", "--", "->", "=", "==", ".", "..", "(", ")", '"', "\n", "\r\n", " ", "😀", "\\"];

/** Every text is made of these. The last few are equal to a letter in some ways of ignoring case. */
const PIECES = [
  ...WORDS,
  ...MARKS,
  ..."ABKS01_c#\t".split(""),
  "AB",
  "aB",
  "É",
  "\u00a0",
  "\u2028",
  "ſ",
  "\u212a",
  "ÿ",
  "Ÿ",
];

/** Patterns that real grammars have. */
const USUAL = [
  /[a-z]+/, /[a-z]\w*/i, /[a-zA-Z_é][\wé]*/, /\w+(?:-\w+)*/, /\d+/, /\d+(?:\.\d+)?/, /-?\d+/, /"[^"]*"/,
  /"(?:\\.|[^"\\])*"/, /--.*/, /#[^\n]*\n?/, /\(\.[^]*?\.\)/, /\s+/, /[ \t]+/, /\r?\n/, /[^\s"()]+/, /[\u0080-\uffff]+/,
]; // prettier-ignore

const ATOMS =
  String.raw`a b k s A é ÿ 1 - \. \( \n \u00e9 \x61 . \w \W \d \D \s \S [ab] [a-z] [A-Z] [^a] [^\s\w] [\w-] [à-ÿ] [^] [\S\n]`.split(
    " ",
  );

const escaped = (text) =>
  text
    .replace(/[\\().]/g, "\\$&")
    .replace("\r", "\\r")
    .replace("\n", "\\n");

export class TokenLists {
  /** Every token type is in `Any`, and some are in `Inner` and so in `Outer`. */
  Any = token("Any", Lexer.NA);
  Outer = token("Outer", Lexer.NA);
  Inner = token("Inner", Lexer.NA, { categories: this.Outer });
  /** What custom patterns push. */
  Pushed = token("Pushed", Lexer.NA, { categories: this.Any });
  /** One line for each token, for the report of a failure. */
  notes = [];
  count = 0;
  hasSkippedPop = false;

  constructor(seed, modeCount, length) {
    this.random = new Random(seed);
    this.modeNames = ["first", "second", "third"].slice(0, modeCount);
    const modes = Object.fromEntries(this.modeNames.map((name) => [name, this.list(name, length)]));
    this.tokens = modeCount === 1 ? modes.first : { defaultMode: "first", modes };
  }

  pick(items) {
    return this.random.pick(items);
  }

  oneIn(count) {
    return this.random.below(count) === 0;
  }

  some(most, make) {
    return Array.from({ length: 1 + this.random.below(most) }, make);
  }

  text() {
    return this.some(10, () => this.pick(PIECES)).join("");
  }

  /** Mostly in a sound order, with the longest fixed text first. A list may still be one to refuse. */
  list(mode, length) {
    this.notes.push(`${mode}:`);
    const patterns = this.some(length, () =>
      this.type(this.oneIn(4) ? this.custom() : [this.regex()]),
    );
    const texts = [...new Set(this.some(length, () => this.pick(this.oneIn(2) ? WORDS : MARKS)))];
    const fixed = texts
      .sort((a, b) => b.length - a.length)
      .map((text) => {
        const written = this.pick([
          text,
          text,
          new RegExp(escaped(text)),
          new RegExp(escaped(text), "i"),
        ]);
        const longer = [...new Set(this.some(2, () => this.pick(patterns)))];
        return this.type([
          written,
          this.oneIn(2) && { longer_alt: longer.length > 1 ? longer : longer[0] },
        ]);
      });
    const ahead = patterns.filter(() => this.oneIn(8));
    const rest = this.oneIn(4) ? [] : [this.type([/[^]/], true)];
    const list = [...ahead, ...fixed, ...patterns.filter((each) => !ahead.includes(each)), ...rest];
    this.notes.push(`  in the order ${list.map(({ name }) => name).join(" ")}`);
    return [this.Pushed, ...list];
  }

  type(
    [pattern, more, note = pattern instanceof RegExp ? pattern : JSON.stringify(pattern)],
    isPlain = false,
  ) {
    const switches = !isPlain && this.modeNames.length > 1;
    const options = {
      ...more,
      ...(!isPlain && this.oneIn(4) && { group: this.pick([Lexer.SKIPPED, "comments", "others"]) }),
      ...(switches && this.oneIn(3) && { push_mode: this.pick(this.modeNames) }),
      ...(switches && this.oneIn(5) && { pop_mode: true }),
    };
    this.hasSkippedPop ||= options.pop_mode && options.group === Lexer.SKIPPED;
    const name = `T${this.count++}`;
    const shown = {
      ...options,
      group: options.group === Lexer.SKIPPED ? "skipped" : options.group,
      longer_alt: options.longer_alt && [options.longer_alt].flat().map((each) => each.name),
    };
    this.notes.push(`  ${name} ${note} ${JSON.stringify(shown)}`);
    const categories = [this.Any, ...(this.oneIn(3) ? [this.pick([this.Inner, this.Outer])] : [])];
    return token(name, pattern, { ...options, categories, line_breaks: true });
  }

  regex() {
    return this.oneIn(2) ? this.pick(USUAL) : new RegExp(this.source(2), this.oneIn(3) ? "i" : "");
  }

  /** The source of a pattern that takes at least one character. */
  source(depth) {
    const atom = () =>
      depth > 0 && this.oneIn(5)
        ? `(${this.pick(["", "?:"])}${this.source(depth - 1)})`
        : this.pick(ATOMS);
    const extra = () =>
      this.oneIn(4)
        ? this.pick([
            "\\b",
            "\\B",
            `(?=${atom()})`,
            `(?!${atom()})`,
            `(?<=${this.pick(ATOMS)})`,
            `(?<!${this.pick(ATOMS)})`,
          ])
        : atom() + this.pick(["", "?", "*", "+", "*?", "??", "{0,2}", "{0}"]);
    const maybe = (chance) => (this.oneIn(chance) ? extra() : "");
    const sequence = () =>
      maybe(4) + atom() + this.pick(["", "", "+", "+?", "{2}", "{1,3}"]) + maybe(2) + maybe(4);
    return this.oneIn(4) ? `${sequence()}|${sequence()}` : sequence();
  }

  /** A custom pattern, its options and its description. */
  custom() {
    const { Pushed } = this;
    const first = this.pick("ab-(\né".split(""));
    const sticky = new RegExp(`${escaped(first)}\\w?`, "y");
    const exec = (text, offset) => Object.assign(sticky, { lastIndex: offset }).exec(text);
    const pushing = (text, offset, tokens) =>
      text[offset] === first && tokens.push(createTokenInstance(Pushed, "", offset, offset - 1));
    const [note, pattern] = this.pick(
      Object.entries({
        "with two parameters": exec,
        "as an object": { exec },
        "with a payload": (text, offset) =>
          exec(text, offset) && Object.assign(exec(text, offset), { payload: offset }),
        "after an odd count": (text, offset, tokens = []) =>
          tokens.length % 2 === 1 ? exec(text, offset) : null,
        "right after a token": (...all) =>
          all[2].at(-1)?.startOffset + all[2].at(-1)?.image.length === all[1] ? exec(...all) : null,
        "after a word": (text, offset, tokens) =>
          /\w/.test(tokens.at(-1)?.image ?? "") ? exec(text, offset) : null,
        "after a comment": (text, offset, _, groups) =>
          groups.comments?.length > 0 ? exec(text, offset) : null,
        "that pushes": (text, offset, tokens) => (
          pushing(text, offset, tokens),
          exec(text, offset)
        ),
        "that pushes and fails": (text, offset, tokens) => (pushing(text, offset, tokens), null),
      }),
    );
    return [pattern, this.oneIn(2) && { start_chars_hint: [first] }, `custom ${sticky} ${note}`];
  }
}
