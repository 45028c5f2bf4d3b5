import { EOF } from "chevrotain";
import { listOf, printable } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import { adoptedGrammars, declaredRulesOf, type AdoptedGrammar } from "../model/adopted.js";
import { consumedBy, type Definition } from "../model/model.js";
import { notationOf, tokenNotation, type Naming } from "../model/notation.js";
import { dslNameOf, productionsOf } from "../model/production.js";
import { isLexable } from "../model/token-types.js";
import { analysisOf, type Analysis } from "../parse/analysis.js";
import { checkPass } from "../pass/check.js";
import { describeHandlers } from "../pass/describe.js";
import { stateOf, type Pass } from "../pass/pass.js";
import { resolve } from "../pass/resolve.js";
import type { PassState } from "../pass/run.js";
import { phasesOf, walks } from "../pass/table.js";
import { basesOf, grammarName, isCombination, type GrammarLike } from "../rule/grammar-like.js";
import { ruleObjectsOf } from "../rule/rules-of.js";
import type { Shape } from "../rule/shape.js";

/** Inside a rule: its grammar's current rules go by their bare names, and tokens as they are lexed. */
export function namingIn({ scope }: Definition, { vocabulary }: Analysis): Naming {
  return {
    token: (type) => tokenNotation(vocabulary.spelling(type)),
    rule: (rule) => (ruleObjectsOf(scope.grammar)[rule.name] === rule ? rule.name : String(rule)),
  };
}

/** Where a rule comes from, what it overrides, and whether it has nodes. */
export function originOf(definition: Definition, { model }: Analysis): string {
  const { rule, scope, isUnion } = definition;
  const { grammar = scope.grammar, overrides, name } = rule;
  const isMerged = isCombination(grammar);
  const defined = isMerged
    ? `merged from ${overrides.join(" and ")}`
    : `defined by ${grammarName(grammar)}`;
  const origin = {
    own: defined,
    inherited: `inherited, ${defined}`,
    overridden: `${defined}, overridden by ${String(ruleObjectsOf(scope.grammar)[name])}`,
    imported: `imported with ${grammarName(scope.grammar)}, ${defined}`,
  }[model.provenance(definition)];
  const overriding =
    overrides.length > 0 && !isMerged ? `, overrides ${overrides.join(" and ")}` : "";
  return `${origin}${overriding}${isUnion ? "; a ONE_OF, which makes no node" : ""}`;
}

/** A grammar with all that it builds on: `Both extends combine(A extends Base, B extends Base)`. */
export function titleOf(grammar: GrammarLike): string {
  if (adoptedGrammars.has(grammar)) return `${grammarName(grammar)}, an adopted parser`;
  const bases = basesOf(grammar).map(titleOf);
  if (isCombination(grammar)) return `combine(${bases.join(", ")})`;
  return [grammarName(grammar), ...bases].join(" extends ");
}

/** The text of the `explain` command. */
export function explain(grammar: GrammarClass, pass?: Pass): string {
  const state = pass && stateOf(pass, "explain");
  const adopted = adoptedGrammars.get(grammar);
  const lines = adopted ? adoptedLines(grammar, adopted, state) : grammarLines(grammar, state);
  const problems = pass ? checkPass(pass, grammar) : [];
  if (problems.length > 0)
    lines.push("", "Problems:", ...problems.map(({ message }) => `  ${message}`));
  return lines.map(printable).join("\n");
}

function passLines(state: PassState | undefined): string[] {
  return state ? [`pass: ${state.name}, a ${state.kind}`] : [];
}

function adoptedLines(grammar: GrammarLike, adopted: AdoptedGrammar, state?: PassState): string[] {
  const rules = declaredRulesOf(adopted, "explain").flatMap((declared) => [
    "",
    `${declared.rule.name} = ${notationOf(declared, adopted.naming)}`,
    ...(state ? handlersOf(state, declared.shape) : []),
  ]);
  return [titleOf(grammar), ...passLines(state), ...rules];
}

