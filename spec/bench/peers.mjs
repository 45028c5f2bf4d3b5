/** `options` makes the state that the actions of one parse share. */
export async function peggyContender(source, options) {
  const parser = (await import("peggy")).default.generate(source);
  return { parse: (text) => parser.parse(text, options()) };
}

/** The actions make up one operation, `run`. */
export async function ohmContender(source, actions) {
  const grammar = (await import("ohm-js")).grammar(source);
  const semantics = grammar.createSemantics().addOperation("run", actions);
  return { parse: (text) => grammar.match(text), pass: (match) => semantics(match).run() };
}
