import type { Rule as Gast } from "chevrotain";
import { canGenerateCode } from "../codegen/evaluate.js";
import { Modes } from "../lex/modes.js";
import { Scanner } from "../lex/scanner.js";
import { Vocabulary } from "../lex/vocabulary.js";
import { checkLoops } from "../model/empty-loops.js";
import { Model, type Definition } from "../model/model.js";
import { productionsOf } from "../model/production.js";
import type { GrammarLike } from "../rule/grammar-like.js";
import { templateFor, validate } from "./chevrotain/template.js";
import { specialise, type SpecialisedParser } from "./generated/parser.js";
import { Folder } from "./operators.js";
import { DiagnosingStrategy } from "./recovery/expectations.js";
import { Follows } from "./recovery/follows.js";

/** Which engine parses a grammar's valid input. */
export interface Engine {
  readonly name: "specialised" | "chevrotain";
  readonly reason: string;
}

type Template = object;

/** Everything that is worked out once for a grammar class. Each engine is made on first use. */
export class Analysis {
  readonly model: Model;
  readonly vocabulary: Vocabulary;
  readonly scanner: Scanner;
  readonly gast: readonly Gast[];
  readonly engine: Engine;
  /** The most tokens that any decision looks at. */
  readonly reach: number;
  /** For each operator rule, what nests its operations. */
  readonly folders = new Map<Definition, Folder>();
  #specialised?: SpecialisedParser;
  #plain?: Template;
  #diagnosing?: Template;
  #follows?: Follows;

  constructor(grammar: GrammarLike) {
    const model = (this.model = new Model(grammar));
    checkLoops(model);
    const modes = new Modes(model);
    this.vocabulary = new Vocabulary(model, modes);
    this.reach = model.definitions
      .flatMap(({ body }) => productionsOf(body))
      .map((each) => ("maxLookahead" in each ? (each.maxLookahead ?? 0) : 0))
      .reduce((a, b) => Math.max(a, b), model.maxLookahead);
    this.scanner = new Scanner(model.name, modes, this.reach);
    this.gast = validate(model, this.vocabulary);
    this.engine = engineFor(model);
    for (const definition of model.definitions) {
      const { operators, shapes } = definition;
      if (operators) this.folders.set(definition, new Folder(operators, shapes, this.vocabulary));
    }
  }

  get specialised(): SpecialisedParser {
    return (this.#specialised ??= specialise(this));
  }

  get plain(): Template {
    return (this.#plain ??= templateFor(this.model, this.vocabulary));
  }

  get diagnosing(): Template {
    const { model, vocabulary } = this;
    const { maxLookahead } = model;
    return (this.#diagnosing ??= templateFor(
      model,
      vocabulary,
      new DiagnosingStrategy({ maxLookahead }),
    ));
  }

  get follows(): Follows {
    return (this.#follows ??= new Follows(this.vocabulary));
  }
}

function engineFor({ definitions }: Model): Engine {
  const dynamic = definitions.find((definition) => definition.dynamic !== undefined);
  if (dynamic) return { name: "chevrotain", reason: `${String(dynamic.rule)} ${dynamic.dynamic}` };
  if (!canGenerateCode())
    return { name: "chevrotain", reason: "this runtime forbids code generation" };
  return { name: "specialised", reason: "no rule has a gate, an argument or an action" };
}

const analyses = new WeakMap<GrammarLike, Analysis>();

export function analysisOf(grammar: GrammarLike): Analysis {
  let analysis = analyses.get(grammar);
  if (analysis === undefined) analyses.set(grammar, (analysis = new Analysis(grammar)));
  return analysis;
}
