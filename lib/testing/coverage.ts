// Random sentences seldom reach a part that lies behind several options, so these aim at each part.
import type { TokenType } from "chevrotain";
import { DefinitionError, ParseError } from "../diagnostics/errors.js";
import type { GrammarClass } from "../grammar/grammar.js";
import type { Definition } from "../model/model.js";
import { dslNameOf, type Body } from "../model/production.js";
import { analysisOf } from "../parse/analysis.js";
import { parse, startOf } from "../parse/parse.js";
import { partsOf, type TreeNode } from "../tree/node.js";
import { traverse } from "../tree/traverse.js";
import { Random } from "./random.js";
import type { SentenceOptions } from "./sentences.js";
import { SentenceWriter, type Route, type Turn } from "./sentence-writer.js";

/** One way through one part of a rule. */
interface Goal {
  readonly definition: Definition;
  /** From the start of the rule. */
  readonly route: Route;
  /** What the sentence must have there. */
  readonly body: Body<Definition>;
  readonly description: string;
}

export interface Coverage {
  readonly texts: string[];
  /** The parts for which no sentence parsed, as in `Lox.if: OPTION once`. */
  readonly unreached: string[];
}

/** How many sentences are tried for one goal, each by another way from the start rule. */
const TRIES = 30;

/** A sentence for each rule, alternative and operator, and for each loop with none, one and several rounds. */
export function coveringSentences(grammar: GrammarClass, options: SentenceOptions): Coverage {
  const analysis = analysisOf(grammar);
  const writer = new SentenceWriter(analysis, { ...options, size: Math.min(options.size ?? 8, 8) });
  const random = new Random(options.seed ?? 1);
  const start = startOf(analysis.model, { rule: options.rule });
  const texts: string[] = [];
  const reach = (goal: Goal, way: Route): boolean => {
    try {
      const text = writer.sentence(start, [...way, ...goal.route]);
      const isReached = shows(parse(grammar, text, { rule: options.rule }), goal);
      if (isReached) texts.push(text);
      return isReached;
    } catch (error) {
      if (error instanceof ParseError || error instanceof DefinitionError) return false;
      throw error;
    }
  };
  let goals = [...routesFrom(start, writer).keys()].flatMap((each) => goalsOf(each, writer));
  for (let tries = 0; tries < TRIES && goals.length > 0; tries++) {
    // A gate may keep a rule out of the place that is nearest to the start.
    const routes = routesFrom(start, writer, tries > 1 ? random : undefined);
    goals = goals.filter((goal) => !reach(goal, routes.get(goal.definition) ?? []));
  }
  const describe = ({ definition, description }: Goal): string =>
    `${String(definition.rule)}${description && `: ${description}`}`;
  return { texts, unreached: goals.map(describe) };
}

/** A route to each rule that can be reached: the one with the fewest calls, or else a random one. */
function routesFrom(
  start: Definition,
  writer: SentenceWriter,
  random?: Random,
): Map<Definition, Route> {
  const routes = new Map<Definition, Route>();
  const pending: [Definition, Route][] = [[start, []]];
  while (pending.length > 0) {
    const [[definition, route]] = pending.splice(random?.below(pending.length) ?? 0, 1);
    if (routes.has(definition)) continue;
    routes.set(definition, route);
    for (const [turn, within] of turnsIn(definition.body, writer)) {
      const { production } = turn;
      if (production.kind === "call") pending.push([production.target, [...route, ...within]]);
    }
  }
  return routes;
}

/** Each turn that can be taken in a body, with the route that ends in it. */
function* turnsIn(
  body: Body<Definition>,
  writer: SentenceWriter,
  before: Route = [],
): Generator<[Turn, Route]> {
  for (const production of body) {
    const taking = (way: number): [Turn, Route] => [
      { production, way },
      [...before, { production, way }],
    ];
    if (production.kind === "token" || production.kind === "call") {
      yield taking(0);
    } else if (production.kind === "choice") {
      for (const [at, alternative] of production.alternatives.entries()) {
        if (!writer.canWrite(alternative.body)) continue;
        yield taking(at);
        yield* turnsIn(alternative.body, writer, taking(at)[1]);
      }
    } else if (writer.canWrite(production.body)) {
      const { kind, separator } = production;
      if (kind !== "atLeastOne") yield taking(0);
      yield taking(1);
      if (kind !== "option" && writer.canWrite(separator ? [separator] : [])) yield taking(3);
      yield* turnsIn(production.body, writer, taking(1)[1]);
    }
  }
}

function goalsOf(definition: Definition, writer: SentenceWriter): Goal[] {
  const goals = [{ definition, route: [] as Route, body: definition.body, description: "" }];
  for (const [{ production, way }, route] of turnsIn(definition.body, writer)) {
    const add = (description: string, body: Body<Definition> = [], taken = route): void =>
      void goals.push({ definition, route: taken, body, description });
    if (production.kind === "token") {
      for (const type of operatorsIn(definition, production.type))
        add(`the operator ${type.name}`, [], route.with(-1, { production, way, type }));
    } else if (production.kind === "choice") {
      add(`${dslNameOf(production)}, alternative ${way + 1}`, production.alternatives[way].body);
    } else if (production.kind !== "call" && !(definition.operators && way > 1)) {
      const times = ["left out", "once"].at(way) ?? "several times";
      add(`${dslNameOf(production)} ${times}`, way > 0 ? production.body : []);
    }
  }
  return goals;
}

function operatorsIn({ operators }: Definition, type: TokenType): readonly TokenType[] {
  return operators?.groups.find((group) => group.type === type)?.members ?? [];
}

/** Whether the parser went the way that was meant, as far as the fields of a tree can tell. */
function shows(tree: TreeNode, { definition, body }: Goal): boolean {
  if (definition.isUnion || definition.operators) return true;
  const names = body.flatMap((each) => ("field" in each ? each.field : []));
  let isFound = false;
  const search = ({ shape, fields }: TreeNode): boolean => {
    const has = (name: string): boolean =>
      partsOf(fields[name]).length > 0 || !shape.signature.fields.some((it) => it.name === name);
    isFound ||= definition.shapes.includes(shape) && names.every(has);
    return !isFound;
  };
  traverse(tree, search, () => {});
  return isFound;
}
