import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { Calc } from "../../grammars/calc/index.js";
import { combine, extendTokens, tokensOf } from "../../lib/index.js";
import { sentences } from "../../lib/testing/index.js";
import { SAME } from "../fixtures/same-type.js";
import { IN_BOTH, TWO_DIALECTS, PRINTED } from "../fixtures/two-dialects.js";
import { cli, project, token, typeErrors } from "../support.js";

const TERMS = `
import { createToken } from "chevrotain";
import { Grammar, precedence } from "chevrotain-passes";
export const [Word, Digits, Plus, Open, Close, Bang] = [/[a-z]+/, /\\d+/, "+", "(", ")", "!"].map(
  (pattern, at) => createToken({ name: "T" + at, pattern }),
);
export class Terms extends Grammar {
  static override tokens = [Word, Digits, Plus, Open, Close, Bang];
  static override operators = precedence({ left: [Plus] });
  root(): void { this.MANY(() => this.SUBRULE(this.line, { LABEL: "lines" })); }
  line(): void { this.ONE_OF(this.shout, this.sum); }
  shout(): void { this.CONSUME(Bang); this.SUBRULE(this.either); }
  either(): void { this.OR([{ ALT: () => this.SUBRULE(this.atom) }, { ALT: () => this.SUBRULE(this.group) }]); }
  sum(): void { this.OPERATORS(this.term); }
  term(): void { this.ONE_OF(this.atom, this.group); }
  atom(): void { this.ONE_OF(this.word, this.number); }
  group(): void { this.CONSUME(Open); this.SUBRULE(this.line); this.CONSUME(Close); }
  word(): void { this.CONSUME(Word, { LABEL: "letters" }); }
  number(): void { this.CONSUME(Digits, { LABEL: "digits" }); }
}
export class Empties extends Terms {
  override atom(): void { this.ONE_OF(this.empty, super.atom); }
  empty(): void { this.CONSUME(Open); this.CONSUME(Close); }
}`;

/** Each line under a @ts-expect-error must not compile, and every other line must. */
const USE_OF_TERMS = `
import { Reducer, Visitor, type Gives, type NodeOf } from "chevrotain-passes";
import { same } from "./same.js";
import { Terms } from "./terms.js";
import type * as T from "./terms.nodes.js";
import { empties, terms } from "./terms.nodes.js";

type Atom = T.TermsWord | T.TermsNumber;
same<T.TermsAtom, Atom>(true);
same<T.TermsLine, T.TermsShout | T.TermsSumInfix | T.TermsSumPrefix | Atom | T.TermsGroup>(true);
same<T.EmptiesAtom, T.EmptiesEmpty | Atom>(true);
same<NodeOf<typeof empties.atom>, T.EmptiesEmpty | Atom>(true);
same<T.TermsGroup["fields"]["line"], T.TermsLine>(true);
// @ts-expect-error The check itself can fail.
same<T.TermsAtom, T.TermsWord>(true);

const atom = Terms.parse("a", { rule: terms.atom });
export const text: string = atom.is(terms.word) ? atom.fields.letters.image : atom.fields.digits.image;
export const found: Atom | undefined = Terms.parse("!a", { rule: terms.shout }).fields.either.as(terms.atom);

export class ByUnion extends Reducer<string, Gives<T.TermsLine, number>> {
  protected override handlers() {
    // @ts-expect-error A word is a line, by way of an operator rule and two unions.
    super.handlers().on(terms.word, () => "");
    // @ts-expect-error Only one alternative has this field.
    super.handlers().on(terms.atom, ({ fields }) => fields.digits.image.length);
    return super.handlers()
      .on(terms.atom, (node) => node.text.length)
      .on(terms.group, (_, { line }) => line * 2)
      .on(terms.root, (_, { lines }) => (lines satisfies number[]).join());
  }
}

export class ByChoice extends Visitor<string, void, Gives<T.TermsEither, boolean> | Gives<T.TermsNumber, number>> {
  protected override handlers() {
    // @ts-expect-error A choice covers the alternatives of a union in it.
    super.handlers().on(terms.word, () => "");
    return super.handlers().on(terms.word, () => true).on(terms.number, () => 1);
  }
}`;

const FURTHER = `
import { combine } from "chevrotain-passes";
import { Scientific } from "chevrotain-passes/grammars/calc";
import { Bars } from "./bars.js";
import { Both } from "./both.js";
import { Maxima } from "./maxima.js";
export const Reversed = combine(Maxima, Bars);
export class More extends Both {
  override operand(): void { this.ONE_OF(super.operand); }
}
export class Settled extends combine(Bars, Scientific) {
  override operand(): void { this.ONE_OF(this.absolute, Scientific.prototype.operand); }
}`;

