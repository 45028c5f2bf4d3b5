import { createToken, CstParser, EmbeddedActionsParser, Lexer } from "chevrotain";
import { gateFor } from "../gate.mjs";
import { contendersFor, CST_CONFIG, parserFor } from "../plain.mjs";
import { apply } from "./input.mjs";

const token = (name, pattern, more) => createToken({ name, pattern, ...more });
const Add = token("Add", Lexer.NA);
const Multiply = token("Multiply", Lexer.NA);
const Minus = token("Minus", "-", { categories: Add });
const [Newline, Name, Num, Equals, Power, Open, Close] = Object.entries({
  Newline: /\r\n?|\n/,
  Name: /[A-Za-z_]\w*/,
  Num: /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/,
  Equals: "=",
  Power: "**",
  Open: "(",
  Close: ")",
}).map(([name, pattern]) => token(name, pattern));
const tokens = [
  token("Space", /[ \t]+/, { group: Lexer.SKIPPED }),
  Newline,
  Name,
  Num,
  Equals,
  Power,
  Open,
  Close,
  Add,
  Multiply,
  Minus,
  token("Plus", "+", { categories: Add }),
  token("Times", "*", { categories: Multiply }),
  token("Divide", "/", { categories: Multiply }),
];

function build(hasGate) {
  const parser = new (class extends CstParser {
    constructor() {
      super(tokens, CST_CONFIG);
      const target = () => {
        this.CONSUME(Name);
        this.CONSUME(Equals);
      };
      const gatedTarget = { ...gateFor(this), DEF: target };
      let factors, atoms;
      this.RULE("root", () =>
        this.MANY(() => {
          this.SUBRULE(this.statement);
          this.CONSUME(Newline);
        }),
      );
      this.RULE("statement", () => {
        this.OPTION(hasGate ? gatedTarget : target);
        this.SUBRULE(this.sum);
      });
      this.RULE("sum", () => {
        this.SUBRULE(this.product);
        this.MANY(() => {
          this.CONSUME(Add);
          this.SUBRULE1(this.product);
        });
      });
      this.RULE("product", () => {
        this.SUBRULE(this.factor);
        this.MANY(() => {
          this.CONSUME(Multiply);
          this.SUBRULE1(this.factor);
        });
      });
      this.RULE("factor", () =>
        this.OR(
          (factors ??= [
            { ALT: () => this.CONSUME(Minus) && this.SUBRULE(this.factor) },
            {
              ALT: () =>
                this.SUBRULE(this.atom) &&
                this.OPTION(() => this.CONSUME(Power) && this.SUBRULE1(this.factor)),
            },
          ]),
        ),
      );
      this.RULE("atom", () =>
        this.OR(
          (atoms ??= [
            { ALT: () => this.CONSUME(Num) },
            { ALT: () => this.CONSUME(Name) },
            { ALT: () => this.CONSUME(Open) && this.SUBRULE(this.sum) && this.CONSUME(Close) },
          ]),
        ),
      );
      this.performSelfAnalysis();
    }
  })();
  class Evaluate extends parser.getBaseCstVisitorConstructor() {
    variables = new Map();
    root(ctx) {
      return ctx.statement.map((each) => this.visit(each)).filter((value) => value !== undefined);
    }
    statement(ctx) {
      const value = this.visit(ctx.sum);
      return ctx.Name ? void this.variables.set(ctx.Name[0].image, value) : value;
    }
    sum(ctx) {
      return this.#chain(ctx.product, ctx.Add);
    }
    product(ctx) {
      return this.#chain(ctx.factor, ctx.Multiply);
    }
    factor(ctx) {
      if (ctx.Minus) return -this.visit(ctx.factor);
      return ctx.Power ? this.visit(ctx.atom) ** this.visit(ctx.factor) : this.visit(ctx.atom);
    }
    atom(ctx) {
      if (ctx.Num) return Number(ctx.Num[0].image);
      return ctx.Name ? this.variables.get(ctx.Name[0].image) : this.visit(ctx.sum);
    }
    #chain(operands, operators) {
      let value = this.visit(operands[0]);
      for (let at = 1; at < operands.length; at++)
        value = apply(operators[at - 1].image, value, this.visit(operands[at]));
      return value;
    }
  }
  return { tokens, parser, visitor: new Evaluate() };
}

export const { cst, gated, ported } = contendersFor(build);

export function embedded() {
  const parser = new (class extends EmbeddedActionsParser {
    constructor() {
      super(tokens);
      const variables = new Map();
      let factors, atoms;
      this.RULE("root", () => {
        const printed = [];
        this.MANY(() => {
          const name = this.OPTION(() => {
            const { image } = this.CONSUME(Name);
            this.CONSUME(Equals);
            return image;
          });
          const value = this.SUBRULE(this.sum);
          this.CONSUME(Newline);
          if (name === undefined) printed.push(value);
          else variables.set(name, value);
        });
        return printed;
      });
      this.RULE("sum", () => {
        let value = this.SUBRULE(this.product);
        this.MANY(
          () => (value = apply(this.CONSUME(Add).image, value, this.SUBRULE1(this.product))),
        );
        return value;
      });
      this.RULE("product", () => {
        let value = this.SUBRULE(this.factor);
        this.MANY(
          () => (value = apply(this.CONSUME(Multiply).image, value, this.SUBRULE1(this.factor))),
        );
        return value;
      });
      this.RULE("factor", () =>
        this.OR(
          (factors ??= [
            { ALT: () => this.CONSUME(Minus) && -this.SUBRULE(this.factor) },
            {
              ALT: () => {
                let value = this.SUBRULE(this.atom);
                this.OPTION(() => this.CONSUME(Power) && (value **= this.SUBRULE1(this.factor)));
                return value;
              },
            },
          ]),
        ),
      );
      this.RULE("atom", () =>
        this.OR(
          (atoms ??= [
            { ALT: () => Number(this.CONSUME(Num).image) },
            { ALT: () => variables.get(this.CONSUME(Name).image) },
            {
              ALT: () => {
                this.CONSUME(Open);
                const value = this.SUBRULE(this.sum);
                this.CONSUME(Close);
                return value;
              },
            },
          ]),
        ),
      );
      this.performSelfAnalysis();
    }
  })();
  return { parse: parserFor(tokens, parser) };
}
