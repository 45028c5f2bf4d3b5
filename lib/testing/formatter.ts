import { AssertionError } from "node:assert";
import type { TokenType } from "chevrotain";
import { DefinitionError, ParseError } from "../diagnostics/errors.js";
import { messageOf } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import { grammarsIn, groupedTokensOf } from "../grammar/lex-like.js";
import { parse } from "../parse/parse.js";
import { Pass } from "../pass/pass.js";
import { tokensOf } from "../tree/traverse.js";
import type { Node } from "../tree/types.js";
import { coveringSentences } from "./coverage.js";
import { Random } from "./random.js";
import { sentences, type SentenceOptions } from "./sentences.js";
import { samplerOf } from "./token-samples.js";

export interface FormatterCheck extends SentenceOptions {
  readonly grammar: GrammarClass;
  /** Any pass that gives text: an instance, a class, or a function that makes one. */
  readonly pass: Pass | (new () => Pass) | (() => Pass);
  /** Sentences to use in place of random ones. */
  readonly texts?: readonly string[];
  /** Comments to put between the tokens. By default they are made up from the grammar's patterns. */
  readonly comments?: readonly string[];
  /** Token types that the formatter may add or drop, such as a trailing comma. */
  readonly optional?: readonly TokenType[];
  /** Gets the parts of the grammar that no sentence was found for. By default they are a process warning. */
  readonly onUnreached?: (parts: readonly string[]) => void;
}

const SPACES = ["", " ", " ", "\n", "\n", "\n\n\n", "\n  "];

/** Few and short texts are used several times, until there are this many places for a comment. */
const FEWEST_PLACES = 500;

/**
 * Formats random sentences, and one for each part of each rule, with comments between their tokens. It
 * throws an AssertionError unless each keeps its tokens and its comments in order, and a second run
 * changes nothing.
 */
export function checkFormatter(check: FormatterCheck): void {
  const random = new Random(check.seed ?? 1);
  const comments = check.comments ?? commentsOf(check, random);
  const read = (text: string): Node => parse(check.grammar, text, { rule: check.rule });
  const texts = check.texts ?? sentencesFor(check);
  const places = texts.reduce((sum, text) => sum + tokensOf(read(text)).length + 1, 0);
  const inputs = texts.flatMap((text) =>
    Array.from({ length: Math.ceil(FEWEST_PLACES / places) }, () =>
      commented(text, comments, random, read),
    ),
  );
  if (comments.length > 0 && inputs.length > 0 && !inputs.some((text) => remarksOf(read(text)))) {
    throw new DefinitionError(
      `No comment fits between the tokens of ${check.grammar.name}. Give some: comments: [...].`,
    );
  }
  // The shortest sentence that fails is the easiest to read.
  for (const input of [...new Set([...texts, ...inputs])].sort((a, b) => a.length - b.length))
    checkOne(input, check, read);
}

function sentencesFor(check: FormatterCheck): string[] {
  const random = sentences(check.grammar, check);
  const { texts, unreached } = coveringSentences(check.grammar, check);
  const warn = (parts: readonly string[]): void =>
    process.emitWarning(`checkFormatter found no sentence for:\n  ${parts.join("\n  ")}`);
  if (unreached.length > 0) (check.onUnreached ?? warn)(unreached);
  return [...new Set([...random, ...texts])];
}

function checkOne(input: string, check: FormatterCheck, read: (text: string) => Node): void {
  const texts = [`Input:\n${input}`];
  const fail = (problem: string, actual?: unknown, expected?: unknown): never => {
    throw new AssertionError({ message: [problem, ...texts].join("\n\n"), actual, expected });
  };
  const attempt = <T>(problem: string, action: () => T): T => {
    try {
      return action();
    } catch (error) {
      return fail(`${problem}: ${messageOf(error)}`);
    }
  };
  const format = (tree: Node, title: string): string => {
    const text = attempt("The formatter fails", () => instanceOf(check.pass).run(tree));
    if (typeof text !== "string") return fail("The formatter gives no text.");
    texts.push(`${title}:\n${text}`);
    return text;
  };
  const before = read(input);
  const output = format(before, "Output");
  const after = attempt("The output does not parse", () => read(output));
  const views = {
    "The tokens differ.": (tree: Node) => spellingOf(tree, check.optional).join("\n"),
    "The comments differ.": remarksOf,
  };
  for (const [problem, view] of Object.entries(views))
    if (view(after) !== view(before)) fail(problem, view(after), view(before));
  const again = format(after, "Second output");
  if (again !== output) fail("A second run changes the text.", again, output);
}

function instanceOf(pass: FormatterCheck["pass"]): Pass {
  if (typeof pass !== "function") return pass;
  return pass.prototype instanceof Pass ? new (pass as new () => Pass)() : (pass as () => Pass)();
}

function commentsOf({ grammar, samples = {} }: FormatterCheck, random: Random): string[] {
  return grammarsIn(grammar)
    .flatMap(groupedTokensOf)
    .flatMap((type) => {
      if (Object.hasOwn(samples, type.name)) return samples[type.name];
      const sample = samplerOf(type, random);
      return Array.from({ length: 20 }, () => sample() ?? "");
    })
    .filter((text) => text.trim() !== "");
}

/** Puts comments and line ends between the tokens, wherever the text still has the same tokens. */
function commented(
  sentence: string,
  comments: readonly string[],
  random: Random,
  read: (text: string) => Node,
): string {
  const tree = read(sentence);
  const spelling = spellingOf(tree).join();
  const offsets = [...tokensOf(tree).map(({ startOffset }) => startOffset), sentence.length];
  let text = sentence;
  for (const offset of offsets.reverse()) {
    while (random.below(4) === 0) {
      const comment = comments.length > 0 && random.below(5) > 0 ? random.pick(comments) : "";
      const added = random.pick(SPACES) + comment + random.pick(SPACES);
      const attempt = text.slice(0, offset) + added + text.slice(offset);
      try {
        if (spellingOf(read(attempt)).join() === spelling) text = attempt;
      } catch (error) {
        if (!(error instanceof ParseError)) throw error;
      }
    }
  }
  return text;
}

/** A token that is only a line end is layout, which a formatter may change. */
function spellingOf(tree: Node, optional: readonly TokenType[] = []): string[] {
  return tokensOf(tree)
    .filter(
      ({ tokenType, image }) => !optional.includes(tokenType) && !/^\s*[\r\n]\s*$/.test(image),
    )
    .map(({ tokenType, image }) => `${tokenType.name} ${image}`);
}

/** The comments without their white space. The lexer may have skipped some, so the text is read. */
function remarksOf(tree: Node): string {
  const { text, comments } = tree.source;
  let [rest, reached] = ["", 0];
  for (const { startOffset, image } of tokensOf(tree)) {
    if (image === "") continue;
    rest += text.slice(reached, startOffset);
    reached = startOffset + image.length;
  }
  const grouped = comments.map(({ image }) => image);
  return [rest + text.slice(reached), ...grouped]
    .map((each) => each.replace(/\s/g, ""))
    .filter(Boolean)
    .join("\n");
}