function grammarLines(grammar: GrammarClass, state?: PassState): string[] {
  const analysis = analysisOf(grammar);
  const { model, engine } = analysis;
  const lines = [titleOf(grammar), `engine: ${engine.name} (${engine.reason})`];
  const { length } = model.definitions;
  const generated = length - (engine.rules?.length ?? 0);
  if (generated < length) lines.push(`generated: ${generated} of ${length} rules`);
  const made = madeTokensOf(analysis);
  if (made.length > 0) lines.push(`tokens: the tokenSource makes ${listOf(made, "and")}`);
  lines.push(...passLines(state));
  const possible = new Set(model.shapes);
  for (const definition of model.definitions) {
    const production = notationOf(definition, namingIn(definition, analysis));
    lines.push(
      "",
      `${String(definition.rule)} = ${production}`,
      `  ${originOf(definition, analysis)}`,
      ...(definition.dynamic ? [`  not generated: it ${definition.dynamic}`] : []),
      ...greedyPartsOf(definition, analysis),
    );
    for (const shape of definition.shapes) {
      if (state && possible.has(shape)) lines.push(...handlersOf(state, shape));
    }
  }
  return lines;
}

/** The names of the tokens without a pattern that rules take from a `tokenSource`. */
function madeTokensOf({ model, vocabulary }: Analysis): string[] {
  if (model.grammar.tokenSource === undefined) return [];
  const taken = model.definitions.flatMap(consumedBy).flatMap((type) => vocabulary.concrete(type));
  return [...new Set(taken)]
    .filter((type) => type !== EOF && !isLexable(vocabulary.spelling(type)))
    .map(({ name }) => name);
}

/** How many tokens a line lists before it only counts the rest. */
const MOST_LISTED = 6;

/** A line for each loop and option that can take a token which a caller of its rule needs. */
function greedyPartsOf(definition: Definition, analysis: Analysis): string[] {
  const { tables, vocabulary } = analysis;
  const naming = namingIn(definition, analysis);
  const lines = productionsOf(definition.body).flatMap((production) => {
    if (!("body" in production)) return [];
    const ids = tables.decisions.follows.takenFromCallers(definition, production);
    // A list that must have an item is free to take nothing but its separator.
    const { kind, separator } = production;
    const isFree = (id: number): boolean =>
      kind !== "atLeastOne" || !separator || vocabulary.setOf(separator.type).ids.includes(id);
    const taken = vocabulary.types
      .filter((_, id) => (ids >> BigInt(id)) & 1n && isFree(id))
      .map((type) => naming.token(type));
    if (taken.length === 0) return [];
    const more = taken.length > MOST_LISTED ? [`${taken.length - MOST_LISTED} more`] : [];
    const part = definition.operators ? "OPERATORS" : dslNameOf(production);
    return `  ${part} can take ${listOf([...taken.slice(0, MOST_LISTED), ...more], "or")}, which a caller may need`;
  });
  return [...new Set(lines)];
}

function handlersOf({ table, kind }: PassState, shape: Shape): string[] {
  const { rule } = shape;
  const position = rule.owner ? `${rule.name.slice(rule.owner.name.length + 1)} ` : "";
  const lines = phasesOf(kind).flatMap((phase) => {
    const resolution = resolve(table.plan, shape, phase);
    const label = `  ${position}${walks(kind) ? `${phase} ` : ""}handler:`;
    if (resolution.kind === "default") return [];
    if (resolution.kind !== "handler") return `${label} none (${resolution.kind})`;
    const inherited = resolution.writtenFor ? ` for ${String(resolution.writtenFor)}` : "";
    return `${label} ${describeHandlers(table, resolution)}${inherited}`;
  });
  return lines.length > 0 ? lines : [`  ${position}handler: the built-in default`];
}
