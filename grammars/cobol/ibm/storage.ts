import * as p from "../program-tokens.js";
import * as t from "../tokens.js";
import { IbmArithmetic } from "./arithmetic.js";
import * as k from "./tokens/index.js";

/** The layer of `IbmCobol` whose statements fill items, or get and free their storage. */
export class IbmStorage extends IbmArithmetic {
  override statement(): void {
    this.ONE_OF(
      this.moveStatement,
      this.setStatement,
      this.initializeStatement,
      this.allocateStatement,
      this.freeStatement,
      super.statement,
    );
  }

  // moveStatement = MOVE (operand | CORRESPONDING dataItem) TO dataItem+
  moveStatement(): void {
    this.CONSUME(k.Move);
    this.OR([
      { ALT: () => this.SUBRULE(this.operand, { LABEL: "value" }) },
      {
        ALT: () => {
          this.CONSUME(k.Corresponding);
          this.SUBRULE(this.dataItem, { LABEL: "value" });
        },
      },
    ]);
    this.CONSUME(t.To);
    this.AT_LEAST_ONE(() => this.SUBRULE1(this.dataItem, { LABEL: "targets" }));
  }

  // setStatement = SET (assignment | step | switchSetting+ | environmentSetting)
  setStatement(): void {
    this.CONSUME(k.SetWord);
    this.OR([
      { ALT: () => this.SUBRULE(this.assignment, { LABEL: "settings" }) },
      { ALT: () => this.SUBRULE(this.step, { LABEL: "settings" }) },
      { ALT: () => this.SUBRULE(this.environmentSetting, { LABEL: "settings" }) },
      {
        ALT: () => this.AT_LEAST_ONE(() => this.SUBRULE(this.switchSetting, { LABEL: "settings" })),
      },
    ]);
  }

  // assignment = ((dataItem | addressOf)+ | lengthOf) TO (TRUE | FALSE | ENTRY operand | expression)
  assignment(): void {
    this.OR1([
      { ALT: () => this.AT_LEAST_ONE(() => this._pointerOrItem("targets")) },
      { ALT: () => this.SUBRULE(this.lengthOf, { LABEL: "targets" }) },
    ]);
    this.CONSUME(t.To);
    this.OR([
      { ALT: () => this._oneOf("truth", [k.True, t.False]) },
      {
        ALT: () => {
          this.CONSUME(k.Entry);
          this.SUBRULE(this.operand, { LABEL: "value" });
        },
      },
      { ALT: () => this.SUBRULE(this.expression, { LABEL: "value" }) },
    ]);
  }

  // step = (dataItem | addressOf)+ (UP | DOWN) BY expression
  step(): void {
    this.AT_LEAST_ONE(() => this._pointerOrItem("targets"));
    this.CONSUME(k.Direction, { LABEL: "direction" });
    this.CONSUME(t.By);
    this.SUBRULE(this.expression, { LABEL: "value" });
  }

  // switchSetting = dataItem+ TO (ON | OFF)
  switchSetting(): void {
    this.AT_LEAST_ONE(() => this.SUBRULE(this.dataItem, { LABEL: "switches" }));
    this.CONSUME(t.To);
    this._oneOf("state", [t.On, k.Off]);
  }

  // environmentSetting = ENVIRONMENT operand TO operand, from GnuCOBOL
  environmentSetting(): void {
    this.CONSUME(k.Environment);
    this.SUBRULE(this.operand, { LABEL: "variable" });
    this.CONSUME(t.To);
    this.SUBRULE1(this.operand, { LABEL: "value" });
  }

  // initializeStatement = INITIALIZE dataItem+ (WITH? FILLER)? ((ALL | category) TO? VALUE)?
  //   (THEN? REPLACING initialValue+)? (THEN? TO DEFAULT)?
  initializeStatement(): void {
    this.CONSUME(k.Initialize);
    this.AT_LEAST_ONE(() => this.SUBRULE(this.dataItem, { LABEL: "targets" }));
    this.OPTION(() => this._oneOf("filler", [k.WithFiller, t.Filler]));
    this.OPTION1(() => {
      this._oneOf("category", [t.All, k.Category, k.ClassWord, k.National], 1);
      this._optional(t.To);
      this.CONSUME(t.Value);
    });
    this.OPTION2(() => {
      this.CONSUME(k.Replacing);
      this.AT_LEAST_ONE1(() => this.SUBRULE(this.initialValue, { LABEL: "values" }));
    });
    this._optional(k.ToDefault, 1);
  }

  // initialValue = category DATA? BY operand
  initialValue(): void {
    this._oneOf("category", [k.Category, k.ClassWord, k.National]);
    this._optional(k.DataWord);
    this.CONSUME(t.By);
    this.SUBRULE(this.operand, { LABEL: "value" });
  }

  // allocateStatement = ALLOCATE (dataItem | expression CHARACTERS) (INITIALIZED (TO operand)?)?
  //   (LOC Integer)? (RETURNING dataItem)?
  allocateStatement(): void {
    this.CONSUME(k.Allocate);
    this.OR([
      { ALT: () => this.SUBRULE(this.dataItem, { LABEL: "record" }) },
      {
        ALT: () => {
          this.SUBRULE(this.expression, { LABEL: "size" });
          this.CONSUME(k.Characters);
        },
      },
    ]);
    this.OPTION2(() => {
      this.CONSUME(k.Initialized);
      this.OPTION3(() => {
        this.CONSUME(t.To);
        this.SUBRULE(this.operand, { LABEL: "value" });
      });
    });
    this.OPTION(() => {
      this.CONSUME(k.Loc);
      this.CONSUME(t.Integer, { LABEL: "bits" });
    });
    this.OPTION1(() => {
      this.CONSUME(p.Returning);
      this.SUBRULE1(this.dataItem, { LABEL: "pointer" });
    });
  }

  // freeStatement = FREE (dataItem | addressOf)+
  freeStatement(): void {
    this.CONSUME(k.Free);
    this.AT_LEAST_ONE(() => this._pointerOrItem("targets"));
  }

  private _pointerOrItem(LABEL: string): void {
    this.OR9(
      [this.dataItem, this.addressOf].map((rule) => ({
        ALT: () => this.SUBRULE9(rule, { LABEL }),
      })),
    );
  }
}
