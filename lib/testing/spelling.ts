import type { TokenType } from "chevrotain";
import { DefinitionError } from "../diagnostics/errors.js";
import { groupedTokensOf } from "../grammar/lex-like.js";
import { matcherOf } from "../model/token-types.js";
import type { Analysis } from "../parse/analysis.js";
import { TreeSource } from "../tree/source.js";
import type { Random } from "./random.js";
import { samplerOf } from "./token-samples.js";

/** One token of a sentence that is being written. */
export interface Word {
  /** The token type or the category that a rule consumes here. */
  readonly wanted: TokenType;
  image: string;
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
    const { vocabulary } = this.analysis;
    const type = vocabulary.spelling(this.random.pick(vocabulary.setOf(wanted).takes));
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
    const sampler = this.samplers.get(type) ?? samplerOf(type, this.random);
    this.samplers.set(type, sampler);
    return sampler();
  }

  private gapBefore(word: Word, at: number): string {
    return at === 0 ? "" : this.gaps[word.gap % this.gaps.length];
  }

  private textOf(words: readonly Word[]): string {
    return words.map((word, at) => this.gapBefore(word, at) + word.image).join("");
  }

  /** Changes what seems to make the lexer misread a word, and returns its index if there is one. */
  private changeFirstMisread(words: readonly Word[]): number | undefined {
    const { model, scanner, vocabulary } = this.analysis;
    const source = new TreeSource({ name: undefined, text: this.textOf(words) }, model, 1);
    const scan = scanner.scan(source);
    let end = 0;
    for (const [at, word] of words.entries()) {
      const start = end + this.gapBefore(word, at).length;
      end = start + word.image.length;
      const isInPlace = at < scan.count && scan.startOf(at) === start;
      const { takes } = vocabulary.setOf(word.wanted);
      if (isInPlace && scan.endOf(at) === end && takes.includes(scan.tokenAt(at).tokenType))
        continue;
      if (!isInPlace) word.gap++;
      else if (scan.endOf(at) > end && at + 1 < words.length) words[at + 1].gap++;
      word.image = this.word(word.wanted).image;
      return at;
    }
    return undefined;
  }
}
