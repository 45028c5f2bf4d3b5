// A model as Chevrotain's own description of a grammar, from which Chevrotain works out the lookahead.
import {
  Alternation,
  Alternative,
  getLookaheadPaths,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Rule,
  Terminal,
  type IProduction,
  type LookaheadProductionType,
  type TokenType,
} from "chevrotain";
import type { TokenSet, Vocabulary } from "../../lex/vocabulary.js";
import type { Definition, Model } from "../../model/model.js";
import type { Body, Choice, Production, Repeat } from "../../model/production.js";

/** A production at which the parser chooses by what lies ahead. */
export type Fork = Choice<Definition> | Repeat<Definition>;

/** The tokens that must lie ahead, in order. */
export type Path = readonly TokenSet[];

interface Translation {
  nameOf(definition: Definition): string;
  typeOf(written: TokenType): TokenType;
  /** The body of an empty alternative. Chevrotain's lookahead overlooks one that has no production at all. */
  emptyIn?(definition: Definition): IProduction[];
}

/** One rule for each definition, in their order. */
function gastOf(definitions: readonly Definition[], translation: Translation): Rule[] {
  const rules = definitions.map(
    (each) => new Rule({ name: translation.nameOf(each), definition: [] }),
  );
  for (const owner of definitions) {
    const sequence = (body: Body<Definition>): IProduction[] => body.map(one);
    const one = (production: Production<Definition>): IProduction => {
      const idx = production.index;
      if (production.kind === "token") {
        const { type, field } = production;
        return new Terminal({
          idx,
          terminalType: translation.typeOf(type),
          label: field === type.name ? undefined : field,
        });
      }
      if (production.kind === "call") {
        const referencedRule = rules[production.target.index];
        const { name } = referencedRule;
        return new NonTerminal({
          idx,
          nonTerminalName: name,
          referencedRule,
          label: production.field === name ? undefined : production.field,
        });
      }
      if (production.kind === "choice") {
        const bodies = production.alternatives.map(({ body }) =>
          body.length > 0 ? sequence(body) : (translation.emptyIn?.(owner) ?? []),
        );
        return new Alternation({
          idx,
          definition: bodies.map((definition) => new Alternative({ definition })),
        });
      }
      const { kind, body, separator } = production;
      const definition = sequence(body);
      if (separator === undefined) {
        return new { option: Option, many: Repetition, atLeastOne: RepetitionMandatory }[kind]({
          idx,
          definition,
        });
      }
      const Separated =
        kind === "many" ? RepetitionWithSeparator : RepetitionMandatoryWithSeparator;
      return new Separated({ idx, definition, separator: translation.typeOf(separator.type) });
    };
    rules[owner.index].definition = sequence(owner.body);
  }
  return rules;
}

/** The rules of a model by name, for Chevrotain's tools. Only rules that share a name get a longer one. */
export function productionsByName({ definitions }: Model): Record<string, Rule> {
  const nameOf = (definition: Definition): string => {
    const { name } = definition.rule;
    return definitions.find(({ rule }) => rule.name === name) === definition
      ? name
      : definition.name.replace(/\W/g, "_");
  };
  return Object.fromEntries(
    gastOf(definitions, { nameOf, typeOf: (type) => type }).map((rule) => [rule.name, rule]),
  );
}

export function productionTypeOf(fork: Fork): LookaheadProductionType {
  if (fork.kind === "choice") return "Alternation";
  if (fork.kind === "option") return "Option";
  return `${fork.kind === "many" ? "Repetition" : "RepetitionMandatory"}${fork.separator ? "WithSeparator" : ""}`;
}

/** The rules of a model over token types of their own, which are numbered as the vocabulary is. */
export class LocalGast {
  readonly rules: readonly Rule[];
  private readonly types = new Map<TokenSet, TokenType>();
  private readonly sets = new Map<TokenType, TokenSet>();

  constructor(
    { definitions }: Model,
    private readonly vocabulary: Vocabulary,
    /** Whether the lookahead is to see through the empty alternatives of a rule. */
    isExact: (definition: Definition) => boolean,
  ) {
    this.rules = gastOf(definitions, {
      nameOf: ({ index }) => `rule ${index}`,
      typeOf: (written) => this.localType(vocabulary.setOf(written)),
      emptyIn: (definition) => (isExact(definition) ? [new Alternative({ definition: [] })] : []),
    });
  }

  /** The paths of each alternative. For a loop or an option: those into it, and those past it in its rule. */
  pathsOf(owner: Definition, fork: Fork, maxLookahead: number): Path[][] {
    const options = {
      occurrence: fork.index,
      rule: this.rules[owner.index],
      prodType: productionTypeOf(fork),
      maxLookahead,
    };
    return getLookaheadPaths(options).map((paths) =>
      paths.map((path) => path.flatMap((type) => this.sets.get(type) ?? [])),
    );
  }

  private localType(set: TokenSet): TokenType {
    const known = this.types.get(set);
    if (known) return known;
    const { ids } = set;
    const isParent = ids.length !== 1;
    const categoryMatches = isParent ? [...ids] : [];
    const type = {
      name: set.written.name,
      tokenTypeIdx: isParent ? this.vocabulary.types.length + this.types.size : ids[0],
      isParent,
      categoryMatches,
      categoryMatchesMap: Object.fromEntries(categoryMatches.map((id) => [id, true])),
    };
    this.types.set(set, type);
    this.sets.set(type, set);
    return type;
  }
}
