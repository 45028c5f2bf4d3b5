/** The three contenders that a grammar and a pass of this toolkit make. */
export function contendersFor(Grammar, Pass) {
  const contender = (Class, options) => () => ({
    parse: (text) => Grammar.parse(text, options),
    pass: (tree) => new Class().run(tree),
  });
  const subclass = (Base) =>
    class extends Base {
      handlers() {
        return super.handlers().exhaustive();
      }
    };
  return {
    specialised: contender(Pass),
    fallback: contender(Pass, { engine: "chevrotain" }),
    deep: contender([1, 2, 3, 4, 5].reduce(subclass, Pass)),
  };
}
