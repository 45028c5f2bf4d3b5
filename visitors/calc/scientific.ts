import { Percent, scientific, type ScientificCall } from "../../grammars/calc/index.js";
import type { ReducerTable, Token, Values, WalkerTable } from "../../lib/index.js";
import { functionFor, remainder, type Operation } from "./arithmetic.js";
import { Ast, type AstResults, type Expr } from "./ast.js";
import { Compile, type Code, type CompileResults, type Translation } from "./compile.js";
import { CountOps } from "./count-ops.js";
import { Evaluate, type EvaluateResults } from "./evaluate.js";
import { Fold } from "./fold.js";
import { CalcFormat } from "./format.js";
import { CalcLint } from "./lint.js";

export class ScientificEvaluate extends Evaluate {
  protected override handlers(): ReducerTable<number, EvaluateResults> {
    return super.handlers().on(scientific.call, this.call);
  }

  protected call(node: ScientificCall, { name, args }: Values<ScientificCall, number>): number {
    const found = functionFor(node);
    return typeof found === "string" ? this.failAt(name, found) : found(args);
  }

  protected override operationFor(operator: Token): Operation | undefined {
    return operator.tokenType === Percent ? remainder : super.operationFor(operator);
  }
}

export class ScientificCountOps extends CountOps {
  protected override handlers(): ReducerTable<number, EvaluateResults> {
    return super.handlers().on(scientific.call, (node, { name, args }) => {
      const found = functionFor(node);
      return typeof found === "string" ? this.failAt(name, found) : found(args);
    });
  }

  protected override operationFor(operator: Token): Operation | undefined {
    return operator.tokenType === Percent ? remainder : super.operationFor(operator);
  }
}

export class ScientificFormat extends CalcFormat {
  protected override handlers(): ReducerTable<string> {
    return super
      .handlers()
      .on(scientific.call, (_, { name, args }) => `${name.image}(${args.join(", ")})`);
  }
}

export class ScientificCompile extends Compile {
  protected override handlers(): ReducerTable<Code, CompileResults> {
    return super.handlers().on(scientific.call, this.call);
  }

  protected call(node: ScientificCall, { name, args }: Values<ScientificCall, Code>): Code {
    const found = functionFor(node);
    if (typeof found === "string") this.failAt(name, found);
    return this.code(`Math.${name.image}(${args.map(({ text }) => text).join(", ")})`, args);
  }

  protected override translationOf(operator: Token): Translation | undefined {
    if (operator.tokenType !== Percent) return super.translationOf(operator);
    const body = "b === 0 ? fail(at) : a % b !== 0 && a % b < 0 !== b < 0 ? (a % b) + b : a % b";
    return { name: "remainder", body };
  }
}

export class ScientificAst extends Ast {
  protected override handlers(): ReducerTable<Expr, AstResults> {
    return super
      .handlers()
      .on(scientific.call, (_, { name, args }) => ({ kind: "call", name: name.image, args }));
  }
}

export class ScientificLint extends CalcLint {
  protected override handlers(): WalkerTable {
    return super.handlers().enter(scientific.call, this.call);
  }

  protected call(node: ScientificCall): void {
    const found = functionFor(node);
    if (typeof found === "string") this.reportError(node.fields.name, found);
  }
}

export class ScientificFold extends Fold {
  protected override handlers(): WalkerTable {
    return super.handlers().exit(scientific.operand, this.operand);
  }

  protected override operationFor(operator: Token): Operation | undefined {
    return operator.tokenType === Percent ? remainder : super.operationFor(operator);
  }
}
