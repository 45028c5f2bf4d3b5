// A gate or an action may depend on code in any rule that runs in the same parse, or change what that code
// reads. Such a rule cannot be generated from its recording.
import { ancestryOf, isCombination, type GrammarLike } from "../rule/grammar-like.js";
import { leavesOf, type Call, type Callee } from "./production.js";
import type { Recording } from "./recorder.js";
import { Watch, type Tracer } from "./watch.js";

/** A rule of a model. The rules of one grammar have one `scope`. */
interface Definition extends Callee, Recording<Definition> {
  readonly scope: object;
}

/** How the reason starts for which a rule without a gate of its own is not generated. */
export const HAS_OTHER_CODE = "has code beside the DSL, which a gate or an action may depend on";

/** An assignment to a name or to one of its members. A declaration is none. */
const ASSIGNMENT =
  /(?<![\w$.#]|\b(?:const|let|var|static)\s+)([\w$]+)(?:\.([\w$]+))?(?:\.[\w$]+|\[[^[\]]*\])*\s*(?:\|\||&&|\?\?)?=(?![=>])/g;

/** How constants are named. A shorter name may be a minifier's. */
const CAPITALISED = /^[A-Z][\w$]{2}/;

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
  const source = sourceOf([
    ...grammars.flatMap(ancestryOf),
    ...definitions.map(({ rule }) => rule.method),
  ]);
  const assignments = [...source.matchAll(ASSIGNMENT)];
  const assigned = new Set(assignments.flatMap(([, name, member]) => [name, `.${member}`]));
  // No recording shows the rules that a gate tries.
  const running = source.includes("BACKTRACK") ? definitions : [...related];
  const own = running.filter((each) => !isMergedUnion(each));
  const callsOut = own.some(
    ({ dynamic, isPlain, reading }) => (dynamic || !isPlain) && reading?.callsOut(),
  );
  for (const definition of own) {
    if (definition.dynamic) continue;
    const otherCode =
      definition.reading?.otherCode ?? doubtfulReadIn(definition, assigned, callsOut);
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

function callsIn({ body }: Definition): Call<Definition>[] {
  return leavesOf(body).filter((leaf) => leaf.kind === "call");
}

/**
 * A `Watch` sees a name from around the class change between parses, but not one that changes and changes back
 * within a parse. That is ruled out if the grammar does not set it, and it is the name of a token or a guest's rule
 * which is used here. Where nothing `callsOut` of the grammar, starting with a capital is enough.
 */
function doubtfulReadIn(
  { reading, body, operators, scope }: Definition,
  assigned: ReadonlySet<string>,
  callsOut: boolean,
): string | undefined {
  const used = leavesOf(body).flatMap((leaf) =>
    leaf.kind === "token"
      ? leaf.type.name
      : leaf.target.scope === scope
        ? []
        : leaf.target.rule.name,
  );
  const isNamesake = (name: string): boolean =>
    used.some((each) => each === name || (name.length > 2 && stemOf(each) === stemOf(name)));
  const isConstant = (path: string): boolean => {
    const names = path.split(".");
    const last = names[names.length - 1];
    // A table of operators may not change in any case.
    const seemsFixed =
      operators !== undefined || isNamesake(last) || (!callsOut && CAPITALISED.test(last));
    return seemsFixed && !assigned.has(names[0]);
  };
  const replaced = [...(reading?.helpers ?? [])].find((name) => assigned.has(`.${name}`));
  if (replaced !== undefined) return `uses ${replaced}, which the grammar replaces`;
  const doubtful = [...(reading?.variables ?? [])].find((path) => !isConstant(path));
  return doubtful && `reads the variable ${doubtful}`;
}

/** A name without its case and marks, and without the number that a bundler adds to tell two apart. */
function stemOf(name: string): string {
  return name.toLowerCase().replace(/[^a-z\d]|\d+$/g, "");
}

/** The text of some classes and functions. Only whole lines of comment go, so that no code can be lost. */
function sourceOf(code: readonly unknown[]): string {
  return code
    .map((each) => (typeof each === "function" ? Function.prototype.toString.call(each) : ""))
    .join("\n")
    .replace(/^[ \t]*\/\/.*/gm, "");
}
