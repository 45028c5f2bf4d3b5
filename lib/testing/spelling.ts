import type { TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { groupedTokensOf } from "../grammar/lex-like.js";
import { isLexable, layoutTokens, matcherOf } from "../model/token-types.js";
import type { Analysis } from "../parse/analysis.js";
import { TreeSource } from "../tree/source.js";
import type { Random } from "./random.js";
import { samplerOf } from "./token-samples.js";

/** One token of a sentence that is being written. */
export interface Word {
  /** The token type or the category that a rule consumes here. */
  readonly wanted: TokenType;
  /** Empty for a token that a `tokenSource` makes. */
  image: string;
  /** For a token of `indentation`: 1 if it opens a block, -1 if it closes one, and 0 if it ends a line. */
  readonly layout?: number;
  /** Which of the possible gaps stands before it. */
  gap: number;
}

/** How often one word is changed before the sentence is left as it was. */
const TRIES = 40;

/**
 * Turns token types into text that the lexer reads back as those types. What may stand between two
 * tokens, and which member of a category can be lexed, depends on the lexer's mode. A name may also
 * come out as a keyword. So the lexer is asked, and what it misreads is written in another way.
 */
export class Speller {
  private readonly samplers = new Map<TokenType, () => string | undefined>();
  /** Texts that the lexer may skip, the likeliest first, and then no text. */
  private readonly gaps: readonly string[];

  constructor(
    private readonly analysis: Analysis,
    private readonly random: Random,
    private readonly samples: Readonly<Record<string, readonly string[]>> = {},
  ) {
    const grammars = [...analysis.model.scopes.keys()];
    const skipped = grammars.flatMap(groupedTokensOf);
    const spaces = [" ", "\t", "\n"].filter(
      (space) =>
        grammars.some(({ whitespace }) => whitespace && space.search(whitespace) === 0) ||
        skipped.some((type) => matcherOf(type)(space, 0, [], {})),
    );
    const others = spaces.length > 0 ? [] : skipped.flatMap((type) => this.sample(type) ?? []);
    this.gaps = [...spaces, ...others, ""];
  }

  word(wanted: TokenType): Word {
    const { model, vocabulary } = this.analysis;
    const type = vocabulary.spelling(this.random.pick(vocabulary.concrete(wanted)));
    const layout = layoutTokens.get(type);
    if (layout !== undefined && model.grammar.tokenSource)
      return { wanted, image: "", gap: 0, layout };
    const image = this.sample(type);
    if (image !== undefined) return { wanted, image, gap: 0 };
    throw new DefinitionError(
      `No text can be made up for ${type.name}. Give some: samples: { ${type.name}: [...] }.`,
    );
  }

  /** The text of a sentence. It changes the words. */
  spell(words: readonly Word[]): string {
    const draft = this.textOf(words);
    for (let furthest = 0, tries = 0; tries < TRIES; tries++) {
      const at = this.changeFirstMisread(words);
      if (at === undefined) return this.textOf(words);
      if (at > furthest) [furthest, tries] = [at, 0];
    }
    // The text may still parse: a sample can be several tokens, or be meant for `preprocess`.
    return draft;
  }

  private sample(type: TokenType): string | undefined {
    if (Object.hasOwn(this.samples, type.name)) return this.random.pick(this.samples[type.name]);
    if (!isLexable(type)) {
      // Beside the lexer's own tokens, one without a pattern is taken to be inserted by the grammar's code.
      return this.analysis.vocabulary.types.some(isLexable) ? "" : undefined;
    }
    const sampler = this.samplers.get(type) ?? samplerOf(type, this.random);
    this.samplers.set(type, sampler);
    return sampler();
  }

  /** What stands before each word. Nothing does before an empty one. */
  private gapsOf(words: readonly Word[]): string[] {
    let depth = 0;
    let place: "start" | "new line" | "within" = "start";
    return words.map(({ image, gap, layout }) => {
      depth = Math.max(0, depth + (layout ?? 0));
      if (layout === 0 && place === "within") place = "new line";
      if (image === "") return "";
      const text =
        place === "within"
          ? this.gaps[gap % this.gaps.length]
          : (place === "start" ? "" : "\n") + "  ".repeat(depth);
      place = "within";
      return text;
    });
  }

  private textOf(words: readonly Word[]): string {
    return this.gapsOf(words)
      .map((gap, at) => gap + words[at].image)
      .join("");
  }

  /** Changes what seems to make the lexer misread a word, and returns its index if there is one. */
  private changeFirstMisread(words: readonly Word[]): number | undefined {
    const { model, scanner, vocabulary } = this.analysis;
    const source = new TreeSource({ name: undefined, text: this.textOf(words) }, model, 1);
    const scan = scanner.scan(source);
    const gaps = this.gapsOf(words);
    let end = 0;
    for (const [at, word] of words.entries()) {
      const start = end + gaps[at].length;
      end = start + word.image.length;
      const isEmpty = start === end;
      const isInPlace = at < scan.count && (isEmpty || scan.startOf(at) === start);
      const isWhole = isInPlace && scan.endOf(at) - scan.startOf(at) === end - start;
      if (isWhole && vocabulary.setOf(word.wanted).ids.includes(scan.idOf(at))) continue;
      const next = words.find(({ image }, index) => index > at && image !== "");
      if (!isInPlace && !isEmpty) word.gap++;
      else if (next && (isEmpty || scan.endOf(at) > end)) next.gap++;
      word.image = this.word(word.wanted).image;
      return at;
    }
    return undefined;
  }
}
