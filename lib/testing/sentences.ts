import { DefinitionError, ParseError } from "../diagnostics/errors.js";
import type { GrammarClass } from "../grammar/grammar.js";
import { analysisOf } from "../parse/analysis.js";
import { parse, startOf } from "../parse/parse.js";
import { asGrammar } from "../rule/grammar-like.js";
import type { Rule } from "../tree/types.js";
import { SentenceWriter } from "./sentence-writer.js";

export interface SentenceOptions {
  /** One seed always gives the same sentences. By default 1. */
  readonly seed?: number;
  /** By default 100. */
  readonly count?: number;
  /** The rule to start at, in place of `root`. */
  readonly rule?: Rule;
  /** About how many tokens a sentence may have. By default 30. */
  readonly size?: number;
  /** Texts for tokens, by token name. Others are made up from their patterns. */
  readonly samples?: Readonly<Record<string, readonly string[]>>;
}

/** Random sentences of a grammar. Each has been parsed, so gates and the lexer agree with it. */
export function sentences(grammar: GrammarClass, options: SentenceOptions = {}): string[] {
  const { count = 100, rule } = options;
  const analysis = analysisOf(asGrammar(grammar, "sentences"));
  const writer = new SentenceWriter(analysis, options);
  const start = startOf(analysis.model, { rule });
  const found: string[] = [];
  for (let failures = 0; found.length < count;) {
    const text = writer.sentence(start);
    try {
      parse(grammar, text, { rule });
      found.push(text);
      failures = 0;
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      if (++failures < 500) continue;
      throw new DefinitionError(
        `No made-up sentence of ${analysis.model.name} parses. Give samples for its tokens. The last:\n${error.message}`,
      );
    }
  }
  return found;
}
