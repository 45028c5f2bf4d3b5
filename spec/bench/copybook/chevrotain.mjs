import { createToken, CstParser, EmbeddedActionsParser, Lexer } from "chevrotain";
import { CST_CONFIG, parserFor } from "../plain.mjs";
import { programText } from "./input.mjs";

// The CST parser has every clause of the bundled grammar. The visitor, the embedded actions and the
// other peers deal only with those that the workload has.
const token = (name, pattern, more) => createToken({ name, pattern, ...more });
const Word = token("Word", /[\w-]+/);
const keyword = (name, pattern, more) => token(name, pattern, { longer_alt: Word, ...more });
const OTHER_KEYWORDS =
  "ALL ARE ASCENDING BLANK BYTE-LENGTH BY CHARACTER COPY DEPENDING DESCENDING EXEC EXTERNAL FALSE FD FILLER " +
  "GLOBAL GROUP-USAGE INDEXED IS JUSTIFIED KEY LEADING LEFT NATIVE OF ON REDEFINES RENAMES RIGHT SEPARATE " +
  "SIGN SYNC TO TRAILING WHEN";
const T = {
  Decimal: token("Decimal", /[+-]?\d*\.\d+|[+-]\d+/),
  Space: token("Space", /[ \n]+/, { group: Lexer.SKIPPED }),
  Period: token("Period", "."),
  Literal: token("Literal", /'[^']*'/),
  Integer: keyword("Integer", /\d+/),
  Pic: keyword("Pic", /PIC(?:TURE)?/i, { push_mode: "picture" }),
  Usage: keyword("Usage", /USAGE/i),
  Kind: keyword("Kind", /COMP(?:-[1-5])?|BINARY|DISPLAY/i),
  Value: keyword("Value", /VALUES?/i),
  Zero: keyword("Zero", /ZEROS?|SPACES?/i),
  Thru: keyword("Thru", /THRU|THROUGH/i),
  Occurs: keyword("Occurs", /OCCURS/i),
  Times: keyword("Times", /TIMES/i),
  ...Object.fromEntries(
    OTHER_KEYWORDS.split(" ").map((word) => [word, keyword(word, new RegExp(word, "i"))]),
  ),
  Word,
};
const Symbols = token("Symbols", /[!-~]+?(?=\.?\s)/, { pop_mode: true });
const tokens = {
  defaultMode: "text",
  modes: { text: Object.values(T), picture: [T.Space, Symbols] },
};

function reading(parser) {
  const parse = parserFor(tokens, parser);
  return (text) => parse(programText(text));
}

