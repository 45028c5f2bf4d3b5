import type { IMultiModeLexerDefinition, TokenType } from "chevrotain";
import { precedence, type RuleLabels } from "../../../lib/index.js";
import { unbounded } from "../../../lib/lookahead/index.js";
import * as p from "../program-tokens.js";
import { CobolProgram } from "../program.js";
import * as t from "../tokens.js";
import * as k from "./tokens/index.js";
import { tokenList } from "./tokens/list.js";

/** The first layer of `IbmCobol`: its tokens, and what statements work on. */
export class IbmOperands extends CobolProgram {
  static override get tokens(): IMultiModeLexerDefinition {
    return tokenList();
  }

  /** Only what follows an operand of any length tells subscripts from a reference modifier. */
  static override lookaheadStrategy = unbounded;

  static override operators = precedence(
    { left: [k.Plus, k.Minus] },
    { left: [k.Star, k.Slash] },
    { left: [k.Power] },
    { prefix: [k.Plus, k.Minus, k.SignAfterComma] },
  );

  static override ruleLabels: RuleLabels = {
    identifier: "an identifier",
    dataItem: "an identifier",
    operand: "an identifier or a literal",
    literal: "a literal",
    expression: "an expression",
    primary: "an expression",
    procedureName: "a procedure name",
    fileName: "a file name",
  };

  // identifier = dataItem | functionCall | addressOf | lengthOf
  override identifier(): void {
    this.ONE_OF(this.dataItem, this.functionCall, this.addressOf, this.lengthOf);
  }

  // dataItem = reference subscripts? modifier?
  dataItem(): void {
    this.SUBRULE(this.reference);
    this.OPTION(() => this.SUBRULE(this.subscripts));
    this.OPTION1(() => this.SUBRULE(this.modifier));
  }

  // subscripts = "(" (expression | ALL)+ ")"
  subscripts(): void {
    this.CONSUME(t.OpenParen);
    this.AT_LEAST_ONE(() =>
      this.OR([
        { ALT: () => this.SUBRULE(this.expression, { LABEL: "values" }) },
        { ALT: () => this.SUBRULE(this.everyOccurrence, { LABEL: "values" }) },
      ]),
    );
    this.CONSUME(t.CloseParen);
  }

  // everyOccurrence = ALL
  everyOccurrence(): void {
    this.CONSUME(t.All);
  }

  // modifier = "(" expression ":" expression? ")"
  modifier(): void {
    this.CONSUME(t.OpenParen);
    this.SUBRULE(this.expression, { LABEL: "start" });
    this.CONSUME(k.Colon);
    this.OPTION(() => this.SUBRULE1(this.expression, { LABEL: "length" }));
    this.CONSUME(t.CloseParen);
  }

  // functionCall = FUNCTION Name ("(" (expression | LEADING | TRAILING)* ")")? modifier?
  functionCall(): void {
    this.CONSUME(p.FunctionWord);
    this._oneOf("name", [t.Name, t.Sign, k.LengthOf, k.ReservedFunction]);
    this.OPTION(() => {
      this.CONSUME(t.OpenParen);
      this.MANY(() => this.SUBRULE(this.expression, { LABEL: "args" }));
      this.OPTION1(() => this.CONSUME(t.Position, { LABEL: "side" }));
      this.CONSUME(t.CloseParen);
    });
    this.OPTION2(() => this.SUBRULE(this.modifier));
  }

  // addressOf = ADDRESS OF dataItem
  addressOf(): void {
    this.CONSUME(k.AddressOf);
    this.SUBRULE(this.dataItem, { LABEL: "item" });
  }

  // lengthOf = LENGTH OF (dataItem | literal)
  lengthOf(): void {
    this.CONSUME(k.LengthOf);
    this.OR([
      { ALT: () => this.SUBRULE(this.dataItem, { LABEL: "item" }) },
      { ALT: () => this.SUBRULE(this.literal, { LABEL: "item" }) },
    ]);
  }

  // literal = (Literal | Figurative | Integer | Decimal) ("&" (Literal | Figurative))*
  literal(): void {
    this._oneOf("value", [t.Literal, t.Figurative, t.Integer, t.Decimal]);
    this.MANY(() => {
      this.CONSUME(k.Ampersand);
      this._oneOf("joined", [t.Literal, t.Figurative], 1);
    });
  }

  // repeatedLiteral = ALL (literal | dataItem), where the name is that of a symbolic character
  repeatedLiteral(): void {
    this.CONSUME(t.All);
    this.OR([
      { ALT: () => this.SUBRULE(this.literal, { LABEL: "value" }) },
      { ALT: () => this.SUBRULE(this.dataItem, { LABEL: "value" }) },
    ]);
  }

  // operand = identifier | literal | repeatedLiteral
  operand(): void {
    this.ONE_OF(this.identifier, this.literal, this.repeatedLiteral);
  }

  // expression = primary, with + - * / ** and signs
  expression(): void {
    this.OPERATORS(this.primary);
  }

  // primary = operand | group
  primary(): void {
    this.ONE_OF(this.operand, this.group);
  }

  // group = "(" expression ")"
  group(): void {
    this._oneOf("open", [t.OpenParen, k.ParenAfterComma]);
    this.SUBRULE(this.expression, { LABEL: "value" });
    this.CONSUME(t.CloseParen);
  }

  // procedureName = (Name | Integer) (OF (Name | Integer))?
  procedureName(): void {
    this._oneOf("name", [t.Name, t.Integer]);
    this.OPTION(() => {
      this.CONSUME(t.Of);
      this._oneOf("section", [t.Name, t.Integer], 1);
    });
  }

  // procedureRange = procedureName (THROUGH procedureName)?
  procedureRange(): void {
    this.SUBRULE(this.procedureName, { LABEL: "from" });
    this.OPTION(() => {
      this.CONSUME(t.Through);
      this.SUBRULE1(this.procedureName, { LABEL: "through" });
    });
  }

  // fileName = Name
  fileName(): void {
    this.CONSUME(t.Name, { LABEL: "name" });
  }

  /** One token of any of some types. Each use within a rule needs a `round` of its own. */
  protected _oneOf(LABEL: string, types: readonly TokenType[], round = 0): void {
    const index = 20 + round;
    this.or(
      index,
      types.map((type) => ({ ALT: () => this.consume(index, type, { LABEL }) })),
    );
  }

  /** A token that may be left out. Each use within a rule needs a `round` of its own. */
  protected _optional(type: TokenType, round = 0): void {
    this.option(30 + round, () => this.consume(30 + round, type));
  }
}
