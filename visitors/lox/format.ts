import {
  Assign,
  lox,
  type LoxClassDeclaration,
  type LoxExpressionInfix,
  type LoxFor,
  type LoxIf,
  type LoxWhile,
} from "../../grammars/lox/index.js";
import {
  Formatter,
  group,
  hardline,
  indent,
  join,
  line,
  softline,
  type Doc,
} from "../../lib/format/index.js";
import type { Node, ReducerTable, Values } from "../../lib/index.js";

/** Prints one statement a line, and wraps lists, operations and chains of calls at the width. */
export class LoxFormat extends Formatter {
  protected override handlers(): ReducerTable<Doc> {
    return super
      .handlers()
      .on(lox.root, (_, { statements }) => statements.map((each) => [each, hardline]))
      .on(lox.classDeclaration, this.class)
      .on(lox.funDeclaration, (_, v) => [v.Fun, " ", v.name, v.parameters, " ", v.body])
      .on(lox.method, (_, v) => [v.name, v.parameters, " ", v.body])
      .on(lox.parameters, (_, v) => this.list(v.OpenParen, v.names, v.CloseParen))
      .on(lox.varDeclaration, (_, v) => [words(v.Var, v.name, v.Assign, v.value), v.Semicolon])
      .on(lox.block, (_, v) => this.braces(v.OpenBrace, v.statements, v.CloseBrace))
      .on(lox.for, this.for)
      .on(lox.if, this.if)
      .on(lox.print, (_, v) => [v.Print, " ", v.value, v.Semicolon])
      .on(lox.return, (_, v) => [words(v.Return, v.value), v.Semicolon])
      .on(lox.while, this.while)
      .on(lox.expressionStatement, (_, v) => [v.value, v.Semicolon])
      .on(lox.expression.infix, this.infix)
      .on(lox.expression.prefix, (_, v) => [v.operator, v.right])
      .on(lox.expression.postfix, (_, v) => [v.left, v.operator])
      .on(lox.arguments, (_, v) => this.list(v.OpenParen, v.values, v.CloseParen))
      .on(lox.property, (_, v) => group(indent([softline, v.Dot, v.name])))
      .on(lox.super, (_, v) => [v.keyword, v.Dot, v.name])
      .on(lox.group, (_, v) => [v.OpenParen, v.value, v.CloseParen]);
  }

  protected class(_: LoxClassDeclaration, v: Values<LoxClassDeclaration, Doc>): Doc {
    const body = this.braces(v.OpenBrace, v.methods, v.CloseBrace);
    return words(v.Class, v.name, v.Less, v.superclass, body);
  }

  protected for({ fields }: LoxFor, v: Values<LoxFor, Doc>): Doc {
    const condition = [v.condition && [line, v.condition], v.Semicolon];
    const clauses = [v.initializer, condition, v.step && [line, v.step]];
    return [v.For, " ", this.list(v.OpenParen, [clauses], v.CloseParen), body(fields.body, v.body)];
  }

  protected if({ fields }: LoxIf, v: Values<LoxIf, Doc>): Doc {
    const head = this.list(v.OpenParen, [v.condition], v.CloseParen);
    const first = [v.If, " ", head, body(fields.body, v.body)];
    if (!fields.otherwise) return first;
    const rest = fields.otherwise.is(lox.if)
      ? [" ", v.otherwise]
      : body(fields.otherwise, v.otherwise);
    return [first, fields.body.is(lox.block) ? " " : hardline, v.Else, rest];
  }

  protected while({ fields }: LoxWhile, v: Values<LoxWhile, Doc>): Doc {
    const head = this.list(v.OpenParen, [v.condition], v.CloseParen);
    return [v.While, " ", head, body(fields.body, v.body)];
  }

  protected infix({ fields }: LoxExpressionInfix, v: Values<LoxExpressionInfix, Doc>): Doc {
    if (fields.operator.tokenType === Assign) return words(v.left, v.operator, v.right);
    return [v.left, " ", v.operator, group(indent([line, v.right]))];
  }

  /** Items between brackets: all on one line if they fit, and else one a line. */
  protected list(open: Doc, items: readonly Doc[], close: Doc): Doc {
    if (items.length === 0) return [open, close];
    return group([open, indent([softline, join([",", line], items)]), softline, close]);
  }

  protected braces(open: Doc, items: readonly Doc[], close: Doc): Doc {
    if (items.length === 0) return [open, close];
    return [open, indent(items.map((item) => [hardline, item])), hardline, close];
  }
}

/** The parts that are present, with a space between them. */
function words(...parts: Doc[]): Doc {
  return join(" ", parts.filter(Boolean));
}

/** A block opens on the line of its head. Another statement stays there only if it fits. */
function body(node: Node, doc: Doc): Doc {
  return node.is(lox.block) ? [" ", doc] : group(indent([line, doc]));
}
