import { canGenerateCode } from "../codegen/evaluate.js";
import { DefinitionError } from "../diagnostics/errors.js";
import { LexerModes } from "../lex/modes.js";
import { Scanner } from "../lex/scanner.js";
import { Vocabulary } from "../lex/vocabulary.js";
import { checkRules } from "../model/checks.js";
import { HAS_OTHER_CODE } from "../model/dependent-rules.js";
import { labelsOf } from "../model/labels.js";
import { Model, type Definition } from "../model/model.js";
import { grammarName, type GrammarLike } from "../rule/grammar-like.js";
import type { Rule } from "../tree/types.js";
import { checkInternals } from "./chevrotain/internals.js";
import { RuleSetup } from "./chevrotain/setup.js";
import { GeneratedRules } from "./generated/parser.js";
import { refuseGrammar } from "./lookahead/decisions.js";
import { Tables } from "./tables.js";

/** Which engines parse a grammar. */
export interface Engine {
  /** "specialised" if every rule runs as generated code, and "chevrotain" if any does not. */
  readonly name: "specialised" | "chevrotain";
  /** Why. If several rules are not generated, it is about the first. */
  readonly reason: string;
  /** The rules that run on Chevrotain's engine, each with its reason. All others are generated. */
  readonly rules?: readonly { readonly rule: Rule; readonly reason: string }[];
}

let isChevrotainChecked = false;

/** Everything that is worked out once for a grammar class. Each engine is made on first use. */
export class Analysis {
  readonly model: Model;
  readonly modes: LexerModes;
  readonly vocabulary: Vocabulary;
  readonly tables: Tables;
  readonly scanner: Scanner;
  /** By definition: what messages call it. */
  readonly labels: readonly (string | undefined)[];
  /** Where a parse starts by default, once one has. */
  root: Definition | undefined = undefined;
  #generated?: GeneratedRules;
  readonly #setups: (RuleSetup | undefined)[] = [];

  constructor(grammar: GrammarLike) {
    if (!isChevrotainChecked) checkInternals();
    isChevrotainChecked = true;
    const model = (this.model = new Model(grammar));
    checkGuests(model);
    refuseGrammar(model, checkRules(model.definitions));
    this.labels = labelsOf(model);
    this.modes = new LexerModes(model);
    this.vocabulary = new Vocabulary(model, this.modes);
    this.tables = new Tables(model, this.vocabulary);
    this.scanner = new Scanner(model, this.modes, this.vocabulary, this.tables.decisions.reach);
  }

  get engine(): Engine {
    const forbidden = canGenerateCode() ? undefined : "this runtime forbids code generation";
    const { definitions } = this.model;
    const rules = definitions.flatMap(({ rule, watch, dynamic = watch?.change ?? forbidden }) =>
      dynamic ? [{ rule, reason: dynamic }] : [],
    );
    const first = definitions.find(({ dynamic }) => dynamic && !dynamic.startsWith(HAS_OTHER_CODE));
    const engine: Engine =
      rules.length === 0
        ? { name: "specialised", reason: "no rule has a gate, an argument or an action" }
        : { name: "chevrotain", reason: forbidden ?? `${String(first?.rule)} ${first?.dynamic}` };
    // It is not enumerable, so that a program can still compare the whole result with a name and a reason.
    return Object.defineProperty(engine, "rules", { value: rules });
  }

  /** There are none where the runtime forbids code generation. */
  get generated(): GeneratedRules | undefined {
    return (this.#generated ??= canGenerateCode() ? new GeneratedRules(this.tables) : undefined);
  }

  readonly setupOf = (definition: Definition): RuleSetup =>
    (this.#setups[definition.index] ??= new RuleSetup(definition, this.tables));
}

/** One text has one token source, so a guest's would be passed over. */
function checkGuests({ grammar, scopes, name }: Model): void {
  for (const guest of scopes.keys()) {
    if (guest.tokenSource === undefined || grammar.tokenSource !== undefined) continue;
    const other = grammarName(guest);
    throw new DefinitionError(
      `${other} has a tokenSource, which runs only for the grammar that parses. Give ${name} one too: static tokenSource = ${other}.tokenSource.`,
    );
  }
}

const analyses = new WeakMap<GrammarLike, Analysis>();

export function analysisOf(grammar: GrammarLike): Analysis {
  let analysis = analyses.get(grammar);
  if (analysis === undefined) analyses.set(grammar, (analysis = new Analysis(grammar)));
  return analysis;
}
