// A pattern that the lexer has written out as code matches exactly what the regular expression does.
import { expect } from "chai";
import { createToken } from "chevrotain";
import fc from "fast-check";
import { Grammar, tokensOf } from "../../lib/index.js";
import { Codes } from "../../lib/lex/codes.js";
import { compile, NO_MATCH, USES_BEFORE_COMPILING } from "../../lib/lex/matcher.js";

const ATOMS = String.raw`a b B 1 - é \. . \d \w \s \S \W [ab] [^a] [a-é] [\w-] [^\S\n] [\d-a-c] [] [^] \1`;
const ASSERTIONS = String.raw`\b \B ^ $`;

const quantifier = fc.constantFrom(
  "",
  "",
  "",
  ..."? * + ?? *? +? {0} {1} {2} {1,2} {0,2}? {2,}".split(" "),
);
const { disjunction } = fc.letrec<Record<string, string>>((tie) => ({
  term: fc.oneof(
    { maxDepth: 3 },
    fc.tuple(fc.constantFrom(...ATOMS.split(" ")), quantifier).map((parts) => parts.join("")),
    fc.constantFrom("a", "b", ...ASSERTIONS.split(" ")),
    fc
      .tuple(fc.constantFrom("(", "(?:"), tie("disjunction"), fc.constant(")"), quantifier)
      .map((parts) => parts.join("")),
    fc
      .tuple(
        fc.constantFrom("(?=", "(?!", "(?=", "(?!", "(?<=", "(?<!"),
        tie("disjunction"),
        fc.constant(")"),
      )
      .map((parts) => parts.join("")),
  ),
  disjunction: fc
    .array(fc.array(tie("term"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((terms) => terms.join("")).join("|")),
}));
const texts = fc.array(fc.string({ unit: fc.constantFrom(..."aaabbAB1-_. \né\uffff".split("")) }), {
  minLength: 8,
});

describe("a pattern as code", () => {
  it("matches what the regular expression does, at every offset", () => {
    const { SEED = 1, RUNS = 1000 } = process.env;
    let compiled = 0;
    const property = fc.property(
      disjunction,
      fc.constantFrom("", "i", "m", "s"),
      texts,
      (source, flags, all) => {
        const match = compile(new RegExp(source, flags));
        if (match === undefined) return;
        compiled++;
        const sticky = new RegExp(source, `${flags}y`);
        for (const text of all) {
          const { array } = Codes.of(text);
          for (let at = 0; at < text.length; at++) {
            sticky.lastIndex = at;
            expect(match(text, array, at)).to.equal(
              sticky.test(text) ? sticky.lastIndex : NO_MATCH,
            );
          }
        }
      },
    );
    fc.assert(property, { seed: Number(SEED), numRuns: Number(RUNS) });
    expect(compiled).to.be.above(Number(RUNS) / 3);
  });

  it("takes over in the middle of a text", () => {
    const Word = createToken({ name: "Word", pattern: /[a-zé]+(?:-\d+)?(?!_)/ });
    const Rare = createToken({ name: "Rare", pattern: /\d+(?:\.\d+)?/ });
    class Words extends Grammar {
      static override tokens = [Word, Rare];
      static override whitespace = / +/;
      root() {
        this.MANY(() => this.OR([Word, Rare].map((type) => ({ ALT: () => this.CONSUME(type) }))));
      }
    }
    const words = Array.from({ length: 2 * USES_BEFORE_COMPILING }, (_, at) =>
      at % 10 === 0 ? `${at}.5` : ["ab", "café", `x-${at}`][at % 3],
    );
    expect([...tokensOf(Words.parse(words.join(" ")))].map(({ image }) => image)).to.eql(words);
  });
});
