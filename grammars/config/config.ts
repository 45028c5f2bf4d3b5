import { createToken } from "chevrotain";
import { extendTokens, Grammar, type RuleLabels } from "../../lib/index.js";
import { Calc, calc, Name, Newline } from "../calc/index.js";
import { Json5 } from "../json/index.js";

const Let = createToken({ name: "Let", pattern: "let" });
const Colon = createToken({ name: "Colon", pattern: ":" });
const OpenData = createToken({ name: "OpenData", pattern: "<" });
const CloseData = createToken({ name: "CloseData", pattern: ">" });

/** Settings whose values are calculator expressions, or JSON5 between angle brackets. */
export class Config extends Grammar {
  static override imports = [Calc];

  static override tokens = extendTokens([Name, Newline, Colon], { add: [Let] });

  static override whitespace = /[ \t]+/;

  static override ruleLabels: RuleLabels = { statement: "a setting" };

  // root = (Newline | statement)*
  root(): void {
    this.MANY(() =>
      this.OR([
        { ALT: () => this.CONSUME(Newline) },
        { ALT: () => this.SUBRULE(this.statement, { LABEL: "statements" }) },
      ]),
    );
  }

  // statement = definition | setting
  statement(): void {
    this.OR([
      { ALT: () => this.SUBRULE(this.definition) },
      { ALT: () => this.SUBRULE(this.setting) },
    ]);
  }

  // definition = "let" Calc.assignment
  definition(): void {
    this.CONSUME(Let);
    this.SUBRULE(calc.assignment);
  }

  // setting = Name ":" (Calc.expression | "<" Json5.root ">")
  setting(): void {
    this.CONSUME(Name, { LABEL: "key" });
    this.CONSUME(Colon);
    this.OR([
      { ALT: () => this.SUBRULE(calc.expression, { LABEL: "value" }) },
      { ALT: () => this.EMBED(OpenData, Json5, CloseData, { LABEL: "value" }) },
    ]);
  }
}
