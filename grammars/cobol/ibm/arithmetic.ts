import type { RuleLabels } from "../../../lib/index.js";
import * as t from "../tokens.js";
import { IbmProcedure } from "./procedure.js";
import * as k from "./tokens/index.js";

/**
 * The layer of `IbmCobol` that has the arithmetic statements. Each reads its `operands`, reads and
 * changes what is in `updated`, and only changes its `results`.
 */
export class IbmArithmetic extends IbmProcedure {
  static override ruleLabels: RuleLabels = { result: "an identifier" };

  override statement(): void {
    this.ONE_OF(
      this.addStatement,
      this.subtractStatement,
      this.multiplyStatement,
      this.divideStatement,
      this.computeStatement,
      super.statement,
    );
  }

  // addStatement = ADD (CORRESPONDING dataItem TO result | operand+ (TO receivers | giving)) ending
  addStatement(): void {
    this.CONSUME(k.Add);
    this.OR([
      { ALT: () => this._corresponding(() => this.CONSUME(t.To)) },
      {
        ALT: () => {
          this.AT_LEAST_ONE(() => this.SUBRULE(this.operand, { LABEL: "operands" }));
          this.OR1([
            {
              ALT: () => {
                this.CONSUME1(t.To);
                this._receivers();
              },
            },
            { ALT: () => this._giving(1) },
          ]);
        },
      },
    ]);
    this._ending(k.OnSizeError, k.NotOnSizeError, k.EndAdd);
  }

  // subtractStatement = SUBTRACT (CORRESPONDING dataItem FROM result | operand+ FROM receivers) ending
  subtractStatement(): void {
    this.CONSUME(k.Subtract);
    this.OR([
      { ALT: () => this._corresponding(() => this.CONSUME(k.From)) },
      {
        ALT: () => {
          this.AT_LEAST_ONE(() => this.SUBRULE(this.operand, { LABEL: "operands" }));
          this.CONSUME1(k.From);
          this._receivers();
        },
      },
    ]);
    this._ending(k.OnSizeError, k.NotOnSizeError, k.EndSubtract);
  }

  // multiplyStatement = MULTIPLY operand BY receivers ending
  multiplyStatement(): void {
    this.CONSUME(k.Multiply);
    this.SUBRULE(this.operand, { LABEL: "operands" });
    this.CONSUME(t.By);
    this._receivers();
    this._ending(k.OnSizeError, k.NotOnSizeError, k.EndMultiply);
  }

  // divideStatement = DIVIDE operand (INTO result+ | (INTO | BY) operand giving remainder?) ending
  divideStatement(): void {
    this.CONSUME(k.Divide);
    this.SUBRULE(this.operand, { LABEL: "operands" });
    this.OR([
      {
        ALT: () => {
          this.CONSUME(k.Into, { LABEL: "direction" });
          this.AT_LEAST_ONE(() => this.SUBRULE(this.result, { LABEL: "updated" }));
        },
      },
      {
        ALT: () => {
          this._oneOf("direction", [k.Into, t.By]);
          this.SUBRULE1(this.operand, { LABEL: "operands" });
          this._giving();
          this.OPTION(() => {
            this.CONSUME(k.Remainder);
            this.SUBRULE(this.dataItem, { LABEL: "remainder" });
          });
        },
      },
    ]);
    this._ending(k.OnSizeError, k.NotOnSizeError, k.EndDivide);
  }

  // computeStatement = COMPUTE result+ ("=" | EQUAL) expression ending
  computeStatement(): void {
    this.CONSUME(k.Compute);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.result, { LABEL: "results" }));
    this.CONSUME(k.Equal);
    this.SUBRULE(this.expression, { LABEL: "value" });
    this._ending(k.OnSizeError, k.NotOnSizeError, k.EndCompute);
  }

  // result = dataItem ROUNDED?
  result(): void {
    this.SUBRULE(this.dataItem, { LABEL: "item" });
    this.OPTION(() => this._oneOf("rounded", [k.Rounded, k.RoundedMode]));
  }

  // receivers = result+ | operand giving
  private _receivers(): void {
    this.OR2([
      { ALT: () => this.AT_LEAST_ONE1(() => this.SUBRULE1(this.result, { LABEL: "updated" })) },
      {
        ALT: () => {
          this.SUBRULE1(this.operand, { LABEL: "operands" });
          this._giving();
        },
      },
    ]);
  }

  // giving = GIVING result+
  private _giving(round = 0): void {
    this.consume(round, k.Giving);
    this.atLeastOne(2 + round, () => this.subrule(2 + round, this.result, { LABEL: "results" }));
  }

  private _corresponding(preposition: () => void): void {
    this.CONSUME(k.Corresponding);
    this.SUBRULE(this.dataItem, { LABEL: "operands" });
    preposition();
    this.SUBRULE(this.result, { LABEL: "updated" });
  }
}
