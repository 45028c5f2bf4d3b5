import { createToken, CstParser, EmbeddedActionsParser, Lexer } from "chevrotain";
import { gateFor } from "../gate.mjs";
import { contendersFor, CST_CONFIG, parserFor } from "../plain.mjs";
import { programText } from "./input.mjs";
import * as t from "./tokens.built.mjs";

// The CST parser has the tokens and the rules of the bundled grammar. The visitor, the embedded
// actions and the other peers deal only with the clauses that the workload has.
const Space = createToken({ name: "Space", pattern: /[ \t\r\n\f,;]+/, group: Lexer.SKIPPED });
const modes = Object.entries(t.TOKENS.modes).map(([name, list]) => [name, [Space, ...list]]);
const tokens = { ...t.TOKENS, modes: Object.fromEntries(modes) };
const vocabulary = [...new Set(modes.flatMap(([, list]) => list)), t.Name, t.Plain];

function build(hasGate) {
  const parser = new (class extends CstParser {
    constructor() {
      super(vocabulary, { ...CST_CONFIG, maxLookahead: 2 });
      const any = (types, options) =>
        types.map((type) => ({ ALT: () => this.CONSUME(type, options) }));
      const calls = (names, options) =>
        names.map((name) => ({ ALT: () => this.SUBRULE(this[name], options) }));
      const maybe = (index, type) => this.option(index, () => this.consume(index, type));
      const clauses = {
        picture: () => {
          this.CONSUME(t.Picture);
          maybe(0, t.Is);
          this.CONSUME(t.PictureString);
          this.OPTION1(() => [this.CONSUME(t.ByteLength), maybe(2, t.Is), this.CONSUME(t.Integer)]);
        },
        usage: () => {
          this.OPTION(() => this.CONSUME(t.UsageWord) && maybe(1, t.Is));
          this.CONSUME(t.Usage);
          this.OPTION2(() => this.OR(any([t.Native, t.Word])));
        },
        values: () => {
          this.CONSUME(t.Value);
          this.OPTION(() => this.OR(any([t.Is, t.Are])));
          this.AT_LEAST_ONE(() => this.SUBRULE(this.range));
          this.OPTION1(() => [this.CONSUME(t.False), maybe(2, t.Is), this.SUBRULE(this.constant)]);
        },
        occurs: () => {
          this.CONSUME(t.Occurs);
          this.OPTION(() => this.CONSUME1(t.Integer) && this.CONSUME(t.To));
          this.CONSUME(t.Integer);
          maybe(1, t.Times);
          this.OPTION2(() => [
            this.CONSUME(t.Depending),
            maybe(3, t.On),
            this.SUBRULE(this.reference),
          ]);
          this.MANY(() => this.OR(calls(["keys", "indexes"])));
        },
        redefines: () => this.CONSUME(t.Redefines) && this.OR(any([t.Name, t.Filler])),
        renames: () => [
          this.CONSUME(t.Renames),
          this.SUBRULE(this.reference),
          this.OPTION(() => this.CONSUME(t.Through) && this.SUBRULE1(this.reference)),
        ],
        sign: () => [
          this.OPTION(() => [this.CONSUME(t.Sign), maybe(1, t.Is)]),
          this.CONSUME(t.Position),
          this.OPTION2(() => [this.CONSUME(t.Separate), maybe(3, t.Character)]),
        ],
        synchronized: () => this.CONSUME(t.Synchronized) && maybe(0, t.Side),
        justified: () => this.CONSUME(t.Justified) && maybe(0, t.Side),
        blank: () => [this.CONSUME(t.BlankWhenZero), maybe(0, t.When), this.CONSUME(t.Figurative)],
        groupUsage: () => [this.CONSUME(t.GroupUsage), maybe(0, t.Is), this.CONSUME(t.Usage)],
        scope: () => [maybe(0, t.Is), this.CONSUME(t.Scope)],
      };
      const entries = [...calls(["entry", "fileEntry", "missingCopy", "exec"]), ...any([t.Period])];
      if (hasGate) Object.assign(entries[0], gateFor(this));
      const names = any([t.Name, t.Filler]);
      const anyClause = calls(Object.keys(clauses), { LABEL: "clauses" });
      const ends = [...any([t.Period]), ...calls(["missingCopy"])];
      const constants = any([t.Literal, t.Figurative, t.Integer, t.Decimal], { LABEL: "value" });
      const others = {
        root: () => this.MANY(() => this.OR(entries)),
        entry: () => {
          this.CONSUME(t.Integer);
          this.OPTION(() => this.OR(names));
          this.MANY(() => this.OR1(anyClause));
          this.OR2(ends);
        },
        range: () => {
          this.SUBRULE(this.constant);
          this.OPTION(() => this.CONSUME(t.Through) && this.SUBRULE1(this.constant));
        },
        constant: () => {
          maybe(0, t.All);
          this.OR(constants);
        },
        keys: () => [
          this.CONSUME(t.Order),
          maybe(0, t.Key),
          maybe(1, t.Is),
          this.AT_LEAST_ONE(() => this.SUBRULE(this.reference)),
        ],
        indexes: () => [
          this.CONSUME(t.Indexed),
          maybe(0, t.By),
          this.AT_LEAST_ONE(() => this.CONSUME(t.Name)),
        ],
        reference: () => this.AT_LEAST_ONE_SEP({ SEP: t.Of, DEF: () => this.CONSUME(t.Name) }),
        fileEntry: () => [
          this.CONSUME(t.FileLevel),
          this.CONSUME(t.Name),
          this.MANY(() => this.CONSUME(t.Plain)),
          this.CONSUME(t.Period),
        ],
        missingCopy: () => [t.Copy, t.Literal, t.Period].map((type) => this.CONSUME(type)),
        exec: () => [
          this.CONSUME(t.Exec),
          this.MANY(() => this.CONSUME(t.ExecText)),
          this.CONSUME(t.EndExec),
        ],
      };
      for (const [name, body] of Object.entries({ ...clauses, ...others })) this.RULE(name, body);
      this.performSelfAnalysis();
    }
  })();
  class Entries extends parser.getBaseCstVisitorConstructor() {
    root(ctx) {
      return this.#all(ctx.entry);
    }
    entry(ctx) {
      return [ctx.Integer[0].image, ctx.Name[0].image, this.#all(ctx.clauses)];
    }
    picture(ctx) {
      return ctx.PictureString[0].image;
    }
    usage(ctx) {
      return ctx.Usage[0].image;
    }
    values(ctx) {
      return this.#all(ctx.range);
    }
    range(ctx) {
      return ctx.Through ? this.#all(ctx.constant) : this.visit(ctx.constant);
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
  return { tokens, parser, visitor: new Entries(), prepare: programText };
}

export const { cst, gated, ported } = contendersFor(build);

export function embedded() {
  const parser = new (class extends EmbeddedActionsParser {
    constructor() {
      super(vocabulary);
      let clauses, constants;
      this.RULE("root", () => {
        const entries = [];
        this.MANY(() => {
          const entry = [this.CONSUME(t.Integer).image, this.CONSUME(t.Word).image, []];
          this.MANY1(() => entry[2].push(this.SUBRULE(this.clause)));
          this.CONSUME(t.Period);
          entries.push(entry);
        });
        return entries;
      });
      this.RULE("clause", () =>
        this.OR(
          (clauses ??= [
            { ALT: () => this.CONSUME(t.Picture) && this.CONSUME(t.PictureString).image },
            {
              ALT: () => (
                this.OPTION(() => this.CONSUME(t.UsageWord)),
                this.CONSUME(t.Usage).image
              ),
            },
            { ALT: () => this.CONSUME(t.Value) && this.SUBRULE(this.ranges) },
            {
              ALT: () => {
                const { image } = this.CONSUME(t.Occurs) && this.CONSUME(t.Integer);
                this.OPTION1(() => this.CONSUME(t.Times));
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
            this.OPTION(() => this.CONSUME(t.Through) && [from, this.SUBRULE1(this.constant)]) ??
              from,
          );
        });
        return ranges;
      });
      this.RULE("constant", () =>
        this.OR(
          (constants ??= [t.Literal, t.Figurative, t.Integer].map((type) => ({
            ALT: () => this.CONSUME(type).image,
          }))),
        ),
      );
      this.performSelfAnalysis();
    }
  })();
  const parse = parserFor(tokens, parser);
  return { parse: (text) => parse(programText(text)) };
}
