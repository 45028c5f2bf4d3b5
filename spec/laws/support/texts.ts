// Texts of random languages, and what a law may ask about them.
import { ParseError, tokensOf } from "../../../lib/index.js";
import { Random } from "../../../lib/testing/random.js";
import { FRAGMENTS } from "./tokens.js";

/** Writes random sentences of a language. The lexer may still read one in another way. */
export class Writer {
  budget = 0;

  constructor(
    readonly language,
    seed,
  ) {
    this.random = new Random(seed);
  }

  pick(items) {
    return this.random.pick(items);
  }

  /** A number up to `most`, or 0 when the sentence is long enough. */
  spare(most) {
    return this.budget-- > 0 ? this.random.below(most + 1) : 0;
  }

  rule(name) {
    return this.language.parts.get(name).write(this);
  }

  operations() {
    const levels = this.language.parts.get("operators");
    const operators = (isPrefix, most) => {
      const fitting = levels.filter(([kind]) => (kind === "prefix") === isPrefix);
      const length = fitting.length > 0 ? this.spare(most) : 0;
      return Array.from({ length }, () => this.pick(fitting)[1].key);
    };
    const operand = () => [...operators(true, 1), ...this.rule("operand")];
    return [...operand(), ...operators(false, 2).flatMap((key) => [key, ...operand()])];
  }

  /** The keys of the tokens of a sentence. */
  keys() {
    this.budget = 3 + this.random.below(20);
    return this.rule("root");
  }

  /** A sentence's tokens, with nothing, whitespace or a comment before each. */
  pieces() {
    const { entries, all, features } = this.language;
    const comments = all
      .filter(({ kind }) => kind === "comment")
      .flatMap(({ samples }) => samples)
      .filter((text) => !(features.hasLines && text.includes("\n")));
    const spaces = ["", " ", " ", " ", "\t", "\u00a0", features.hasLines ? " \f" : "\n"];
    const gap = () =>
      this.pick(spaces) + (this.random.below(5) === 0 ? (this.pick(comments) ?? "") : "");
    return this.keys().map((key) => {
      const { mode, samples } = entries.get(key);
      return (mode ? "" : gap()) + this.pick(samples);
    });
  }

  /** Some sentences, each followed by a copy with a piece lost, added or changed. */
  texts(count) {
    return Array.from({ length: count }).flatMap(() => {
      const pieces = this.pieces();
      const damaged = pieces.toSpliced(
        this.random.below(pieces.length + 1),
        this.random.below(2),
        this.pick(["", " "]) + this.pick(["", this.pick(FRAGMENTS), this.pick(FRAGMENTS)]),
      );
      return [pieces.join(""), damaged.join("")];
    });
  }
}

/** The tree of a text, or nothing if it is no sentence. */
export function treeOf({ Class }, text, options = {}) {
  try {
    return Class.parse(text, options);
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    return undefined;
  }
}

/** A tree on one line, with its rules, fields, token types, places and comments. */
export function dump(part, start = 0) {
  if (part === undefined) return "none";
  if (Array.isArray(part)) return `[${part.map((each) => dump(each, start)).join(" ")}]`;
  if (part.rule === undefined) {
    const comments = part.commentsBefore.map(({ image }) => `${JSON.stringify(image)} `).join("");
    return `${comments}${part.tokenType.name}${JSON.stringify(part.image)}@${part.startOffset - start}`;
  }
  const fields = Object.entries(part.fields).map(
    ([name, field]) => `${name}: ${dump(field, start)}`,
  );
  return `${part.rule}(${fields.join(", ")})`;
}

/** A tree's comments on one line. Their types are left out, since twins are lexed as one of them. */
export function commentsOf(tree, start = 0) {
  return tree?.source.comments
    .map(({ image, startOffset }) => `${JSON.stringify(image)}@${startOffset - start}`)
    .join();
}

/**
 * The tokens and comments that a tree's text is made of, in order. What lies between them must be
 * whitespace or a skipped comment of `entries`, which is listed too. Anything else is `lost`.
 */
export function spansOf(tree, entries) {
  const { text, comments } = tree.source;
  const kept = [...tokensOf(tree), ...comments].sort((a, b) => a.startOffset - b.startOffset);
  const skipped = entries.filter(({ isSkipped, key }) => isSkipped && key !== "Space");
  const spans = [];
  let at = 0;
  const add = (length, more) => {
    spans.push({ offset: at, length, image: text.slice(at, at + length), ...more });
    at += length;
  };
  for (const token of [...kept, { startOffset: text.length, image: "" }]) {
    while (at < token.startOffset) {
      const entry = skipped.find((each) => each.lengthAt(text, at) > 0);
      if (entry) add(entry.lengthAt(text, at), { entry });
      else if (/\s/.test(text[at])) add(1, { isSpace: true });
      else add(1, { isLost: true });
    }
    if (token.image === "") continue;
    const isIntact = at === token.startOffset && text.startsWith(token.image, at);
    // A successor's tokens have the type that it replaced, whose name ends with the same key.
    const entry = entries.find(({ key }) => token.tokenType.name.replace(/^\D+\d+/, "") === key);
    add(token.image.length, { entry, token, isLost: !isIntact });
  }
  return spans;
}

/**
 * Whether one of `rivals` matches where a token or a comment of the tree starts, outside a string.
 * `beats` is given the rival, the length of its match and the span, and says if that match counts.
 */
export function isContested(tree, entries, rivals, beats) {
  const { text } = tree.source;
  const active = rivals.filter(({ mode, key }) => !mode && key !== "Space");
  return spansOf(tree, entries)
    .filter(({ isSpace, entry }) => !isSpace && !entry?.mode)
    .some((span) =>
      active.some((rival) => {
        const length = rival.lengthAt(text, span.offset);
        return length > 0 && beats(rival, length, span);
      }),
    );
}
