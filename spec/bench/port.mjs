import { Grammar, toCst } from "chevrotain-passes";

/** Ports a plain parser rule for rule, and gives a function from a text to `toCst` of its tree. */
export function portOf(tokens, parser) {
  class Ported extends Grammar {
    static tokens = tokens;
    static maxLookahead = parser.maxLookahead;
  }
  for (const { name, definition } of Object.values(parser.getGAstProductions())) {
    Ported.prototype[name] = function () {
      follow(this, definition);
    };
  }
  return (text) => toCst(Ported.parse(text));
}

/** Makes the DSL calls that Chevrotain has recorded as `productions`. */
function follow($, productions) {
  for (const production of productions) {
    const { idx, label: LABEL, definition, separator: SEP } = production;
    const DEF = () => follow($, definition);
    const calls = {
      Terminal: () => $.consume(idx, production.terminalType, { LABEL }),
      NonTerminal: () => $.subrule(idx, $[production.nonTerminalName], { LABEL }),
      Alternation: () =>
        $.or(
          idx,
          definition.map((each) => ({ ALT: () => follow($, each.definition) })),
        ),
      Option: () => $.option(idx, DEF),
      Repetition: () => $.many(idx, DEF),
      RepetitionMandatory: () => $.atLeastOne(idx, DEF),
      RepetitionWithSeparator: () => $[`MANY_SEP${idx || ""}`]({ SEP, DEF }),
      RepetitionMandatoryWithSeparator: () => $[`AT_LEAST_ONE_SEP${idx || ""}`]({ SEP, DEF }),
    };
    calls[production.constructor.name]();
  }
}
