import { createToken, CstParser, EmbeddedActionsParser, Lexer } from "chevrotain";
import { gateFor } from "../gate.mjs";
import { contendersFor, CST_CONFIG, parserFor } from "../plain.mjs";
import { T } from "./tokens.mjs";

const tokens = [
  createToken({ name: "Space", pattern: /[ \n]+/, group: Lexer.SKIPPED }),
  ...Object.values(T),
];

function build(hasGate) {
  const parser = new (class extends CstParser {
    constructor() {
      super(tokens, CST_CONFIG);
      let statements, terms;
      this.RULE("root", () => this.MANY(() => this.SUBRULE(this.statement)));
      this.RULE("statement", () =>
        this.OR(
          (statements ??= [this.assignment, this.branch, this.loop].map((rule, at) => ({
            ...(hasGate && at === 0 && gateFor(this)),
            ALT: () => this.SUBRULE(rule),
          }))),
        ),
      );
      this.RULE("assignment", () => {
        this.OPTION(() => this.CONSUME(T.Let));
        this.CONSUME(T.Name);
        this.CONSUME(T.Equals);
        this.SUBRULE(this.expression);
        this.CONSUME(T.Semi);
      });
      this.RULE("branch", () => {
        this.CONSUME(T.If);
        this.SUBRULE(this.expression);
        this.SUBRULE(this.block);
        this.OPTION(() => this.CONSUME(T.Else) && this.SUBRULE1(this.block));
      });
      this.RULE(
        "loop",
        () => this.CONSUME(T.While) && this.SUBRULE(this.expression) && this.SUBRULE(this.block),
      );
      this.RULE("block", () => {
        this.CONSUME(T.Begin);
        this.MANY(() => this.SUBRULE(this.statement));
        this.CONSUME(T.End);
      });
      this.RULE("expression", () =>
        this.AT_LEAST_ONE_SEP({ SEP: T.Less, DEF: () => this.SUBRULE(this.sum) }),
      );
      this.RULE("sum", () =>
        this.AT_LEAST_ONE_SEP({ SEP: T.Plus, DEF: () => this.SUBRULE(this.term) }),
      );
      this.RULE("term", () =>
        this.OR(
          (terms ??= [
            { ALT: () => this.SUBRULE(this.call) },
            { ALT: () => this.CONSUME(T.Name) },
            { ALT: () => this.CONSUME(T.Num) },
          ]),
        ),
      );
      this.RULE("call", () => {
        this.CONSUME(T.Name);
        this.CONSUME(T.Open);
        this.MANY_SEP({ SEP: T.Comma, DEF: () => this.SUBRULE(this.expression) });
        this.CONSUME(T.Close);
      });
      this.performSelfAnalysis();
    }
  })();
  class ToArrays extends parser.getBaseCstVisitorConstructor() {
    root(ctx) {
      return this.block(ctx);
    }
    statement(ctx) {
      return this.visit(ctx.assignment ?? ctx.branch ?? ctx.loop);
    }
    assignment(ctx) {
      return [ctx.Let ? "let" : "set", ctx.Name[0].image, this.visit(ctx.expression)];
    }
    branch(ctx) {
      return [
        "if",
        this.visit(ctx.expression),
        this.visit(ctx.block[0]),
        this.visit(ctx.block[1]) ?? [],
      ];
    }
    loop(ctx) {
      return ["while", this.visit(ctx.expression), this.visit(ctx.block)];
    }
    block(ctx) {
      return ctx.statement?.map((each) => this.visit(each)) ?? [];
    }
    expression(ctx) {
      return this.#chain("<", ctx.sum);
    }
    sum(ctx) {
      return this.#chain("+", ctx.term);
    }
    term(ctx) {
      return ctx.call ? this.visit(ctx.call) : (ctx.Name?.[0].image ?? Number(ctx.Num[0].image));
    }
    call(ctx) {
      return ["call", ctx.Name[0].image, ctx.expression?.map((each) => this.visit(each)) ?? []];
    }
    #chain(operator, operands) {
      let left = this.visit(operands[0]);
      for (let at = 1; at < operands.length; at++)
        left = [operator, left, this.visit(operands[at])];
      return left;
    }
  }
  return { tokens, parser, visitor: new ToArrays() };
}

export const { cst, gated, ported } = contendersFor(build);

export function embedded() {
  const parser = new (class extends EmbeddedActionsParser {
    constructor() {
      super(tokens);
      let statements, terms;
      this.RULE("root", () => {
        const list = [];
        this.MANY(() =>
          list.push(
            this.OR(
              (statements ??= [this.assignment, this.branch, this.loop].map((rule) => ({
                ALT: () => this.SUBRULE(rule),
              }))),
            ),
          ),
        );
        return list;
      });
      this.RULE("assignment", () => {
        const kind = this.OPTION(() => this.CONSUME(T.Let)) ? "let" : "set";
        const { image } = this.CONSUME(T.Name);
        const value = this.CONSUME(T.Equals) && this.SUBRULE(this.expression);
        return this.CONSUME(T.Semi) && [kind, image, value];
      });
      this.RULE("branch", () => [
        this.CONSUME(T.If).image,
        this.SUBRULE(this.expression),
        this.SUBRULE(this.block),
        this.OPTION(() => this.CONSUME(T.Else) && this.SUBRULE1(this.block)) ?? [],
      ]);
      this.RULE("loop", () => [
        this.CONSUME(T.While).image,
        this.SUBRULE(this.expression),
        this.SUBRULE(this.block),
      ]);
      this.RULE("block", () => {
        const list = this.CONSUME(T.Begin) && this.SUBRULE(this.root);
        return this.CONSUME(T.End) && list;
      });
      this.RULE("expression", () => {
        let left = this.SUBRULE(this.sum);
        this.MANY(() => (left = [this.CONSUME(T.Less).image, left, this.SUBRULE1(this.sum)]));
        return left;
      });
      this.RULE("sum", () => {
        let left = this.SUBRULE(this.term);
        this.MANY(() => (left = [this.CONSUME(T.Plus).image, left, this.SUBRULE1(this.term)]));
        return left;
      });
      this.RULE("term", () =>
        this.OR(
          (terms ??= [
            { ALT: () => this.SUBRULE(this.call) },
            { ALT: () => this.CONSUME(T.Name).image },
            { ALT: () => Number(this.CONSUME(T.Num).image) },
          ]),
        ),
      );
      this.RULE("call", () => {
        const args = [];
        const { image } = this.CONSUME(T.Name);
        this.CONSUME(T.Open);
        this.MANY_SEP({ SEP: T.Comma, DEF: () => args.push(this.SUBRULE(this.expression)) });
        return this.CONSUME(T.Close) && ["call", image, args];
      });
      this.performSelfAnalysis();
    }
  })();
  return { parse: parserFor(tokens, parser) };
}
