import {
  EmbeddedActionsParser,
  EOF,
  LLkLookaheadStrategy,
  type ILookaheadStrategy,
  type IParserConfig,
  type Rule as Gast,
} from "chevrotain";
import { DefinitionError } from "../../diagnostics/errors.js";
import { messageOf } from "../../diagnostics/wording.js";
import type { Definition, Model } from "../../model/model.js";
import { leavesOf, type Body, type Production } from "../../model/production.js";
import type { Vocabulary } from "../../lex/vocabulary.js";
import { withGroupBy } from "./machine.js";

/** A plain Chevrotain parser with the rules of a model. It is analysed, but never run. */
class Template extends EmbeddedActionsParser {
  readonly #vocabulary: Vocabulary;
  readonly #wrappers: (() => void)[];

  constructor({ definitions }: Model, vocabulary: Vocabulary, config: IParserConfig) {
    const terms = definitions
      .flatMap(({ body }) => leavesOf(body))
      .flatMap((leaf) => (leaf.kind === "token" ? [vocabulary.term(leaf.type).local] : []));
    const distinct = [...new Set([vocabulary.term(EOF).local, ...terms])];
    super(Object.fromEntries(distinct.entries()), config);
    this.#vocabulary = vocabulary;
    this.#wrappers = definitions.map(({ name, body }) => this.RULE(name, () => this.replay(body)));
    withGroupBy(() => this.performSelfAnalysis());
  }

  private replay(body: Body<Definition>): void {
    for (const production of body) this.replayOne(production);
  }

  private replayOne(production: Production<Definition>): void {
    const { index } = production;
    if (production.kind === "token") {
      this.consume(index, this.#vocabulary.term(production.type).local);
    } else if (production.kind === "call") {
      this.subrule(index, this.#wrappers[production.target.index]);
    } else if (production.kind === "choice") {
      const DEF = production.alternatives.map(({ body, gated, ignoreAmbiguities }) => ({
        ALT: () => this.replay(body),
        ...(gated && { GATE: () => true }),
        ...(ignoreAmbiguities !== undefined && { IGNORE_AMBIGUITIES: ignoreAmbiguities }),
      }));
      const { ignoreAmbiguities: IGNORE_AMBIGUITIES, maxLookahead: MAX_LOOKAHEAD } = production;
      this.or(index, { DEF, IGNORE_AMBIGUITIES, MAX_LOOKAHEAD });
    } else {
      const { kind, body, separator, maxLookahead: MAX_LOOKAHEAD } = production;
      const options = { DEF: () => this.replay(body), MAX_LOOKAHEAD };
      if (separator === undefined) {
        this[kind](index, options);
        return;
      }
      const method = `${kind === "many" ? "MANY_SEP" : "AT_LEAST_ONE_SEP"}${index || ""}`;
      const SEP = this.#vocabulary.term(separator.type).local;
      this[method as "MANY_SEP"]({ ...options, SEP });
    }
  }
}

/** Validates, but leaves the lookahead functions to the templates that will be run. */
class ValidateOnly extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(): () => undefined {
    return () => undefined;
  }

  override buildLookaheadForOptional(): () => boolean {
    return () => false;
  }
}

/** Has Chevrotain check a model, and returns its record of each definition. */
export function validate(model: Model, vocabulary: Vocabulary): Gast[] {
  const { maxLookahead } = model;
  try {
    const lookaheadStrategy = new ValidateOnly({ maxLookahead });
    const gast = new Template(model, vocabulary, { lookaheadStrategy }).getGAstProductions();
    return model.definitions.map(({ name }) => gast[name]);
  } catch (cause) {
    const problems = messageOf(cause).replace(/^Parser Definition Errors detected:\s*/, "");
    const distinct = [...new Set(problems.split(/\n-+\n/))].map(withAdvice);
    throw new DefinitionError(`${model.name} is not a valid grammar.\n\n${distinct.join("\n\n")}`, {
      cause,
    });
  }
}

const ADVICE: readonly (readonly [RegExp, string])[] = [
  [
    /^Left Recursion/,
    "An override reaches its base with super.rule, not this.rule. For operators, use OPERATORS; " +
      "for a list, MANY.",
  ],
  [
    /^Ambiguous [aA]lternatives/,
    "Put the longer alternative first, move the common start out of the OR, or raise static " +
      "maxLookahead. If the first match should win, set IGNORE_AMBIGUITIES.",
  ],
];

function withAdvice(problem: string): string {
  const advice = ADVICE.find(([pattern]) => pattern.test(problem))?.[1];
  return advice === undefined ? problem : `${problem.replace(/\nsee:? .*/is, "")}\n${advice}`;
}

/** The analysed state that a `Machine` borrows. With a strategy of its own, it also recovers. */
export function templateFor(
  model: Model,
  vocabulary: Vocabulary,
  diagnosing?: ILookaheadStrategy,
): object {
  const config = { maxLookahead: model.maxLookahead, skipValidations: true };
  const extra = diagnosing && { lookaheadStrategy: diagnosing, recoveryEnabled: true };
  return new Template(model, vocabulary, { ...config, ...extra });
}
