import type { TokenType } from "chevrotain";
import type { Definition } from "../../model/model.js";
import type { Body, Production } from "../../model/production.js";
import type { Vocabulary } from "../../lex/vocabulary.js";
import type { Repetition } from "../chevrotain/machine.js";

/** The tokens that can come next, and whether the rule can end before any does. */
export interface Next {
  readonly types: readonly TokenType[];
  readonly canEnd: boolean;
}

const END: Next = { types: [], canEnd: true };

function either(...options: readonly Next[]): Next {
  const types = [...new Set(options.flatMap((option) => option.types))];
  return { types, canEnd: options.some(({ canEnd }) => canEnd) };
}

function followedBy(first: Next, rest: Next): Next {
  return first.canEnd ? either({ ...first, canEnd: false }, rest) : first;
}

/** What can follow each subrule call and each repetition within its rule. Recovery resumes there. */
export class Follows {
  private readonly firsts = new Map<Definition, Next>();
  private readonly sites = new Map<Definition, Map<string, Next>>();

  constructor(private readonly vocabulary: Vocabulary) {}

  afterCall(caller: Definition, callee: Definition, index: number): Next {
    return this.sitesOf(caller).get(`${callee.index} ${index}`) ?? END;
  }

  afterRepetition(definition: Definition, { kind, separated, index }: Repetition): Next {
    const sites = this.sitesOf(definition);
    return sites.get(`${kind} ${separated} ${index}`) ?? END;
  }

  private sitesOf(definition: Definition): Map<string, Next> {
    let sites = this.sites.get(definition);
    if (sites === undefined) {
      this.sites.set(definition, (sites = new Map()));
      this.collect(definition.body, END, sites);
    }
    return sites;
  }

  private collect(body: Body<Definition>, end: Next, sites: Map<string, Next>): void {
    let rest = end;
    for (const production of body.toReversed()) {
      if (production.kind === "call") {
        sites.set(`${production.target.index} ${production.index}`, rest);
      } else if (production.kind === "choice") {
        for (const alternative of production.alternatives)
          this.collect(alternative.body, rest, sites);
      } else if (production.kind !== "token") {
        const { kind, separator, index } = production;
        const again = separator ? this.first(separator) : this.firstOf(production.body);
        const inside = kind === "option" ? rest : either({ ...again, canEnd: false }, rest);
        sites.set(`${kind} ${separator !== undefined} ${index}`, rest);
        this.collect(production.body, inside, sites);
      }
      rest = followedBy(this.first(production), rest);
    }
  }

  private firstOf(body: Body<Definition>): Next {
    let first = END;
    for (const production of body)
      if (first.canEnd) first = followedBy(first, this.first(production));
    return first;
  }

  private first(production: Production<Definition>): Next {
    if (production.kind === "token") {
      return { types: [this.vocabulary.term(production.type).local], canEnd: false };
    }
    if (production.kind === "choice") {
      return either(...production.alternatives.map(({ body }) => this.firstOf(body)));
    }
    if (production.kind === "call") {
      const first = this.firsts.get(production.target) ?? this.firstOf(production.target.body);
      this.firsts.set(production.target, first);
      return first;
    }
    const { kind, body, separator } = production;
    const round = this.firstOf(body);
    const first = separator && round.canEnd ? either(round, this.first(separator)) : round;
    return kind === "atLeastOne" ? first : either(first, END);
  }
}
