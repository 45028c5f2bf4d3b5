// A gate or an action may depend on code in any rule that runs in the same parse, or change what that code
// reads. Such a rule cannot be generated from its recording.
import { ancestryOf, isCombination, type GrammarLike } from "../rule/grammar-like.js";
import { calledBy, callsIn, leadingTo } from "./calls.js";
import { ConstantNames, type Definition } from "./constant-names.js";
import { Watch, type Tracer } from "./watch.js";

/** How the reason starts for which a rule without a gate of its own is not generated. */
export const HAS_OTHER_CODE = "has code beside the DSL, which a gate or an action may depend on";

/** Hands the instance to other code, which can then work out a name's value from its fields. */
const SHARED_THIS = /=(?<!\b(?:const|let|var)\s+[\w$]+\s*=)\s*this\s*[;,)}\n]|\(\s*this\s*\)/;

/** Marks as dynamic the rules whose own code has to run because another rule is dynamic. */
export function markDependentRules(
  definitions: readonly Definition[],
  grammars: readonly GrammarLike[],
): void {
  // Two rules can run in one parse if some rule leads to both.
  const related = leadingTo(definitions, ({ dynamic }) => dynamic !== undefined);
  if (related.size === 0) return;
  for (const member of related) for (const called of calledBy(member)) related.add(called);
  for (const { target, hasArguments } of definitions.flatMap(callsIn)) {
    if (hasArguments && !target.isPlain) target.dynamic ??= "takes arguments";
  }
  const source = sourceOf([
    ...grammars.flatMap(ancestryOf),
    ...definitions.map(({ rule }) => rule.method),
  ]);
  // No recording shows the rules that a gate tries, nor those that a variable may come to hold.
  const mayRunAll =
    source.includes("BACKTRACK") ||
    (related.size < definitions.length &&
      [...related].some((each) => !isMergedUnion(each) && each.reading?.code().callsIndirectly));
  const running = (mayRunAll ? definitions : [...related]).filter((each) => !isMergedUnion(each));
  const isInstanceShared = SHARED_THIS.test(source);
  const names = new ConstantNames(
    source,
    running.find(
      ({ dynamic, isPlain, reading }) =>
        (dynamic || !isPlain) && (isInstanceShared || reading?.code().reachesOut),
    ),
  );
  for (const definition of running) {
    if (definition.dynamic) continue;
    const otherCode = definition.reading?.otherCode ?? names.doubtfulReadIn(definition);
    if (otherCode !== undefined) definition.dynamic = `${HAS_OTHER_CODE}: it ${otherCode}`;
  }
}

/** Gives a watch to each generated rule that reads a name from around its class. `tracers` are by scope. */
export function watchRules(
  definitions: readonly Definition[],
  tracers: ReadonlyMap<object, Tracer>,
): void {
  for (const definition of definitions) {
    const { dynamic, isPlain, reading, rule, scope } = definition;
    const tracer = tracers.get(scope);
    if (tracer && reading && reading.variables.size > 0 && isPlain && !dynamic)
      definition.watch = new Watch(tracer, rule, [...reading.variables], reading.caches);
  }
}

/** Its method is the toolkit's, made by `combine`. */
function isMergedUnion({ isUnion, rule: { grammar } }: Definition): boolean {
  return isUnion === true && grammar !== undefined && isCombination(grammar);
}

/** The text of some classes and functions. Only whole lines of comment go, so that no code can be lost. */
function sourceOf(code: readonly unknown[]): string {
  return code
    .map((each) => (typeof each === "function" ? Function.prototype.toString.call(each) : ""))
    .join("\n")
    .replace(/^[ \t]*\/\/.*/gm, "");
}
