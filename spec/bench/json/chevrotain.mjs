import { createToken, CstParser, EmbeddedActionsParser, Lexer } from "chevrotain";
import { gateFor } from "../gate.mjs";
import { contendersFor, CST_CONFIG, parserFor } from "../plain.mjs";
import { unquote } from "./input.mjs";

const patterns = {
  LCurly: "{",
  RCurly: "}",
  LSquare: "[",
  RSquare: "]",
  Comma: ",",
  Colon: ":",
  True: "true",
  False: "false",
  Null: "null",
  // oxlint-disable-next-line no-control-regex
  Text: /"[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[\da-fA-F]{4})[^"\\\x00-\x1f]*)*"/,
  Num: /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/,
};
const T = Object.fromEntries(
  Object.entries(patterns).map(([name, pattern]) => [name, createToken({ name, pattern })]),
);
const tokens = [
  createToken({ name: "Space", pattern: /[ \t\n\r]+/, group: Lexer.SKIPPED }),
  ...Object.values(T),
];

function build(hasGate) {
  const parser = new (class extends CstParser {
    constructor() {
      super(tokens, CST_CONFIG);
      const gate = hasGate && gateFor(this);
      let values;
      this.RULE("root", () => this.SUBRULE(this.value));
      this.RULE("value", () =>
        this.OR(
          (values ??= [
            { ...gate, ALT: () => this.SUBRULE(this.object) },
            { ALT: () => this.SUBRULE(this.array) },
            ...[T.Text, T.Num, T.True, T.False, T.Null].map((type) => ({
              ALT: () => this.CONSUME(type),
            })),
          ]),
        ),
      );
      this.RULE("object", () => {
        this.CONSUME(T.LCurly);
        this.MANY_SEP({ SEP: T.Comma, DEF: () => this.SUBRULE(this.member) });
        this.CONSUME(T.RCurly);
      });
      this.RULE("member", () => {
        this.CONSUME(T.Text);
        this.CONSUME(T.Colon);
        this.SUBRULE(this.value);
      });
      this.RULE("array", () => {
        this.CONSUME(T.LSquare);
        this.MANY_SEP({ SEP: T.Comma, DEF: () => this.SUBRULE(this.value) });
        this.CONSUME(T.RSquare);
      });
      this.performSelfAnalysis();
    }
  })();
  class Value extends parser.getBaseCstVisitorConstructor() {
    root(ctx) {
      return this.visit(ctx.value);
    }
    value(ctx) {
      if (ctx.Text) return unquote(ctx.Text[0].image);
      if (ctx.Num) return Number(ctx.Num[0].image);
      if (ctx.object ?? ctx.array) return this.visit(ctx.object ?? ctx.array);
      return ctx.Null ? null : ctx.True !== undefined;
    }
    object(ctx) {
      const object = {};
      for (const member of ctx.member ?? []) {
        const [key, value] = this.visit(member);
        object[key] = value;
      }
      return object;
    }
    member(ctx) {
      return [unquote(ctx.Text[0].image), this.visit(ctx.value)];
    }
    array(ctx) {
      return ctx.value?.map((value) => this.visit(value)) ?? [];
    }
  }
  return { tokens, parser, visitor: new Value() };
}

export const { cst, gated, ported } = contendersFor(build);

export function embedded() {
  const parser = new (class extends EmbeddedActionsParser {
    constructor() {
      super(tokens);
      let values;
      this.RULE("root", () => this.SUBRULE(this.value));
      this.RULE("value", () =>
        this.OR(
          (values ??= [
            { ALT: () => this.SUBRULE(this.object) },
            { ALT: () => this.SUBRULE(this.array) },
            { ALT: () => unquote(this.CONSUME(T.Text).image) },
            { ALT: () => Number(this.CONSUME(T.Num).image) },
            { ALT: () => this.CONSUME(T.True) && true },
            { ALT: () => this.CONSUME(T.False) && false },
            { ALT: () => this.CONSUME(T.Null) && null },
          ]),
        ),
      );
      this.RULE("object", () => {
        const object = {};
        this.CONSUME(T.LCurly);
        this.MANY_SEP({
          SEP: T.Comma,
          DEF: () => {
            const key = unquote(this.CONSUME(T.Text).image);
            this.CONSUME(T.Colon);
            object[key] = this.SUBRULE(this.value);
          },
        });
        this.CONSUME(T.RCurly);
        return object;
      });
      this.RULE("array", () => {
        const items = [];
        this.CONSUME(T.LSquare);
        this.MANY_SEP({ SEP: T.Comma, DEF: () => items.push(this.SUBRULE(this.value)) });
        this.CONSUME(T.RSquare);
        return items;
      });
      this.performSelfAnalysis();
    }
  })();
  return { parse: parserFor(tokens, parser) };
}
