import { createToken } from "chevrotain";
import { extendTokens, Walker } from "chevrotain-passes";
import { isAllowed } from "./gate.mjs";

/**
 * The contenders that a grammar and a pass of this toolkit make. `Gated` is the grammar with a gate
 * in its statement rule, and `rare` one of its rarer rules.
 */
export function contendersFor({ Grammar, Pass, Gated, rare }) {
  const contender = (Class, pass, options) => ({
    parse: (text) => Class.parse(text, options),
    pass: (tree) => pass.run(tree),
  });
  const subclass = (Base) =>
    class extends Base {
      handlers() {
        return super.handlers().exhaustive();
      }
    };
  /** It has no pass, because its trees have other fields. */
  const parsing = (Class) => ({ parse: (text) => Class.parse(text), check: ({ text }) => text });
  return {
    ours: () => contender(Grammar, new Pass()),
    fresh: () => contender(Grammar, { run: (tree) => new Pass().run(tree) }),
    gated: () => contender(Gated, new Pass()),
    forced: () => contender(Grammar, new Pass(), { engine: "chevrotain" }),
    deep: () => contender(Grammar, new ([1, 2, 3, 4, 5].reduce(subclass, Pass))()),
    parsing: () => parsing(Grammar),
    unreached: () => parsing(withUnreachedGate(Grammar)),
    unbounded: async () => parsing(await withUnbounded(Grammar)),
    invalid: async () => failing(await withUnbounded(withEndlessPrefix(Grammar))),
    walker: () => contender(Grammar, counterOf(rare)),
  };
}

/** A dialect with a token that no input has. */
function marked(Grammar) {
  const Mark = createToken({ name: "Mark", pattern: "\x01" });
  class Marked extends Grammar {
    static tokens = extendTokens(Grammar.tokens, { add: [Mark] });
  }
  return { Marked, Mark };
}

function withUnreachedGate(Grammar) {
  const { Marked, Mark } = marked(Grammar);
  return class extends Marked {
    root() {
      this.OPTION9(() => this.SUBRULE(this.unreached));
      super.root();
    }
    unreached() {
      this.CONSUME(Mark);
      this.OPTION({ GATE: () => isAllowed(this.LA(1)), DEF: () => this.CONSUME1(Mark) });
    }
  };
}

/** A dialect whose first decision cannot be made before the end of the text. */
function withEndlessPrefix(Grammar) {
  const { Marked, Mark } = marked(Grammar);
  return class extends Marked {
    root() {
      this.OR([{ ALT: () => this.SUBRULE(this.signed) }, { ALT: () => this.SUBRULE(super.root) }]);
    }
    signed() {
      this.SUBRULE(super.root);
      this.CONSUME(Mark);
    }
  };
}

async function withUnbounded(Grammar) {
  const { unbounded } = await import("chevrotain-passes/lookahead");
  return class extends Grammar {
    static lookaheadStrategy = unbounded;
  };
}

/** Parses the text with a last line that no token matches, and recovers. */
function failing(Grammar) {
  return {
    parse: (text) => Grammar.parse(`${text}\n       \x02\n`, { recover: true }),
    check({ source }) {
      if (source.diagnostics.length === 0) throw new Error("The invalid input was accepted.");
      return source.text;
    },
  };
}

function counterOf(rule) {
  let count = 0;
  class Counter extends Walker {
    handlers() {
      return super.handlers().enter(rule, () => {
        count++;
      });
    }
  }
  const walker = new Counter();
  return {
    run(tree) {
      count = 0;
      walker.run(tree);
      if (count === 0) throw new Error(`The input has no ${rule}.`);
      return count;
    },
  };
}
