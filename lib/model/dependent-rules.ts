// A gate or an action may depend on code in any rule that runs in the same parse, or change what that code
// reads. Such a rule cannot be generated from its recording.
import { ancestryOf, isCombination, type GrammarLike } from "../rule/grammar-like.js";
import type { Definition } from "./model.js";
import { codeOf } from "./plain-rules.js";
import { leavesOf, type Call } from "./production.js";

/** How the reason starts for which a rule without a gate of its own is not generated. */
export const HAS_OTHER_CODE = "has code beside the DSL, which a gate or an action may depend on";

/** An assignment to a name or to one of its members. A declaration is none. */
const ASSIGNMENT =
  /(?<![\w$.#]|\b(?:const|let|var|static)\s+)([\w$]+)(?:\.[\w$]+|\[[^[\]]*\])*\s*(?:\|\||&&|\?\?)?=(?![=>])/g;

/** Marks as dynamic the rules whose own code has to run because another rule is dynamic. */
export function markDependentRules(
  definitions: readonly Definition[],
  grammars: readonly GrammarLike[],
): void {
  const related = new Set(definitions.filter(({ dynamic }) => dynamic));
  if (related.size === 0) return;
  for (const { target, hasArguments } of definitions.flatMap(callsIn)) {
    if (hasArguments && !target.isPlain) target.dynamic ??= "takes arguments";
  }
  // Two rules can run in one parse if some rule leads to both.
  const callees = new Map(
    definitions.map((each) => [each, callsIn(each).map(({ target }) => target)]),
  );
  for (const member of related)
    for (const [caller, called] of callees) if (called.includes(member)) related.add(caller);
  for (const member of related) for (const called of callees.get(member) ?? []) related.add(called);
  const assigned = variablesSetBy([
    ...grammars.flatMap(ancestryOf),
    ...definitions.map(({ rule }) => rule.method),
  ]);
  for (const definition of related) {
    const { isUnion, rule, dynamic } = definition;
    if (dynamic || (isUnion && rule.grammar && isCombination(rule.grammar))) continue;
    const otherCode = definition.reading?.otherCode ?? doubtfulReadIn(definition, assigned);
    if (otherCode !== undefined) definition.dynamic = `${HAS_OTHER_CODE}: it ${otherCode}`;
  }
}

function callsIn({ body }: Definition): Call<Definition>[] {
  return leavesOf(body).filter((leaf) => leaf.kind === "call");
}

/**
 * The source of a class does not show whether a name from around it is a constant. It is taken for one if the
 * grammar does not set it, and it starts with a capital or is that of a token or a rule which is used here.
 */
function doubtfulReadIn(
  { reading, body, operators }: Definition,
  assigned: ReadonlySet<string>,
): string | undefined {
  const used = leavesOf(body).map((leaf) =>
    (leaf.kind === "token" ? leaf.type : leaf.target.rule).name.toLowerCase(),
  );
  const isConstant = (path: string): boolean => {
    const names = path.split(".");
    const last = names[names.length - 1];
    // A table of operators may not change in any case.
    const seemsFixed = operators || /^[A-Z]/.test(last) || used.includes(last.toLowerCase());
    return Boolean(seemsFixed) && !assigned.has(names[0]);
  };
  const doubtful = [...(reading?.variables ?? [])].find((path) => !isConstant(path));
  return doubtful && `reads the variable ${doubtful}`;
}

/** The names of the variables that some classes or functions set. */
function variablesSetBy(code: readonly unknown[]): Set<string> {
  const source = code
    .map((each) => (typeof each === "function" ? Function.prototype.toString.call(each) : ""))
    .join("\n");
  return new Set([...codeOf(source).matchAll(ASSIGNMENT)].map(([, name]) => name));
}
