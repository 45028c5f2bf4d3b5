import { printable } from "../diagnostics/wording.js";
import type { GrammarClass } from "../grammar/grammar.js";
import type { Definition } from "../model/model.js";
import { notationOf, tokenNotation, type Naming } from "../model/notation.js";
import { analysisOf, type Analysis } from "../parse/analysis.js";
import { checkPass } from "../pass/check.js";
import { coreOf, type Core } from "../pass/core.js";
import { describeEntry } from "../pass/describe.js";
import type { Pass } from "../pass/pass.js";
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
  const bases = basesOf(grammar).map(titleOf);
  if (isCombination(grammar)) return `combine(${bases.join(", ")})`;
  return [grammarName(grammar), ...bases].join(" extends ");
}

/** The text of the `explain` command. */
export function explain(grammar: GrammarClass, pass?: Pass): string {
  const analysis = analysisOf(grammar);
  const { model, engine } = analysis;
  const core = pass && coreOf(pass, "explain");
  const lines = [titleOf(grammar), `engine: ${engine.name} (${engine.reason})`];
  if (core) lines.push(`pass: ${core.name}, a ${core.kind}`);
  const possible = new Set(model.shapes);
  for (const definition of model.definitions) {
    const production = notationOf(definition, namingIn(definition, analysis));
    lines.push(
      "",
      `${String(definition.rule)} = ${production}`,
      `  ${originOf(definition, analysis)}`,
    );
    for (const shape of definition.shapes) {
      if (core && possible.has(shape)) lines.push(...handlersOf(core, shape));
    }
  }
  const problems = pass ? checkPass(pass, grammar) : [];
  if (problems.length > 0)
    lines.push("", "Problems:", ...problems.map(({ message }) => `  ${message}`));
  return lines.map(printable).join("\n");
}

function handlersOf(core: Core, shape: Shape): string[] {
  const { rule } = shape;
  const kind = rule.owner ? `${rule.name.slice(rule.owner.name.length + 1)} ` : "";
  const lines = (core.walks ? (["enter", "exit"] as const) : (["enter"] as const)).flatMap(
    (phase) => {
      const resolution = core.resolver.resolve(shape, phase);
      const label = `  ${kind}${core.walks ? `${phase} ` : ""}handler:`;
      if (resolution.kind !== "entry")
        return resolution.kind === "default" ? [] : [`${label} none (${resolution.kind})`];
      const inherited =
        resolution.written === shape ? "" : ` for ${String(resolution.written.rule)}`;
      return [`${label} ${describeEntry(resolution.entry)}${inherited}`];
    },
  );
  return lines.length > 0 ? lines : [`  ${kind}handler: the built-in default`];
}