export function cst() {
  const parser = new (class extends CstParser {
    constructor() {
      super(tokens, CST_CONFIG);
      let clauses, constants, names;
      const any = (...types) => types.map((type) => ({ ALT: () => this.CONSUME(type) }));
      const maybe = (index, type) => this.option(index, () => this.CONSUME(type));
      const others = Object.entries({
        redefines: () => this.CONSUME(T.REDEFINES) && this.OR(any(Word, T.FILLER)),
        renames: () =>
          this.CONSUME(T.RENAMES) &&
          this.SUBRULE(this.reference) &&
          this.OPTION(() => this.CONSUME(T.Thru) && this.SUBRULE1(this.reference)),
        sign: () => [
          this.OPTION(() => [this.CONSUME(T.SIGN), maybe(1, T.IS)]),
          this.OR(any(T.LEADING, T.TRAILING)),
          this.OPTION2(() => [this.CONSUME(T.SEPARATE), maybe(3, T.CHARACTER)]),
        ],
        synchronized: () =>
          this.CONSUME(T.SYNC) && this.OPTION(() => this.OR(any(T.LEFT, T.RIGHT))),
        justified: () => this.CONSUME(T.JUSTIFIED) && maybe(0, T.RIGHT),
        blank: () => [this.CONSUME(T.BLANK), maybe(0, T.WHEN), this.CONSUME(T.Zero)],
        groupUsage: () => [this.CONSUME(T["GROUP-USAGE"]), maybe(0, T.IS), this.CONSUME(T.Kind)],
        scope: () => [maybe(0, T.IS), this.OR(any(T.EXTERNAL, T.GLOBAL))],
      }).map(([name, body]) => this.RULE(name, body));
      this.RULE("reference", () =>
        this.AT_LEAST_ONE_SEP({ SEP: T.OF, DEF: () => this.CONSUME(Word) }),
      );
      this.RULE("keys", () => [
        this.OR(any(T.ASCENDING, T.DESCENDING)),
        maybe(0, T.KEY),
        maybe(1, T.IS),
        this.AT_LEAST_ONE(() => this.SUBRULE(this.reference)),
      ]);
      this.RULE("indexes", () => [
        this.CONSUME(T.INDEXED),
        maybe(0, T.BY),
        this.AT_LEAST_ONE(() => this.CONSUME(Word)),
      ]);
      this.RULE("root", () => this.MANY(() => this.SUBRULE(this.entry)));
      this.RULE("entry", () => {
        this.CONSUME(T.Integer);
        this.OPTION(() => this.OR1((names ??= any(Word, T.FILLER))));
        clauses ??= [this.picture, this.usage, this.values, this.occurs, ...others].map((rule) => ({
          ALT: () => this.SUBRULE(rule, { LABEL: "clauses" }),
        }));
        this.MANY(() => this.OR(clauses));
        this.CONSUME(T.Period);
      });
      this.RULE("picture", () => {
        this.CONSUME(T.Pic);
        maybe(0, T.IS);
        this.CONSUME(Symbols);
        this.OPTION1(() => this.CONSUME(T["BYTE-LENGTH"]) && this.CONSUME(T.Integer));
      });
      this.RULE("usage", () => {
        this.OPTION(() => this.CONSUME(T.Usage) && maybe(1, T.IS));
        this.CONSUME(T.Kind);
        maybe(2, T.NATIVE);
      });
      this.RULE("values", () => {
        this.CONSUME(T.Value);
        this.OPTION(() => this.OR(any(T.IS, T.ARE)));
        this.AT_LEAST_ONE(() => this.SUBRULE(this.range));
        this.OPTION1(() => this.CONSUME(T.FALSE) && this.SUBRULE(this.constant));
      });
      this.RULE(
        "range",
        () =>
          this.SUBRULE(this.constant) &&
          this.OPTION(() => this.CONSUME(T.Thru) && this.SUBRULE1(this.constant)),
      );
      this.RULE("constant", () => {
        maybe(0, T.ALL);
        this.OR(
          (constants ??= [T.Literal, T.Zero, T.Integer, T.Decimal].map((type) => ({
            ALT: () => this.CONSUME(type, { LABEL: "value" }),
          }))),
        );
      });
      this.RULE("occurs", () => {
        this.CONSUME(T.Occurs);
        this.OPTION(() => this.CONSUME1(T.Integer) && this.CONSUME(T.TO));
        this.CONSUME(T.Integer);
        maybe(1, T.Times);
        this.OPTION2(() => [
          this.CONSUME(T.DEPENDING),
          maybe(3, T.ON),
          this.SUBRULE(this.reference),
        ]);
        this.MANY(() =>
          this.OR([
            { ALT: () => this.SUBRULE(this.keys) },
            { ALT: () => this.SUBRULE(this.indexes) },
          ]),
        );
      });
      this.performSelfAnalysis();
    }
  })();
  class Entries extends parser.getBaseCstVisitorConstructor() {
    root(ctx) {
      return this.#all(ctx.entry);
    }
    entry(ctx) {
      return [ctx.Integer[0].image, ctx.Word[0].image, ...this.#all(ctx.clauses)];
    }
    picture(ctx) {
      return ctx.Symbols[0].image;
    }
    usage(ctx) {
      return ctx.Kind[0].image;
    }
    values(ctx) {
      return this.#all(ctx.range);
    }
    range(ctx) {
      return ctx.Thru ? this.#all(ctx.constant) : this.visit(ctx.constant);
    }
    constant(ctx) {
      return ctx.value[0].image;
    }
    occurs(ctx) {
      return Number(ctx.Integer[0].image);
    }
    #all(nodes) {
      return nodes?.map((node) => this.visit(node)) ?? [];
    }
  }
  return { parse: reading(parser), pass: (tree) => new Entries().visit(tree) };
}

export function embedded() {
  const parser = new (class extends EmbeddedActionsParser {
    constructor() {
      super(tokens);
      let clauses, constants;
      this.RULE("root", () => {
        const entries = [];
        this.MANY(() => {
          const entry = [this.CONSUME(T.Integer).image, this.CONSUME(Word).image];
          this.MANY1(() => entry.push(this.SUBRULE(this.clause)));
          this.CONSUME(T.Period);
          entries.push(entry);
        });
        return entries;
      });
      this.RULE("clause", () =>
        this.OR(
          (clauses ??= [
            { ALT: () => this.CONSUME(T.Pic) && this.CONSUME(Symbols).image },
            { ALT: () => (this.OPTION(() => this.CONSUME(T.Usage)), this.CONSUME(T.Kind).image) },
            { ALT: () => this.CONSUME(T.Value) && this.SUBRULE(this.ranges) },
            {
              ALT: () => {
                const { image } = this.CONSUME(T.Occurs) && this.CONSUME(T.Integer);
                this.OPTION1(() => this.CONSUME(T.Times));
                return Number(image);
              },
            },
          ]),
        ),
      );
      this.RULE("ranges", () => {
        const ranges = [];
        this.AT_LEAST_ONE(() => {
          const from = this.SUBRULE(this.constant);
          ranges.push(
            this.OPTION(() => this.CONSUME(T.Thru) && [from, this.SUBRULE1(this.constant)]) ?? from,
          );
        });
        return ranges;
      });
      this.RULE("constant", () =>
        this.OR(
          (constants ??= [T.Literal, T.Zero, T.Integer].map((type) => ({
            ALT: () => this.CONSUME(type).image,
          }))),
        ),
      );
      this.performSelfAnalysis();
    }
  })();
  return { parse: reading(parser) };
}
