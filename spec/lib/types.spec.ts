import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { cli, node, project, typeErrors } from "../support.js";

const BASE = `
import { createToken } from "chevrotain";
import { Grammar } from "chevrotain-passes";
export const Word = createToken({ name: "Word", pattern: /[a-z]+/ });
export class Setting extends Grammar {
  static tokens = [Word];
  root() {
    this.CONSUME(Word, { LABEL: "key" });
    this.OPTION(() => this.SUBRULE(this.value));
    this.MANY(() => this.CONSUME1(Word, { LABEL: '*/ "odd"\\n' }));
  }
  value() { this.CONSUME(Word); }
}`;

const DIALECT = `
import { Calc, calc } from "chevrotain-passes/grammars/calc";
import { Setting } from "./base.js";
export class Settings extends Setting {
  static imports = [Calc];
  root() {
    this.MANY(() => this.SUBRULE(super.root, { LABEL: "entries" }));
    this.SUBRULE(calc.expression);
  }
}`;

/** Each line under a @ts-expect-error must not compile, and every other line must. */
const USE = `
import { errorRule, Reducer, Rewriter, rulesOf, Visitor, Walker, type Gives, type Node, type Token } from "chevrotain-passes";
import { Calc, calc, type CalcExpression, type CalcNumber, type CalcStatement } from "chevrotain-passes/grammars/calc";
import { Copybook } from "chevrotain-passes/grammars/cobol";
import { parseFile } from "chevrotain-passes/node";
import { Ast, Evaluate, type Stmt } from "chevrotain-passes/visitors/calc";
import { Setting } from "./base.js";
import { setting, type SettingRoot, type SettingValue } from "./base.nodes.js";
import { settings } from "./dialect.nodes.js";

export class Typed extends Visitor<string> {
  protected override handlers() {
    const table = super.handlers();
    // @ts-expect-error A misspelt field.
    table.on(setting.root, ({ fields }) => fields.kye.image);
    // @ts-expect-error An optional field may be absent.
    table.on(setting.root, ({ fields }) => this.visit(fields.value));
    // @ts-expect-error An array is no node.
    table.on(settings.root, ({ fields }) => this.visit(fields.entries));
    // @ts-expect-error The handler is for the base's rule of that name.
    table.on(settings.root, this.entry);
    // @ts-expect-error The wrong result.
    table.on(setting.value, () => 1);
    // @ts-expect-error A string is no rule.
    table.on("root", () => "");
    // @ts-expect-error A misspelt rule.
    table.on(setting.rot, () => "");
    // @ts-expect-error Only one of the two rules has this field.
    table.on([setting.root, setting.value], ({ fields }) => fields.key.image);
    // @ts-expect-error Only a Walker enters.
    table.enter(setting.root, () => {});
    return table
      .on(setting.root, this.entry)
      .on(settings.value, (node: SettingValue) => node.fields.Word.image)
      .on([setting.root, setting.value], (node) => (node.is(setting.root) ? node.fields.key.image : node.fields.Word.image))
      .on(errorRule, (node) => node.text)
      .around(settings.root, ({ fields }, next) => next() + this.visitAll(fields.entries).join() + this.visit(fields.expression));
  }
  protected entry({ fields }: SettingRoot): string {
    // @ts-expect-error A tree is read-only.
    fields.key = fields.key;
    return fields.key.image;
  }
}

export class Untyped extends Visitor<unknown> {
  protected override handlers() {
    const rules = rulesOf(Setting);
    // @ts-expect-error Rule names are checked even so.
    void rules.rot;
    return super.handlers()
      .on(rules.root, ({ fields }) => [fields.key.image, this.visit(fields.value), this.visitAll(fields.more)])
      .on(rules.root, ({ fields }: SettingRoot) => fields.key.image);
  }
}

export class UntypedValues extends Reducer<number> {
  protected override handlers() {
    return super.handlers().on(rulesOf(Setting).root, (_, { key, value }) => key.image.length + value);
  }
}

type Results = Gives<CalcStatement, boolean> | Gives<CalcExpression, number>;

export class PerRule extends Visitor<string, { depth: number }, Results> {
  protected override handlers() {
    const table = super.handlers();
    // @ts-expect-error A statement gives a boolean.
    table.on(calc.print, ({ fields }, context) => this.visit(fields.value, context));
    // @ts-expect-error A number is an expression.
    table.on(calc.number, () => true);
    // @ts-expect-error The context is required.
    table.on(calc.group, ({ fields }) => this.visit(fields.value));
    return table
      .on(calc.assignment, ({ fields }, context) => this.visit(fields.value, context) > context.depth)
      .on(calc.root, ({ fields }, context) => String(this.visitAll(fields.statements, context) satisfies boolean[]));
  }
}

export class PerRuleValues extends Reducer<string, Results> {
  protected override handlers() {
    // @ts-expect-error The value of an expression is a number.
    super.handlers().on(calc.print, (_, { value }) => value.startsWith(""));
    return super.handlers().on(calc.expression.infix, (_, { left, operator, right }) => left * right * operator.image.length);
  }
}

export class Rename extends Rewriter {
  protected override handlers() {
    return super.handlers().exit(calc.number, (node: CalcNumber) => this.replace(node.fields.digits, "0"));
  }
}

const tree = Calc.parse("");
export const statements: Stmt[] = new Ast().run(tree);
export const values: number[] = new Evaluate().run(tree);
export const text: string = new Typed().run(tree);
export const shared: [string, void] = Walker.runAll([new Rename(), new Walker<void>()], tree);
export const digits: Token = Calc.parse("", { rule: calc.number }).fields.digits;
export const book: Node = parseFile("", Copybook, { format: "free", encoding: "cp037" });
// @ts-expect-error The context is required.
new PerRule().run(tree);
// @ts-expect-error Only COBOL has a format.
Calc.parse("", { format: "free" });
`;

