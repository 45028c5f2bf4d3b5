import { DefinitionError } from "../diagnostics/errors.js";
import { describeValue } from "../diagnostics/wording.js";
import type { Vocabulary } from "../lex/vocabulary.js";
import { calledBy, leadingTo } from "../model/calls.js";
import type { Definition, Model } from "../model/model.js";
import { grammarName } from "../rule/grammar-like.js";
import { Decisions } from "./lookahead/decisions.js";
import { Predictor, type LookaheadStrategy } from "./lookahead/predictor.js";
import { Folder } from "./operators.js";
import { PointGraph } from "./probe/points.js";
import { Probe } from "./probe/probe.js";

/** What both engines go by, and so agree on. */
export class Tables {
  readonly decisions: Decisions;
  /** By definition: for an operator rule, what nests its operations. */
  readonly folders: readonly (Folder | undefined)[];
  /** By definition: whether it can run inside itself, and so counts towards `maxDepth`. */
  readonly nests: readonly boolean[];
  /** By definition: whether a dynamic rule can run inside it, or may come to when a variable changes. */
  readonly holdsDynamic: readonly boolean[];
  #probe?: Probe;

  constructor(
    readonly model: Model,
    readonly vocabulary: Vocabulary,
  ) {
    const { definitions } = model;
    const strategy = strategyOf(model);
    let predictor: Predictor | undefined;
    this.folders = definitions.map(
      (each) => each.operators && new Folder(each, each.operators, vocabulary),
    );
    this.decisions = new Decisions(model, vocabulary, (decision, cursor, isOpen) => {
      predictor ??= new Predictor(
        strategy as LookaheadStrategy,
        this.decisions.gast,
        vocabulary,
        () => this.probe,
      );
      return predictor.predict(decision, cursor, isOpen);
    });
    const callees = definitions.map(calledBy);
    const leadsToItself = (definition: Definition): boolean => {
      const reached = new Set(callees[definition.index]);
      for (const each of reached) {
        if (each === definition) return true;
        for (const callee of callees[each.index]) reached.add(callee);
      }
      return false;
    };
    this.nests = definitions.map((each) => each.dynamic !== undefined || leadsToItself(each));
    const holders = leadingTo(definitions, ({ dynamic, watch, reading }) =>
      Boolean(dynamic || (watch && reading?.code().callsIndirectly)),
    );
    this.holdsDynamic = definitions.map((each) => holders.has(each));
  }

  get probe(): Probe {
    return (this.#probe ??= new Probe(new PointGraph(this.model, this.vocabulary)));
  }
}

function strategyOf({ scopes }: Model): LookaheadStrategy | undefined {
  let found: LookaheadStrategy | undefined;
  for (const grammar of scopes.keys()) {
    const given = grammar.lookaheadStrategy as LookaheadStrategy | undefined;
    if (given !== undefined && typeof given?.create !== "function") {
      throw new DefinitionError(
        `${grammarName(grammar)}.lookaheadStrategy needs unbounded from "chevrotain-passes/lookahead", but got ${describeValue(given)}.`,
      );
    }
    found ??= given;
  }
  return found;
}
