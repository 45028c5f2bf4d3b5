import { Grammar, precedence, rulesOf, Visitor } from "chevrotain-passes";
import { isAllowed } from "../gate.mjs";
import { contendersFor } from "../toolkit.mjs";
import { T } from "./tokens.mjs";

class Program extends Grammar {
  static tokens = Object.values(T);
  static whitespace = /[ \n]+/;
  static operators = precedence({ left: [T.Less] }, { left: [T.Plus] });

  root() {
    this.MANY(() => this.SUBRULE(this.statement));
  }
  statement() {
    this.OR([
      { ALT: () => this.SUBRULE(this.assignment) },
      { ALT: () => this.SUBRULE(this.branch) },
      { ALT: () => this.SUBRULE(this.loop) },
    ]);
  }
  assignment() {
    this.OPTION(() => this.CONSUME(T.Let));
    this.CONSUME(T.Name);
    this.CONSUME(T.Equals);
    this.SUBRULE(this.expression);
    this.CONSUME(T.Semi);
  }
  branch() {
    this.CONSUME(T.If);
    this.SUBRULE(this.expression);
    this.SUBRULE(this.block);
    this.OPTION(() => {
      this.CONSUME(T.Else);
      this.SUBRULE1(this.block, { LABEL: "otherwise" });
    });
  }
  loop() {
    this.CONSUME(T.While);
    this.SUBRULE(this.expression);
    this.SUBRULE(this.block);
  }
  block() {
    this.CONSUME(T.Begin);
    this.MANY(() => this.SUBRULE(this.statement));
    this.CONSUME(T.End);
  }
  expression() {
    this.OPERATORS(this.term);
  }
  term() {
    this.OR([
      { ALT: () => this.SUBRULE(this.call) },
      { ALT: () => this.CONSUME(T.Name) },
      { ALT: () => this.CONSUME(T.Num) },
    ]);
  }
  call() {
    this.CONSUME(T.Name);
    this.CONSUME(T.Open);
    this.MANY_SEP({ SEP: T.Comma, DEF: () => this.SUBRULE(this.expression) });
    this.CONSUME(T.Close);
  }
}

const program = rulesOf(Program);

class ToArrays extends Visitor {
  handlers() {
    return super
      .handlers()
      .on([program.root, program.block], ({ fields }) => this.visitAll(fields.statement))
      .on(program.assignment, ({ fields }) => [
        fields.Let ? "let" : "set",
        fields.Name.image,
        this.visit(fields.expression),
      ])
      .on(program.branch, ({ fields }) => [
        "if",
        this.visit(fields.expression),
        this.visit(fields.block),
        fields.otherwise ? this.visit(fields.otherwise) : [],
      ])
      .on(program.loop, ({ fields }) => [
        "while",
        this.visit(fields.expression),
        this.visit(fields.block),
      ])
      .on(program.expression.infix, ({ fields }) => [
        fields.operator.image,
        this.visit(fields.left),
        this.visit(fields.right),
      ])
      .on(program.term, ({ fields }) =>
        fields.call ? this.visit(fields.call) : (fields.Name?.image ?? Number(fields.Num.image)),
      )
      .on(program.call, ({ fields }) => [
        "call",
        fields.Name.image,
        this.visitAll(fields.expression),
      ]);
  }
}

class Gated extends Program {
  statement() {
    this.OR([
      { GATE: () => isAllowed(this.LA(1)), ALT: () => this.SUBRULE(this.assignment) },
      { ALT: () => this.SUBRULE(this.branch) },
      { ALT: () => this.SUBRULE(this.loop) },
    ]);
  }
}

export default contendersFor({ Grammar: Program, Pass: ToArrays, Gated, rare: program.loop });