const USE_OF_BOTH = `
import type { NodeOf } from "chevrotain-passes";
import type { CalcGroup, CalcOperand, ScientificCall, ScientificOperand } from "chevrotain-passes/grammars/calc";
import type { BarsAbsolute } from "./bars.nodes.js";
import { both } from "./both.nodes.js";
import { more, reversed, settled } from "./further.nodes.js";
import type { MaximaMaximum } from "./maxima.nodes.js";
import { same } from "./same.js";

type Operand = BarsAbsolute | MaximaMaximum | CalcOperand;
same<NodeOf<typeof both.operand>, Operand>(true);
same<NodeOf<typeof reversed.operand>, Operand>(true);
same<NodeOf<typeof more.operand>, Operand>(true);
same<NodeOf<typeof both.absolute>, BarsAbsolute>(true);
same<NodeOf<typeof both.maximum>, MaximaMaximum>(true);
same<NodeOf<typeof both.group>, CalcGroup>(true);
same<NodeOf<typeof settled.operand>, BarsAbsolute | ScientificOperand>(true);
same<NodeOf<typeof settled.call>, ScientificCall>(true);`;

const INHERITING = `
import { createToken } from "chevrotain";
import { extendTokens, rulesOf } from "chevrotain-passes";
import { Calc } from "chevrotain-passes/grammars/calc";
import { Evaluate } from "chevrotain-passes/visitors/calc";
const Unit = createToken({ name: "Unit", pattern: "kg" });
export class Units extends Calc {
  static tokens = extendTokens(Calc.tokens, { add: [Unit] });
  number() { super.number(); this.OPTION(() => this.CONSUME(Unit)); }
}
export class Weigh extends Evaluate {
  handlers() { return super.handlers().inherit(rulesOf(Units).number); }
}`;

describe("the tools, on dialects", () => {
  const cwd = project({
    ...TWO_DIALECTS,
    "terms.ts": TERMS,
    "same.ts": SAME,
    "use-terms.ts": USE_OF_TERMS,
    "further.ts": FURTHER,
    "use-both.ts": USE_OF_BOTH,
    "units.js": INHERITING,
  });
  const output = (args, input?) => {
    const { status, stdout, stderr } = cli(args, { cwd, input });
    expect([status, stderr]).to.eql([0, ""]);
    return stdout;
  };
  const sectionOf = (text, rule) => text.split("\n\n").find((each) => each.startsWith(`${rule} =`));
  before(() => output("types terms.ts both.ts further.ts"));

  it("give types for ONE_OF, for combined grammars and for passes stacked as mixins", () => {
    const flags = ["--types", "node", "--noUnusedLocals"];
    expect(typeErrors(cwd, ["use-terms.ts", "use-both.ts", "value.ts"], flags)).to.equal("");
  });

  it("give a combination types that build on its dialects' own", () =>
    expect(readFileSync(join(cwd, "both.nodes.ts"), "utf8"))
      .to.match(/import type .*BarsRules.* from ".\/bars.nodes.js"/)
      .and.match(/import type .*MaximaRules.* from ".\/maxima.nodes.js"/)
      .and.not.include("extends Node"));

  it("run a combination with stacked passes", () =>
    expect(output("run value.ts value -", IN_BOTH)).to.match(PRINTED));

  it("explain a combination, its merged rule and the handlers of both dialects", () => {
    const text = output("explain value.ts value");
    expect(text).to.match(/^Both extends combine\(Bars extends Calc, Maxima extends Calc\)\n/);
    expect(sectionOf(text, "combine(Bars, Maxima).operand"))
      .to.match(/absolute.*maximum|Bars.operand.*Maxima.operand/)
      .and.include("merged from Bars.operand and Maxima.operand")
      .and.include("makes no node");
    expect(sectionOf(text, "Maxima.maximum")).to.match(/inherited, defined by Maxima\n +handler: /);
    expect(text).not.to.match(/imported|Problems|handler: none/);
  });

  it("explain a handler that an override inherits", () =>
    expect(sectionOf(output("explain units.js weigh"), "Units.number")).to.match(
      /handler: .*Evaluate.* for Calc.number/,
    ));

  it("draw a combination, with no rule marked as imported", () => {
    const page = output("diagram both.ts");
    expect(page).to.include("<h2>Bars.absolute").and.include("<h2>Maxima.maximum");
    expect(page).to.include("makes no node").and.not.include('class="imported"');
  });

  it("write sentences with the alternatives of combined dialects", () => {
    const dialects = ["@", "&"].map((mark) => {
      const Mark = token(mark, mark);
      return class extends Calc {
        static tokens = extendTokens(Calc.tokens, { add: [Mark] });
        operand() {
          this.ONE_OF(this[mark], super.operand);
        }
        [mark]() {
          this.CONSUME(Mark);
        }
      };
    });
    const Both = combine(...dialects);
    const tokens = sentences(Both).flatMap((text) => tokensOf(Both.parse(text)));
    expect(tokens.map(({ tokenType }) => tokenType.name)).to.include.members(["@", "&", "Name"]);
  });
});
