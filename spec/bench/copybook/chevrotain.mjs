import { createToken, CstParser, EmbeddedActionsParser, Lexer } from "chevrotain";
import { CST_CONFIG, parserFor } from "../plain.mjs";
import { programText } from "./input.mjs";

// Only the clauses that the workload has, where the toolkit runs its whole COBOL grammar.
const token = (name, pattern, more) => createToken({ name, pattern, ...more });
const Word = token("Word", /[\w-]+/);
const keyword = (name, pattern, more) => token(name, pattern, { longer_alt: Word, ...more });
const T = {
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
      let clauses, constants;
      this.RULE("root", () => this.MANY(() => this.SUBRULE(this.entry)));
      this.RULE("entry", () => {
        this.CONSUME(T.Integer);
        this.CONSUME(Word);
        clauses ??= [this.picture, this.usage, this.values, this.occurs].map((rule) => ({
          ALT: () => this.SUBRULE(rule, { LABEL: "clauses" }),
        }));
        this.MANY(() => this.OR(clauses));
        this.CONSUME(T.Period);
      });
      this.RULE("picture", () => this.CONSUME(T.Pic) && this.CONSUME(Symbols));
      this.RULE("usage", () => {
        this.OPTION(() => this.CONSUME(T.Usage));
        this.CONSUME(T.Kind);
      });
      this.RULE(
        "values",
        () => this.CONSUME(T.Value) && this.AT_LEAST_ONE(() => this.SUBRULE(this.range)),
      );
      this.RULE(
        "range",
        () =>
          this.SUBRULE(this.constant) &&
          this.OPTION(() => this.CONSUME(T.Thru) && this.SUBRULE1(this.constant)),
      );
      this.RULE("constant", () =>
        this.OR(
          (constants ??= [T.Literal, T.Zero, T.Integer].map((type) => ({
            ALT: () => this.CONSUME(type, { LABEL: "value" }),
          }))),
        ),
      );
      this.RULE(
        "occurs",
        () =>
          this.CONSUME(T.Occurs) &&
          this.CONSUME(T.Integer) &&
          this.OPTION(() => this.CONSUME(T.Times)),
      );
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
