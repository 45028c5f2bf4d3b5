import { DefinitionError } from "../../diagnostics/errors.js";
import type { Vocabulary } from "../../lex/vocabulary.js";
import { calledBy, leadingTo } from "../../model/calls.js";
import type { Definition, Model } from "../../model/model.js";
import { bodiesOf, isGatedChoice, productionsOf, type Body } from "../../model/production.js";
import { LocalGast, type Fork } from "../chevrotain/gast.js";
import { AMBIGUITY_ADVICE, ambiguityIn, isExempt } from "./ambiguity.js";
import { Decision, NO_WAY, type Predict, type Route, type Verdict } from "./decision.js";
import { Follows } from "./follows.js";

const MOST_PROBLEMS = 5;

/** With more contested sequences of tokens than this, a longer fixed lookahead would cost more to work out than it saves. */
const MOST_SPELLINGS = 48;

export function forksOf({ body }: Definition): Fork[] {
  return productionsOf(body).filter((each) => each.kind !== "token" && each.kind !== "call");
}

/** Refuses a grammar for the first few of its problems. */
export function refuseGrammar(
  model: Model,
  problems: readonly string[],
  advice: readonly string[] = [],
): void {
  if (problems.length === 0) return;
  const more =
    problems.length > MOST_PROBLEMS ? [`There are ${problems.length - MOST_PROBLEMS} more.`] : [];
  const paragraphs = [
    `${model.name} is not a valid grammar.`,
    ...problems.slice(0, MOST_PROBLEMS),
    ...more,
    ...advice,
  ];
  throw new DefinitionError(paragraphs.join("\n\n"));
}

/** The decision of every choice, loop and option of a model. It refuses those that are ambiguous. */
export class Decisions {
  readonly gast: LocalGast;
  /** The most tokens that a decision looks at, unless it is unbounded. */
  readonly reach: number;
  /** Whether some rule has unbounded lookahead. */
  readonly isUnbounded: boolean;
  private readonly byFork = new Map<Fork, Decision>();
  /** The rules that lead to a rule of another grammar. */
  private readonly nearGuests: ReadonlySet<Definition>;
  /** Present if the grammar has an empty alternative. */
  private readonly exactGast: LocalGast | undefined;
  #follows?: Follows;

  constructor(
    private readonly model: Model,
    private readonly vocabulary: Vocabulary,
    private readonly predict: Predict,
  ) {
    this.gast = new LocalGast(
      model,
      vocabulary,
      ({ scope }) => scope.grammar.lookaheadStrategy !== undefined,
    );
    const isEmpty = (body: Body<Definition>): boolean => body.length === 0;
    const isBounded = [...model.scopes.keys()].some(
      ({ lookaheadStrategy }) => lookaheadStrategy === undefined,
    );
    const hasEmpty =
      isBounded && model.definitions.flatMap(forksOf).flatMap(bodiesOf).some(isEmpty);
    this.exactGast = hasEmpty ? new LocalGast(model, vocabulary, () => true) : undefined;
    this.nearGuests = leadingToGuests(model);
    const problems: string[] = [];
    let reach = model.maxLookahead;
    for (const owner of model.definitions) {
      for (const fork of forksOf(owner)) {
        reach = Math.max(reach, fork.maxLookahead ?? 0);
        const isUnbounded = owner.scope.grammar.lookaheadStrategy !== undefined;
        this.byFork.set(
          fork,
          isUnbounded ? this.unbounded(owner, fork) : this.bounded(owner, fork, problems),
        );
      }
    }
    this.reach = reach;
    this.isUnbounded = [...this.byFork.values()].some((each) => each.predict !== undefined);
    refuseGrammar(model, problems, [AMBIGUITY_ADVICE]);
  }

  get hasGatedChoice(): boolean {
    return [...this.byFork.keys()].some(isGatedChoice);
  }

