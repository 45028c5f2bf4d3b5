// Short cases of what spec/laws checks at random: dialects and guests that must not change a text's
// meaning, and token lists that must be refused.
import { expect } from "chai";
import { Lexer, tokenMatcher } from "chevrotain";
import {
  DefinitionError,
  extendTokens,
  Grammar,
  precedence,
  rulesOf,
  tokensOf,
} from "../../lib/index.js";
import { expectOrRefused, grammar } from "../fixtures/samples.js";
import { node, token } from "../support.js";

const images = (tree) => tokensOf(tree).map(({ image }) => image);

const Name = token("Name", /[a-z]+/i);
const Digits = token("Digits", /\d+/);
const Minus = token("Minus", "-");

/** The host of a guest whose `root` it calls. */
function importing(Guest, tokens = []) {
  return grammar({ tokens, imports: [Guest] }, ($) => $.SUBRULE(rulesOf(Guest).root));
}

describe("a dialect's token", () => {
  it("gives way to a longer keyword that is written in another case", () => {
    const Into = token("Into", /INTO/i, { longer_alt: Name });
    class Dialect extends grammar({ tokens: [Into, Name] }, ($) => $.CONSUME(Into)) {
      static tokens = extendTokens(super.tokens, { add: [token("In", /in/i)] });
    }
    expect(tokensOf(Dialect.parse("into"))[0].tokenType).to.equal(Into);
  });

  it("splits no name if it replaces a keyword that split none", () => {
    const Not = token("Not", "not", { longer_alt: Name });
    const Base = grammar({ tokens: [Not, Name] }, ($) => {
      $.OPTION(() => $.CONSUME(Not));
      $.CONSUME(Name);
    });
    class French extends Base {
      static tokens = extendTokens(Base.tokens, { replace: [[Not, token("Non", "non")]] });
    }
    expect(images(French.parse("none"))).to.eql(["none"]);
    expect(images(French.parse("non e"))).to.eql(["non", "e"]);
  });
});

describe("a skipped comment that starts like an operator", () => {
  class Sums extends Grammar {
    static tokens = [token("Comment", /--[^\n]*/, { group: Lexer.SKIPPED }), Minus, Digits];
    static whitespace = /\s+/;
    static operators = precedence({ left: [Minus] }, { prefix: [Minus] });
    root() {
      this.OPERATORS(this.number);
    }
    number() {
      this.CONSUME(Digits);
    }
  }

  it("stays a comment when its grammar is imported", () =>
    expect(images(importing(Sums).parse("1 --2"))).to.eql(["1"]));

  it("stays a comment when its grammar imports another", () => {
    const At = token("At", "@");
    class Host extends Sums {
      static imports = [grammar({ tokens: [At] }, ($) => $.CONSUME(At))];
    }
    expect(images(Host.parse("1 --2"))).to.eql(["1"]);
  });
});

describe("a guest", () => {
  it("keeps a token that it replaced, or is refused, if the host lists the old one", () => {
    const Whole = grammar({ tokens: [Digits] }, ($) => $.CONSUME(Digits));
    class Real extends Whole {
      static tokens = extendTokens(Whole.tokens, {
        replace: [[Digits, token("Decimal", /\d+(?:\.\d+)?/)]],
      });
    }
    const Dot = token("Dot", ".");
    const Host = grammar({ tokens: [Digits, Dot], imports: [Real] }, ($) =>
      $.MANY_SEP({ SEP: Dot, DEF: () => $.SUBRULE(rulesOf(Whole).root) }),
    );
    expectOrRefused(() => images(Host.parse("1.5")), ["1.5"], /Decimal/);
  });

  it("has gates that see its own token where the host has a twin", () => {
    const Star = token("Star", "*");
    const Guest = grammar({ tokens: [Name, Star] }, ($) => {
      const pointer = () => $.CONSUME(Name, { LABEL: "pointer" });
      $.OR([
        { GATE: () => tokenMatcher($.LA(2), Star), ALT: pointer },
        { ALT: () => $.CONSUME1(Name) },
      ]);
      $.CONSUME(Star);
    });
    const { root } = importing(Guest, [token("HostStar", "*")]).parse("a *").fields;
    expect(root.fields.pointer?.image).to.equal("a");
  });

  it("that is embedded may have a string whose whole text is a bracket", () => {
    const parts = [
      token("Quote", '"', { push_mode: "text" }),
      token("Text", /[^"]+/),
      token("Unquote", '"', { pop_mode: true }),
    ];
    const modes = { main: parts.slice(0, 1), text: parts.slice(1) };
    const Guest = grammar({ tokens: { defaultMode: "main", modes } }, ($) =>
      parts.forEach((each) => $.CONSUME(each)),
    );
    const [Open, Close] = [token("Open", "{{"), token("Close", "}}")];
    const Host = grammar({}, ($) => $.EMBED(Open, Guest, Close));
    expect(images(Host.parse('{{"("}}'))).to.eql(["{{", '"', "(", '"', "}}"]);
  });
});

describe("a token list", () => {
  it("is refused if a longer_alt is not in it", () => {
    const Not = token("Not", "not", { longer_alt: Name });
    const Word = token("Word", /[a-z]\w*/);
    const Sample = grammar({ tokens: [Not, Word] }, ($) => $.CONSUME(Word));
    expect(() => Sample.parse("note")).to.throw(DefinitionError, /Name/);
  });

  // In a process of its own, because the fault is a lexer that never ends.
  it("is refused if its whitespace can be empty, whatever the pattern's flags", () => {
    const program = `
      import { createToken } from "chevrotain";
      import { Grammar } from "chevrotain-passes";
      const Word = createToken({ name: "Word", pattern: /[a-z]+/ });
      for (const flags of ["", "u", "v", "s"]) {
        class Sample extends Grammar {
          static tokens = [Word];
          static whitespace = new RegExp("\\\\s*", flags);
          root() { this.CONSUME(Word); }
        }
        try { Sample.parse("a ?"); } catch (error) { console.log(error.name); }
      }`;
    const { stdout } = node(["--input-type=module", "-e", program], { timeout: 10_000 });
    expect(stdout).to.equal("DefinitionError\n".repeat(4));
  });

  it("keeps a line end that is a token after any whitespace", () => {
    const Newline = token("Newline", /\r?\n/);
    const Lines = grammar({ tokens: [Newline, Name] }, ($) =>
      $.MANY_SEP({ SEP: Newline, DEF: () => $.CONSUME(Name) }),
    );
    for (const space of [" ", "\u00a0", "\f", "\v\u2003"])
      expect(images(Lines.parse(`a${space}\nb`))).to.eql(["a", "\n", "b"]);
  });
});

describe("an operator that is also in a category of another level", () => {
  it("binds as its own level says, or is refused", () => {
    const Operator = token("Operator", Lexer.NA);
    const [Or, Plus] = ["|", "+"].map((text) => token(text, text, { categories: Operator }));
    const outermost = () => {
      class Sample extends Grammar {
        static tokens = [Operator, Or, Plus, Digits];
        static operators = precedence({ left: [Or] }, { left: [Operator] });
        root() {
          this.OPERATORS(this.number);
        }
        number() {
          this.CONSUME(Digits);
        }
      }
      return Sample.parse("1|2+3").fields.operator.image;
    };
    expectOrRefused(outermost, "|", /Operator/);
  });
});