describe("the types command", () => {
  const cwd = project({ "base.ts": BASE, "dialect.ts": DIALECT, "use.ts": USE, "plain.js": BASE });
  const read = (name) => readFileSync(join(cwd, name), "utf8");

  it("writes a dialect's types, which reuse those of its base and its guest", () => {
    expect(cli("types dialect.ts", { cwd })).to.eql({
      status: 0,
      stdout: "Wrote base.nodes.ts\nWrote dialect.nodes.ts\n",
      stderr: "",
    });
    expect(read("dialect.nodes.ts"))
      .to.include('{ SettingRoot, SettingRules } from "./base.nodes.js"')
      .and.include('{ CalcExpression } from "chevrotain-passes/grammars/calc"');
  });

  it("makes mistakes fail to compile, and the rest compile", () => {
    expect(typeErrors(cwd, ["use.ts"], ["--types", "node"])).to.equal("");
  });

  it("writes JavaScript and declarations for a JavaScript module", () => {
    expect(cli("types plain.js", { cwd }).stdout)
      .to.include("plain.nodes.js")
      .and.include("plain.nodes.d.ts");
    expect(
      node(
        [
          "--input-type=module",
          "-e",
          'import { setting } from "./plain.nodes.js"; console.log(`${setting.root}`)',
        ],
        { cwd },
      ).stdout,
    ).to.equal("Setting.root\n");
  });

  it("takes a grammar that has the name of a type that it uses", () => {
    writeFileSync(join(cwd, "node.ts"), BASE.replace("class Setting", "class Node"));
    expect(cli("types node.ts", { cwd }).status).to.equal(0);
    expect(typeErrors(cwd, ["node.nodes.ts"])).to.equal("");
  });

  it("checks, and writes nothing then", () => {
    expect(cli("types dialect.ts --check", { cwd }).status).to.equal(0);
    appendFileSync(join(cwd, "base.ts"), "export class More extends Setting {}");
    expect(cli("types base.ts --check", { cwd })).to.eql({
      status: 1,
      stdout: "",
      stderr: "base.nodes.ts: error: The file is stale. Run: chevrotain-passes types base.ts\n",
    });
    expect(read("base.nodes.ts")).not.to.include("More");
  });

  it("overwrites no file that it did not write", () => {
    writeFileSync(join(cwd, "base.nodes.ts"), "export const mine = 1;");
    expect([cli("types base.ts", { cwd }).status, read("base.nodes.ts")]).to.eql([
      2,
      "export const mine = 1;",
    ]);
  });
});