  get follows(): Follows {
    return (this.#follows ??= new Follows(this.model, this.vocabulary));
  }

  of(fork: Fork): Decision {
    return this.byFork.get(fork) as Decision;
  }

  /** A guest's lookahead counts only where its rules can be met, so that it changes nothing else. */
  private lengthFor(owner: Definition, fork: Fork): number {
    return (
      fork.maxLookahead ||
      (this.nearGuests.has(owner) ? this.model : owner.scope.grammar).maxLookahead
    );
  }

  private decide(owner: Definition, fork: Fork, length: number, withExits: boolean): Decision {
    return new Decision(
      owner,
      fork,
      routesIn(this.gast, owner, fork, length, withExits),
      this.vocabulary.types.length,
    );
  }

  private bounded(owner: Definition, fork: Fork, problems: string[]): Decision {
    let length = this.lengthFor(owner, fork);
    let decision = this.decide(owner, fork, length, false);
    if (ambiguityIn(decision) !== undefined) {
      length = fork.maxLookahead || this.model.maxLookahead;
      decision = this.decide(owner, fork, length, false);
      const problem = ambiguityIn(decision);
      if (problem !== undefined) problems.push(problem);
    }
    const spares = this.sparesOf(decision, length);
    return spares.length === 0
      ? decision
      : new Decision(owner, fork, [...decision.routes, ...spares], this.vocabulary.types.length);
  }

  /**
   * The routes through an empty alternative further down, which Chevrotain's lookahead overlooks. They count
   * only where the parse would otherwise fail, so that all other input keeps the tree that Chevrotain gives.
   */
  private sparesOf({ owner, fork, routes }: Decision, length: number): Route[] {
    if (this.exactGast === undefined) return [];
    const keyOf = ({ alternative, path }: Route): string =>
      `${alternative} ${path.map(({ ids }) => ids.join()).join(" ")}`;
    const known = new Set(routes.map(keyOf));
    const isSafe = ({ path: [first] }: Route): boolean =>
      fork.kind === "choice" ||
      (fork.kind === "atLeastOne" && fork.separator !== undefined) ||
      (first?.ids.every((id) => (this.follows.contestedAt(fork) & (1n << BigInt(id))) === 0n) ??
        false);
    return routesIn(this.exactGast, owner, fork, length, false)
      .filter((route) => !known.has(keyOf(route)) && isSafe(route))
      .map((route) => ({ ...route, isSpare: true }));
  }

  private unbounded(owner: Definition, fork: Fork): Decision {
    const most = this.lengthFor(owner, fork);
    // A rule that was written for fixed lookahead may count on the first match winning.
    const isOrdered =
      owner.rule.grammar?.lookaheadStrategy === undefined &&
      owner.operators === undefined &&
      (fork.kind !== "choice" || fork.alternatives.some((each) => isExempt(fork, each)));
    let length = isOrdered ? most : 1;
    let decision = this.decide(owner, fork, length, true);
    while (length < most && isWorthLengthening(decision)) {
      decision = this.decide(owner, fork, ++length, true);
    }
    const takesFromCaller = fork.kind !== "choice" && this.follows.contestedAt(fork) !== 0n;
    for (const verdict of decision.verdicts) {
      if (verdict.first === NO_WAY || (fork.kind === "atLeastOne" && fork.separator)) continue;
      if (isContested(verdict) && !isOrdered) verdict.doubt = "contested";
      else if (
        verdict.routes.length > 1 &&
        (fork.kind === "choice" || verdict.routes[1].path.length > 0)
      )
        verdict.doubt = "greedy";
      else if (takesFromCaller) verdict.doubt = "greedy";
    }
    decision.predict = this.predict;
    return decision;
  }
}

function routesIn(
  gast: LocalGast,
  owner: Definition,
  fork: Fork,
  length: number,
  withExits: boolean,
): Route[] {
  return gast
    .pathsOf(owner, fork, length)
    .slice(0, fork.kind === "choice" || withExits ? undefined : 1)
    .flatMap((paths, alternative) => paths.map((path) => ({ alternative, path })));
}

/** Chevrotain spells out each member of each category along a path, so that is what a longer one costs. */
function isWorthLengthening({ verdicts }: Decision): boolean {
  const contested = [...new Set(verdicts.filter(isContested).flatMap(({ routes }) => routes))];
  const spellings = contested.map(({ path }) =>
    path.reduce((product, { ids }) => product * ids.length, 1),
  );
  return contested.length > 0 && spellings.reduce((a, b) => a + b) <= MOST_SPELLINGS;
}

/** Whether a later alternative fits as far as the first that does. */
function isContested({ first, routes }: Verdict): boolean {
  return (
    first !== NO_WAY && routes.slice(1).some(({ path }) => path.length >= routes[0].path.length)
  );
}

function leadingToGuests({ definitions, scopes }: Model): Set<Definition> {
  return leadingTo(
    definitions,
    (owner) => scopes.size > 1 && calledBy(owner).some(({ scope }) => scope !== owner.scope),
  );
}
