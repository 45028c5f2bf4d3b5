// A Walker can execute a program as well as check it, and only its names tell which it does.

const EXECUTES =
  /^(?:interp(?:ret(?:er|ing|ation)?)?|eval(?:uat(?:e|or|ing|ion))?|exec(?:ut(?:e|or|ing|ion))?|run(?:ner)?|(?:sim|em)ulat(?:e|or|ion)|vm)$/;

/** With one of these words, as in `NoEval`, a name is that of a check about executing. */
const CHECKS = /^(?:no|lint(?:er)?|check(?:s|er)?|validat(?:e|or))$/;

/**
 * Whether a pass looks like an interpreter, by its key, or by a class that it or a pass that it
 * includes descends from. `members` are those passes.
 */
export function mayExecute(key: string, members: readonly object[]): boolean {
  return [key, ...members.flatMap(classNamesOf)].some((name) => {
    const words = (name.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g) ?? []).map((it) => it.toLowerCase());
    return words.some((word) => EXECUTES.test(word)) && !words.some((word) => CHECKS.test(word));
  });
}

function classNamesOf(pass: object): string[] {
  const names: string[] = [];
  for (
    let type: unknown = pass.constructor;
    typeof type === "function";
    type = Object.getPrototypeOf(type)
  )
    names.push(type.name);
  return names;
}
